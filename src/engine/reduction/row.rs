//! What is reduced.

use crate::algebra::{Field, Monomial, Term};
use crate::engine::basis::Basis;
use crate::engine::pairs::Pair;

/// Something to reduce.
pub(in crate::engine) enum Row<'a, F: Field> {
    Terms(&'a [Term<F>]),
    Pair(&'a Pair),
}

/// What each shifted element of a pair is multiplied by.
pub(super) fn multipliers<F: Field>(pair: &Pair, basis: &Basis<F>) -> [Monomial; 2] {
    let [a, b] = pair.leads(basis);
    [b.without(&a), a.without(&b)]
}
