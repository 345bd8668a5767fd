//! Minimal generators of a homogeneous ideal, up to shifts or up to all permutations.

use super::{Outcome, Unfinished, check_homogeneous, symmetrized};
use crate::algebra::{Field, Polynomial};
use crate::engine::{Completion, Context};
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
