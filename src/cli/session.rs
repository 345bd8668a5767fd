//! What computing in the foreground needs: signals, progress and saving.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1, SIGXFSZ};
use signal_hook::flag;

use super::progress::Display;
use crate::api::{Checkpoints, Environment, Error, ErrorKind};
use crate::batch::{Entry, Saving};
use crate::server::rpc::Answer;

pub struct Session {
    pub saving: Saving,
    cancelled: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
    display: Option<Arc<Display>>,
}

/// From now on SIGUSR1 asks for a save.
pub fn saving_on_request() -> std::io::Result<Saving> {
    let saving = Saving::default();
    flag::register(SIGUSR1, Arc::clone(&saving.now))?;
    // A limit on the size of files then fails the write, as a full disk does, instead of killing.
    flag::register(SIGXFSZ, Arc::default())?;
    Ok(saving)
}

impl Session {
    /// From now on SIGINT and SIGTERM stop the work, and SIGUSR1 asks for a save.
    pub fn start(save_every: Option<Duration>, quiet: bool) -> std::io::Result<Self> {
        let mut saving = saving_on_request()?;
        saving.interval = save_every.unwrap_or(saving.interval);
        let (cancelled, signal) = (Arc::default(), Arc::default());
        // A second Ctrl-C does not wait for the save.
        flag::register_conditional_default(SIGINT, Arc::clone(&cancelled))?;
        for number in [SIGINT, SIGTERM] {
            flag::register_usize(number, Arc::clone(&signal), number as usize)?;
            flag::register(number, Arc::clone(&cancelled))?;
        }

        Ok(Self {
            saving,
            cancelled,
            signal,
            display: (!quiet).then(|| Arc::new(Display::new())),
        })
    }

    /// The signal that stopped the work.
    pub fn signal(&self) -> Option<u8> {
        Some(self.signal.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
    }

    pub fn environment(&self, threads: Option<NonZeroUsize>) -> Environment {
        let mut environment = Environment::new(threads);
        environment.cancelled = Arc::clone(&self.cancelled);
        if let Some(display) = self.display.clone() {
            environment.observer = Some(Arc::new(move |progress| display.show(progress)));
        }
        environment
    }

    pub fn run(
        &self,
        entry: &Entry,
        directory: Option<PathBuf>,
        environment: &Environment,
    ) -> Result<Box<dyn Answer>, Error> {
        let checkpoints = entry.task.checkpoints();
        let is_saved = directory.is_some() || matches!(checkpoints, Checkpoints::Kept(Some(_)));
        if is_saved {
            entry.warn_if_never_saved();
        }
        let saving = Saving {
            directory,
            request: is_saved.then(|| entry.request()),
            ..self.saving.clone()
        };
        let outcome = entry.task.run(environment, &saving);
        self.display.iter().for_each(|display| display.clear());
        outcome.map_err(|mut error| {
            if error.kind == ErrorKind::Cancelled && !is_saved && checkpoints == Checkpoints::Kept(None) {
                error.message += "; with --checkpoint DIR the work would have been kept, for the same command to resume";
            }
            error
        })
    }
}
