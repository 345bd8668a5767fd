//! JSON-RPC: the rim, where text becomes a typed request and a typed reply becomes text. The daemon, job
//! files and checkpoints share it.

mod call;
mod fault;
mod id;
mod members;
mod openrpc;
mod progress;
mod protocol;
mod reply;
mod request;
mod table;
mod task;
pub mod text;

pub use self::call::Caller;
pub use self::fault::{Code, Fault};
pub use self::id::Id;
pub use self::members::{Members, without_place};
pub use self::progress::progress_note;
pub use self::protocol::{CancelRequest, Shutdown};
pub use self::reply::Reply;
pub use self::request::{Message, Request};
pub use self::table::{Methods, is_long, task};
pub use self::task::{Answer, Task};
