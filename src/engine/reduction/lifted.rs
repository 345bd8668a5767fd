//! The reduced echelon form of rows of large fractions, by way of primes.
//!
//! Elimination over QQ passes through numbers that are far larger than its result. So the form is
//! computed modulo primes, and guessed from those images. A guess is proved: the rows have at least the
//! rank that they have modulo a prime, so if each lies in the span of the guess, the two spans are equal.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::elimination::{Sparse, eliminated};
use crate::algebra::Field;
use crate::algebra::field::PrimeField;
use crate::algebra::integers::{Accumulator, Lift, Limbs, Residues, cleared, lcm};
use crate::engine::{Context, Pulse};
use crate::error::Result;

/// Columns with integers, descending.
type Integers = Vec<(usize, BigInt)>;

/// As [`eliminated`], over QQ.
pub(super) fn lifted_echelon<F: Field>(
    cx: Context<F>,
    rows: &[Sparse<F>],
) -> Result<Vec<Sparse<F>>> {
    let rows = cx.control.map(rows, |row| {
        let (integers, _) = cleared(cx.field, row.iter().map(|(_, value)| value));
        Ok(row
            .iter()
            .map(|entry| entry.0)
            .zip(integers)
            .collect::<Integers>())
    })?;
    let mut primes = PrimeField::large();
    let mut known: Option<Images> = None;
    let mut count = 1;
    loop {
        let fields: Vec<_> = primes.by_ref().take(count).collect();
        let forms = cx.control.map(&fields, |field| {
            let mut residues = Residues::new(field);
            let image = |row: &Integers| {
                let entries = row.iter().map(|(column, n)| (*column, residues.of(n)));
                entries.filter(|entry| entry.1 != 0).collect()
            };
            eliminated(cx.over(field), rows.iter().map(image).collect())
        })?;
        for (field, form) in fields.iter().zip(forms) {
            cx.control.check()?;
            if known
                .as_ref()
                .is_none_or(|known| known.is_outdone_by(&form))
            {
                known = Some(Images::new(&form));
            }
            known.iter_mut().for_each(|known| known.add(field, &form));
        }
        let Some(Images { columns, lift }) = &mut known else {
            continue;
        };
        if let Some(guess) = lift.guess()
            && spans(cx, columns, &guess, &rows)?
        {
            let both: Vec<_> = columns.iter().zip(guess).collect();
            return cx
                .control
                .map(&both, |(columns, (numerators, denominator))| {
                    let entries = columns.iter().zip(numerators).filter(|(_, n)| !n.is_zero());
                    let fraction = |n: &BigInt| cx.field.large_fraction(n.clone(), denominator);
                    Ok(entries.map(|(&at, n)| (at, fraction(n))).collect())
                });
        }
        count = lift.primes().len().div_ceil(4);
    }
}

/// The images of the form modulo the primes that agree on its columns.
struct Images {
    /// For each row, its columns, the pivot first.
    columns: Vec<Vec<usize>>,
    lift: Lift,
}

impl Images {
    fn new(form: &[Sparse<PrimeField>]) -> Self {
        let columns = form
            .iter()
            .map(|row| row.iter().map(|entry| entry.0).collect());
        Self {
            columns: columns.collect(),
            lift: Lift::default(),
        }
    }

    /// Whether `form` shows that the primes so far were unlucky. An unlucky prime loses a row, or has a
    /// lower pivot, or loses an entry.
    fn is_outdone_by(&self, form: &[Sparse<PrimeField>]) -> bool {
        let own = self.columns.iter().map(|row| (row[0], row.len()));
        merit(form.iter().map(|row| (row[0].0, row.len()))) > merit(own)
    }

    /// Takes in a form, unless it has other pivots or a column that is not known.
    fn add(&mut self, field: &PrimeField, form: &[Sparse<PrimeField>]) {
        let image = |(columns, row): (&Vec<usize>, &Sparse<PrimeField>)| {
            let mut entries = row.iter().peekable();
            let value = |&at| entries.next_if(|entry| entry.0 == at).map_or(0, |e| e.1);
            let values: Vec<u64> = columns.iter().map(value).collect();
            (values[0] == 1 && entries.next().is_none()).then_some(values)
        };
        let images: Option<Vec<_>> = self.columns.iter().zip(form).map(image).collect();
        if let Some(images) = images.filter(|_| form.len() == self.columns.len()) {
            self.lift.add(field, images);
        }
    }
}

/// From the pivot and the length of each row, something that is largest for the lucky primes.
fn merit(rows: impl Iterator<Item = (usize, usize)>) -> [usize; 3] {
    rows.fold([0; 3], |[count, pivots, entries], (pivot, length)| {
        [count + 1, pivots + pivot, entries + length]
    })
}

/// Whether each of `rows` is the combination of the guessed rows that its entries at their pivots name.
fn spans<F: Field>(
    cx: Context<F>,
    columns: &[Vec<usize>],
    guess: &[(Vec<BigInt>, BigInt)],
    rows: &[Integers],
) -> Result<bool> {
    let limbs = cx.control.map(guess, |(numerators, _)| {
        Ok(numerators.iter().map(Limbs::new).collect::<Vec<_>>())
    })?;
    let verdicts = cx.control.map(rows, |row| {
        let mut pulse = Pulse::new(cx.control);
        let used = row.iter().filter_map(|(column, value)| {
            let at = columns.binary_search_by_key(column, |own| own[0]).ok()?;
            Some((at, value))
        });
        let common = (used.clone()).fold(BigInt::one(), |all, (at, _)| lcm(all, &guess[at].1));
        let length = row.first().map_or(0, |entry| entry.0 + 1);
        let mut sums: Vec<Accumulator> = (0..length).map(|_| Accumulator::default()).collect();
        let minus = Limbs::new(&-&common);
        for (column, value) in row {
            sums[*column].add_product(&minus, &Limbs::new(value));
        }
        for (at, value) in used {
            let times = Limbs::new(&(&common / &guess[at].1 * value));
            for (&column, numerator) in columns[at].iter().zip(&limbs[at]) {
                pulse.count(1 + times.len() * numerator.len() / 8)?;
                sums[column].add_product(&times, numerator);
            }
        }
        Ok(sums
            .iter_mut()
            .all(|sum| sum.is_unused() || sum.take().is_zero()))
    })?;
    Ok(!verdicts.contains(&false))
}
