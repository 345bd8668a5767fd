//! The rows of a matrix over QQ, where fractions have outgrown machine words.
//!
//! Numbers are kept as integers over one denominator, so that no entry takes a gcd. The images modulo one
//! prime scout ahead: they lay out the matrix, and say which rows are likely to matter. Every result is
//! then computed exactly.

mod by_columns;
mod by_rows;
mod denominator;
mod system;

use hashbrown::HashSet;
use num_bigint::BigInt;

use self::system::{Entries, Pivot, Remainder, System};
use super::span::Span;
use super::structure::{Line, Structure};
use super::words;
use crate::algebra::Field;
use crate::algebra::field::{PrimeField, Words};
use crate::engine::Context;
use crate::engine::compact::Wide;
use crate::engine::reduction::echelon::sparse_echelon;
use crate::engine::reduction::elimination::{Sparse, independent};
use crate::error::Result;

const SCOUT_FIELD: PrimeField = PrimeField::SCOUT;
pub(super) const SCOUT: Words = Words::Modulo(SCOUT_FIELD.order() as i64);

fn entries<'a>(structure: &'a Structure<'a>, line: Line<'a>) -> Entries<'a> {
    let wide = line.terms.wide.get().expect("the structure is a wide one");
    (wide, structure.entries(line).1)
}

/// The remainder of each row; `None` where the scout was misled.
pub(super) fn remainders<F: Field>(
    cx: Context<F>,
    structure: &Structure,
) -> Result<Vec<Option<Sparse<F>>>> {
    let all: Vec<usize> = (0..structure.rows.len()).collect();
    let fractions = |(entries, denominator): &Remainder| {
        let fraction =
            |(rank, n): &(_, BigInt)| (*rank, cx.field.large_fraction(n.clone(), denominator));
        entries.iter().map(fraction).collect()
    };
    reduce(cx, structure, &all, &[], fractions)
}

/// The reduced echelon form of the remainders, but for optional rows that add nothing for the scout.
pub(super) fn span<F: Field>(
    cx: Context<F>,
    structure: &Structure,
    is_optional: impl Fn(usize) -> bool,
) -> Result<Span<F>> {
    let scout = cx.over(&SCOUT_FIELD);
    let images = words::Matrix::new(scout, SCOUT, structure).remainders()?;
    let images: Vec<_> = images.into_iter().map(Option::unwrap_or_default).collect();
    let likely = independent(scout, &images)?;
    let others =
        (0..images.len()).filter(|at| !is_optional(*at) && likely.binary_search(at).is_err());
    let others: Vec<usize> = others.collect();

    let integers = |(entries, _): &Remainder| -> Sparse<F> {
        let integer = |(rank, n): &(_, BigInt)| (*rank, cx.field.integer(n));
        entries.iter().map(integer).collect()
    };
    let (mut rows, mut left) = (Vec::<Sparse<F>>::new(), Vec::new());
    for places in [likely, others].iter().filter(|places| !places.is_empty()) {
        // What the likely rows give reduces the others, nearly always to zero.
        let tail = |row: &Sparse<F>| {
            let columns = row.iter().map(|&(rank, _)| structure.standard[rank]);
            let wide = Wide::new(cx.field, row[1..].iter().map(|(_, value)| value));
            Ok((wide, columns.collect::<Vec<_>>()))
        };
        let tails = cx.control.map(&rows, tail)?;
        let pivots = (tails.iter()).map(|(wide, columns)| (columns[0], (wide, &columns[1..])));
        let found = reduce(cx, structure, places, &pivots.collect::<Vec<_>>(), integers)?;
        let known = rows.len();
        for (&at, remainder) in places.iter().zip(found) {
            match remainder {
                None => left.push(at),
                Some(row) if row.is_empty() => {}
                Some(row) => rows.push(row),
            }
        }
        if rows.len() > known {
            rows = sparse_echelon(cx, rows)?;
        }
    }
    Ok(Span { rows, left })
}

/// What `finish` makes of the remainder of some rows, by the basis and then by `more` pivots.
fn reduce<F: Field, R: Send>(
    cx: Context<F>,
    structure: &Structure,
    places: &[usize],
    more: &[Pivot],
    finish: impl Fn(&Remainder) -> R + Sync,
) -> Result<Vec<Option<R>>> {
    let old = structure.pivots.iter();
    let old = old.map(|&(column, line)| (column, entries(structure, line)));
    let parts = |&at: &usize| {
        structure.rows[at]
            .iter()
            .map(|&line| entries(structure, line))
            .collect()
    };
    let taken: HashSet<u32> = more.iter().map(|pivot| pivot.0).collect();
    let standard = structure.standard.iter().enumerate().rev();
    let standard = standard.filter(|(_, column)| !taken.contains(*column));
    let standard = standard.map(|(rank, &column)| (column, Some(rank)));
    let system = System {
        columns: structure.columns(),
        rows: places.iter().map(parts).collect(),
        pivots: old.chain(more.iter().copied()).collect(),
        free: standard
            .chain(structure.cancelled.iter().map(|&column| (column, None)))
            .collect(),
    };
    // Each way passes through all the pivots, once for each row or once for each free column. The
    // numbers of the second are those of normal forms, which are smaller than the quotients of the first.
    let remainders = match system.free.len() < system.rows.len() * 2 {
        true => by_columns::remainders(&system, cx.control)?,
        false => by_rows::remainders(&system, cx.control)?,
    };
    cx.control
        .map(&remainders, |remainder| Ok(remainder.as_ref().map(&finish)))
}
