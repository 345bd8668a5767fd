//! The work that each thread has counted.

use std::cell::Cell;

use crate::algebra::take_work;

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

#[inline]
pub(super) fn add_steps(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}
