//! What the arithmetic of a matrix returns.

use crate::algebra::Field;
use crate::engine::reduction::elimination::Sparse;

/// Rows in the standard columns of the matrix, and the places of those that it could not do.
pub(super) struct Span<F: Field> {
    pub rows: Vec<Sparse<F>>,
    pub left: Vec<usize>,
}

impl<F: Field> Span<F> {
    pub fn of_remainders(remainders: Vec<Option<Sparse<F>>>) -> Self {
        let left = (0..remainders.len()).filter(|&at| remainders[at].is_none());
        Self {
            left: left.collect(),
            rows: remainders
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect(),
        }
    }
}
