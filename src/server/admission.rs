//! How many requests may run and wait, and how much text they may hold.

use std::sync::Arc;

use tokio::sync::{OnceCell, OwnedSemaphorePermit as Permit, Semaphore};

use super::rpc::{Code, Fault};

/// The room for the text of pending requests, unless two of the longest messages need more.
const BACKLOG_KIB: usize = 256 << 10;

pub struct Admission {
    max_running: usize,
    max_waiting: usize,
    running: Arc<Semaphore>,
    waiting: Arc<Semaphore>,
    backlog_kib: Arc<Semaphore>,
}

/// A message's right to run its requests, held until its reply is in the outbox. A session has only
/// so many, so a client that stops reading stops its own work and holds up nobody else's.
pub struct Turn {
    of_session: Arc<Semaphore>,
    held: OnceCell<Permit>,
}

/// A request that was not refused.
pub struct Ticket {
    /// Its place among the running if `is_running`, and otherwise among the waiting.
    place: Permit,
    is_running: bool,
    _text: Permit,
}

impl Turn {
    pub fn among(turns: &Arc<Semaphore>) -> Arc<Self> {
        Arc::new(Self {
            of_session: Arc::clone(turns),
            held: OnceCell::new(),
        })
    }

    fn try_take(&self) -> bool {
        let take = || Arc::clone(&self.of_session).try_acquire_owned();
        self.held.initialized() || take().is_ok_and(|turn| self.held.set(turn).is_ok())
    }
}

pub async fn acquire(semaphore: &Arc<Semaphore>, count: u32) -> Permit {
    let permit = Arc::clone(semaphore).acquire_many_owned(count).await;
    permit.expect("no semaphore is ever closed")
}

impl Admission {
    pub fn new(max_running: usize, max_waiting: usize, max_message_bytes: usize) -> Self {
        let semaphore =
            |permits: usize| Arc::new(Semaphore::new(permits.min(Semaphore::MAX_PERMITS)));
        Self {
            max_running,
            max_waiting,
            running: semaphore(max_running),
            waiting: semaphore(max_waiting),
            backlog_kib: semaphore(BACKLOG_KIB.max(2 * (max_message_bytes >> 10))),
        }
    }

    /// The turns of a new session. One is spare, for the reply that is just being handed over.
    pub fn turns(&self) -> Arc<Semaphore> {
        Arc::new(Semaphore::new(self.max_running + 1))
    }

    /// Lets a request of so many bytes run or wait, or refuses it at once.
    pub fn admit(&self, turn: &Turn, bytes: usize) -> Result<Ticket, Fault> {
        let busy = |cause: String| {
            Fault::new(
                Code::Refused,
                format!("the server is busy: {cause}; try again later"),
            )
        };
        let text = Arc::clone(&self.backlog_kib).try_acquire_many_owned((bytes >> 10) as u32);
        let _text = text.map_err(|_| busy("its pending requests fill the room for them".into()))?;
        if turn.try_take()
            && let Ok(place) = Arc::clone(&self.running).try_acquire_owned()
        {
            return Ok(Ticket {
                place,
                is_running: true,
                _text,
            });
        }
        let place = Arc::clone(&self.waiting).try_acquire_owned().map_err(|_| {
            busy(format!(
                "it lets {} requests run and {} wait",
                self.max_running, self.max_waiting
            ))
        })?;
        Ok(Ticket {
            place,
            is_running: false,
            _text,
        })
    }

    /// Waits until the request may run.
    pub async fn start(&self, ticket: &mut Ticket, turn: &Turn) {
        if !ticket.is_running {
            turn.held.get_or_init(|| acquire(&turn.of_session, 1)).await;
            ticket.place = acquire(&self.running, 1).await;
            ticket.is_running = true;
        }
    }
}
