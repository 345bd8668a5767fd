//! The equivariant Buchberger algorithm and its truncated form (§3 of the paper).

use crate::algebra::{Field, Polynomial};
use crate::engine::{Completion, Context};
use crate::error::Result;

/// Which of the two runs. Either ends whenever a finite basis exists, and only by the criterion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Schedule {
    /// §3.1: all pairs of one degree, however wide, before any of the next.
    ByDegree,
    /// §3.2: for n = 1, 2, …, a whole basis of the truncation to the indices below n, starting from
    /// that for n - 1. Wider pairs wait, and the criterion holds exactly when none is left.
    ByWidth,
}

impl Schedule {
    pub fn start<F: Field>(
        self,
        cx: Context<F>,
        generators: Vec<Polynomial<F>>,
    ) -> Result<Completion<F>> {
        let completion = Completion::new(cx, generators)?;
        Ok(match self {
            Self::ByDegree => completion,
            Self::ByWidth => completion.by_width(),
        })
    }
}
