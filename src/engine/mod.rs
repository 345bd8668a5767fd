//! Divisor search, pair search, reduction and the growing basis.

mod basis;
mod completion;
mod control;
mod counters;
mod criterion;
mod divisors;
mod homogenizer;
mod interlacing;
mod memory;
mod pairs;
mod pulse;
mod reduction;
#[cfg(test)]
mod tests;

pub use basis::CommonFactors;
pub use completion::{Completion, Findings, Round, Saved};
pub use control::{Control, Limits, Observer, Progress, STACK_BYTES};
pub use counters::Counters;
pub use criterion::{Witness, failing_pair};
pub use divisors::Divisors;
pub use homogenizer::Homogenizer;
pub use interlacing::interlacings;
pub use pulse::Pulse;
pub use reduction::{Reducers, Step, echelon, interreduce};

use crate::algebra::{Field, Ring};

/// What every step of a computation works in and answers to.
pub struct Context<'a, F: Field> {
    pub ring: &'a Ring,
    pub field: &'a F,
    pub control: &'a Control,
}

impl<F: Field> Clone for Context<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Field> Copy for Context<'_, F> {}

/// A number with no visible relation to `value`, the same in every run.
pub fn scramble(value: u64) -> u64 {
    let mixed = value.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
