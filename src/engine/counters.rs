//! What each criterion has done, for whoever tries a new one.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Makes the list of counters, each with the words that it is printed with.
macro_rules! counters {
    ($($name:ident => $words:literal),+ $(,)?) => {
        /// Something that is counted.
        #[derive(Clone, Copy)]
        pub enum Counter { $($name),+ }

        const WORDS: &[&str] = &[$($words),+];
    };
}

counters! {
    Searches => "searches for the pairs of an element",
    Colon => "branches ended by a known member of the colon ideal",
    Formed => "pairs formed",
    CommonFactor => "pairs dropped because their tails share a variable",
    Chain => "pairs dropped by the chain criterion",
    SameLcm => "pairs dropped for the lcm of another",
    LateChain => "pairs dropped by the chain criterion, through a later lead",
    Reductions => "reductions",
    ZeroReductions => "reductions that gave nothing new",
    Retirements => "elements retired",
}

/// Counts that one thread keeps for a while.
#[derive(Default)]
pub struct Tally([u64; WORDS.len()]);

impl Tally {
    #[inline]
    pub fn add(&mut self, counter: Counter, count: usize) {
        self.0[counter as usize] += count as u64;
    }
}

/// The counts of all the threads of one or more computations.
#[derive(Default)]
pub struct Counters([AtomicU64; WORDS.len()]);

impl Counters {
    pub fn add(&self, counter: Counter, count: usize) {
        self.0[counter as usize].fetch_add(count as u64, Relaxed);
    }

    pub fn absorb(&self, tally: &Tally) {
        for (total, count) in self.0.iter().zip(tally.0) {
            total.fetch_add(count, Relaxed);
        }
    }
}

impl fmt::Display for Counters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.0.iter().zip(WORDS);
        lines.try_for_each(|(count, words)| writeln!(f, "{:>14}  {words}", count.load(Relaxed)))
    }
}
