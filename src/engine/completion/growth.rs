//! Closing a round: what it found goes into the queue and the basis.

use super::queue::Task;
use super::round::Findings;
use super::state::State;
use crate::algebra::{Field, Polynomial};
use crate::engine::basis::{Basis, Element};
use crate::engine::counters::Counter;
use crate::engine::pairs::Layouts;
use crate::engine::pulse::Pulse;
use crate::engine::{CommonFactors, Context, Divisors, Homogenizer};
use crate::error::Result;

impl<F: Field> State<F> {
    /// Closes the open round, whose remaining tasks found `parts`. If it fails, nothing has changed.
    pub(super) fn close(
        &mut self,
        cx: Context<F>,
        parts: Vec<Findings<Polynomial<F>>>,
        homogenizer: Option<&Homogenizer>,
    ) -> Result<()> {
        let all = || self.open.iter().map(|open| &open.found).chain(&parts);
        for found in all() {
            found
                .pairs
                .iter()
                .try_for_each(|(_, pair)| self.check_pair(pair))?;
            found
                .cuts
                .iter()
                .try_for_each(|&(id, _)| self.check_searched(id))?;
        }
        let mut remainders = self
            .shape
            .echelon(cx, all().flat_map(|found| &found.polynomials))?;
        let lowers_degrees =
            homogenizer.is_some() || self.basis.common_factors == CommonFactors::Cancel;
        if lowers_degrees {
            let lowered = |f: Polynomial<F>| match homogenizer {
                Some(homogenizer) => homogenizer.saturated(f),
                None => f.without_common_factor().packed(),
            };
            remainders = remainders.into_iter().map(lowered).collect();
            remainders.sort_by(|f, g| cx.ring.compare(f.lead(), g.lead()));
        }
        let least_sugar = if lowers_degrees { 0 } else { self.level.degree };

        // The remainders ascend, so a lead that divides another comes before it.
        let mut leads = Divisors::default();
        let (mut admitted, mut deferred) = (Vec::new(), Vec::new());
        for f in remainders {
            cx.control.check()?;
            let sugar = least_sugar.max(f.degree(cx.ring));
            if leads.divide(f.lead(), cx.control)? {
                deferred.push((sugar, f));
            } else {
                leads.insert(admitted.len(), f.lead())?;
                admitted.push(Element::new(f, sugar));
            }
        }
        let mut pulse = Pulse::new(cx.control);
        let retiring = self.basis.elements().iter().map(|e| {
            pulse
                .count(8)
                .and_then(|()| leads.divide(e.lead(), cx.control))
        });
        let retiring = retiring.collect::<Result<Vec<bool>>>()?;

        // Nothing fails from here on: every lead has been in an index already.
        for found in self
            .open
            .take()
            .map(|open| open.found)
            .into_iter()
            .chain(parts)
        {
            for (sugar, pair) in found.pairs {
                self.queue.push(sugar, Task::Pair(pair));
            }
            for (id, degree) in found.cuts {
                self.searched[id] = Some(degree);
            }
        }
        let retirements = retiring.iter().filter(|&&retires| retires).count();
        cx.control.counters().add(Counter::Retirements, retirements);
        if retirements > 0 {
            self.retire(&retiring)?;
        }
        self.admitted = admitted.len();
        admitted
            .into_iter()
            .try_for_each(|element| self.basis.push(element))?;
        deferred
            .into_iter()
            .for_each(|(sugar, f)| self.queue.push_polynomial(sugar, f));
        self.rounds += 1;
        Ok(())
    }

    /// Moves the marked elements back into the queue, and renumbers the others.
    fn retire(&mut self, retiring: &[bool]) -> Result<()> {
        let old = std::mem::replace(&mut self.basis, Basis::new([])?);
        self.basis.common_factors = old.common_factors;
        let mut new_ids = Vec::new();
        for (element, &retires) in old.into_elements().into_iter().zip(retiring) {
            new_ids.push((!retires).then_some(self.basis.elements().len()));
            if retires {
                self.queue
                    .push_polynomial(element.sugar, element.polynomial);
            } else {
                self.basis.push(element)?;
            }
        }
        if retiring[..self.searched.len()].contains(&true) {
            self.stale = true;
            let mut retires = retiring.iter();
            self.searched.retain(|_| retires.next() == Some(&false));
            self.queue
                .retain_pairs(|pair| match pair.elements.map(|id| new_ids[id]) {
                    [Some(a), Some(b)] => {
                        pair.elements = [a, b];
                        true
                    }
                    _ => false,
                });
        }
        self.layouts = Layouts::default();
        Ok(())
    }
}
