//! A monomial map without its coefficients.

use crate::algebra::{Factor, Monomial, Ring, Variable};
use crate::error::Result;

/// For each block of the source, the monomial of its image.
pub(super) struct Images {
    /// The target with no variable lifted, so that a variable is its block and its indices alone.
    pub target: Ring,
    pub monomials: Vec<Monomial>,
    /// The weighted degree of each, and at least 1.
    pub degrees: Vec<u64>,
}

impl Images {
    /// The factors of the image of a variable, in any order and with repeats.
    pub fn factors(&self, variable: Variable) -> impl Iterator<Item = Factor> {
        self.monomials[variable.block()].iter().map(move |f| {
            let placed = f.variable().renamed(|place| variable.index(place.into()));
            let plain = self.target.variable_like(placed.block(), placed);
            Factor::new(plain, f.exponent())
        })
    }

    pub fn of(&self, variable: Variable) -> Result<Monomial> {
        Monomial::product(self.factors(variable))
    }
}
