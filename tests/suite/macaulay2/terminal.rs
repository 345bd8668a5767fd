//! Ctrl-C, `alarm` and `gbTrace` on a real terminal.

use std::fs;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use tempfile::TempDir;

use super::{DAEMONS, endless_ideal, eventually, load_package, process_status, succeed};
use crate::support::EGBD;

/// Macaulay2 in a tmux server of its own, with `F` set to an ideal whose basis is out of reach.
struct Terminal {
    home: TempDir,
    answers: usize,
}

impl Terminal {
    fn open() -> Self {
        let home = tempfile::tempdir().unwrap();
        let setup = format!("{}\n{DAEMONS}\n{}", load_package(), endless_ideal());
        fs::write(home.path().join("setup.m2"), setup).unwrap();
        let terminal = Self { home, answers: 0 };
        terminal.tmux(&[
            "new-session",
            "-d",
            "-x",
            "200",
            "-y",
            "500",
            "exec M2 -q setup.m2",
        ]);
        terminal.await_screen("the first prompt", |screen| screen.contains("i1 :"));
        terminal
    }

    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command
            .args(["-f", "/dev/null", "-S"])
            .arg(self.home.path().join("socket"));
        command
            .current_dir(&self.home)
            .env("HOME", self.home.path())
            .env("EGBD", EGBD);
        command
    }

    fn tmux(&self, arguments: &[&str]) -> String {
        succeed(self.command().args(arguments))
    }

    fn await_screen(&self, what: &str, shows: impl Fn(&str) -> bool) -> String {
        let mut screen = String::new();
        eventually(what, || {
            screen = self.tmux(&["capture-pane", "-p", "-J"]);
            shows(&screen)
        });
        screen
    }

    fn await_prompt_after(&self, message: &str) {
        self.await_screen(message, |screen| {
            let after = screen.split_once(message).map(|(_, after)| after);
            after.is_some_and(|after| after.trim_end().ends_with(" :"))
        });
    }

    fn enter(&self, line: &str) {
        self.tmux(&["send-keys", "-l", line]);
        self.tmux(&["send-keys", "Enter"]);
    }

    fn evaluate(&mut self, expression: &str) -> String {
        self.answers += 1;
        let number = self.answers;
        self.enter(&format!(
            "print(\"answer \" | \"{number} is \" | toString({expression}))"
        ));
        let label = format!("answer {number} is ");
        self.await_prompt_after(&label);
        let screen = self.tmux(&["capture-pane", "-p", "-J"]);
        let answer = screen.split_once(&label).unwrap().1.lines().next().unwrap();
        answer.trim().to_owned()
    }

    /// The daemon's work stops with no further call, and the next call is right.
    fn expect_recovery(&mut self, daemon: &str) {
        let cpu_time = || process_status(daemon);
        eventually("the daemon is idle", || {
            let before = cpu_time();
            // Linux shows whole seconds.
            sleep(Duration::from_secs(3));
            cpu_time() == before
        });
        assert_eq!(self.evaluate("egb {y_(1,1) + y_(0,0)}"), "{y_(0,0)}");
        assert_eq!(self.evaluate("#daemons()"), "1");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.command().arg("kill-server").output();
    }
}

#[test]
#[ignore = "needs Macaulay2 and tmux"]
fn ctrl_c_stops_the_work_and_keeps_the_checkpoint() {
    let mut terminal = Terminal::open();
    let daemon = terminal.evaluate("first daemons()");
    terminal.enter("gbTrace = 1; egb(F, Checkpoint => \"saved\")");
    terminal.await_screen("progress", |screen| {
        screen.matches("pairs left").count() > screen.matches(": 0 elements").count()
    });
    terminal.tmux(&["send-keys", "C-c"]);
    terminal.await_prompt_after("interrupted");
    terminal.expect_recovery(&daemon);

    // The limit sets all work aside, so whatever this run holds comes from the checkpoint.
    let resumed = "try egb(F, Checkpoint => \"saved\", DegreeLimit => 1) else #egbPartial() > 0";
    assert_eq!(terminal.evaluate(resumed), "true");
}

#[test]
#[ignore = "needs Macaulay2 and tmux"]
fn an_alarm_stops_the_work() {
    let mut terminal = Terminal::open();
    let daemon = terminal.evaluate("first daemons()");
    terminal.enter("alarm 1; egb F");
    terminal.await_prompt_after("alarm occurred");
    terminal.expect_recovery(&daemon);

    let daemon = terminal.evaluate("first daemons()");
    assert_eq!(
        terminal.evaluate("try (alarm 1; egb F) else \"caught\""),
        "caught"
    );
    terminal.expect_recovery(&daemon);
}
