//! Interlacings: the joint placements of two sets of indices from which a shift gives all others.
//!
//! A pattern says only how the indices that occur are ordered. Where neither set has a gap it has one
//! placement. Otherwise blanks must go in, in every way from which none can be taken out again.

use smallvec::SmallVec;

use super::Control;
use super::pulse::Pulse;
use crate::algebra::Index;
use crate::error::Result;

/// Which of the two sets have an index at one point of a pattern.
pub(super) type Sides = [bool; 2];

type Visit<'a> = &'a mut dyn FnMut(&[Index], &[Index]) -> Result<()>;

/// Calls `visit` with the images of `a` and of `b`, both ascending, under each interlacing.
pub fn interlacings(
    a: &[Index],
    b: &[Index],
    control: &Control,
    mut visit: impl FnMut(&[Index], &[Index]) -> Result<()>,
) -> Result<()> {
    let mut pulse = Pulse::new(control);
    patterns([a.len(), b.len()], &mut Vec::new(), &mut |pattern| {
        placements(pattern, [a, b], &mut pulse, &mut visit)
    })
}

fn patterns(
    left: [usize; 2],
    pattern: &mut Vec<Sides>,
    visit: &mut dyn FnMut(&[Sides]) -> Result<()>,
) -> Result<()> {
    if left == [0, 0] {
        return visit(pattern);
    }
    for sides in [[true, true], [true, false], [false, true]] {
        if let [Some(a), Some(b)] = [0, 1].map(|s| left[s].checked_sub(usize::from(sides[s]))) {
            pattern.push(sides);
            patterns([a, b], pattern, visit)?;
            pattern.pop();
        }
    }
    Ok(())
}

/// Calls `visit` with each minimal placement of a pattern.
pub(super) fn placements(
    pattern: &[Sides],
    supports: [&[Index]; 2],
    pulse: &mut Pulse,
    visit: Visit,
) -> Result<()> {
    let is_packed = |set: &&[Index]| set.last().is_none_or(|&last| usize::from(last) < set.len());
    if supports.iter().all(is_packed) {
        pulse.count(pattern.len())?;
        let positions = |side: usize| {
            let own = (0..).zip(pattern).filter(|(_, sides)| sides[side]);
            own.map(|(position, _)| position)
                .collect::<SmallVec<[Index; 16]>>()
        };
        return visit(&positions(0), &positions(1));
    }
    let placed = Default::default();
    Placer {
        supports,
        placed,
        pulse,
        visit,
    }
    .place(pattern, 0, [false; 2])
}

struct Placer<'a, 'b> {
    supports: [&'a [Index]; 2],
    placed: [SmallVec<[Index; 16]>; 2],
    pulse: &'a mut Pulse<'b>,
    visit: Visit<'a>,
}

impl Placer<'_, '_> {
    /// The least position for the next index of a side that closes no gap; 0 if none is left.
    fn least(&self, side: usize) -> Index {
        let (support, placed) = (self.supports[side], &self.placed[side]);
        let offset = placed
            .last()
            .map_or(0, |last| last - support[placed.len() - 1]);
        support.get(placed.len()).map_or(0, |next| next + offset)
    }

    /// Places the rest of the pattern from the position `free` on.
    ///
    /// A blank is needed only inside a gap that stays at its least length. `owed` says for each
    /// side that its current gap must, on account of a blank already placed.
    fn place(&mut self, pattern: &[Sides], free: Index, owed: Sides) -> Result<()> {
        self.pulse.count(1)?;
        let Some((&sides, rest)) = pattern.split_first() else {
            return (self.visit)(&self.placed[0], &self.placed[1]);
        };
        let least = [self.least(0), self.least(1)];
        let own = |s: usize| if sides[s] { least[s] } else { 0 };
        let first = free.max(own(0)).max(own(1));
        let last = first.max(least[0].max(least[1]).saturating_sub(1));
        for position in first..=last {
            let tight = [0, 1].map(|s| sides[s] && position == least[s]);
            let may_be_tight = [0, 1].map(|s| !sides[s] && position < least[s]);
            let unexplained = position > free && tight == [false; 2];
            let owed = [0, 1].map(|s| owed[s] && !tight[s] || unexplained && !sides[s]);
            if (0..2).any(|s| owed[s] && !may_be_tight[s]) {
                break;
            }
            (0..2)
                .filter(|&s| sides[s])
                .for_each(|s| self.placed[s].push(position));
            self.place(rest, position + 1, owed)?;
            (0..2)
                .filter(|&s| sides[s])
                .for_each(|s| _ = self.placed[s].pop());
        }
        Ok(())
    }
}
