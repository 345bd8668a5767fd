//! What an extension needs of the prime field below it.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::gcd::{Split, modulo_prime, over_rationals};
use super::irreducible;
use super::sparse::Sparse;
use crate::algebra::field::rational::Rational;
use crate::algebra::field::{Field, PrimeField, Rationals};
use crate::algebra::integers::{gcd, lcm};
use crate::error::Result;

/// QQ or ZZ/p.
pub trait Base: Field {
    /// `None` for QQ.
    fn characteristic(&self) -> Option<u64>;
    /// What makes the first of some coefficients 1, or over QQ makes it positive and all of them
    /// coprime integers.
    fn normaliser<'a>(
        &self,
        values: impl Iterator<Item = &'a Self::Element> + Clone,
    ) -> Self::Element;
    /// The greatest common divisor of two polynomials that are not constant, with its cofactors.
    fn split(&self, f: &Sparse<Self::Element>, g: &Sparse<Self::Element>) -> Split<Self::Element>;
    /// For a monic `f` of positive degree.
    fn is_irreducible(&self, f: &[Self::Element], check: &dyn Fn() -> Result<()>) -> Result<bool>;
}

impl Base for PrimeField {
    fn characteristic(&self) -> Option<u64> {
        Some(self.order())
    }

    fn normaliser<'a>(&self, mut values: impl Iterator<Item = &'a u64>) -> u64 {
        values.next().map_or(1, |first| self.inv(first))
    }

    fn split(&self, f: &Sparse<u64>, g: &Sparse<u64>) -> Split<u64> {
        modulo_prime(self, f, g)
    }

    fn is_irreducible(&self, f: &[u64], check: &dyn Fn() -> Result<()>) -> Result<bool> {
        irreducible::modulo_prime(self, f, check)
    }
}

impl Base for Rationals {
    fn characteristic(&self) -> Option<u64> {
        None
    }

    fn normaliser<'a>(&self, values: impl Iterator<Item = &'a Rational> + Clone) -> Rational {
        let is_negative = values
            .clone()
            .next()
            .is_some_and(|c| c.parts().0.is_negative());
        let (mut above, mut below) = (BigInt::ZERO, BigInt::one());
        for (numerator, denominator) in values.map(Rational::parts) {
            if !above.is_one() {
                above = gcd(&above, &numerator);
            }
            if !denominator.is_one() {
                below = lcm(below, &denominator);
            }
        }
        self.large_fraction(if is_negative { -below } else { below }, &above)
    }

    fn split(&self, f: &Sparse<Rational>, g: &Sparse<Rational>) -> Split<Rational> {
        over_rationals(f, g)
    }

    fn is_irreducible(&self, f: &[Rational], check: &dyn Fn() -> Result<()>) -> Result<bool> {
        irreducible::over_rationals(f, check)
    }
}
