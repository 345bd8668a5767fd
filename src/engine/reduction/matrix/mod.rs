//! Reduction of many rows as one stored matrix, modulo a prime below 2^31 or over QQ.
//!
//! `structure.rs` finds each reducer once, with monomials packed into a few words (`packing.rs`). The
//! arithmetic is then that of `words.rs`, or for large fractions that of `wide.rs`. Whatever does not fit
//! is left to the sweep, which gives the same remainders.

mod columns;
mod kernels;
mod lanes;
mod packing;
mod span;
mod structure;
mod wide;
mod words;

use self::span::Span;
use self::structure::{Multiple, Reducer, Structure};
use super::elimination::Sparse;
use super::row::{Row, multipliers};
use crate::algebra::field::Words;
use crate::algebra::{Field, Monomial, Polynomial, Term};
use crate::engine::Context;
use crate::engine::basis::{Basis, Choice};
use crate::engine::compact::{Coefficients, Compact, Wide};
use crate::error::Result;

/// What a matrix makes of its rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum Wanted {
    /// The remainder of each.
    Remainders,
    /// The reduced echelon form of the remainders.
    Span,
    /// The same, but a pair may be left out if it adds nothing modulo a prime.
    LikelySpan,
}

/// How the coefficients are held.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Words(Words),
    /// Fractions of any size.
    Wide,
}

/// What a matrix has done.
pub(super) struct Reduced<F: Field> {
    /// Under [`Wanted::Remainders`], one for each row, with zero for those that are left.
    pub polynomials: Vec<Polynomial<F>>,
    /// The places of the rows that it could not do.
    pub left: Vec<usize>,
}

/// Reduces the rows; `None` if they do not suit a matrix in this arithmetic.
pub(super) fn reduce<F: Field>(
    cx: Context<F>,
    basis: &Basis<F>,
    rows: &[&Row<F>],
    width: usize,
    wanted: Wanted,
    arithmetic: Arithmetic,
) -> Result<Option<Reduced<F>>> {
    let own_terms = cx.control.map(rows, |row| match row {
        Row::Terms(terms) => Ok(Compact::new(cx.field, terms)),
        Row::Pair(_) => Ok(None),
    })?;
    let tail = |id: usize, shift, multiplier| {
        let element = &basis.elements()[id];
        let terms = element.compact_tail(cx.field)?;
        let list = &element.polynomial.terms()[1..];
        Some(Multiple {
            coefficients: arithmetic.coefficients(cx.field, terms, list)?,
            terms,
            shift: Some(shift),
            multiplier,
        })
    };
    let input = |at: usize| match rows[at] {
        Row::Terms(list) => {
            let terms = own_terms[at].as_ref()?;
            Some(vec![Multiple {
                coefficients: arithmetic.coefficients(cx.field, terms, list)?,
                terms,
                shift: None,
                multiplier: Monomial::default(),
            }])
        }
        Row::Pair(pair) => (0..)
            .zip(multipliers(pair, basis))
            .map(|(s, multiplier)| tail(pair.elements[s], pair.shifts[s].clone(), multiplier))
            .collect(),
    };
    let Some(inputs) = (0..rows.len()).map(input).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let find = |monomial: &Monomial| {
        let Some((id, shift)) = basis.reducer(monomial, Choice::Within(width), cx.control)? else {
            return Ok(Reducer::None);
        };
        let multiplier = monomial.without_all(basis.elements()[id].lead().shifted_factors(&shift));
        Ok(tail(id, shift, multiplier).map_or(Reducer::Unfit, Reducer::Tail))
    };
    let words = match arithmetic {
        Arithmetic::Words(words) => words,
        Arithmetic::Wide => wide::SCOUT,
    };
    let Some(structure) = &Structure::new(cx.ring, words, &inputs, &find, cx.control)? else {
        return Ok(None);
    };
    let in_words = || words::Matrix::new(cx, words, structure);
    let Span { rows, left } = match (arithmetic, wanted) {
        (Arithmetic::Words(_), Wanted::Remainders) => Span::of_remainders(in_words().remainders()?),
        (Arithmetic::Words(_), _) => in_words().span()?,
        (Arithmetic::Wide, Wanted::Remainders) => {
            Span::of_remainders(wide::remainders(cx, structure)?)
        }
        (Arithmetic::Wide, _) => {
            let is_optional =
                |at| wanted == Wanted::LikelySpan && matches!(rows[at], &Row::Pair(_));
            wide::span(cx, structure, is_optional)?
        }
    };
    let polynomial = |row: Sparse<F>| {
        let term = |(rank, coefficient)| Term {
            coefficient,
            monomial: structure.standard_monomial(rank),
        };
        Polynomial::from_sorted(row.into_iter().map(term).collect())
    };
    let polynomials = rows.into_iter().map(polynomial).collect();
    Ok(Some(Reduced { polynomials, left }))
}

impl Arithmetic {
    /// What the structure of a matrix takes for the coefficients of `list`, whose compact form is `terms`.
    fn coefficients<'a, F: Field>(
        self,
        field: &F,
        terms: &'a Compact,
        list: &[Term<F>],
    ) -> Option<&'a Coefficients> {
        let wide = || Wide::new(field, list.iter().map(|term| &term.coefficient));
        match self {
            Self::Words(_) => terms.words.as_ref(),
            Self::Wide => Some(&terms.wide.get_or_init(wide).images),
        }
    }
}
