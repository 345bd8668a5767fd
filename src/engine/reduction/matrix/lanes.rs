//! Exact arithmetic on a few rows side by side, in machine words.
//!
//! Modulo a prime, a sum is reduced only when its column is. Over QQ each row is kept as integers
//! over one denominator, with a bound on all the sums; where that would not fit, the rows are given up.

use num_integer::Integer;

use super::kernels::{Block, LANES, Sums, add_multiple};
use crate::algebra::field::Words;
use crate::engine::Control;
use crate::engine::compact::Coefficients;
use crate::error;

/// The most lines that are ever added to one row.
pub(super) const MAX_LINES: usize = 1 << 23;

/// The rows are left to the sweep, above all because they do not fit in machine words.
pub(super) struct Unfit;

/// Coefficients with their columns.
pub(super) type Entries<'a> = (&'a Coefficients, &'a [u32]);

pub(super) struct Lanes {
    block: Block,
    words: Words,
    /// What a sum modulo a prime is folded by, unless it cannot overflow.
    fold: Option<i64>,
    /// Over QQ, the denominator of each row, and a bound on the absolute value of every sum.
    denominators: [i64; LANES],
    bound: i64,
}

impl Lanes {
    /// Rows with no columns.
    pub fn new(words: Words) -> Self {
        let fold = match words {
            Words::Modulo(p) if (p * p).checked_mul(MAX_LINES as i64).is_none() => {
                Some(i64::MAX / p * p)
            }
            _ => None,
        };
        Self {
            block: Block::default(),
            words,
            fold,
            denominators: [1; LANES],
            bound: 0,
        }
    }

    /// Adds columns of zeros, up to so many in all.
    #[inline]
    pub fn widen(&mut self, columns: usize, control: &Control) -> error::Result<()> {
        if columns > self.block.sums.capacity() {
            // A block with this alignment cannot grow in place, so the new one is filled beside the old.
            control.afford(columns * size_of::<Sums>())?;
        }
        self.block.sums.resize(columns, Sums::default());
        self.block.touched.resize(columns, false);
        Ok(())
    }

    /// Starts on new rows, once every column has been taken or reduced.
    pub fn restart(&mut self) {
        debug_assert!(!self.block.touched.contains(&true));
        (self.denominators, self.bound) = ([1; LANES], 0);
    }

    /// Makes one row the difference of `parts`, or the one part.
    pub fn load(&mut self, lane: usize, parts: &[Entries]) -> Result<(), Unfit> {
        let weights = std::array::from_fn(|other| i32::from(other == lane));
        self.denominators[lane] = self.add(parts, weights)?;
        Ok(())
    }

    /// Adds the difference of `parts` to each row, times its weight and times the common denominator,
    /// which it returns. The weights are small, or else below the prime, and not negative.
    pub fn add(&mut self, parts: &[Entries], weights: [i32; LANES]) -> Result<i64, Unfit> {
        let denominators = parts.iter().map(|(own, _)| i64::from(own.denominator));
        let common = denominators.fold(1, |common, own| own.lcm(&common));
        for (&part, sign) in parts.iter().zip([-1, 1]) {
            let scale = sign * common / i64::from(part.0.denominator);
            let values = weights.map(|weight| match (self.words, scale * i64::from(weight)) {
                (Words::Modulo(p), value) if value < 0 => value + p,
                (_, value) => value,
            });
            self.subtract(values, part)?;
        }
        Ok(common)
    }

    /// Takes `values` times the numerators from the rows. Modulo a prime, the values are below it.
    #[inline]
    fn subtract(&mut self, values: [i64; LANES], (line, columns): Entries) -> Result<(), Unfit> {
        let negatives = match self.words {
            Words::Modulo(p) => values.map(|value| if value == 0 { 0 } else { (p - value) as i32 }),
            Words::Integers => {
                // The bits of all the values together are at least the largest of them.
                let largest = values.iter().fold(0, |bits, value| bits | value.abs());
                let more =
                    i64::from(i32::try_from(largest).map_err(|_| Unfit)?) * i64::from(line.largest);
                self.bound = self.bound.checked_add(more).ok_or(Unfit)?;
                values.map(|value| -value as i32)
            }
        };
        add_multiple(
            &mut self.block,
            columns,
            &line.numerators,
            &negatives,
            self.fold,
        );
        Ok(())
    }

    /// The entries of a column, unless all are zero. It is left at zero.
    #[inline]
    pub fn take(&mut self, column: u32) -> Option<[i64; LANES]> {
        if !std::mem::take(&mut self.block.touched[column as usize]) {
            return None;
        }
        let Sums(mut sums) = std::mem::take(&mut self.block.sums[column as usize]);
        if let Words::Modulo(p) = self.words {
            for sum in sums.iter_mut().filter(|sum| **sum != 0) {
                *sum = (*sum as u64 % p as u64) as i64;
            }
        }
        (sums.iter().fold(0, |any, sum| any | sum) != 0).then_some(sums)
    }

    /// Accounts for the entries of a column that has been taken, by the monic row that has this tail.
    #[inline]
    pub fn reduce(&mut self, mut entries: [i64; LANES], tail: Entries) -> Result<(), Unfit> {
        if tail.0.denominator != 1 {
            self.divide(&mut entries, tail.0.denominator.into())?;
        }
        self.subtract(entries, tail)
    }

    /// Divides the entries of a column that has been taken. A row in which that leaves a remainder
    /// gets a larger denominator.
    fn divide(&mut self, entries: &mut [i64; LANES], divisor: i64) -> Result<(), Unfit> {
        let mut scales = [1; LANES];
        for (entry, scale) in entries.iter_mut().zip(&mut scales).filter(|e| *e.0 != 0) {
            let common = (*entry % divisor).gcd(&divisor);
            (*entry, *scale) = (*entry / common, divisor / common);
        }
        if scales != [1; LANES] {
            let largest = scales.into_iter().max().unwrap_or(1);
            self.bound = self.bound.checked_mul(largest).ok_or(Unfit)?;
            for (denominator, scale) in self.denominators.iter_mut().zip(scales) {
                *denominator = denominator.checked_mul(scale).ok_or(Unfit)?;
            }
            let Block { sums, touched } = &mut self.block;
            for (Sums(sums), _) in sums.iter_mut().zip(touched).filter(|column| *column.1) {
                sums.iter_mut()
                    .zip(scales)
                    .for_each(|(sum, scale)| *sum *= scale);
            }
        }
        Ok(())
    }

    pub fn denominator(&self, lane: usize) -> i64 {
        self.denominators[lane]
    }
}
