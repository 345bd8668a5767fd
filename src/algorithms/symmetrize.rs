//! Generators under shifts of an ideal that is closed under all permutations.
//!
//! A swap of two neighbouring indices, applied to a shift of g, gives a shift of g or of a swap of g.
//! So an ideal is closed under permutations once it holds each swap of each generator, below that
//! generator's width. Swaps that add nothing are dropped: `x_0+2*x_1+…+12*x_11` has 12! images, and
//! needs a handful.

use std::collections::BTreeMap;

use super::orbit::{MAX_ORBIT_TERMS, too_large};
use crate::algebra::{Field, Index, Monomial, Polynomial};
use crate::engine::{Context, Reducers};
use crate::error::Result;

/// Generators, under shifts, of the ideal that `polynomials` generate under all permutations. Each is
/// a linear combination of permutations of one of them.
pub fn symmetrized<F: Field>(
    cx: Context<F>,
    polynomials: &[Polynomial<F>],
) -> Result<Vec<Polynomial<F>>> {
    let (mut generators, mut terms) = (Vec::new(), 0);
    for f in polynomials {
        let mut span = Span::new(cx)?;
        let mut next = Some(f.clone());
        while let Some(f) = next {
            terms += span.insert(f)?;
            if terms > MAX_ORBIT_TERMS {
                return Err(too_large());
            }
            next = span.next_swap()?;
        }
        generators.append(&mut span.members);
    }
    Ok(generators)
}

/// Polynomials with packed indices, and the swaps of them that are still to be tried.
struct Span<'a, F: Field> {
    cx: Context<'a, F>,
    members: Vec<Polynomial<F>>,
    reducers: Reducers<F>,
    /// For each member, how far its width lies above that of its lead.
    overhangs: Vec<usize>,
    /// By width, a member and the lower index of a swap. Narrow ones go first, as they reduce the most.
    swaps: BTreeMap<usize, Vec<(usize, Index)>>,
}

impl<'a, F: Field> Span<'a, F> {
    fn new(cx: Context<'a, F>) -> Result<Self> {
        Ok(Self {
            cx,
            members: Vec::new(),
            reducers: Reducers::new(cx, &[])?,
            overhangs: Vec::new(),
            swaps: BTreeMap::new(),
        })
    }

    /// Takes in what is new about `f`, and returns how many terms that has.
    fn insert(&mut self, mut f: Polynomial<F>) -> Result<usize> {
        loop {
            self.cx.control.check()?;
            f = self.remainder(&f.packed())?;
            if f.is_zero() {
                return Ok(0);
            }
            if f.support().len() == f.width() {
                break;
            }
        }
        let (member, width, terms) = (self.members.len(), f.width(), f.terms().len());
        let swaps = (1..width as Index).map(|high| (member, high - 1));
        self.swaps.entry(width).or_default().extend(swaps);
        self.reducers.push(self.cx, &f)?;
        self.overhangs.push(width - f.lead().width());
        self.members.push(f);
        Ok(terms)
    }

    /// `f` reduced by the shifts of members that are no wider, with no multiplier. Degrees and widths
    /// then stay bounded, so only finitely many members can come.
    fn remainder(&self, f: &Polynomial<F>) -> Result<Polynomial<F>> {
        let (ring, width) = (self.cx.ring, f.width());
        let allows = |monomial: &Monomial, member: usize, _: &[Index]| {
            ring.degree(monomial) == ring.degree(self.members[member].lead())
                && monomial.width() + self.overhangs[member] <= width
        };
        self.reducers.reduce_where(self.cx, f, allows)
    }

    fn next_swap(&mut self) -> Result<Option<Polynomial<F>>> {
        let Some((member, low)) = self.swaps.values_mut().find_map(Vec::pop) else {
            return Ok(None);
        };
        let Context { ring, field, .. } = self.cx;
        let swapped = self.members[member].mapped(ring, field, |v| v.swapped(low));
        swapped.map(Some)
    }
}
