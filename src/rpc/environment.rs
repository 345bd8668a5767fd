//! What a request runs under, apart from its own parameters.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::cache::BasisCache;
use super::{Driver, RpcError, system};
use crate::engine::{Control, Counters, Limits, Observer};
use crate::error::Limit;

/// What a request runs under. Clones share the cache of bases.
#[derive(Clone)]
pub struct Environment {
    pub threads: usize,
    /// A request's own limits are lowered to these. That on memory also bounds all requests together.
    pub ceilings: Limits,
    /// Setting it stops the request.
    pub cancelled: Arc<AtomicBool>,
    pub observer: Option<Observer>,
    pub counters: Arc<Counters>,
    /// Without one, a request can name no path.
    pub driver: Option<Driver>,
    pub(super) bases: Arc<BasisCache>,
}

impl Environment {
    /// With no ceiling but that on memory, which leaves the machine a quarter of what it has.
    pub fn new(threads: Option<NonZeroUsize>) -> Self {
        let threads = threads.or_else(|| std::thread::available_parallelism().ok());
        let memory_bytes = system::memory_bytes().map(|bytes| bytes / 4 * 3);
        Self {
            threads: threads.map_or(1, NonZeroUsize::get),
            ceilings: Limits {
                memory_bytes,
                ..Limits::default()
            },
            cancelled: Arc::default(),
            observer: None,
            counters: Arc::default(),
            driver: None,
            bases: Arc::new(BasisCache::within(memory_bytes)),
        }
    }

    pub(super) fn control(&self, own: Limits) -> Control {
        fn lower<T: Ord>(own: Option<T>, ceiling: Option<T>) -> Option<T> {
            own.into_iter().chain(ceiling).min()
        }
        let limits = Limits {
            time: lower(own.time, self.ceilings.time),
            width: lower(own.width, self.ceilings.width),
            degree: lower(own.degree, self.ceilings.degree),
            memory_bytes: lower(own.memory_bytes, self.ceilings.memory_bytes),
        };
        Control::new(limits, self.threads)
            .cancelled_by(Arc::clone(&self.cancelled))
            .observed(self.observer.clone())
            .counted_in(Arc::clone(&self.counters))
            .sharing(self.ceilings.memory_bytes)
    }

    /// Says so in the error where a limit that was reached is not the request's own.
    pub(super) fn explain(&self, mut error: RpcError, own: Limits) -> RpcError {
        fn binding<T: Ord>(own: Option<T>, ceiling: Option<T>) -> Option<T> {
            ceiling.filter(|ceiling| own.is_none_or(|own| own > *ceiling))
        }
        let ceiling = match error.limit() {
            Some(Limit::Seconds) => binding(own.time, self.ceilings.time)
                .map(|time| format!("{} s", time.as_secs_f64())),
            Some(Limit::Memory) => binding(own.memory_bytes, self.ceilings.memory_bytes)
                .map(|bytes| format!("{} MiB", bytes >> 20)),
            _ => None,
        };
        if let Some(ceiling) = ceiling {
            error.message += &format!(" (egbd is running with a ceiling of {ceiling})");
        }
        error
    }
}
