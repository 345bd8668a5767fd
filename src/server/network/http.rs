//! JSON-RPC over HTTP POST: one message in, its reply out.

use std::convert::Infallible;
use std::sync::Arc;

use futures_util::stream;
use http_body_util::{BodyExt, LengthLimitError, Limited, StreamBody};
use hyper::body::{Body, Bytes, Frame, Incoming};
use hyper::header::{ACCEPT, ALLOW, EXPECT, WWW_AUTHENTICATE};
use hyper::{Method, Request, StatusCode};
use jsonrpsee::server::{HttpBody, HttpResponse, ws};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tokio::time::timeout;

use super::gate::Gate;
use super::response::{LINGER, plain, response, with_header};
use super::websocket::{self, Seat};
use crate::server::pending::Pending;
use crate::server::session::{HangUp, Session};
use crate::server::shared::Server;

const JSON: &str = "application/json";
/// One message a line, as on stdio.
const LINES: &str = "application/x-ndjson";

/// What all connections share.
pub struct Listener {
    pub server: Arc<Server>,
    pub gate: Gate,
    /// The pending requests of all HTTP clients.
    pub posts: Arc<Pending>,
}

pub async fn respond(listener: &Listener, request: Request<Incoming>, seat: Seat) -> HttpResponse {
    let refusal = if let Err((status, cause)) = listener.gate.check(&request) {
        tracing::debug!(%status, "refused: {cause}");
        match status {
            StatusCode::UNAUTHORIZED => {
                with_header(plain(status, cause), WWW_AUTHENTICATE, "Bearer")
            }
            _ => plain(status, cause),
        }
    } else if request.uri().path() != "/" {
        plain(StatusCode::NOT_FOUND, "egbd answers at / only")
    } else if ws::is_upgrade_request(&request) {
        return websocket::accept(&listener.server, request, seat);
    } else if request.method() != Method::POST {
        with_header(
            plain(
                StatusCode::METHOD_NOT_ALLOWED,
                "egbd takes JSON-RPC 2.0 by POST or WebSocket",
            ),
            ALLOW,
            "POST",
        )
    } else if request.body().size_hint().lower() > listener.server.max_message_bytes as u64 {
        too_long(listener)
    } else {
        return post(listener, request).await;
    };
    if !request.headers().contains_key(EXPECT) {
        discard(request.into_body()).await;
    }
    refusal
}

async fn post(listener: &Listener, request: Request<Incoming>) -> HttpResponse {
    let accepted = request.headers().get_all(ACCEPT);
    let streams = accepted
        .iter()
        .any(|types| types.to_str().is_ok_and(|types| types.contains(LINES)));
    let mut body = request.into_body();
    let bytes = match Limited::new(&mut body, listener.server.max_message_bytes)
        .collect()
        .await
    {
        Ok(bytes) => bytes.to_bytes(),
        Err(error) if error.is::<LengthLimitError>() => {
            discard(body).await;
            return too_long(listener);
        }
        Err(_) => return plain(StatusCode::BAD_REQUEST, "the body broke off"),
    };
    let (session, mut letters) =
        Session::new(&listener.server, Some(Arc::clone(&listener.posts)), streams);
    // When the client goes, hyper drops this future or the body made below.
    let hang_up = HangUp(Arc::clone(&session.pending));
    session.receive(&bytes).await;
    drop((session, bytes));
    if streams {
        let lines = stream::unfold((letters, hang_up), |(mut letters, hang_up)| async {
            let line = Bytes::from(letters.recv().await?.text + "\n");
            Some((Ok::<_, Infallible>(Frame::data(line)), (letters, hang_up)))
        });
        return response(StatusCode::OK, LINES, HttpBody::new(StreamBody::new(lines)));
    }
    match letters.recv().await {
        Some(letter) => response(StatusCode::OK, JSON, (letter.text + "\n").into()),
        None => response(StatusCode::NO_CONTENT, JSON, HttpBody::empty()),
    }
}

async fn discard(mut body: Incoming) {
    _ = timeout(LINGER, async {
        while let Some(Ok(_)) = body.frame().await {}
    })
    .await;
}

/// Refuses a connection that is one too many.
pub async fn turn_away(mut stream: TcpStream) {
    let cause = "egbd has too many connections\n";
    let reply = format!(
        "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{cause}",
        cause.len()
    );
    _ = timeout(LINGER, async {
        stream.write_all(reply.as_bytes()).await?;
        tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
    })
    .await;
}

fn too_long(listener: &Listener) -> HttpResponse {
    let reply = listener.server.too_long() + "\n";
    response(StatusCode::PAYLOAD_TOO_LARGE, JSON, reply.into())
}
