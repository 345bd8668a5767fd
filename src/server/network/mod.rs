//! The daemon on a port: HTTP POST and WebSocket.

mod gate;
mod http;
mod listening;
mod response;
mod websocket;

pub use self::listening::serve;
