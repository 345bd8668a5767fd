//! Reduction without coefficients, where every element is a monomial or the difference of two.

use std::cmp::Ordering;

use super::row::{Row, multipliers};
use crate::algebra::{Field, Monomial, Polynomial, Shift, Term};
use crate::engine::Context;
use crate::engine::basis::{Basis, Choice, CommonFactors, Element};
use crate::engine::pulse::Pulse;
use crate::error::Result;

pub(super) fn is_pure<F: Field>(field: &F, terms: &[Term<F>]) -> bool {
    match terms {
        [] | [_] => true,
        [a, b] => field.neg(&a.coefficient) == b.coefficient,
        _ => false,
    }
}

/// What `multiplier` times the shifted lead rewrites to; `None` stands for zero.
fn rewritten<F: Field>(
    element: &Element<F>,
    shift: &Shift,
    multiplier: &Monomial,
) -> Result<Option<Monomial>> {
    let tail = element.polynomial.terms().get(1);
    tail.map(|tail| multiplier.times_all(tail.monomial.shifted_factors(shift)))
        .transpose()
}

pub(super) fn normal_form<F: Field>(
    cx: Context<F>,
    basis: &Basis<F>,
    row: &Row<F>,
    width: usize,
) -> Result<Polynomial<F>> {
    // The row is `scale` times the first side less the second.
    let (scale, mut sides) = match row {
        Row::Terms([]) => return Ok(Polynomial::zero()),
        Row::Terms(terms) => (
            terms[0].coefficient.clone(),
            [0, 1].map(|s| terms.get(s).map(|t| t.monomial.clone())),
        ),
        Row::Pair(pair) => {
            let multipliers = multipliers(pair, basis);
            let side = |s: usize| {
                rewritten(
                    &basis.elements()[pair.elements[s]],
                    &pair.shifts[s],
                    &multipliers[s],
                )
            };
            (cx.field.one(), [side(1)?, side(0)?])
        }
    };
    let mut pulse = Pulse::new(cx.control);
    let mut terms = Vec::new();
    loop {
        if let [Some(a), Some(b)] = &mut sides
            && basis.common_factors != CommonFactors::Keep
            && terms.is_empty()
            && a.shares_a_variable(b)
        {
            if basis.common_factors == CommonFactors::Discard {
                break;
            }
            (*a, *b) = (a.without(b), b.without(a));
        }
        // The larger side moves first, so that the two meet as early as they can.
        let side = match &sides {
            [None, None] => break,
            [Some(_), None] => 0,
            [None, Some(_)] => 1,
            [Some(a), Some(b)] => match cx.ring.compare(a, b) {
                Ordering::Equal => break,
                Ordering::Greater => 0,
                Ordering::Less => 1,
            },
        };
        let Some(monomial) = sides[side].take() else {
            break;
        };
        pulse.count(8)?;
        if let Some((id, shift)) = basis.reducer(&monomial, Choice::Within(width), cx.control)? {
            let element = &basis.elements()[id];
            sides[side] = rewritten(
                element,
                &shift,
                &monomial.without_all(element.lead().shifted_factors(&shift)),
            )?;
        } else {
            let coefficient = if side == 0 {
                scale.clone()
            } else {
                cx.field.neg(&scale)
            };
            terms.push(Term {
                coefficient,
                monomial,
            });
        }
    }
    Ok(Polynomial::from_sorted(terms))
}
