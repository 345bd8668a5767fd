//! One file for each operation. Its row is in `server/rpc/table.rs`.

mod build_ring;
mod egb;
mod hilbert_series;
mod inc_orbit;
mod kernel;
mod minimal_generators;
mod reduce;
mod verify;

pub use self::build_ring::BuildERing;
pub use self::egb::{Egb, EgbSignature};
pub use self::hilbert_series::HilbertSeries;
pub use self::inc_orbit::IncOrbit;
pub use self::kernel::{EgbToric, Kernel};
pub use self::minimal_generators::MinimalGenerators;
pub use self::reduce::Reduce;
pub use self::verify::Verify;
