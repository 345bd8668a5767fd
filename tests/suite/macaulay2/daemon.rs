//! The package finds the daemon, keeps exactly one alive, and explains what goes wrong.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use serde_json::json;

use super::{DAEMONS, endless_ideal, eventually, process_status, run, script, succeed, text};
use crate::support::{Daemon, EGBD, project};

const SMALL: &str = "R = buildERing({symbol w}, {1}, QQ, 2); assert(egb {w_0 + w_1} == {w_0});";

/// A shell command that waits for the first report of progress in the file `log`.
const AT_WORK: &str = "for i in $(seq 1000); do grep -qs pairs log && break; sleep 0.1; done";

/// What a command prints. It must fail.
fn failure(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(!output.status.success(), "{}", text(&output));
    text(&output)
}

#[test]
#[ignore = "needs Macaulay2"]
fn one_daemon_starts_on_first_use_and_again_after_it_dies() {
    let printed = run(&format!(
        r#"{DAEMONS}
        assert(daemons() === {{}})
        R = buildERing({{symbol x}}, {{1}}, QQ, 2)
        (f, G, H) = (x_1, {{x_0 - 2}}, {{x_0 - 3}})
        assert(reduce(f, G) == 2)
        old = daemons()
        assert(reduce(f, G) == 2 and #old == 1 and daemons() === old)
        run("kill -9 " | first old)
        -- The new daemon has none of the old one's bases, and may give their ids to others.
        assert(reduce(f, H) == 3 and reduce(f, G) == 2)
        assert(#daemons() == 1 and daemons() =!= old)
        run("kill -9 " | first daemons())
        assert(reduce(f, G) == 2)

        {}
        run("({AT_WORK}; kill -9 " | first daemons() | ") &")
        assert(try (egb(F, OutFile => "log"); false) else true)
        {SMALL}
        -- Another child inherits the daemon's pipe, and must not keep it alive.
        other = openInOut "!exec cat"
        print first daemons()"#,
        endless_ideal(),
    ));
    let id = printed.lines().next().unwrap();
    assert!(
        id.parse::<u32>().is_ok() && process_status(id).is_none(),
        "{printed}"
    );
}

#[test]
#[ignore = "needs Macaulay2"]
fn a_killed_session_leaves_no_daemon_at_work() {
    let home = tempfile::tempdir().unwrap();
    let code = format!(
        r#"{DAEMONS} {}
        "id" << first daemons() << close
        run("({AT_WORK}; kill -9 " | toString processID() | ") &")
        egb(F, OutFile => "log")"#,
        endless_ideal(),
    );
    failure(&mut script(home.path(), &code));
    let id = fs::read_to_string(home.path().join("id")).unwrap();
    eventually("the daemon ends", || process_status(&id).is_none());
}

#[test]
#[ignore = "needs Macaulay2"]
fn the_daemons_error_is_macaulay2s() {
    let ring = json!({"symbols": ["x", "x"], "indices": [1, 1], "width": 2});
    let error = Daemon::start().error("buildERing", ring);
    let home = tempfile::tempdir().unwrap();
    let code = "buildERing({symbol x, symbol x}, {1, 1}, QQ, 2)";
    let printed = failure(&mut script(home.path(), code));
    let expected = format!("error: {}\n", error["message"].as_str().unwrap());
    assert!(printed.contains(&expected), "{printed}");
}

#[test]
#[ignore = "needs Macaulay2"]
fn the_program_is_found_in_each_place_and_missed_with_advice() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    // A copy of the package, with no target/release beside it, and a PATH with no egbd.
    succeed(Command::new("cp").arg("-r").arg(project("m2")).arg(home));
    let odd = home.join("it's (here)");
    fs::create_dir(&odd).unwrap();
    symlink(EGBD, odd.join("egbd")).unwrap();
    let path = std::env::var_os("PATH").unwrap();
    let bare: Vec<_> = std::env::split_paths(&path)
        .filter(|dir| !dir.join("egbd").exists())
        .collect();
    let session = |setup: &str, on_path: Option<&Path>| {
        let mut command = script(home, "");
        let code = format!(
            "{setup}\nneedsPackage(\"EquivariantGBServer\", FileName => \"m2/EquivariantGBServer.m2\")\n{SMALL}"
        );
        fs::write(home.join("script.m2"), code).unwrap();
        let dirs = bare.iter().map(AsRef::as_ref).chain(on_path);
        command
            .env_remove("EGBD")
            .env("PATH", std::env::join_paths::<_, &Path>(dirs).unwrap());
        command
    };

    let printed = failure(&mut session("", None));
    assert!(
        printed.contains("not found") && printed.contains("cargo install"),
        "{printed}"
    );
    let printed = failure(session("", Some(&odd)).env("EGBD", "nowhere"));
    assert!(printed.contains("EGBD is \"nowhere\""), "{printed}");

    succeed(&mut session("", Some(&odd)));
    succeed(&mut session(
        &format!("programPaths#\"egbd\" = {odd:?}"),
        None,
    ));
    fs::create_dir(home.join("target")).unwrap();
    fs::rename(&odd, home.join("target/release")).unwrap();
    succeed(&mut session("", None));
}

#[test]
#[ignore = "needs Macaulay2"]
fn a_mismatch_of_versions_is_explained() {
    let home = tempfile::tempdir().unwrap();
    let with_program = |body: &str| {
        let program = home.path().join("other");
        fs::write(&program, format!("#!/bin/sh\n{body}\n")).unwrap();
        fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
        let mut command = script(home.path(), SMALL);
        command.env("EGBD", program);
        command
    };
    let rewriting =
        |edit: &str| with_program(&format!("'{EGBD}' \"$@\" | perl -pe '$| = 1; {edit}'"));

    // The two that are released together agree.
    assert_eq!(run(SMALL), "");
    let printed = succeed(&mut rewriting(r#"s/"version":"[^"]*"/"version":"99.0.0"/"#));
    assert!(
        printed.contains("warning") && printed.contains("version 99.0.0"),
        "{printed}"
    );
    let printed = failure(&mut rewriting(r#"s/"protocol":1/"protocol":2/"#));
    assert!(
        printed.contains("protocol 2") && printed.contains("install-m2"),
        "{printed}"
    );
    let printed = failure(&mut with_program("echo hello"));
    assert!(
        printed.contains("does not answer as egbd does"),
        "{printed}"
    );
}
