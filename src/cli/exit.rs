//! How a command ends.

use std::io;

use crate::api::{Error, ErrorKind};

pub const BUG: u8 = 1;
const BAD_INPUT: u8 = 2;
pub const UNFINISHED: u8 = 3;

/// Why a command ends early.
pub enum Failure {
    Error(Error),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Error::input(error.to_string()).into(),
        }
    }
}

pub fn exit_status(error: &Error) -> u8 {
    match error.kind {
        ErrorKind::Bug => BUG,
        ErrorKind::Limit(_) | ErrorKind::Cancelled => UNFINISHED,
        _ => BAD_INPUT,
    }
}
