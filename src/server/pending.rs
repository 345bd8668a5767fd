//! The requests that have no reply yet, so that they can be cancelled.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

use super::rpc::Id;

/// Stops one request, be it running or waiting.
#[derive(Default)]
pub struct Switch {
    pub cancelled: Arc<AtomicBool>,
    pub thrown: Notify,
}

impl Switch {
    fn throw(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
        self.thrown.notify_one();
    }
}

/// The id, which a notification lacks and several requests may share, and a serial number.
type Key = (Option<String>, u64);

#[derive(Default)]
pub struct Pending(Mutex<State>);

#[derive(Default)]
struct State {
    switches: BTreeMap<Key, Arc<Switch>>,
    serial: u64,
    is_closed: bool,
}

/// Keeps a request listed until it is dropped.
pub struct Listing(Arc<Pending>, Key);

impl Drop for Listing {
    fn drop(&mut self) {
        self.0.lock().switches.remove(&self.1);
    }
}

impl Pending {
    pub fn list(self: &Arc<Self>, id: Option<&Id>, switch: &Arc<Switch>) -> Listing {
        let mut state = self.lock();
        if state.is_closed {
            switch.throw();
        }
        state.serial += 1;
        let key = (id.map(Id::key), state.serial);
        state.switches.insert(key.clone(), Arc::clone(switch));
        Listing(Arc::clone(self), key)
    }

    /// Cancels the requests with this id, unless there are more than `most`.
    pub fn cancel(&self, id: &Id, most: usize) {
        let (state, id) = (self.lock(), Some(id.key()));
        let named = state.switches.range((id.clone(), 0)..=(id, u64::MAX));
        if named.clone().count() <= most {
            named.for_each(|(_, switch)| switch.throw());
        }
    }

    pub fn cancel_all(&self) {
        self.lock()
            .switches
            .values()
            .for_each(|switch| switch.throw());
    }

    /// Cancels all requests, and those still to come.
    pub fn close(&self) {
        self.lock().is_closed = true;
        self.cancel_all();
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
