//! The equivariant Buchberger criterion, for a list that is not to grow.

use super::Context;
use super::pairs::{Layouts, search};
use super::reduction::{Reducers, Row, Shape};
use crate::algebra::{Field, Polynomial, Shift};
use crate::error::{Error, Limit, Result};

/// Two shifted elements of a list whose S-polynomial leaves a remainder.
pub struct Witness<F: Field> {
    pub elements: [usize; 2],
    pub shifts: [Shift; 2],
    pub remainder: Polynomial<F>,
}

/// A pair that shows that `polynomials` is no equivariant Gröbner basis, or `None` if it is one.
pub fn failing_pair<F: Field>(
    cx: Context<F>,
    polynomials: &[Polynomial<F>],
) -> Result<Option<Witness<F>>> {
    // Low degrees go first, as in a computation: their leads prune the most.
    let mut places: Vec<usize> = (0..polynomials.len())
        .filter(|&at| !polynomials[at].is_zero())
        .collect();
    places.sort_by_key(|&at| cx.ring.degree(polynomials[at].lead()));
    let sorted: Vec<_> = places.iter().map(|&at| polynomials[at].clone()).collect();
    let basis = Reducers::new(cx, &sorted)?.basis;
    let shape = Shape::of(cx.field, sorted.iter());
    let mut layouts = Layouts::default();
    layouts.extend(cx, &basis)?;

    let ids: Vec<usize> = (0..sorted.len()).collect();
    let found = cx.control.map(&ids, |&id| {
        search(cx, &basis, &layouts, id, None, cx.control.limits().degree)
    })?;
    let mut reached = found.iter().any(|(_, cut)| *cut).then_some(Limit::Degree);
    let mut pairs = Vec::new();
    for (sugar, pair) in found.iter().flat_map(|(pairs, _)| pairs) {
        if cx
            .control
            .limits()
            .width
            .is_some_and(|most| pair.width() > most)
        {
            reached = Some(Limit::Width);
        } else {
            pairs.push((sugar, pair));
        }
    }
    pairs.sort_unstable();
    for level in pairs.chunk_by(|a, b| a.0 == b.0) {
        let rows: Vec<_> = level.iter().map(|(_, pair)| Row::Pair(pair)).collect();
        let remainders = shape.normal_forms(cx, &basis, &rows)?;
        if let Some(((_, pair), remainder)) =
            level.iter().zip(remainders).find(|(_, f)| !f.is_zero())
        {
            let elements = pair.elements.map(|id| places[id]);
            return Ok(Some(Witness {
                elements,
                shifts: pair.shifts.clone(),
                remainder,
            }));
        }
    }
    reached.map_or(Ok(None), |limit| Err(Error::Limit(limit)))
}
