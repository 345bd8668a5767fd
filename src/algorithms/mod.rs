//! The algorithms of the paper, and what follows from a basis.

mod buchberger;
mod frozen;
mod generators;
mod hilbert;
mod kernel;
mod orbit;
mod race;
mod run;
mod signature;
mod symmetrize;
mod textbook;

pub use buchberger::{SavedRivals, Schedule, basis};
pub use generators::minimal_generators;
pub use hilbert::hilbert_series;
pub use kernel::{Domain, Map, Route, Routes, SavedRace};
pub use orbit::{orbit, permutations};
pub use run::{Resumable, SavedRun, abandon, complete};
pub use signature::signature;
pub use symmetrize::symmetrized;
pub use textbook::textbook_failing_pair;

use crate::algebra::{Field, Polynomial, Ring};
use crate::error::Error;

/// A proved, reduced basis, or why there is none.
pub type Outcome<F> = Result<Vec<Polynomial<F>>, Unfinished<F>>;

/// Fails unless each of the parameter `generators` is homogeneous.
pub fn check_homogeneous<F: Field>(ring: &Ring, generators: &[Polynomial<F>]) -> Result<(), Error> {
    match generators.iter().position(|f| !f.is_homogeneous(ring)) {
        Some(at) => Err(Error::Input(format!(
            "generators[{at}] is not homogeneous in the ring's degrees"
        ))),
        None => Ok(()),
    }
}

/// A computation that stopped before its criterion held.
#[derive(Debug)]
pub struct Unfinished<F: Field> {
    pub error: Error,
    /// The members of the ideal that it had found.
    pub partial: Vec<Polynomial<F>>,
}

impl<F: Field> From<Error> for Unfinished<F> {
    fn from(error: Error) -> Self {
        Self {
            error,
            partial: Vec::new(),
        }
    }
}
