//! The J-pairs that wait, and what tells the needless ones.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Counts;
use super::signatures::{Covers, Markers, Signature};
use crate::algebra::{Factor, Field, Index, Monomial, Polynomial, Ring, Shift};
use crate::engine::{Context, Divisors};
use crate::error::{Limit, Result};

/// A polynomial with its signature.
pub(super) struct Labelled<F: Field> {
    pub polynomial: Polynomial<F>,
    pub signature: Signature,
    pub lead_support: Vec<Index>,
    /// The indices of the polynomial and the signature together, and the width of these.
    pub support: Vec<Index>,
    pub width: usize,
    /// Whether a newer lead divides this one, so that further J-pairs are left to that.
    pub is_superseded: bool,
}

impl<F: Field> Labelled<F> {
    pub fn new(polynomial: Polynomial<F>, signature: Signature) -> Self {
        let mut support = [
            polynomial.support(),
            signature.multiplier.support(),
            signature.images.clone(),
        ]
        .concat();
        support.sort_unstable();
        support.dedup();
        let width = support.last().map_or(0, |&last| usize::from(last) + 1);
        Self {
            lead_support: polynomial.lead().support(),
            polynomial,
            signature,
            support,
            width,
            is_superseded: false,
        }
    }
}

/// The side of an S-pair with the larger signature, or a generator that is still to be reduced.
pub(super) struct Waiting<'a, F: Field> {
    ring: &'a Ring,
    pub signature: Signature,
    pub source: Source<F>,
}

pub(super) enum Source<F: Field> {
    Generator(Polynomial<F>),
    JPair {
        element: usize,
        multiplier: Monomial,
        shift: Shift,
    },
}

/// Reversed, so that the heap gives the smallest signature.
impl<F: Field> Ord for Waiting<'_, F> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.signature.compare(&self.signature, self.ring)
    }
}

impl<F: Field> PartialOrd for Waiting<'_, F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> PartialEq for Waiting<'_, F> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<F: Field> Eq for Waiting<'_, F> {}

pub(super) struct Queue<'a, F: Field> {
    pub heap: BinaryHeap<Waiting<'a, F>>,
    pub markers: &'a Markers,
    pub principal_syzygies: bool,
    /// One for each generator, so its length is the rank.
    pub covers: Vec<Covers>,
    /// For each element, the multiples of it that have been queued.
    pub queued: Vec<Divisors>,
    pub counts: Counts,
    /// The limits that have held a J-pair back, the latest last.
    pub set_aside: Vec<Limit>,
}

impl<'a, F: Field> Queue<'a, F> {
    pub fn push(
        &mut self,
        cx: Context<'a, F>,
        width: usize,
        signature: Signature,
        source: Source<F>,
    ) {
        let limits = cx.control.limits();
        if limits.degree.is_some_and(|most| signature.degree > most) {
            self.hold_back(Limit::Degree);
        } else if limits.width.is_some_and(|most| width > most) {
            self.hold_back(Limit::Width);
        } else {
            self.heap.push(Waiting {
                ring: cx.ring,
                signature,
                source,
            });
        }
    }

    pub fn hold_back(&mut self, limit: Limit) {
        self.set_aside.retain(|&other| other != limit);
        self.set_aside.push(limit);
    }

    /// Whether a J-pair that has been queued divides this multiple of an element.
    pub fn is_waiting(
        &self,
        cx: Context<F>,
        id: usize,
        multiplier: &Monomial,
        images: &[Index],
    ) -> Result<bool> {
        let factors: SmallVec<[Factor; 24]> = self.markers.factors(multiplier, images).collect();
        self.queued[id].divide(&factors, cx.control)
    }

    /// Queues the J-pair of one interlacing, unless it is covered.
    pub fn examine(
        &mut self,
        cx: Context<'a, F>,
        ids: [usize; 2],
        pair: [&Labelled<F>; 2],
        placed: [&[Index]; 2],
    ) -> Result<()> {
        let shift =
            |side: usize| Shift::through(&pair[side].support, placed[side], pair[side].width);
        let shifts = [shift(0)?, shift(1)?];
        let lead = |side: usize| pair[side].polynomial.lead().shifted(&shifts[side]);
        let leads = [lead(0), lead(1)];
        // The side with the larger signature, once each is multiplied so.
        let larger = |multipliers: [&Monomial; 2]| -> Result<Option<(usize, Signature)>> {
            let signature = |side: usize| {
                pair[side]
                    .signature
                    .multiple(cx.ring, multipliers[side], &shifts[side])
            };
            let (first, second) = (signature(0)?, signature(1)?);
            Ok(match first.compare(&second, cx.ring) {
                Ordering::Greater => Some((0, first)),
                Ordering::Less => Some((1, second)),
                Ordering::Equal => None,
            })
        };
        if self.principal_syzygies
            && let Some((_, signature)) = larger([&leads[1], &leads[0]])?
        {
            let marked = self
                .markers
                .marked(&signature.multiplier, &signature.images);
            let covers = &mut self.covers[signature.generator];
            if !covers.has_syzygy(&marked, cx.control)? {
                covers.insert(marked, None)?;
                self.counts.syzygies += 1;
            }
        }
        let lacking = leads[1].without(&leads[0]);
        if lacking == leads[1] {
            // Coprime leads: the J-pair is a principal syzygy, whether or not those are kept.
            return Ok(());
        }
        let multipliers = [&lacking, &leads[0].without(&leads[1])];
        let Some((side, signature)) = larger(multipliers)? else {
            return Ok(());
        };
        // A multiple of a J-pair that waits will be covered by what that one reduces to, so it is never stored.
        if self.is_waiting(cx, ids[side], multipliers[side], placed[side])? {
            self.counts.covered_pairs += 1;
            return Ok(());
        }
        let marked = self.markers.marked(multipliers[side], placed[side]);
        self.queued[ids[side]].insert(0, &marked)?;
        let source = Source::JPair {
            element: ids[side],
            multiplier: multipliers[side].clone(),
            shift: shifts[side].clone(),
        };
        self.push(
            cx,
            shifts[0].width().max(shifts[1].width()),
            signature,
            source,
        );
        Ok(())
    }
}
