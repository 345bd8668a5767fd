//! Why a text gave nothing.

use crate::error::Error;

/// Why a text gave no polynomial.
#[derive(Debug, PartialEq, Eq)]
pub enum ParseError {
    /// `position` counts characters from 1.
    Syntax { position: usize, message: String },
    /// The caller's check stopped the work.
    Stopped(Error),
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Syntax { position, message } => {
                Self::Input(format!("{message} at position {position}"))
            }
            ParseError::Stopped(error) => error,
        }
    }
}
