//! A scratch folder in which to type commands.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::Case;
use crate::support::{EGBD, project};

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With a case in `job.json`.
    pub(super) fn with_job(name: &str) -> (Self, Case) {
        let (scratch, case) = (Self::new(), Case::named(name));
        scratch.write("job.json", case.job());
        (scratch, case)
    }

    /// Puts a request that lasts longer than any test in `job.json`.
    pub fn write_endless_job(&self) {
        let endless = project("examples/frontier/monomial-321-ordered.json");
        fs::copy(endless, self.path("job.json")).unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// A line for the shell, in which `egbd` is the binary under test.
    pub fn command(&self, line: &str) -> Command {
        let binaries = Path::new(EGBD).parent().unwrap().display();
        let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command
            .args(["-c", line])
            .current_dir(&self.0)
            .env("PATH", path);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.command(line).output().unwrap().into()
    }

    pub fn start(&self, line: &str) -> Started {
        Started(Some(self.command(&format!("exec {line}")).spawn().unwrap()))
    }
}

/// A process, killed when it is dropped.
pub struct Started(Option<Child>);

impl Started {
    pub fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    pub fn is_running(&mut self) -> bool {
        self.0.as_mut().unwrap().try_wait().unwrap().is_none()
    }

    pub fn wait(mut self) -> Ran {
        self.0.take().unwrap().wait_with_output().unwrap().into()
    }
}

impl Drop for Started {
    fn drop(&mut self) {
        if let Some(process) = &mut self.0 {
            _ = process.kill();
            _ = process.wait();
        }
    }
}

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    /// The exit status, or minus the signal that killed it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let status = output.status;
        Self {
            status: status.code().unwrap_or_else(|| -status.signal().unwrap()),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ran {
    /// The output of a command that must succeed.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, 0, "{self:#?}");
        self.stdout
    }

    /// Requires this exit status, and these words on standard error.
    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && self.stderr.contains(words),
            "expected {status} and {words:?}: {self:#?}"
        );
        self
    }

    /// What `--json` printed.
    pub fn replies(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The basis that `--json` printed.
    #[track_caller]
    pub fn basis(self) -> Value {
        serde_json::from_str::<Value>(&self.succeeds()).unwrap()["result"]["basis"].take()
    }
}
