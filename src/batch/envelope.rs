//! The frame of every stored file: a line with its kind, format version, length and CRC-32, then JSON.
//!
//! A checkpoint can be as large as the memory, so the JSON is never held whole.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::messages::fault;
use crate::api::Result;

const MAX_HEADER_BYTES: u64 = 256;
const BUFFER_BYTES: usize = 1 << 16;

/// A stored format.
pub(super) trait Stored: Serialize + DeserializeOwned {
    const KIND: &str;
    const VERSION: u32;
}

/// A file that adds up what passes through it.
struct Summed<T> {
    file: T,
    length: usize,
    checksum: crc32fast::Hasher,
}

impl<T> Summed<T> {
    fn new(file: T) -> Self {
        Self {
            file,
            length: 0,
            checksum: crc32fast::Hasher::new(),
        }
    }

    fn add(&mut self, bytes: &[u8]) -> usize {
        self.checksum.update(bytes);
        self.length += bytes.len();
        bytes.len()
    }

    /// The first line of a file with this body. It also tells one state of a run from another.
    fn header<S: Stored>(&self) -> String {
        let checksum = self.checksum.clone().finalize();
        format!(
            "egbd-{} {} {} {checksum:08x}",
            S::KIND,
            S::VERSION,
            self.length
        )
    }
}

impl<T: Read> Read for Summed<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file
            .read(buffer)
            .map(|count| self.add(&buffer[..count]))
    }
}

impl<T: Write> Write for Summed<T> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        self.file
            .write(buffer)
            .map(|count| self.add(&buffer[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A file that cannot be read further once a check fails.
struct Watched<'a>(BufReader<File>, Check<'a>);

pub(super) type Check<'a> = &'a dyn Fn() -> Result<()>;

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1().map_err(|_| ErrorKind::Other)?;
        self.0.read(buffer)
    }
}

/// The contents and the header of a file; `None` if there is no such file.
pub(super) fn read<T: Stored>(path: &Path) -> Result<Option<(T, String)>> {
    read_watched(path, &|| Ok(()))
}

/// The same for a long file. Once `check` has failed, it must keep failing.
pub(super) fn read_watched<T: Stored>(path: &Path, check: Check) -> Result<Option<(T, String)>> {
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        file => BufReader::new(file.map_err(|error| fault(path, error))?),
    };
    let mut first = Vec::new();
    let line = (&mut file)
        .take(MAX_HEADER_BYTES)
        .read_until(b'\n', &mut first);
    line.map_err(|error| fault(path, error))?;
    let first = String::from_utf8_lossy(first.strip_suffix(b"\n").unwrap_or(&first));
    let version = first
        .strip_prefix(&format!("egbd-{} ", T::KIND))
        .and_then(|rest| rest.split(' ').next()?.parse::<u32>().ok())
        .ok_or_else(|| fault(path, format!("damaged, or not a {} of egbd", T::KIND)))?;
    if version > T::VERSION {
        let cause = format!(
            "written by a newer egbd, in format {version}; this one reads format {}",
            T::VERSION
        );
        return Err(fault(path, cause));
    }
    let mut body = Summed::new(Watched(file, check));
    let contents = serde_json::from_reader(BufReader::with_capacity(BUFFER_BYTES, &mut body));
    let rest = io::copy(&mut body, &mut io::sink());
    check()?;
    rest.map_err(|error| fault(path, error))?;
    match contents {
        _ if first != body.header::<T>() => {
            Err(fault(path, "damaged: its length or checksum is wrong"))
        }
        Ok(contents) => Ok(Some((contents, first.into()))),
        Err(error) => Err(fault(path, format!("damaged: {error}"))),
    }
}

/// Writes a file and returns its header. What was there moves to `keep`, if that is given.
pub(super) fn write<T: Stored>(path: &Path, contents: &T, keep: Option<&Path>) -> Result<String> {
    let mut header = String::new();
    write_whole(path, keep, |file| {
        // The header comes first and is known last, so the body waits in a file with no name.
        let name = draft(path, ".body", keep.is_some());
        let spool = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(true)
            .open(&name)?;
        fs::remove_file(name)?;
        let mut body = BufWriter::with_capacity(BUFFER_BYTES, Summed::new(spool));
        serde_json::to_writer(&mut body, contents)?;
        body.write_all(b"\n")?;
        let mut body = body.into_inner()?;
        header = body.header::<T>();
        writeln!(file, "{header}")?;
        body.file.rewind()?;
        io::copy(&mut body.file, file).map(drop)
    })?;
    Ok(header)
}

/// A name beside `path`. The holder of the lock can write over its own leftovers. Other writers may run
/// twice at once, even on two machines.
fn draft(path: &Path, ending: &str, is_locked: bool) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    if !is_locked {
        name.push(format!("-{:016x}", random_number()));
    }
    name.into()
}

pub(super) fn random_number() -> u64 {
    RandomState::new().hash_one(())
}

/// Writes a file so that it is either all there, on the disk, or untouched. Only the holder of the lock
/// may `keep` what was there.
pub(super) fn write_whole(
    path: &Path,
    keep: Option<&Path>,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<()> {
    let draft = draft(path, ".draft", keep.is_some());
    let attempt = || -> io::Result<()> {
        let mut file = File::create(&draft)?;
        fill(&mut file)?;
        sync(&file)?;
        if let Some(keep) = keep.filter(|_| path.exists()) {
            fs::rename(path, keep)?;
        }
        fs::rename(&draft, path)?;
        sync(&File::open(path.parent().unwrap_or(Path::new(".")))?)
    };
    attempt().map_err(|error| {
        _ = fs::remove_file(&draft);
        fault(path, format!("cannot be written: {error}"))
    })
}

/// Sends a file to the disk as far as its file system can. On macOS `sync_all` asks the drive itself,
/// which a network share refuses, and some file systems cannot sync a directory at all.
fn sync(file: &File) -> io::Result<()> {
    let is_refusal = |error: &io::Error| {
        let refusals = [
            libc::EINVAL,
            libc::ENOTSUP,
            libc::EOPNOTSUPP,
            libc::ENOTTY,
            libc::ENOSYS,
        ];
        error
            .raw_os_error()
            .is_some_and(|code| refusals.contains(&code))
    };
    match file.sync_all() {
        Err(error) if is_refusal(&error) => {}
        synced => return synced,
    }
    // SAFETY: `fsync` takes a descriptor, which `file` keeps open, and touches no memory.
    let failure = (unsafe { libc::fsync(file.as_raw_fd()) } != 0).then(io::Error::last_os_error);
    failure
        .filter(|error| !is_refusal(error))
        .map_or(Ok(()), Err)
}

/// Makes this machine look at a directory afresh. NFS may else remember for a minute that a file was absent.
pub(super) fn refresh(directory: &Path) {
    _ = fs::read_dir(directory).map(|mut entries| entries.next());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_synced_is_no_failure() {
        let pipe = File::from(std::os::fd::OwnedFd::from(io::pipe().unwrap().1));
        assert!(pipe.sync_all().is_err());
        assert!(sync(&pipe).is_ok());
    }
}
