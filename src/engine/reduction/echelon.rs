//! The reduced echelon form of a list of polynomials.

use hashbrown::{HashMap, HashSet};

use super::lifted::lifted_echelon;
use crate::algebra::field::Words;
use crate::algebra::{Field, Monomial, Polynomial, Term};
use crate::engine::Context;
use crate::engine::pulse::Pulse;
use crate::error::Result;

/// Over QQ, an elimination that may pass so many bits goes by way of primes.
const SWOLLEN_BITS: u64 = 128;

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
    let leads: HashSet<&Monomial> = rows.iter().map(|f| f.lead()).collect();
    let is_reduced = |f: &&Polynomial<F>| {
        let (lead, tail) = f.terms().split_at(1);
        lead[0].coefficient == cx.field.one() && !tail.iter().any(|t| leads.contains(&t.monomial))
    };
    if leads.len() == rows.len() && rows.iter().all(is_reduced) {
        rows.sort_by(|f, g| cx.ring.compare(f.lead(), g.lead()));
        return Ok(rows.into_iter().cloned().collect());
    }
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
    let pivots: HashSet<usize> = rows.iter().map(|row| row[0].0).collect();
    let tails = || rows.iter().flat_map(|row| &row[1..]);
    let is_reduced = pivots.len() == rows.len() && !tails().any(|entry| pivots.contains(&entry.0));
    if !is_reduced && cx.field.words() == Some(Words::Integers) {
        // Each row can add its bits to those of the numbers on the way.
        let sizes = rows.iter().flatten().map(|(_, value)| cx.field.size(value));
        if sizes.max().unwrap_or(0).saturating_sub(4) * rows.len().min(16) as u64 > SWOLLEN_BITS {
            return lifted_echelon(cx, &rows);
        }
    }
    eliminated(cx, rows)
}

/// The same by plain elimination, in the field itself.
pub(super) fn eliminated<F: Field>(
    cx: Context<F>,
    mut rows: Vec<Sparse<F>>,
) -> Result<Vec<Sparse<F>>> {
    rows.retain(|row| !row.is_empty());
    rows.sort_by_key(|row| (row[0].0, row.len()));
    let mut matrix = Matrix::new(cx, &rows);
    for row in rows {
        matrix.insert(&row)?;
    }
    let mut result = Vec::new();
    for pivot in 0..matrix.tails.len() {
        if let Some(tail) = matrix.tails[pivot].take() {
            let tail = matrix.reduce(&tail)?;
            let row = std::iter::once((pivot, cx.field.one())).chain(tail.iter().cloned());
            result.push(row.collect());
            matrix.tails[pivot] = Some(tail);
        }
    }
    Ok(result)
}

/// The places of the rows that are not in the span of those before them.
pub(super) fn independent<F: Field>(cx: Context<F>, rows: &[Sparse<F>]) -> Result<Vec<usize>> {
    let mut matrix = Matrix::new(cx, rows);
    let mut places = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        places.extend(matrix.insert(row)?.then_some(at));
    }
    Ok(places)
}

struct Matrix<'a, F: Field> {
    field: &'a F,
    pulse: Pulse<'a>,
    /// For each pivot column, the rest of its monic row.
    tails: Vec<Option<Sparse<F>>>,
    sums: Vec<F::Sum>,
    /// A bit for each column whose sum is in use.
    touched: Vec<u64>,
}

impl<'a, F: Field> Matrix<'a, F> {
    /// An empty matrix with room for these rows.
    fn new(cx: Context<'a, F>, rows: &[Sparse<F>]) -> Self {
        let leads = rows.iter().filter_map(|row| row.first());
        let columns = leads.map(|lead| lead.0 + 1).max().unwrap_or(0);
        Self {
            field: cx.field,
            pulse: Pulse::new(cx.control),
            tails: vec![None; columns],
            sums: (0..columns).map(|_| F::Sum::default()).collect(),
            touched: vec![0; columns.div_ceil(64)],
        }
    }

    /// Adds a row, and returns whether it brought a pivot.
    fn insert(&mut self, row: &Sparse<F>) -> Result<bool> {
        let reduced = self.reduce(row)?;
        let Some(((pivot, lead), tail)) = reduced.split_first() else {
            return Ok(false);
        };
        let inverse = self.field.inv(lead);
        let scaled = tail.iter().map(|(column, value)| {
            self.pulse.count_arithmetic(self.field, value)?;
            Ok((*column, self.field.mul(value, &inverse)))
        });
        self.tails[*pivot] = Some(scaled.collect::<Result<_>>()?);
        Ok(true)
    }

    fn reduce(&mut self, row: &Sparse<F>) -> Result<Sparse<F>> {
        let field = self.field;
        if row.iter().all(|(column, _)| self.tails[*column].is_none()) {
            return self.pulse.count(row.len()).map(|()| row.clone());
        }
        let mut reduced = Vec::new();
        let mut addend = Some((row, field.one()));
        let mut word = row[0].0 / 64;
        loop {
            if let Some((row, scale)) = addend.take() {
                let is_large = field.size(&scale) > 0;
                self.pulse.count(1 + row.len() / 4)?;
                for (column, value) in row {
                    if is_large || field.size(value) > 0 {
                        self.pulse.count_arithmetic(field, value)?;
                        self.pulse.count_arithmetic(field, &scale)?;
                    }
                    self.touched[column / 64] |= 1 << (column % 64);
                    field.add_product(&mut self.sums[*column], value, &scale);
                }
            }
            let Some(found) = self.touched[..=word].iter().rposition(|&bits| bits != 0) else {
                return Ok(reduced);
            };
            word = found;
            let column = 64 * word + self.touched[word].ilog2() as usize;
            self.touched[word] ^= 1 << (column % 64);
            let value = field.take_sum(&mut self.sums[column]);
            self.pulse.count_arithmetic(field, &value)?;
            match &self.tails[column] {
                _ if field.is_zero(&value) => {}
                Some(tail) => addend = Some((tail, field.neg(&value))),
                None => reduced.push((column, value)),
            }
        }
    }
}
