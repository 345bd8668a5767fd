//! Starting the daemon.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use super::options::ServeOptions;
use super::shared::Server;
use super::{network, stdio};
use crate::api::Driver;
use crate::engine::STACK_BYTES;

/// Runs the daemon until it is told to stop. Only a client on stdio gets the use of `driver`.
pub fn serve(options: ServeOptions, driver: impl Driver + Send + Sync + 'static) -> io::Result<()> {
    start_logging();
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .max_blocking_threads(usize::from(options.max_running) + 16)
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()?;
    let saving = Arc::default();
    let server = Server::new(
        &options,
        options.stdio.then(|| stdio::watched(driver, &saving)),
    );
    runtime.spawn(Arc::clone(&server).release_memory());
    let served = runtime.block_on(async {
        match &options.listen {
            Some(address) => network::serve(server, address, options.token_file.as_deref()).await,
            None => stdio::serve(server, &saving).await,
        }
    });
    runtime.shutdown_background();
    served
}

/// Logs on standard error, at the level that `$EGBD_LOG` names. Other crates stay silent, for they
/// might quote a header with the token in it.
fn start_logging() {
    let level = std::env::var("EGBD_LOG")
        .ok()
        .and_then(|level| level.parse().ok());
    let ours =
        Targets::new().with_target(env!("CARGO_CRATE_NAME"), level.unwrap_or(LevelFilter::INFO));
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .with_ansi(io::stderr().is_terminal())
        .with_target(false)
        .log_internal_errors(false);
    _ = tracing_subscriber::registry()
        .with(lines)
        .with(ours)
        .try_init();
}
