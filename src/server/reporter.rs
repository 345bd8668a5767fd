//! `$/progress`, at a pace that people can read.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::outbox::Outbox;
use super::rpc::{Id, progress_note};
use crate::engine::Progress;

/// The least time between two notifications.
const GAP: Duration = Duration::from_millis(250);
/// The time after which one is repeated though nothing has changed, to show that the work goes on.
const HEARTBEAT: Duration = Duration::from_secs(1);

pub struct Reporter {
    id: Id,
    outbox: Outbox,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    latest: Option<Progress>,
    sent: Option<(Progress, Instant)>,
}

impl Reporter {
    pub fn new(id: Id, outbox: Outbox) -> Self {
        Self {
            id,
            outbox,
            state: Mutex::default(),
        }
    }

    /// Takes note of the news, if any, and sends the latest if it is due.
    pub fn update(&self, news: Option<Progress>) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let State { latest, sent } = &mut *state;
        *latest = news.or(latest.take());
        let Some(latest) = latest else { return };
        let is_due = |(sent, at): &(Progress, Instant)| {
            at.elapsed() >= if sent == latest { HEARTBEAT } else { GAP }
        };
        if sent.as_ref().is_none_or(is_due) {
            *sent = Some((latest.clone(), Instant::now()));
            self.outbox.offer(progress_note(&self.id, latest));
        }
    }

    /// Sends what came too early to be sent at once. It never ends.
    pub async fn keep_up(&self) -> ! {
        loop {
            tokio::time::sleep(GAP / 2).await;
            self.update(None);
        }
    }
}
