//! The reduced echelon form of a list of polynomials.

use std::collections::BinaryHeap;

use hashbrown::HashMap;

use crate::algebra::{Field, Monomial, Polynomial, Term};
use crate::engine::Context;
use crate::engine::pulse::Pulse;
use crate::error::Result;

/// Columns with their values, descending.
pub(super) type Sparse<F> = Vec<(usize, <F as Field>::Element)>;

/// The monic basis of the linear span in which no lead occurs in another member, ascending.
/// It depends on the span alone, so not on how threads or shards divided the work.
pub fn echelon<F: Field>(
    cx: Context<F>,
    mut rows: Vec<&Polynomial<F>>,
) -> Result<Vec<Polynomial<F>>> {
    rows.retain(|f| !f.is_zero());
    if rows.len() <= 1 {
        return Ok(rows
            .into_iter()
            .map(|f| f.clone().monic(cx.field))
            .collect());
    }
    let mut pulse = Pulse::new(cx.control);
    let mut columns: HashMap<&Monomial, usize> = HashMap::new();
    for term in rows.iter().flat_map(|f| f.terms()) {
        pulse.count(1)?;
        columns.insert(&term.monomial, 0);
    }
    let mut monomials: Vec<&Monomial> = columns.keys().copied().collect();
    monomials.sort_unstable_by(|a, b| cx.ring.compare(a, b));
    columns.extend(monomials.iter().copied().zip(0..));

    let sparse = |f: &&Polynomial<F>| {
        let entry = |t: &Term<F>| (columns[&t.monomial], t.coefficient.clone());
        f.terms().iter().map(entry).collect()
    };
    let polynomial = |row: Sparse<F>| {
        let terms = row.into_iter().map(|(at, coefficient)| Term {
            coefficient,
            monomial: monomials[at].clone(),
        });
        Polynomial::from_sorted(terms.collect())
    };
    let rows = sparse_echelon(cx, rows.iter().map(sparse).collect())?;
    Ok(rows.into_iter().map(polynomial).collect())
}

/// As [`echelon`], for rows whose columns are numbered in ascending order.
pub(super) fn sparse_echelon<F: Field>(
    cx: Context<F>,
    mut rows: Vec<Sparse<F>>,
) -> Result<Vec<Sparse<F>>> {
    rows.retain(|row| !row.is_empty());
    rows.sort_by_key(|row| (row[0].0, row.len()));
    let columns = rows.last().map_or(0, |row| row[0].0 + 1);
    let mut matrix = Matrix {
        field: cx.field,
        pulse: Pulse::new(cx.control),
        tails: vec![None; columns],
        sums: (0..columns).map(|_| None).collect(),
    };
    for row in rows {
        if let Some(((pivot, lead), tail)) = matrix.reduce(&row)?.split_first() {
            let inverse = cx.field.inv(lead);
            let scaled = tail.iter().map(|(column, value)| {
                matrix.pulse.count_arithmetic(cx.field, value)?;
                Ok((*column, cx.field.mul(value, &inverse)))
            });
            matrix.tails[*pivot] = Some(scaled.collect::<Result<_>>()?);
        }
    }

    let mut result = Vec::new();
    for pivot in 0..columns {
        if let Some(tail) = matrix.tails[pivot].take() {
            let tail = matrix.reduce(&tail)?;
            let row = std::iter::once((pivot, cx.field.one())).chain(tail.iter().cloned());
            result.push(row.collect());
            matrix.tails[pivot] = Some(tail);
        }
    }
    Ok(result)
}

struct Matrix<'a, F: Field> {
    field: &'a F,
    pulse: Pulse<'a>,
    /// For each pivot column, the rest of its monic row.
    tails: Vec<Option<Sparse<F>>>,
    sums: Vec<Option<F::Sum>>,
}

impl<F: Field> Matrix<'_, F> {
    fn reduce(&mut self, row: &Sparse<F>) -> Result<Sparse<F>> {
        let field = self.field;
        if row.iter().all(|(column, _)| self.tails[*column].is_none()) {
            return self.pulse.count(row.len()).map(|()| row.clone());
        }
        let mut heap = BinaryHeap::new();
        let mut reduced = Vec::new();
        let mut addend = Some((row, field.one()));
        loop {
            if let Some((row, scale)) = addend.take() {
                for (column, value) in row {
                    self.pulse.count_arithmetic(field, value)?;
                    self.pulse.count_arithmetic(field, &scale)?;
                    let sum = self.sums[*column].get_or_insert_with(|| {
                        heap.push(*column);
                        F::Sum::default()
                    });
                    field.add_product(sum, value, &scale);
                }
            }
            let Some(column) = heap.pop() else {
                return Ok(reduced);
            };
            let value = field.take_sum(&mut self.sums[column].take().unwrap_or_default());
            self.pulse.count_arithmetic(field, &value)?;
            match &self.tails[column] {
                _ if field.is_zero(&value) => {}
                Some(tail) => addend = Some((tail, field.neg(&value))),
                None => reduced.push((column, value)),
            }
        }
    }
}
