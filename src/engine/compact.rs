//! A list of terms in the form that a matrix reads: small, and quick to shift.

use std::sync::OnceLock;

use hashbrown::HashMap;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::algebra::field::PrimeField;
use crate::algebra::integers::{Limbs, cleared};
use crate::algebra::{Factor, Field, Term};

/// Coefficients as machine words over one denominator, which is 1 modulo a prime.
#[derive(Clone)]
pub struct Coefficients {
    pub numerators: Vec<i32>,
    pub denominator: i32,
    /// The largest absolute value of a numerator.
    pub largest: u32,
}

impl Coefficients {
    /// `None` if they do not fit.
    pub fn new<'a, F: Field>(
        field: &F,
        values: impl Iterator<Item = &'a F::Element> + Clone,
    ) -> Option<Self> {
        let mut denominator = 1i32;
        for value in values.clone() {
            let [_, own] = field.to_words(value)?;
            if own != 1 {
                denominator = denominator.checked_mul(own / own.gcd(&denominator))?;
            }
        }
        let numerator = |value| {
            let [numerator, own] = field.to_words(value)?;
            numerator.checked_mul(if own == denominator {
                1
            } else {
                denominator / own
            })
        };
        let numerators: Vec<i32> = values.map(numerator).collect::<Option<_>>()?;
        Some(Self {
            largest: numerators
                .iter()
                .map(|n| n.unsigned_abs())
                .max()
                .unwrap_or(0),
            numerators,
            denominator,
        })
    }
}

/// Fractions over their least common denominator.
#[derive(Clone)]
pub struct Wide {
    pub numerators: Vec<Limbs>,
    pub denominator: BigInt,
    /// How many words a numerator has, on average.
    pub words: usize,
    /// Modulo the scout's prime. If that divides the denominator they are zero, and mislead it.
    pub images: Coefficients,
}

impl Wide {
    pub fn new<'a, F: Field>(field: &F, values: impl Iterator<Item = &'a F::Element>) -> Self {
        let (integers, denominator) = cleared(field, values);
        let inverse = PrimeField::SCOUT.inv(&PrimeField::SCOUT.integer(&denominator));
        let image =
            |n: &BigInt| PrimeField::SCOUT.mul(&PrimeField::SCOUT.integer(n), &inverse) as i32;
        let numerators: Vec<_> = integers.iter().map(Limbs::new).collect();
        Self {
            words: numerators.iter().map(Limbs::len).sum::<usize>() / numerators.len().max(1),
            images: Coefficients {
                numerators: integers.iter().map(image).collect(),
                denominator: 1,
                largest: PrimeField::SCOUT.order() as u32,
            },
            numerators,
            denominator,
        }
    }
}

/// Terms whose monomials are lists of numbers, each for a factor. A shift moves each factor once,
/// however many terms have it.
#[derive(Clone)]
pub struct Compact {
    /// The coefficients in machine words, if they fit.
    pub words: Option<Coefficients>,
    /// Over QQ, the coefficients at any size, once they have been needed so.
    pub wide: OnceLock<Wide>,
    pub factors: Vec<Factor>,
    pub largest_exponent: u32,
    /// For each term, how many factors it has and then their numbers.
    terms: Vec<u16>,
}

impl Compact {
    /// `None` if the numbers do not fit.
    pub fn new<F: Field>(field: &F, list: &[Term<F>]) -> Option<Self> {
        let (mut factors, mut terms) = (Vec::new(), Vec::new());
        let mut numbers = HashMap::new();
        for Term { monomial, .. } in list {
            terms.push(monomial.len().try_into().ok()?);
            for &factor in monomial.iter() {
                let number = *numbers.entry(factor).or_insert_with(|| {
                    factors.push(factor);
                    factors.len() - 1
                });
                terms.push(number.try_into().ok()?);
            }
        }
        terms.shrink_to_fit();
        Some(Self {
            words: Coefficients::new(field, list.iter().map(|t| &t.coefficient)),
            wide: OnceLock::new(),
            largest_exponent: factors.iter().map(|f| f.exponent()).max().unwrap_or(0),
            factors,
            terms,
        })
    }

    /// For each term, the numbers of its factors.
    #[inline]
    pub fn monomials(&self) -> impl Iterator<Item = &[u16]> {
        let mut rest = &self.terms[..];
        std::iter::from_fn(move || {
            let (&length, after) = rest.split_first()?;
            let (own, after) = after.split_at(length.into());
            rest = after;
            Some(own)
        })
    }
}
