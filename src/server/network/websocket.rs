//! JSON-RPC over WebSocket: as on stdio, with messages in place of lines.

use std::io::{self, ErrorKind};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, ready};

use hyper::body::Incoming;
use hyper::upgrade::Upgraded;
use hyper::{Request, StatusCode};
use hyper_util::rt::TokioIo;
use jsonrpsee::server::{HttpBody, HttpResponse};
use soketto::connection::{Builder, Error, Mode};
use soketto::{base, handshake};
use tokio::io::{AsyncRead, AsyncWriteExt, BufReader, BufWriter, ReadBuf};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::timeout;
use tokio_util::compat::TokioAsyncReadCompatExt;

use super::response::{LINGER, plain};
use crate::server::session::{HangUp, Session};
use crate::server::shared::Server;

/// The frame that closes with the status 1009, for a message that is too long. soketto sends only 1000.
const CLOSE_AS_TOO_LONG: [u8; 4] = [0x88, 2, 0x03, 0xf1];

/// A connection's place among those allowed, which a WebSocket takes with it.
pub type Seat = Arc<OwnedSemaphorePermit>;

pub fn accept(server: &Arc<Server>, request: Request<Incoming>, seat: Seat) -> HttpResponse {
    let response = match handshake::http::Server::new().receive_request(&request) {
        Ok(response) => response.map(|()| HttpBody::empty()),
        Err(error) => return plain(StatusCode::BAD_REQUEST, &error.to_string()),
    };
    let server = Arc::clone(server);
    tokio::spawn(async move {
        if let Ok(connection) = hyper::upgrade::on(request).await {
            converse(&server, connection).await;
        }
        drop(seat);
    });
    response
}

async fn converse(server: &Arc<Server>, connection: Upgraded) {
    let (mut input, mut output) = tokio::io::split(TokioIo::new(connection));
    let (most, room) = (server.max_message_bytes, AtomicUsize::new(0));
    let metered = Metered {
        input: BufReader::new(&mut input),
        room: &room,
    };
    let socket = tokio::io::join(metered, BufWriter::new(&mut output));
    let mut builder = Builder::new(socket.compat(), Mode::Server);
    builder.set_max_frame_size(most);
    builder.set_max_message_size(usize::MAX);
    let (mut sender, mut receiver) = builder.finish();

    let (session, mut letters) = Session::new(server, None, true);
    let hang_up = HangUp(Arc::clone(&session.pending));
    // It ends with whether a message was too long.
    let reading = async {
        loop {
            let mut message = Vec::new();
            room.store(2 * most, Relaxed);
            match receiver.receive(&mut message).await {
                Ok(soketto::Incoming::Data(_)) if message.len() > most => return true,
                Ok(soketto::Incoming::Data(_)) => _ = session.receive(&message).await,
                Ok(soketto::Incoming::Pong(_)) => {}
                Err(Error::Codec(base::Error::PayloadTooLarge { .. })) => return true,
                Ok(soketto::Incoming::Closed(_)) | Err(_) => return room.load(Relaxed) == 0,
            }
        }
    };
    let writing = async {
        while let Some(letter) = letters.recv().await {
            sender.send_text(&letter.text).await?;
            if letters.is_empty() {
                sender.flush().await?;
            }
        }
        Ok::<_, Error>(())
    };
    let was_too_long = tokio::select! {
        was_too_long = reading => was_too_long,
        _ = writing => false,
    };
    drop((hang_up, letters, receiver));
    if !was_too_long {
        _ = timeout(LINGER, sender.close()).await;
        return;
    }
    // The rest of the message cannot be skipped, so the connection ends.
    let refusal = async {
        sender.send_text(server.too_long()).await?;
        sender.flush().await
    };
    _ = timeout(LINGER, refusal).await;
    drop(sender);
    _ = timeout(LINGER, async {
        output.write_all(&CLOSE_AS_TOO_LONG).await?;
        tokio::io::copy(&mut input, &mut tokio::io::sink()).await
    })
    .await;
}

/// Input that fails once it has used up its room. soketto's own bound on a message in fragments waits
/// for bytes that may never come.
struct Metered<'a, R> {
    input: R,
    room: &'a AtomicUsize,
}

impl<R: AsyncRead + Unpin> AsyncRead for Metered<'_, R> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        let (room, before) = (self.room.load(Relaxed), buffer.filled().len());
        if room == 0 {
            return Poll::Ready(Err(ErrorKind::FileTooLarge.into()));
        }
        ready!(Pin::new(&mut self.input).poll_read(context, buffer))?;
        self.room
            .store(room.saturating_sub(buffer.filled().len() - before), Relaxed);
        Poll::Ready(Ok(()))
    }
}
