//! The state of a run, and the choice of its next round.
//!
//! When a new lead divides an old one, the old element *retires*: it goes back into the queue and its
//! pairs are dropped. Other pairs may have been skipped on its account, so the run cannot end before
//! every element has been searched again and all those pairs are done with no such retirement.

use super::queue::{Level, Queue, Task};
use super::round::{OpenRound, Work};
use crate::algebra::{Field, Polynomial};
use crate::engine::basis::Basis;
use crate::engine::pairs::Layouts;
use crate::engine::reduction::Shape;
use crate::engine::{Context, Limits};
use crate::error::{Error, Limit, Result};

/// The round at which retirements are first made up for, if the queue has not run out before. The
/// number then doubles. Without this a run could go on for ever though a finite basis exists.
const FIRST_RECHECK: u64 = 256;
/// A basis with fewer elements has all its pairs sought at once.
const LAZY_FROM: usize = 64;

#[derive(Clone)]
pub(super) struct State<F: Field> {
    pub basis: Basis<F>,
    /// For each of the oldest elements, whose pairs have been searched for: the degree at which the
    /// search was cut short, if it was.
    pub searched: Vec<Option<u64>>,
    pub queue: Queue<F>,
    pub open: Option<OpenRound<F>>,
    /// The level of the last round of reductions.
    pub level: Level,
    /// How many rounds are closed.
    pub rounds: u64,
    /// Whether a searched element has retired since the last recheck.
    pub stale: bool,
    pub next_recheck: u64,
    /// The degree through which the basis is wanted, if not all of it is. Work above it waits.
    pub ceiling: Option<u64>,
    /// The degree at which the open searches stop, if later ones are to find the higher pairs.
    pub horizon: Option<u64>,
    /// A degree through which the run was given a whole basis, so that no pair up to it is needed.
    pub settled: Option<u64>,
    /// How many of the youngest elements came with the last round and have not been asked for.
    pub admitted: usize,
    pub shape: Shape,
    pub layouts: Layouts,
}

impl<F: Field> State<F> {
    pub fn new(cx: Context<F>) -> Result<Self> {
        Ok(Self {
            basis: Basis::new([])?,
            searched: Vec::new(),
            queue: Queue::new(),
            open: None,
            level: Level::default(),
            rounds: 0,
            stale: false,
            next_recheck: FIRST_RECHECK,
            ceiling: None,
            horizon: None,
            settled: None,
            admitted: 0,
            shape: Shape::of(cx.field, [].iter()),
            layouts: Layouts::default(),
        })
    }

    pub fn limits(&self, cx: Context<F>) -> Limits {
        let limits = cx.control.limits();
        Limits {
            degree: limits.degree.into_iter().chain(self.ceiling).min(),
            ..limits
        }
    }

    /// Sets the shape from the basis, the queue and `others`.
    pub fn find_shape(&mut self, cx: Context<F>, others: &[&Polynomial<F>]) {
        let waiting = self
            .queue
            .iter()
            .filter_map(|(_, task)| Task::polynomial(task));
        let elements = self.basis.elements().iter().map(|e| &e.polynomial);
        self.shape = Shape::of(
            cx.field,
            elements.chain(waiting).chain(others.iter().copied()),
        );
    }

    /// The tasks of the next round; `None` where the criterion holds.
    pub fn next_work(&mut self, cx: Context<F>) -> Result<Option<Work<F>>> {
        let limits = self.limits(cx);
        let idle = self.queue.next(limits).is_none();
        if self.stale && (idle || self.rounds >= self.next_recheck) {
            self.searched.clear();
            self.queue.drop_pairs();
            self.stale = false;
            self.next_recheck = self.next_recheck.max(2 * self.rounds);
            return self
                .start_searches(cx)
                .map(|work| Some(Work::Searches(work)));
        }
        let next = self.queue.next(limits);
        // New elements wait for the end of their level, where their tails are shortest.
        let level_is_over = next.is_none_or(|next| self.queue.is_past(next, self.level));
        let needed = next
            .filter(|_| !self.queue.by_width)
            .map(|next| next.degree);
        let needed = needed.or(limits.degree);
        let is_due = |(_, cut)| needed.is_none_or(|needed| needed > cut);
        if self.cut_searches().any(is_due)
            || level_is_over && self.searched.len() < self.basis.elements().len()
        {
            return self
                .start_searches(cx)
                .map(|work| Some(Work::Searches(work)));
        }
        if let Some(next) = next {
            // Where a remainder can be a shift of a narrower one, the narrow ones should come first.
            let whole_stage = self.shape.keeps_indices() || self.shape.is_binomial();
            let levels = self.queue.levels_from(next, whole_stage, limits);
            let rows: Vec<_> = self.queue.tasks_at(&levels).map(Task::row).collect();
            let grades = self.shape.grades(cx, &self.basis, &rows)?;
            self.level = next;
            return Ok(Some(Work::reductions(self.queue.take(&levels), grades)));
        }
        let is_cut = |(_, cut)| self.ceiling.is_none_or(|ceiling| cut < ceiling);
        match self
            .queue
            .set_aside_by(limits, self.ceiling)
            .or(self.cut_searches().any(is_cut).then_some(Limit::Degree))
        {
            Some(limit) => Err(Error::Limit(limit)),
            None => Ok(None),
        }
    }

    /// The degree up to which to search now, if not to the end.
    ///
    /// While a basis grows fast its run is far from over, and may never reach the pairs of high
    /// degrees, which are the most. Searching again for each degree then costs little, since the older
    /// elements are few. Once the growth slows, one search for all that is left costs less.
    fn next_horizon(&self, cx: Context<F>) -> Option<u64> {
        let elements = self.basis.elements();
        let weights = cx.ring.blocks().iter().map(|block| u64::from(block.degree));
        let (least, most) = (weights.clone().min()?, weights.max()?);
        let lowest_cut = self.cut_searches().map(|(_, cut)| cut).min();
        let reached = self.level.degree.max(lowest_cut.unwrap_or(0));
        let recent = elements
            .iter()
            .filter(|e| e.sugar.saturating_add(most) > reached);
        let is_growing = elements.len() >= LAZY_FROM && 4 * recent.count() >= elements.len();
        // With weights far apart, steps of the least would repeat the same search many times.
        let step = least.max(most / 8);
        (is_growing && !self.queue.by_width).then(|| reached.saturating_add(step))
    }

    /// The degree above which the open searches find no pairs.
    pub fn search_ceiling(&self, cx: Context<F>) -> Option<u64> {
        self.limits(cx).degree.into_iter().chain(self.horizon).min()
    }

    fn cut_searches(&self) -> impl Iterator<Item = (usize, u64)> {
        self.searched
            .iter()
            .enumerate()
            .filter_map(|(id, cut)| Some((id, (*cut)?)))
    }

    /// Reduces the tails of the elements not yet searched, and lists the searches that are due.
    fn start_searches(&mut self, cx: Context<F>) -> Result<Vec<(usize, Option<u64>)>> {
        let new = self.searched.len()..self.basis.elements().len();
        let reduced = self
            .shape
            .with_reduced_tails(cx, &self.basis, new.clone())?;
        self.layouts.extend(cx, &self.basis)?;
        for (id, f) in new.clone().zip(reduced) {
            let sugar = self.basis.elements()[id].sugar.max(f.degree(cx.ring));
            self.basis.replace(id, f, sugar);
        }
        self.horizon = self.next_horizon(cx);
        let most = self.search_ceiling(cx);
        let resumed = self
            .cut_searches()
            .filter(|&(_, cut)| most.is_none_or(|most| most > cut));
        let mut searches: Vec<_> = resumed.map(|(id, cut)| (id, Some(cut))).collect();
        searches.extend(new.clone().map(|id| (id, None)));
        self.searched.resize(new.end, None);
        searches
            .iter()
            .for_each(|&(id, _)| self.searched[id] = None);
        for (id, floor) in &mut searches {
            let sugar = self.basis.elements()[*id].sugar;
            *floor = (*floor).max(self.settled.filter(|&settled| sugar <= settled));
        }
        // The youngest take longest, so they should not come last.
        searches.reverse();
        Ok(searches)
    }
}
