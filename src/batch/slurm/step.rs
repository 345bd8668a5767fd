//! One link of a chain.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::path::Path;

use super::commands::{Job, JobId, is_out_of_time};
use super::records::{Chain, Plan, Records, Spread};
use crate::api::{Environment, ErrorKind, Limits, Result, Run};
use crate::batch::checkpoint::{Saving, Writer, lock};
use crate::batch::messages::{fault, note};
use crate::batch::shards::{self, Split, paused, visit};
use crate::server::rpc::Reply;

/// How often a shard is submitted before its loss ends the chain.
const MAX_ATTEMPTS: u32 = 4;

struct Step<'a> {
    directory: &'a Path,
    link: u64,
    spread: &'a Spread,
    saving: &'a Saving,
    limits: Limits,
    /// Whether it has saved a state other than the one that it found.
    has_advanced: Cell<bool>,
}

/// Runs step number `link` of the chain of the request in `directory`.
pub fn step(
    directory: &Path,
    link: u64,
    mut saving: Saving,
    environment: impl FnOnce(Option<NonZeroUsize>) -> Environment,
) -> Result<()> {
    let records = Records(directory);
    let plan = records.plan()?;
    let Plan { request, spread } =
        plan.ok_or_else(|| fault(directory, "no job was submitted here"))?;
    let task = match request.task() {
        Ok(task) => task,
        Err(fault) => return records.set_reply(Reply::failed(request.id(), fault)),
    };
    saving.request = Some(request.clone());
    let step = Step {
        directory,
        link,
        spread: &spread,
        saving: &saving,
        limits: task.limits,
        has_advanced: Cell::new(false),
    };
    let outcome = match visit(&task, &environment(spread.threads), |run| step.take_on(run)) {
        Ok(None) => return Ok(()),
        Ok(Some(answer)) => Ok(answer),
        Err(error) if error.kind == ErrorKind::Cancelled => {
            // A step that got nowhere in its time would be followed by others like it for ever.
            if !step.has_advanced.get() || !is_out_of_time(&spread.sbatch) {
                return Err(error);
            }
            note("the time is up; the next step resumes from here");
            records.set_chain(&Chain {
                link: link + 1,
                ..Chain::default()
            })?;
            return step.submit_next(None);
        }
        Err(error) => Err(error.into()),
    };
    records.set_reply(Reply {
        id: request.id(),
        outcome,
    })
}

impl Step<'_> {
    /// Takes a run to its end, or to the next round that is worth sharing out.
    fn take_on(&self, run: &mut dyn Run) -> Result<()> {
        let (directory, count) = (self.directory, self.spread.shards);
        let (lock, chain) = (lock(directory)?, Records(directory).chain()?);
        let Some(lock) = lock.filter(|_| chain.link <= self.link) else {
            note("another process has taken this request on, so this step ends");
            return paused();
        };
        let mut writer = Writer::holding(lock, directory, run, self.saving)?;
        let found = writer.stamp.clone();
        if let Some(round) = run.plan()? {
            let parts = Split {
                directory,
                stamp: &found,
                limits: self.limits,
                round,
                count,
            }
            .read_all();
            let missing: Vec<_> = (0..count).filter(|&index| parts[index].is_err()).collect();
            let attempts = if chain.shared == found {
                chain.attempts
            } else {
                0
            };
            let was_shared_out = attempts > 0 || missing.len() < count;
            if was_shared_out && !missing.is_empty() && attempts < MAX_ATTEMPTS {
                return self.share_out(writer, &missing, attempts + 1);
            } else if was_shared_out {
                let lost = |error| {
                    fault(
                        directory,
                        format!("a shard failed {MAX_ATTEMPTS} times, as logs/ will show: {error}"),
                    )
                };
                run.merge(parts.into_iter().collect::<Result<_>>().map_err(lost)?)?;
            }
        }
        let next = writer.work(run, |round| {
            count == 1 || round.pairs < self.spread.shard_from
        });
        self.has_advanced.set(writer.stamp != found);
        let next = next?;
        shards::clear(directory);
        next.map_or(Ok(()), |_| {
            self.share_out(writer, &(0..count).collect::<Vec<_>>(), 1)
        })
    }

    /// Submits these shards of the saved round, and the step that will merge them.
    fn share_out(&self, writer: Writer, shards: &[usize], attempts: u32) -> Result<()> {
        let Spread {
            shards: count,
            threads,
            sbatch,
            ..
        } = self.spread;
        let threads = threads.map_or(String::new(), |threads| format!(" --threads {threads}"));
        let flags = format!("--index \"$SLURM_ARRAY_TASK_ID\" --count {count}{threads}");
        let array = Job {
            command: "shard",
            directory: self.directory,
            flags,
            array: shards,
            after: None,
        };
        let array = array.submit(&sbatch.for_later_jobs())?;
        let noun = if shards.len() == 1 { "shard" } else { "shards" };
        note(format!(
            "submitted {} {noun} as job {}",
            shards.len(),
            array.number
        ));
        Records(self.directory).set_chain(&Chain {
            link: self.link + 1,
            shared: writer.stamp.clone(),
            attempts,
        })?;
        drop(writer);
        self.submit_next(Some(&array)).and(paused())
    }

    fn submit_next(&self, after: Option<&JobId>) -> Result<()> {
        let flags = format!("--link {}", self.link + 1);
        let next = Job {
            command: "step",
            directory: self.directory,
            flags,
            array: &[],
            after,
        };
        Records(self.directory).set_job(&next.submit(&self.spread.sbatch.for_later_jobs())?)
    }
}
