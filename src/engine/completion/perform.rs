//! Doing the tasks of a round.

use std::ops::Range;

use super::queue::Task;
use super::round::{Findings, Work};
use super::state::State;
use crate::algebra::{Field, Polynomial};
use crate::engine::Context;
use crate::engine::counters::Counter;
use crate::engine::pairs::search;
use crate::engine::reduction::Row;
use crate::error::Result;

impl<F: Field> State<F> {
    /// Does some batches of a round, on all threads.
    pub(super) fn perform(
        &self,
        cx: Context<F>,
        work: &Work<F>,
        batches: Vec<Range<usize>>,
    ) -> Result<Findings<Polynomial<F>>> {
        let ceiling = self.search_ceiling(cx);
        let parts = cx.control.map(&batches, |batch| {
            let mut found = Findings {
                tasks: batch.len(),
                ..Findings::default()
            };
            match work {
                Work::Searches(searches) => {
                    for &(id, floor) in &searches[batch.clone()] {
                        let (pairs, cut) =
                            search(cx, &self.basis, &self.layouts, id, floor, ceiling)?;
                        found.pairs.append(pairs);
                        found
                            .cuts
                            .extend(ceiling.filter(|_| cut).map(|at| (id, at)));
                    }
                    found.pairs.shrink_to_fit();
                }
                Work::Reductions(tasks, _) => {
                    found.polynomials = self.remainders(cx, &tasks[batch.clone()])?
                }
            }
            Ok(found)
        })?;
        let mut all = Findings::default();
        parts.into_iter().for_each(|part| all.absorb(part));
        Ok(all)
    }

    fn remainders(&self, cx: Context<F>, tasks: &[Task<F>]) -> Result<Vec<Polynomial<F>>> {
        let mut rows = Vec::new();
        for task in tasks {
            // Leads that came after the search may have made a pair needless.
            match task.row() {
                Row::Pair(pair)
                    if !self.shape.is_binomial()
                        && pair
                            .chain(
                                &pair.overlap(&self.basis)?,
                                cx,
                                &self.basis,
                                self.firm(),
                                |_, _| false,
                            )?
                            .is_some() => {}
                row => rows.push(row),
            }
        }
        let rows: Vec<_> = rows.iter().collect();
        let new = (self.shape).span_of_batch(cx, &self.basis, &rows, self.reach(cx), self.stale)?;
        let counters = cx.control.counters();
        counters.add(Counter::LateChain, tasks.len() - rows.len());
        counters.add(Counter::Reductions, rows.len());
        counters.add(Counter::ZeroReductions, rows.len() - new.len());
        Ok(new)
    }
}
