//! The bases that `reduce` has read, kept so that none is parsed or indexed twice.

use std::any::Any;
use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::ring::RingSpec;

const MAX_BASES: usize = 64;
const MAX_BYTES: usize = 256 << 20;

/// A list of polynomials, as it was sent and as it was indexed.
pub(super) struct CachedBasis {
    pub id: String,
    pub ring: RingSpec,
    pub texts: Vec<String>,
    /// The `Reducers` over the ring's field.
    pub reducers: Box<dyn Any + Send + Sync>,
    pub bytes: usize,
}

/// The bases used most recently, newest first.
pub(super) struct BasisCache {
    bases: Mutex<VecDeque<Arc<CachedBasis>>>,
    max_bytes: usize,
    /// Random keys, so that no id can be guessed and none from an earlier process is found.
    keys: [RandomState; 2],
}

impl BasisCache {
    /// A cache that is small beside the ceiling on the memory of requests.
    pub fn within(ceiling: Option<usize>) -> Self {
        Self {
            bases: Mutex::default(),
            max_bytes: ceiling.map_or(MAX_BYTES, |bytes| MAX_BYTES.min(bytes / 8)),
            keys: Default::default(),
        }
    }

    /// The id of this list, whether or not the cache has it.
    pub fn id(&self, ring: &RingSpec, texts: &[String]) -> String {
        let [high, low] = self.keys.each_ref().map(|key| key.hash_one((ring, texts)));
        format!("{high:016x}{low:016x}")
    }

    pub fn get(&self, id: &str) -> Option<Arc<CachedBasis>> {
        let mut bases = self.lock();
        let at = bases.iter().position(|basis| basis.id == id)?;
        let basis = bases.remove(at)?;
        bases.push_front(Arc::clone(&basis));
        Some(basis)
    }

    /// Makes room by dropping the oldest. A basis larger than all the room is not kept.
    pub fn insert(&self, basis: &Arc<CachedBasis>) {
        if basis.bytes > self.max_bytes {
            return;
        }
        let mut bases = self.lock();
        bases.retain(|other| other.id != basis.id);
        bases.push_front(Arc::clone(basis));
        let mut bytes = 0;
        let fits = |basis: &&Arc<CachedBasis>| {
            bytes += basis.bytes;
            bytes <= self.max_bytes
        };
        let kept = bases.iter().take(MAX_BASES).take_while(fits).count();
        let dropped = bases.split_off(kept);
        // Freeing takes time, during which others may use the cache.
        drop(bases);
        drop(dropped);
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Arc<CachedBasis>>> {
        self.bases.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
