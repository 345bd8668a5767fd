//! From the automaton's series in u and t to the series in s and t.
//!
//! A fraction in lowest terms stays so under u = s/P, but for factors in t alone. The denominator's
//! constant term is 1, so those are factors of P: cyclotomic polynomials.

use std::collections::BTreeMap;

use super::bivariate::Bivariate;
use super::fraction::{Factors, Fraction, cancel, times_factors};
use crate::algebra::Ring;
use crate::engine::Control;
use crate::error::Result;

/// For each power of s that occurs, its coefficient.
pub(super) type Coefficients = BTreeMap<u64, Bivariate>;

/// The numerator and the denominator, in lowest terms.
pub(super) fn in_s_and_t(
    ring: &Ring,
    series: Fraction,
    control: &Control,
) -> Result<[Coefficients; 2]> {
    let denominator = times_factors(Bivariate::one(), &series.factors, &Factors::new(), control)?;
    let mut sides = [series.numerator, denominator].map(Bivariate::coefficients);
    let top = sides
        .iter()
        .filter_map(|side| side.keys().next_back())
        .copied()
        .max();
    let [once, each] = [factors(ring, 0, control)?, factors(ring, 1, control)?];
    // How often each coefficient is to be multiplied by each factor.
    let mut powers: [BTreeMap<u64, Factors>; 2] = Default::default();
    for factor in each
        .keys()
        .chain(once.keys().filter(|f| !each.contains_key(f)))
    {
        let [once, each] = [&once, &each].map(|all| all.get(factor).copied().unwrap_or(0));
        let power = |side: usize, s: u64| each * (top.unwrap_or(0) - s) + once * side as u64;
        // The higher powers of s have the fewest factors, so they show soonest how many are common.
        let mut common = power(1, 0);
        for (side, coefficients) in sides.iter().enumerate() {
            for (&s, c) in coefficients.iter().rev() {
                let lacking = common.saturating_sub(power(side, s));
                if lacking > 0 {
                    common -= lacking - cancel(&mut c.clone(), factor, lacking, control)?;
                }
            }
        }
        for (side, coefficients) in sides.iter_mut().enumerate() {
            for (&s, c) in coefficients {
                cancel(c, factor, common.saturating_sub(power(side, s)), control)?;
                let left = power(side, s).saturating_sub(common);
                powers[side]
                    .entry(s)
                    .or_default()
                    .insert(factor.clone(), left);
            }
        }
    }
    for (coefficients, powers) in sides.iter_mut().zip(&powers) {
        let (mut product, mut so_far) = (Bivariate::one(), &Factors::new());
        for (s, factors) in powers.iter().rev() {
            (product, so_far) = (times_factors(product, factors, so_far, control)?, factors);
            coefficients.insert(*s, coefficients[s].times(&product, control)?);
        }
    }
    Ok(sides)
}

/// The factors of the P of the blocks with this arity.
fn factors(ring: &Ring, arity: usize, control: &Control) -> Result<Factors> {
    let mut factors = Factors::new();
    for block in ring.blocks().iter().filter(|block| block.arity == arity) {
        let mut smaller: Vec<Bivariate> = Vec::new();
        for divisor in (1..=block.degree).filter(|&divisor| block.degree.is_multiple_of(divisor)) {
            let mut cyclotomic = Bivariate::one().minus(&Bivariate::term(0, divisor.into()));
            for factor in &smaller {
                cancel(&mut cyclotomic, factor, 1, control)?;
            }
            *factors.entry(cyclotomic.clone()).or_default() += 1;
            smaller.push(cyclotomic);
        }
    }
    Ok(factors)
}
