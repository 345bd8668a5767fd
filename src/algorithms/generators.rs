//! Minimal generators of a homogeneous ideal, up to shifts or up to all permutations.

use super::buchberger::basis;
use super::outcome::{Outcome, Unfinished, check_homogeneous};
use super::symmetrize::symmetrized;
use crate::algebra::{Field, Polynomial, Shape};
use crate::engine::{CommonFactors, Completion, Context, Reducers};
use crate::error::Result;

/// Some of `generators` that generate the same ideal, none of which can be left out.
///
/// In each degree the narrow ones are tried first. Whether one is needed depends only on the ideal
/// up to its degree, and that takes finitely many steps even where no finite basis exists.
pub fn minimal_generators<F: Field>(
    cx: Context<F>,
    mut generators: Vec<Polynomial<F>>,
    symmetrize: bool,
) -> Outcome<F> {
    check_homogeneous(cx.ring, &generators)?;
    generators.retain(|f| !f.is_zero());
    generators.sort_by_cached_key(|f| (f.degree(cx.ring), f.support().len(), f.width()));
    let mut chooser = Chooser {
        cx,
        symmetrize,
        ideal: Completion::new(cx, Vec::new())?,
    };
    let mut chosen = Vec::new();
    for candidates in generators.chunk_by(|f, g| f.degree(cx.ring) == g.degree(cx.ring)) {
        match chooser.choose(candidates) {
            Ok(needed) => chosen.extend(needed),
            Err(error) => {
                return Err(Unfinished {
                    error,
                    partial: chosen,
                });
            }
        }
    }
    Ok(chosen)
}

/// Minimal generators of the prime ideal that the shifts of `generators` generate. They depend on that
/// ideal alone, since they are chosen from its reduced basis.
pub(super) fn canonical_generators<F: Field>(
    cx: Context<F>,
    mut generators: Vec<Polynomial<F>>,
    symmetrize: bool,
) -> Result<Vec<Polynomial<F>>> {
    let mut chooser = Chooser {
        cx,
        symmetrize,
        ideal: Completion::new(cx, Vec::new())?,
    };
    let simplest_first = |list: &mut Vec<Polynomial<F>>| {
        list.sort_by_cached_key(|f| {
            (
                f.degree(cx.ring),
                f.support().len(),
                f.width(),
                f.terms().len(),
            )
        });
    };
    if !generators.iter().all(|f| f.is_homogeneous(cx.ring)) {
        let mut candidates = basis(cx, generators).map_err(|unfinished| unfinished.error)?;
        simplest_first(&mut candidates);
        return chooser.choose_at_once(candidates);
    }
    // Each degree starts from all of the prime in lower ones.
    let is_difference = |f: &Polynomial<F>| matches!(f.terms(), [a, b] if cx.field.neg(&a.coefficient) == b.coefficient);
    if generators.iter().all(is_difference)
        && cx
            .ring
            .blocks()
            .iter()
            .all(|block| block.shape != Shape::Skew)
    {
        chooser.ideal = chooser.ideal.with_common_factors(CommonFactors::Discard);
    }
    let mut chosen = Vec::new();
    while let Some(degree) = generators.iter().map(|f| f.degree(cx.ring)).min() {
        chooser.ideal.grow(cx, Vec::new(), degree)?;
        let own = generators
            .extract_if(.., |f| f.degree(cx.ring) == degree)
            .collect();
        let new = chooser.lacking(own)?;
        if !new.is_empty() {
            let mut whole = chooser.ideal.clone();
            whole.grow(cx, new, degree)?;
            let mut candidates = whole.basis(cx)?;
            candidates.retain(|f| f.degree(cx.ring) == degree);
            simplest_first(&mut candidates);
            chosen.append(&mut chooser.choose(&candidates)?);
        }
    }
    Ok(chosen)
}

struct Chooser<'a, F: Field> {
    cx: Context<'a, F>,
    symmetrize: bool,
    /// The ideal of all that were chosen so far.
    ideal: Completion<F>,
}

impl<F: Field> Chooser<'_, F> {
    fn with_permutations(&self, polynomials: &[Polynomial<F>]) -> Result<Vec<Polynomial<F>>> {
        if self.symmetrize {
            symmetrized(self.cx, polynomials)
        } else {
            Ok(polynomials.to_vec())
        }
    }

    fn lacking(&self, list: Vec<Polynomial<F>>) -> Result<Vec<Polynomial<F>>> {
        let known = self
            .cx
            .control
            .map(&list, |f| self.ideal.contains(self.cx, f))?;
        Ok(list
            .into_iter()
            .zip(known)
            .filter_map(|(f, is_known)| (!is_known).then_some(f))
            .collect())
    }

    /// The candidates that are needed, where no degree tells how far a basis must go.
    fn choose_at_once(&self, candidates: Vec<Polynomial<F>>) -> Result<Vec<Polynomial<F>>> {
        let cx = self.cx;
        let ideal = |list: &[Polynomial<F>]| {
            let basis =
                basis(cx, self.with_permutations(list)?).map_err(|unfinished| unfinished.error)?;
            Reducers::new(cx, &basis)
        };
        let (mut needed, mut known) = (Vec::new(), ideal(&[])?);
        for f in candidates {
            if !known.reduce(cx, &f, false)?.is_zero() {
                needed.push(f);
                known = ideal(&needed)?;
            }
        }
        for at in (0..needed.len().saturating_sub(1)).rev() {
            let f = needed.remove(at);
            if !ideal(&needed)?.reduce(cx, &f, false)?.is_zero() {
                needed.insert(at, f);
            }
        }
        Ok(needed)
    }

    /// The candidates of the next degree that are needed.
    fn choose(&mut self, candidates: &[Polynomial<F>]) -> Result<Vec<Polynomial<F>>> {
        let (cx, degree) = (self.cx, candidates[0].degree(self.cx.ring));
        self.ideal.grow(cx, Vec::new(), degree)?;
        let lower = self.ideal.clone();
        let mut needed = Vec::new();
        for f in candidates {
            cx.control.check()?;
            if !self.ideal.contains(cx, f)? {
                self.ideal
                    .grow(cx, self.with_permutations(std::slice::from_ref(f))?, degree)?;
                needed.push(f.clone());
            }
        }
        if cx.ring.blocks().iter().all(|block| block.arity == 0) {
            return Ok(needed);
        }
        // A later one can make an earlier one needless: x_2-x_0 generates x_1-x_0.
        for at in (0..needed.len().saturating_sub(1)).rev() {
            let f = needed.remove(at);
            let mut others = lower.clone();
            others.grow(cx, self.with_permutations(&needed)?, degree)?;
            if !others.contains(cx, &f)? {
                needed.insert(at, f);
            }
        }
        Ok(needed)
    }
}
