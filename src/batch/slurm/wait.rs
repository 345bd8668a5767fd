//! Waiting for the chains of a job file to end.

use std::path::Path;
use std::time::{Duration, Instant};

use super::commands::{JobId, Queue};
use super::records::Records;
use crate::api::{Error, ErrorKind, Result};
use crate::batch::checkpoint::request_directory;
use crate::batch::entry::Entry;
use crate::batch::messages::note;
use crate::server::rpc::Reply;

/// The pauses between two looks for a result grow from the first of these to the second.
const LOOKS: [Duration; 2] = [Duration::from_millis(200), Duration::from_secs(10)];
/// The same for calls of `squeue`, which load the controller for all its users.
const CALLS: [Duration; 2] = [Duration::from_secs(10), Duration::from_secs(60)];
/// How long after a job its files may still seem absent. NFS remembers an absence for a minute.
const LAG: Duration = Duration::from_secs(70);

/// The pace of looking, for all the requests of one command.
pub struct Watch {
    started: Instant,
    listed: Instant,
}

impl Watch {
    pub fn new() -> Self {
        Self {
            started: Instant::now(),
            listed: Instant::now(),
        }
    }

    fn pause(&self, [least, most]: [Duration; 2]) -> Duration {
        (self.started.elapsed() / 20).clamp(least, most)
    }

    /// The reply to a request, once its chain of jobs has ended.
    pub fn reply(&mut self, job: &Path, number: usize, entry: &Entry) -> Result<Reply> {
        let directory = request_directory(job, number);
        let records = Records(&directory);
        // The step that was missing from the queue at each call since this time.
        let mut gone: Option<(Option<JobId>, Instant)> = None;
        loop {
            if let Some(reply) = records.reply(&entry.task)? {
                return Ok(reply);
            }
            let id = records.job();
            gone.take_if(|(missing, _)| *missing != id);
            if gone
                .as_ref()
                .is_some_and(|(_, since)| since.elapsed() > LAG)
            {
                let cause = format!(
                    "{}: its job ended with no result; the same command resumes it",
                    directory.display()
                );
                return Ok(Reply::failed(
                    entry.id.clone(),
                    Error::new(ErrorKind::Cancelled, cause),
                ));
            }
            if self.listed.elapsed() >= self.pause(CALLS) {
                self.listed = Instant::now();
                if id
                    .as_ref()
                    .is_some_and(|id| Queue::default().has(id).unwrap_or(true))
                {
                    gone = None;
                } else if gone.is_none() && records.job() == id {
                    note(format!(
                        "{}: its job has ended; waiting for its files to show",
                        directory.display()
                    ));
                    gone = Some((id, Instant::now()));
                }
            }
            std::thread::sleep(self.pause(LOOKS));
        }
    }
}
