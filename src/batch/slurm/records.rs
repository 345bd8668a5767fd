//! The files by which the jobs of one request know of each other.

use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::commands::JobId;
use super::options::Options;
use crate::api::Result;
use crate::batch::envelope::{self, Stored};
use crate::batch::messages::fault;
use crate::server::rpc::{Reply, Request, Task};

const PLAN: &str = "plan";
const CHAIN: &str = "chain";
const RESULT: &str = "result.json";
/// These hold the id of the step that runs or waits, and its cluster if it has a named one.
const JOB: &str = "job";
const CLUSTER: &str = "cluster";

/// How a request is spread over the cluster.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Spread {
    pub shards: usize,
    /// A round with fewer pairs runs in place.
    pub shard_from: u64,
    pub threads: Option<NonZeroUsize>,
    pub sbatch: Options,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Plan {
    pub request: Request,
    pub spread: Spread,
}

impl Stored for Plan {
    const KIND: &str = "plan";
    const VERSION: u32 = 1;
}

/// How far a chain has come. A job's own command line cannot tell, for Slurm may run that twice.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Chain {
    /// The number of the newest step. The first has 0.
    pub link: u64,
    /// The stamp of the state whose round was shared out last, and how often that was done.
    pub shared: String,
    pub attempts: u32,
}

impl Stored for Chain {
    const KIND: &str = "chain";
    const VERSION: u32 = 1;
}

/// The directory of one request.
#[derive(Clone, Copy)]
pub(super) struct Records<'a>(pub &'a Path);

impl Records<'_> {
    pub fn plan(self) -> Result<Option<Plan>> {
        envelope::refresh(self.0);
        Ok(envelope::read(&self.0.join(PLAN))?.map(|(plan, _)| plan))
    }

    /// Makes ready for a new chain.
    pub fn begin(self, plan: &Plan) -> Result<()> {
        fs::create_dir_all(self.0).map_err(|error| fault(self.0, error))?;
        envelope::write(&self.0.join(PLAN), plan, None)?;
        for name in [RESULT, JOB, CLUSTER, CHAIN] {
            _ = fs::remove_file(self.0.join(name));
        }
        Ok(())
    }

    pub fn chain(self) -> Result<Chain> {
        Ok(envelope::read(&self.0.join(CHAIN))?
            .map(|(chain, _)| chain)
            .unwrap_or_default())
    }

    pub fn set_chain(self, chain: &Chain) -> Result<()> {
        envelope::write(&self.0.join(CHAIN), chain, None).map(drop)
    }

    pub fn job(self) -> Option<JobId> {
        let [number, cluster] = [JOB, CLUSTER].map(|name| {
            fs::read_to_string(self.0.join(name))
                .ok()
                .filter(|text| !text.is_empty())
        });
        Some(JobId {
            number: number?,
            cluster,
        })
    }

    pub fn set_job(self, JobId { number, cluster }: &JobId) -> Result<()> {
        let write = |name, text: &str| {
            envelope::write_whole(&self.0.join(name), None, |file| {
                file.write_all(text.as_bytes())
            })
        };
        cluster.iter().try_for_each(|name| write(CLUSTER, name))?;
        write(JOB, number)
    }

    /// Records the first step, unless that has been quick enough to record the second.
    pub fn set_first_job(self, JobId { number, cluster }: &JobId) {
        for (name, text) in [(CLUSTER, cluster.as_ref()), (JOB, Some(number))] {
            _ = text.map(|text| File::create_new(self.0.join(name))?.write_all(text.as_bytes()));
        }
    }

    pub fn reply(self, task: &Task) -> Result<Option<Reply>> {
        envelope::refresh(self.0);
        let path = self.0.join(RESULT);
        match fs::read(&path) {
            Ok(bytes) => Reply::read(&bytes, task)
                .map(Some)
                .map_err(|error| fault(&path, error)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(fault(&path, error)),
        }
    }

    pub fn set_reply(self, reply: Reply) -> Result<()> {
        envelope::write_whole(&self.0.join(RESULT), None, |file| {
            let mut file = BufWriter::new(file);
            reply.write(&mut file)?;
            file.write_all(b"\n")?;
            file.flush()
        })
    }
}
