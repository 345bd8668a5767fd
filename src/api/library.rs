//! The part of the operations that Rust programs get. Polynomials are texts, as in every other interface.

use std::time::Duration;

use super::environment::Environment;
use super::error::Error;
use super::field::FieldSpec;
use super::limits::Limits;
use super::operation::{Operation, perform};
use super::operations::{Egb, Reduce};
use super::ring::RingSpec;
use crate::engine::STACK_BYTES;

/// A polynomial ring in infinitely many variables.
///
/// ```
/// let ring = egbd::Ring::new(&[("x", 1), ("y", 2)]);
/// let basis = ring.egb(&["y_(1,0) - x_0*x_1"], None)?;
/// assert_eq!(basis[0], "y_(3,1)*y_(2,0)-y_(3,0)*y_(2,1)");
/// assert_eq!(ring.reduce("x_2*x_5", &basis)?, "y_(5,2)");
/// # Ok::<(), egbd::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ring(RingSpec);

impl Ring {
    /// The ring over QQ, under `Lex`, with these symbols, each with its number of indices. The first is
    /// the largest.
    pub fn new(symbols: &[(&str, usize)]) -> Self {
        Self(RingSpec::new(symbols))
    }

    /// The same variables over the integers modulo a prime.
    pub fn modulo(mut self, prime: u64) -> Self {
        self.0.field = FieldSpec::named(&format!("ZZ/{prime}"));
        self
    }

    /// The same ring in the order of this name, such as `DegRevLex`.
    pub fn ordered(mut self, order: &str) -> Result<Self, Error> {
        self.0.monomial_order = order.parse()?;
        Ok(self)
    }

    /// The reduced basis of the ideal that the shifts of `generators` generate, found on all cores. There
    /// may be no finite one, so the `time` can be limited.
    pub fn egb(
        &self,
        generators: &[impl AsRef<str>],
        time: Option<Duration>,
    ) -> Result<Vec<String>, Error> {
        Ok(call(&Egb::new(self.0.clone(), owned(generators)), time)?.basis)
    }

    /// The normal form of a polynomial modulo the shifts of `basis`. It is `0` for a member of the ideal.
    pub fn reduce(&self, polynomial: &str, basis: &[impl AsRef<str>]) -> Result<String, Error> {
        let request = Reduce::new(self.0.clone(), owned(&[polynomial]), owned(basis), true);
        Ok(call(&request, None)?
            .remainders
            .unwrap_or_default()
            .concat())
    }
}

fn owned(texts: &[impl AsRef<str>]) -> Vec<String> {
    texts.iter().map(|text| text.as_ref().into()).collect()
}

/// On a thread of its own, since the caller's stack may be small.
fn call<O: Operation<Reply: Send> + Sync>(
    operation: &O,
    time: Option<Duration>,
) -> Result<O::Reply, Error> {
    let limits = Limits {
        seconds: time.map(|time| time.as_secs_f64()),
        ..Limits::default()
    };
    let work = || perform(operation, limits, &Environment::new(None), None);
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work)
        {
            Ok(thread) => thread.join().expect("a panic comes back as an error"),
            Err(_) => work(),
        }
    })
}
