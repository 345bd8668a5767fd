//! What all sessions share.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Notify;

use super::admission::Admission;
use super::options::ServeOptions;
use super::rpc::{Caller, Code, Fault, Id, Methods, Reply};
use crate::api::{Driver, Environment, release_memory};

pub struct Server {
    pub methods: Methods,
    /// What a request runs under, but for its own switch and observer.
    pub caller: Caller,
    pub admission: Admission,
    pub max_message_bytes: usize,
    /// Told when a request has ended that may have freed much memory.
    pub freed: Notify,
}

impl Server {
    pub fn new(options: &ServeOptions, driver: Option<Arc<dyn Driver + Send + Sync>>) -> Arc<Self> {
        let bytes = |mib: u32| (mib as usize).saturating_mul(1 << 20);
        let mut environment = Environment::new(options.threads);
        environment.ceilings.time = options.max_seconds;
        if let Some(mib) = options.max_memory_mib {
            environment.limit_memory(bytes(mib));
        }
        let max_message_bytes = bytes(options.max_message_mib);
        let admission = Admission::new(
            options.max_running.into(),
            options.max_waiting as usize,
            max_message_bytes,
        );
        Arc::new(Self {
            methods: Methods::new(),
            caller: Caller {
                environment,
                observer: None,
                driver,
            },
            admission,
            max_message_bytes,
            freed: Notify::new(),
        })
    }

    /// The reply to a message that was too long to read.
    pub fn too_long(&self) -> String {
        let cause = format!(
            "the message is longer than {} bytes, the most that this server takes (--max-message-mib)",
            self.max_message_bytes
        );
        Reply::failed(Id::null(), Fault::new(Code::Refused, cause)).into_text()
    }

    pub async fn release_memory(self: Arc<Self>) {
        loop {
            self.freed.notified().await;
            // The reply is on its way out meanwhile, and requests that end together share one pass.
            tokio::time::sleep(Duration::from_millis(100)).await;
            _ = tokio::task::spawn_blocking(release_memory).await;
        }
    }
}
