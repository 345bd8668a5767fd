//! Wide reduction one row at a time, from the largest column down.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::denominator::Denominator;
use super::system::{Entries, Remainder, System, chunks, common_denominator};
use crate::algebra::integers::{Accumulator, Limbs};
use crate::engine::{Control, Pulse};
use crate::error::Result;

pub(super) fn remainders(system: &System, control: &Control) -> Result<Vec<Option<Remainder>>> {
    let done = control.map(&chunks(&system.rows, control), |rows| {
        let mut row = Row {
            sums: (0..system.columns).map(|_| Default::default()).collect(),
            denominator: Denominator::new(BigInt::one()),
            pulse: Pulse::new(control),
        };
        let remainders = rows.iter().map(|parts| row.reduce(system, parts));
        remainders.collect::<Result<Vec<_>>>()
    })?;
    Ok(done.into_iter().flatten().collect())
}

struct Row<'a> {
    /// Each with its age.
    sums: Vec<(Accumulator, usize)>,
    denominator: Denominator,
    pulse: Pulse<'a>,
}

impl Row<'_> {
    /// The row is zero before and after.
    fn reduce(&mut self, system: &System, parts: &[Entries]) -> Result<Option<Remainder>> {
        self.pulse.count(self.sums.len() / 4)?;
        // The rows of a matrix have much the same denominators, so the last one's saves most growth.
        let last = std::mem::take(&mut self.denominator.value);
        self.denominator = Denominator::new(common_denominator(last, parts));
        for (&part, sign) in parts.iter().zip([1, -1]) {
            self.add(
                &(&self.denominator.value / &part.0.denominator * sign),
                part,
            )?;
        }
        for &(column, tail) in &system.pivots {
            if let Some(value) = self.take(column)? {
                let times = self.denominator.divide(&value, &tail.0.denominator);
                self.add(&-times, tail)?;
            }
        }
        let mut entries = Vec::new();
        for &(column, rank) in &system.free {
            entries.extend(self.take(column)?.map(|value| Some((rank?, value))));
        }
        let entries: Option<_> = entries.into_iter().collect();
        Ok(entries.map(|entries| (entries, self.denominator.value.clone())))
    }

    /// The sum of a column, over the present denominator.
    #[inline]
    fn sum(&mut self, column: u32) -> &mut Accumulator {
        let (sum, age) = &mut self.sums[column as usize];
        let age = std::mem::replace(age, self.denominator.age());
        if age < self.denominator.age() && !sum.is_unused() {
            sum.scale(self.denominator.growth(age));
        }
        sum
    }

    fn take(&mut self, column: u32) -> Result<Option<BigInt>> {
        if self.sums[column as usize].0.is_unused() {
            return Ok(None);
        }
        let value = self.sum(column).take();
        self.pulse.count(32 + value.bits() as usize / 64)?;
        Ok(Some(value).filter(|value| !value.is_zero()))
    }

    fn add(&mut self, times: &BigInt, (line, columns): Entries) -> Result<()> {
        let times = Limbs::new(times);
        for (numerator, &column) in line.numerators.iter().zip(columns) {
            self.pulse.count(2 + times.len() * line.words / 8)?;
            self.sum(column).add_product(&times, numerator);
        }
        Ok(())
    }
}
