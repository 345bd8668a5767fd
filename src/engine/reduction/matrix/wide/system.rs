//! What both ways of wide reduction work on.

use num_bigint::BigInt;

use crate::algebra::integers::lcm;
use crate::engine::Control;
use crate::engine::compact::Wide;

/// How many rows or columns go to a thread at a time.
const AT_ONCE: usize = 16;

/// Fractions with their columns.
pub(super) type Entries<'a> = (&'a Wide, &'a [u32]);

/// A column with the tail of its monic reducer.
pub(super) type Pivot<'a> = (u32, Entries<'a>);

/// Integers by their places among the standard columns, descending, and their denominator.
pub(super) type Remainder = (Vec<(usize, BigInt)>, BigInt);

/// Rows, and what reduces them.
pub(super) struct System<'a> {
    pub columns: usize,
    /// Each is one part, or the difference of two.
    pub rows: Vec<Vec<Entries<'a>>>,
    /// No tail has the column of an earlier pivot.
    pub pivots: Vec<Pivot<'a>>,
    /// The columns with no pivot, each with its place among the standard ones, descending. One with no
    /// place has cancelled for the scout. A row in which it does not is given up, for the basis may have
    /// a reducer that the matrix lacks.
    pub free: Vec<(u32, Option<usize>)>,
}

/// Cuts a list into the parts for the threads.
pub(super) fn chunks<'a, T>(items: &'a [T], control: &Control) -> Vec<&'a [T]> {
    let at_once = items.len().div_ceil(control.idle_threads());
    items.chunks(at_once.clamp(1, AT_ONCE)).collect()
}

/// The least common denominator of `start` and the parts of a row.
pub(super) fn common_denominator(start: BigInt, parts: &[Entries]) -> BigInt {
    (parts.iter()).fold(start, |all, (own, _)| lcm(all, &own.denominator))
}
