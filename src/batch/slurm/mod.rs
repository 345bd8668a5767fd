//! A job on a cluster. Each request is a chain of Slurm jobs: a *step* runs small rounds in place, and
//! for a large one submits an array of shards and the next step, which depends on it.

mod commands;
mod options;
mod records;
mod step;
mod submit;
mod wait;

pub use self::options::Options;
pub use self::records::Spread;
pub use self::step::step;
pub use self::submit::submit;
pub use self::wait::Watch;
