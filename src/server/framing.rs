//! Where the messages of a stream begin and end: one a line, or each after headers as in the Language
//! Server Protocol. The first line of the input decides, for both directions.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::sync::OnceLock;

const MAX_HEADER_BYTES: usize = 1 << 10;

#[derive(Default)]
pub struct Framing {
    has_headers: OnceLock<bool>,
}

pub enum Frame {
    Message(Vec<u8>),
    /// It has been skipped.
    TooLong,
    /// Why it cannot be told where this message ends, nor where any later one begins.
    Broken(String),
}

impl Framing {
    /// The next frame. The end of the input is the error `UnexpectedEof`.
    pub fn read(&self, input: &mut impl BufRead, max_bytes: usize) -> io::Result<Frame> {
        let most = if self.has_headers.get() == Some(&true) {
            MAX_HEADER_BYTES
        } else {
            max_bytes
        };
        let mut line = read_line(input, most)?;
        while line
            .as_ref()
            .is_some_and(|line| line.trim_ascii().is_empty())
        {
            line = read_line(input, most)?;
        }
        let is_header = || {
            let names = ["content-length", "content-type"];
            line.as_deref()
                .is_some_and(|line| names.iter().any(|name| value(line, name).is_some()))
        };
        if !self.has_headers.get_or_init(is_header) {
            return Ok(line.map_or(Frame::TooLong, Frame::Message));
        }
        let mut length = None;
        while let Some(header) = line.as_ref().filter(|line| !line.trim_ascii().is_empty()) {
            if !header.first().is_some_and(u8::is_ascii_alphabetic) || !header.contains(&b':') {
                return Ok(Frame::Broken(
                    "expected a header such as `Content-Length: 52`, which counts bytes".into(),
                ));
            }
            length =
                value(header, "content-length").map_or(length, |digits| digits.parse::<u64>().ok());
            line = read_line(input, MAX_HEADER_BYTES)?;
        }
        let Some(length) = length.filter(|_| line.is_some()) else {
            return Ok(Frame::Broken("the headers give no Content-Length".into()));
        };
        let (mut body, mut message) = (input.take(length), Vec::new());
        if length > max_bytes as u64 {
            return io::copy(&mut body, &mut io::sink()).map(|_| Frame::TooLong);
        }
        Ok(match body.read_to_end(&mut message)? as u64 {
            read if read < length => {
                Frame::Broken(format!("the input ends after {read} of {length} bytes"))
            }
            _ => Frame::Message(message),
        })
    }

    pub fn write(&self, output: &mut impl Write, message: &str) -> io::Result<()> {
        match self.has_headers.get() {
            Some(true) => write!(output, "Content-Length: {}\r\n\r\n{message}", message.len()),
            _ => writeln!(output, "{message}"),
        }
    }
}

/// The value of a header, if it has this name.
fn value<'a>(header: &'a [u8], name: &str) -> Option<&'a str> {
    let (own, rest) = header.split_at_checked(name.len())?;
    let value = rest
        .strip_prefix(b":")
        .filter(|_| own.eq_ignore_ascii_case(name.as_bytes()))?;
    Some(str::from_utf8(value).unwrap_or_default().trim())
}

/// The next line, or `None` for one that is too long and has been skipped.
fn read_line(input: &mut impl BufRead, max_bytes: usize) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    if input
        .take(max_bytes as u64 + 1)
        .read_until(b'\n', &mut line)?
        == 0
    {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    if line.len() <= max_bytes || line.ends_with(b"\n") {
        return Ok(Some(line));
    }
    drop(line);
    input.skip_until(b'\n').map(|_| None)
}
