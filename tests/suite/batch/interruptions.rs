//! Signals, and the progress that a long run shows.

use std::time::Duration;

use super::scratch::Started;
use super::{Scratch, signal, wait_until};

/// A run that lasts longer than any test, once it has saved its first state.
fn endless(scratch: &Scratch) -> (Started, String) {
    scratch.write_endless_job();
    let run =
        scratch.start("egbd run --threads 1 --checkpoint saved --save-every 1000 job.json 2> log");
    wait_until("the first state is saved", || {
        !scratch.read("saved/state").is_empty()
    });
    (run, scratch.read("saved/state"))
}

#[test]
fn sigint_and_sigterm_save_and_stop() {
    for number in [libc::SIGINT, libc::SIGTERM] {
        let scratch = Scratch::new();
        let (run, first) = endless(&scratch);
        wait_until("progress is logged", || {
            scratch.read("log").contains("pairs left\n")
        });
        signal(run.id(), number);
        assert_eq!(run.wait().fails(128 + number, "").stdout, "");
        assert_ne!(scratch.read("saved/state"), first);
        assert!(
            scratch
                .run("egbd status saved")
                .succeeds()
                .contains("unfinished")
        );
        let log = scratch.read("log");
        assert!(
            log.contains("the same command resumes") && !log.contains(['\r', '\x1b']),
            "{log}"
        );
    }
}

#[test]
fn sigusr1_saves_and_goes_on() {
    let scratch = Scratch::new();
    let (mut run, first) = endless(&scratch);
    signal(run.id(), libc::SIGUSR1);
    wait_until("it saves again", || {
        scratch.read("saved/state.previous") == first
    });
    scratch
        .run("egbd run --checkpoint saved job.json")
        .fails(2, "another run is writing");
    assert!(run.is_running());
}

#[test]
fn twenty_sigkills_at_random_moments_lose_nothing() {
    const RUN: &str = "egbd run --json --checkpoint saved --save-every 0 job.json";
    let (scratch, case) = Scratch::with_job("hard/monomial-41-ordered");
    let mut random = fastrand::Rng::with_seed(9);
    let (mut kills, mut states) = (0, std::collections::HashSet::new());
    while kills < 20 {
        let before = scratch.read("saved/state");
        let mut run = scratch.start(&format!("{RUN} --threads {}", random.usize(1..4)));
        // Most runs get past a save, so that the kills spread over the computation on any machine.
        let saves_first = random.usize(..4) > 0;
        wait_until("it saves", || {
            !saves_first || !run.is_running() || scratch.read("saved/state") != before
        });
        std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
        if run.is_running() {
            signal(run.id(), libc::SIGKILL);
        }
        let ran = run.wait();
        if ran.status == -libc::SIGKILL {
            kills += 1;
            states.insert(scratch.read("saved/state"));
        } else {
            assert_eq!(ran.basis(), case.basis);
            scratch.run("rm -r saved").succeeds();
        }
    }
    assert!(
        states.len() > 3,
        "the kills left only {} states",
        states.len()
    );
    assert_eq!(scratch.run(RUN).basis(), case.basis);
}

#[test]
#[ignore = "needs tmux"]
fn a_terminal_shows_one_live_line() {
    let scratch = Scratch::new();
    scratch.write_endless_job();
    let tmux = |words: &str| {
        scratch
            .run(&format!("tmux -f /dev/null -S socket {words}"))
            .succeeds()
    };
    tmux("new-session -d -x 100 'egbd run --threads 1 --seconds 60 job.json'");
    let mut screen = String::new();
    wait_until("the clock has moved", || {
        screen = tmux("capture-pane -p");
        screen.contains("pairs left") && !screen.contains("00:00:00")
    });
    tmux("kill-server");
    assert_eq!(screen.trim().lines().count(), 1, "{screen}");
}
