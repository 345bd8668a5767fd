//! The hook through which checkpoints and shards drive a computation, so that no method knows of files.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::RpcError;
use super::ring::RingSpec;
use crate::algebra::Field;
use crate::algorithms::{Resumable, SavedRun, Schedule};
use crate::engine::{Context, Findings, Progress, Round};
use crate::error::Result;

/// Gets each computation before it starts, with the request's `checkpoint`, and takes it as far as it
/// likes. After `Ok` the method does what is left and replies. To a limit it adds the partial result.
pub type Driver = Arc<dyn Fn(&mut dyn Run, Option<&Path>) -> Result<(), RpcError> + Send + Sync>;

/// A [`Resumable`] computation over any field.
pub trait Run {
    /// What is being computed, the same however the request spelt it.
    fn problem(&self) -> Value;
    /// Whether a stored problem is this one, as this release or an earlier one writes it.
    fn is_about(&self, problem: &Value) -> Result<bool>;
    fn plan(&mut self) -> Result<Option<Round>>;
    fn advance(&mut self) -> Result<()>;
    fn shard(&self, index: usize, count: usize) -> Result<Findings<String>>;
    fn merge(&mut self, parts: Vec<Findings<String>>) -> Result<()>;
    fn save(&self) -> SavedRun;
    fn restore(&mut self, saved: SavedRun) -> Result<()>;
    fn progress(&self) -> Progress;
}

/// What tells one problem from another.
pub(super) struct Identity<'a> {
    /// Those of the request.
    pub rings: &'a [&'a RingSpec],
    pub schedule: Schedule,
    pub generators: &'a dyn Fn() -> Vec<String>,
    /// Whether another list is what an earlier release wrote for these generators.
    pub was_written_as: &'a dyn Fn(&Value) -> Result<bool>,
}

pub(super) struct TypedRun<'a, F: Field, R> {
    pub cx: Context<'a, F>,
    pub run: R,
    pub identity: Identity<'a>,
}

impl<F: Field, R: Resumable<F>> Run for TypedRun<'_, F, R> {
    fn problem(&self) -> Value {
        let Identity {
            rings,
            schedule,
            generators,
            ..
        } = self.identity;
        json!({"rings": rings, "generators": generators(), "schedule": schedule})
    }

    fn is_about(&self, problem: &Value) -> Result<bool> {
        let own = self.problem();
        let agrees = |key: &str| own[key] == problem[key];
        Ok(agrees("rings")
            && agrees("schedule")
            && (agrees("generators") || (self.identity.was_written_as)(&problem["generators"])?))
    }

    fn plan(&mut self) -> Result<Option<Round>> {
        self.run.plan(self.cx)
    }

    fn advance(&mut self) -> Result<()> {
        self.run.advance(self.cx)
    }

    fn shard(&self, index: usize, count: usize) -> Result<Findings<String>> {
        self.run.shard(self.cx, index, count)
    }

    fn merge(&mut self, parts: Vec<Findings<String>>) -> Result<()> {
        self.run.merge(self.cx, parts)
    }

    fn save(&self) -> SavedRun {
        self.run.save(self.cx)
    }

    fn restore(&mut self, saved: SavedRun) -> Result<()> {
        self.run.restore(self.cx, saved)
    }

    fn progress(&self) -> Progress {
        self.run.progress()
    }
}
