//! Rational functions in u and t whose denominators are kept as irreducible factors, so that lowest
//! terms take only trial division.

use std::collections::BTreeMap;

use super::bivariate::Bivariate;
use crate::engine::Control;
use crate::error::Result;

/// Irreducible polynomials with the constant term 1, each with its multiplicity.
pub(super) type Factors = BTreeMap<Bivariate, u64>;

/// `f` times the factors of `all` beyond those of `own`.
pub(super) fn times_factors(
    mut f: Bivariate,
    all: &Factors,
    own: &Factors,
    control: &Control,
) -> Result<Bivariate> {
    for (factor, &count) in all {
        for _ in own.get(factor).copied().unwrap_or(0)..count {
            f = f.times(factor, control)?;
        }
    }
    Ok(f)
}

/// Divides `f` by `factor` as often as that goes, up to `most` times, and returns how often.
pub(super) fn cancel(
    f: &mut Bivariate,
    factor: &Bivariate,
    most: u64,
    control: &Control,
) -> Result<u64> {
    for count in 0..most {
        match f.divided(factor, control)? {
            Some(quotient) => *f = quotient,
            None => return Ok(count),
        }
    }
    Ok(most)
}

#[derive(Clone, Default)]
pub(super) struct Fraction {
    pub numerator: Bivariate,
    pub factors: Factors,
}

impl Fraction {
    /// Divides by 1 - u * `weight`, for a polynomial in t other than zero. That is irreducible, since it
    /// is linear in u and has the constant term 1.
    pub fn repeat(&mut self, weight: &Bivariate) {
        let mut factor = Bivariate::one();
        factor.add_multiple(weight, [1, 0], &(-1).into());
        *self.factors.entry(factor).or_default() += 1;
    }

    /// Adds `other` times a polynomial.
    pub fn add_product(
        &mut self,
        other: &Self,
        times: &Bivariate,
        control: &Control,
    ) -> Result<()> {
        let mut all = self.factors.clone();
        for (factor, &count) in &other.factors {
            let own = all.entry(factor.clone()).or_default();
            *own = count.max(*own);
        }
        let own = std::mem::take(&mut self.numerator);
        self.numerator = times_factors(own, &all, &self.factors, control)?;
        let times = times_factors(times.clone(), &all, &other.factors, control)?;
        self.factors = all;
        self.numerator
            .add_product(&other.numerator, &times, control)
    }

    pub fn cancel(&mut self, control: &Control) -> Result<()> {
        for (factor, count) in &mut self.factors {
            *count -= cancel(&mut self.numerator, factor, *count, control)?;
        }
        self.factors.retain(|_, count| *count > 0);
        Ok(())
    }
}
