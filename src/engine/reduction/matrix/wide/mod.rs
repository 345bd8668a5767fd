//! The rows of a matrix over QQ, where fractions have outgrown machine words.
//!
//! Numbers are kept as integers over one denominator, so that no entry takes a gcd. The images modulo one prime scout ahead: they lay out the matrix, and say which rows
//! are likely to matter. Every result is then computed exactly.

mod by_columns;
mod by_rows;
mod denominator;

use hashbrown::HashSet;
use num_bigint::BigInt;

use super::compact::Coefficients;
use super::structure::{Line, Structure};
use super::{Span, words};
use crate::algebra::Field;
use crate::algebra::field::{PrimeField, Words};
use crate::algebra::integers::{Limbs, cleared, lcm};
use crate::engine::reduction::echelon::{Sparse, independent, sparse_echelon};
use crate::engine::{Context, Control};
use crate::error::Result;

const SCOUT_FIELD: PrimeField = PrimeField::SCOUT;
pub(super) const SCOUT: Words = Words::Modulo(SCOUT_FIELD.order() as i64);
/// How many rows or columns go to a thread at a time.
const AT_ONCE: usize = 16;

/// Fractions over their least common denominator.
#[derive(Clone)]
pub struct Wide {
    numerators: Vec<Limbs>,
    denominator: BigInt,
    /// How many words a numerator has, on average.
    words: usize,
    /// Modulo the scout's prime. If that divides the denominator they are zero, and mislead it.
    pub images: Coefficients,
}

impl Wide {
    pub fn new<'a, F: Field>(field: &F, values: impl Iterator<Item = &'a F::Element>) -> Self {
        let (integers, denominator) = cleared(field, values);
        let inverse = SCOUT_FIELD.inv(&SCOUT_FIELD.integer(&denominator));
        let image = |n: &BigInt| SCOUT_FIELD.mul(&SCOUT_FIELD.integer(n), &inverse) as i32;
        let numerators: Vec<_> = integers.iter().map(Limbs::new).collect();
        Self {
            words: numerators.iter().map(Limbs::len).sum::<usize>() / numerators.len().max(1),
            images: Coefficients {
                numerators: integers.iter().map(image).collect(),
                denominator: 1,
                largest: SCOUT_FIELD.order() as u32,
            },
            numerators,
            denominator,
        }
    }
}

/// Fractions with their columns.
type Entries<'a> = (&'a Wide, &'a [u32]);
/// A column with the tail of its monic reducer.
type Pivot<'a> = (u32, Entries<'a>);
/// Integers by their places among the standard columns, descending, and their denominator.
type Remainder = (Vec<(usize, BigInt)>, BigInt);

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

/// Rows, and what reduces them.
struct System<'a> {
    columns: usize,
    /// Each is one part, or the difference of two.
    rows: Vec<Vec<Entries<'a>>>,
    /// No tail has the column of an earlier pivot.
    pivots: Vec<Pivot<'a>>,
    /// The columns with no pivot, each with its place among the standard ones, descending. One with no
    /// place has cancelled for the scout. A row in which it does not is given up, for the basis may have
    /// a reducer that the matrix lacks.
    free: Vec<(u32, Option<usize>)>,
}

/// Cuts a list into the parts for the threads.
fn chunks<'a, T>(items: &'a [T], control: &Control) -> Vec<&'a [T]> {
    let at_once = items.len().div_ceil(control.idle_threads());
    items.chunks(at_once.clamp(1, AT_ONCE)).collect()
}

/// The least common denominator of `start` and the parts of a row.
fn common_denominator(start: BigInt, parts: &[Entries]) -> BigInt {
    (parts.iter()).fold(start, |all, (own, _)| lcm(all, &own.denominator))
}
