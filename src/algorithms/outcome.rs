//! How a computation of a basis ends.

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

impl<F: Field> Unfinished<F> {
    /// The same error, with those members that `outward` can write in another ring.
    pub fn filtered(self, outward: impl Fn(&Polynomial<F>) -> Option<Polynomial<F>>) -> Self {
        Self {
            partial: self.partial.iter().filter_map(outward).collect(),
            ..self
        }
    }
}

impl<F: Field> From<Error> for Unfinished<F> {
    fn from(error: Error) -> Self {
        Self {
            error,
            partial: Vec::new(),
        }
    }
}
