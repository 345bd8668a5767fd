//! Accepting connections.

use std::convert::Infallible;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::Semaphore;

use super::gate::{self, Gate};
use super::http::{self, Listener};
use super::websocket::Seat;
use crate::server::shared::Server;
use crate::server::system::allow_open_files;

const MAX_CONNECTIONS: usize = 1000;
/// The open files that are kept for the daemon itself, and for telling clients that it is full.
const SPARE_FILES: usize = 24;

pub async fn serve(
    server: Arc<Server>,
    address: &str,
    token_file: Option<&Path>,
) -> io::Result<()> {
    let address = gate::resolve(address)?;
    let token = gate::read_token(token_file)?;
    let gate = Gate::new(address.ip(), token)?;
    let mut interrupts = signal(SignalKind::interrupt())?;
    let mut terminations = signal(SignalKind::terminate())?;
    let socket = TcpListener::bind(address).await;
    let socket = socket.map_err(|error| {
        io::Error::new(error.kind(), format!("cannot listen on {address}: {error}"))
    })?;
    tracing::info!("listening on http://{}", socket.local_addr()?);

    let listener = Arc::new(Listener {
        server,
        gate,
        posts: Arc::default(),
    });
    let files = allow_open_files(2 * MAX_CONNECTIONS);
    let seats = Arc::new(Semaphore::new(
        files.saturating_sub(SPARE_FILES).clamp(1, MAX_CONNECTIONS),
    ));
    loop {
        let accepted = tokio::select! {
            accepted = socket.accept() => accepted,
            _ = interrupts.recv() => return Ok(()),
            _ = terminations.recv() => return Ok(()),
        };
        match (accepted, Arc::clone(&seats).try_acquire_owned()) {
            (Ok((stream, _)), Ok(seat)) => drop(tokio::spawn(converse(
                Arc::clone(&listener),
                stream,
                Arc::new(seat),
            ))),
            (Ok((stream, _)), Err(_)) => drop(tokio::spawn(http::turn_away(stream))),
            (Err(error), _) => {
                tracing::warn!("cannot accept a connection: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

async fn converse(listener: Arc<Listener>, stream: TcpStream, seat: Seat) {
    _ = stream.set_nodelay(true);
    // Without probes, the work of a client whose machine has vanished would run for ever.
    let probes = socket2::TcpKeepalive::new().with_time(Duration::from_secs(60));
    _ = socket2::SockRef::from(&stream).set_tcp_keepalive(&probes);
    let service = tower::service_fn(move |request| {
        let (listener, seat) = (Arc::clone(&listener), Arc::clone(&seat));
        async move { Ok::<_, Infallible>(http::respond(&listener, request, seat).await) }
    });
    if let Err(error) = jsonrpsee::server::serve(stream, service).await {
        tracing::debug!("a connection failed: {error}");
    }
}
