//! What a command tells its user beside the results.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use crate::api::Error;

/// A fault of a file or directory, which counts as bad input.
pub(super) fn fault(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{}: {cause}", path.display()))
}

/// Writes a line on standard error, if anyone is reading.
pub fn note(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}
