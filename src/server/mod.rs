//! JSON-RPC, and the daemon that serves it. A transport only moves bytes; what they mean is the business
//! of a session. Computing happens on blocking threads, never on tokio's own.
//!
//! jsonrpsee gives the table of methods, the errors, HTTP and, through soketto, WebSocket. Its own loop
//! runs no notifications, cannot cancel a request by its id, sends no `$/progress` and reads no pipe, so
//! `session.rs` stands in its place.

mod admission;
mod daemon;
mod framing;
mod network;
mod options;
mod outbox;
mod pending;
mod replies;
mod reporter;
pub mod rpc;
mod session;
mod shared;
mod stdio;
mod system;

pub use self::daemon::serve;
pub use self::options::{ServeOptions, seconds};
