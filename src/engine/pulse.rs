//! A cheap way for inner loops to answer to the control.

use std::cell::Cell;

use super::Control;
use crate::algebra::{Field, take_work};
use crate::error::Result;

const WORK_BETWEEN_CHECKS: usize = 4096;
/// How many operations on machine words inside a field count as one step.
const OPERATIONS_IN_A_STEP: u64 = 8;

thread_local! {
    /// The steps that this thread has counted and no control has heard of yet.
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

pub(super) fn take_steps() -> u64 {
    STEPS
        .take()
        .saturating_add(take_work() / OPERATIONS_IN_A_STEP)
}

/// Counts small steps of work, of some ten nanoseconds, and asks the control once in a few thousand.
pub struct Pulse<'a> {
    control: &'a Control,
    work: usize,
}

impl<'a> Pulse<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, work: 0 }
    }

    /// Counts arithmetic on a coefficient, whose cost grows with the square of its size.
    #[inline]
    pub fn count_arithmetic<F: Field>(&mut self, field: &F, on: &F::Element) -> Result<()> {
        let words = (field.size(on) / 64).min(WORK_BETWEEN_CHECKS as u64) as usize;
        self.count(1 + words * words)
    }

    #[inline]
    pub fn count(&mut self, steps: usize) -> Result<()> {
        self.work += steps;
        if self.work < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.hand_over();
        self.control.check()
    }

    #[inline]
    fn hand_over(&mut self) {
        STEPS.set(
            STEPS
                .get()
                .wrapping_add(std::mem::take(&mut self.work) as u64),
        );
    }
}

impl Drop for Pulse<'_> {
    #[inline]
    fn drop(&mut self) {
        self.hand_over();
    }
}
