//! One client's connection, kept open from request to request.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use serde_json::Value;
use tungstenite::WebSocket;

use crate::Result;

/// A reply that takes longer than this is lost.
const PATIENCE: Duration = Duration::from_secs(60);

pub enum Transport {
    Http,
    WebSocket,
}

pub enum Connection {
    Http(BufReader<TcpStream>),
    WebSocket(Box<WebSocket<TcpStream>>),
}

impl Connection {
    pub fn open(address: &str, transport: Transport) -> Result<Self> {
        let stream = TcpStream::connect(address)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        Ok(match transport {
            Transport::Http => Self::Http(BufReader::new(stream)),
            Transport::WebSocket => Self::WebSocket(Box::new(
                tungstenite::client(format!("ws://{address}"), stream)?.0,
            )),
        })
    }

    pub fn send(&mut self, message: &Value) -> Result<()> {
        let body = message.to_string();
        match self {
            Self::WebSocket(socket) => socket.send(body.into())?,
            Self::Http(reader) => {
                let stream = reader.get_mut();
                let post = format!(
                    "POST / HTTP/1.1\r\nHost: {}\r\nContent-Type: application/json\r\n\
                     Content-Length: {}\r\n\r\n{body}",
                    stream.peer_addr()?,
                    body.len(),
                );
                stream.write_all(post.as_bytes())?;
            }
        }
        Ok(())
    }

    /// Cancels the request that was just sent.
    pub fn cancel(&mut self, cancellation: &Value) -> Result<()> {
        let Self::Http(reader) = self else {
            return self.send(cancellation);
        };
        // On HTTP it needs a second connection, and may overtake the request: so it is repeated
        // until the reply begins.
        let address = reader.get_ref().peer_addr()?.to_string();
        let mut second = Self::open(&address, Transport::Http)?;
        reader
            .get_ref()
            .set_read_timeout(Some(Duration::from_millis(20)))?;
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            second.send(cancellation)?;
            second.receive()?;
            if !reader
                .fill_buf()
                .is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
            {
                break;
            }
        }
        Ok(reader.get_ref().set_read_timeout(Some(PATIENCE))?)
    }

    /// The next message; null for an HTTP response with no body.
    pub fn receive(&mut self) -> Result<Value> {
        match self {
            Self::WebSocket(socket) => loop {
                if let tungstenite::Message::Text(text) = socket.read()? {
                    return Ok(serde_json::from_str(&text)?);
                }
            },
            Self::Http(reader) => {
                let mut length = 0;
                loop {
                    let line = reader
                        .by_ref()
                        .lines()
                        .next()
                        .ok_or("the connection closed")??;
                    match line.to_ascii_lowercase().strip_prefix("content-length:") {
                        Some(number) => length = number.trim().parse()?,
                        None if line.is_empty() && length == 0 => return Ok(Value::Null),
                        None if line.is_empty() => {
                            return Ok(serde_json::from_reader(reader.take(length))?);
                        }
                        None => {}
                    }
                }
            }
        }
    }
}
