//! Kernels of equivariant polynomial maps.
//!
//! There are several routes to a kernel, each a chain of completions. None is best for every map, and
//! a wrong one may never end, so they take turns and the first proof wins. `docs/algorithms.md` has
//! the argument for each.

mod chart;
mod course;
mod domain;
mod equations;
mod localisation;
mod map;
mod names;
mod polarisation;
mod route;
mod toric;
mod truncation;

pub use self::course::Routes;
pub use self::domain::{Direction, Tuples};
pub use self::equations::Equations;
pub use self::map::Map;
pub use self::names::Route;
pub(super) use self::names::Task;
