//! A cheap way for inner loops to answer to the control.

use super::Control;
use super::steps::add_steps;
use crate::algebra::Field;
use crate::error::Result;

const WORK_BETWEEN_CHECKS: usize = 4096;

/// Counts small steps of work, of some ten nanoseconds, and asks the control once in a few thousand.
pub struct Pulse<'a> {
    control: &'a Control,
    work: usize,
}

impl<'a> Pulse<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, work: 0 }
    }

    pub fn control(&self) -> &'a Control {
        self.control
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
        add_steps(std::mem::take(&mut self.work) as u64);
    }
}

impl Drop for Pulse<'_> {
    #[inline]
    fn drop(&mut self) {
        self.hand_over();
    }
}
