//! Wide reduction one free column at a time, from the smallest pivot up.
//!
//! A pass finds the coefficient of its column in the normal form of every monomial, and so in the
//! remainder of every row. Where a quotient is small, that is far less work than a pass for each row.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::denominator::Denominator;
use super::system::{Entries, Remainder, System, chunks, common_denominator};
use crate::algebra::integers::{Accumulator, Limbs, lcm};
use crate::engine::{Control, Pulse};
use crate::error::Result;

pub(super) fn remainders(system: &System, control: &Control) -> Result<Vec<Option<Remainder>>> {
    // For each row, its denominator, and what brings each part over it.
    let scales = control.map(&system.rows, |parts| {
        let common = common_denominator(BigInt::one(), parts);
        let scales =
            (parts.iter().zip([1, -1])).map(|(part, sign)| &common / &part.0.denominator * sign);
        Ok((scales.collect::<Vec<_>>(), common))
    })?;
    let passes = control.map(&chunks(&system.free, control), |free| {
        let mut start = BigInt::one();
        let pass = |&(column, _): &(u32, _)| {
            let mut pass = Pass::new(system, column, start.clone(), control)?;
            let mut entries = Vec::new();
            for (parts, (scales, _)) in system.rows.iter().zip(&scales) {
                let products =
                    (parts.iter().zip(scales)).map(|(&part, scale)| Ok(pass.value(part)? * scale));
                entries.push(products.sum::<Result<BigInt>>()?);
            }
            // The columns have much the same denominators, so the last one's saves most growth.
            start = pass.denominator.value.clone();
            Ok((entries, pass.denominator.value))
        };
        free.iter().map(pass).collect::<Result<Vec<_>>>()
    })?;
    let passes = passes.iter().flatten().zip(&system.free);
    let passes: Vec<_> = passes
        .filter(|((entries, _), _)| entries.iter().any(|n| !n.is_zero()))
        .collect();
    let common = (passes.iter()).fold(BigInt::one(), |all, ((_, own), _)| lcm(all, own));
    let factors = control.map(&passes, |((_, own), _)| Ok(&common / own))?;
    control.map(&(0..system.rows.len()).collect::<Vec<_>>(), |&at| {
        let passes = passes.iter().zip(&factors);
        let entries = passes.filter(|(((entries, _), _), _)| !entries[at].is_zero());
        let entries =
            entries.map(|(((entries, _), free), factor)| Some((free.1?, &entries[at] * factor)));
        let entries: Option<_> = entries.collect();
        Ok(entries.map(|entries| (entries, &scales[at].1 * &common)))
    })
}

struct Pass<'a> {
    /// For each monomial, the coefficient in its normal form, with its age; `None` for zero.
    values: Vec<Option<(Limbs, usize)>>,
    denominator: Denominator,
    sum: Accumulator,
    pulse: Pulse<'a>,
}

impl<'a> Pass<'a> {
    fn new(system: &System, column: u32, start: BigInt, control: &'a Control) -> Result<Self> {
        let mut values = vec![None; system.columns];
        values[column as usize] = Some((Limbs::new(&start), 0));
        let mut pass = Self {
            values,
            denominator: Denominator::new(start),
            sum: Accumulator::default(),
            pulse: Pulse::new(control),
        };
        for &(column, tail) in system.pivots.iter().rev() {
            let value = pass.value(tail)?;
            if !value.is_zero() {
                let value = pass.denominator.divide(&-value, &tail.0.denominator);
                pass.values[column as usize] = Some((Limbs::new(&value), pass.denominator.age()));
            }
        }
        Ok(pass)
    }

    /// The coefficient in the normal form of a line's numerators.
    fn value(&mut self, (line, columns): Entries) -> Result<BigInt> {
        self.pulse.count(1 + columns.len() / 4)?;
        for (numerator, &column) in line.numerators.iter().zip(columns) {
            if let Some((value, age)) = &mut self.values[column as usize] {
                if *age < self.denominator.age() {
                    let mut product = Accumulator::default();
                    product.add_product(value, self.denominator.growth(*age));
                    (*value, *age) = (Limbs::new(&product.take()), self.denominator.age());
                }
                self.pulse.count(2 + value.len() * line.words / 8)?;
                self.sum.add_product(value, numerator);
            }
        }
        Ok(self.sum.take())
    }
}
