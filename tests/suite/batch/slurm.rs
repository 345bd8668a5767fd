//! `egbd submit` under a real Slurm.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;

use super::cluster::Cluster;
use super::{Case, Ran, Scratch, wait_until};
use crate::support::WATCHDOG;

const IN_FOUR: &str = "egbd submit --json --checkpoint \"it's 100% saved\" --shards 4 --shard-from 0 --threads 1 --wait job.json";

fn run(cluster: &Cluster, scratch: &Scratch, line: &str) -> Ran {
    let line = format!("perl -e '{WATCHDOG}' 600 {line}");
    cluster
        .join(scratch.command(&line))
        .output()
        .unwrap()
        .into()
}

fn steps_at_work(scratch: &Scratch) -> usize {
    let logs = scratch.run("grep -l 'pairs left' saved/logs/*");
    logs.stdout.lines().count()
}

#[test]
#[ignore = "needs Slurm"]
fn two_factor_in_four_shards_gives_the_bytes_of_a_local_run() {
    let (cluster, (scratch, case)) = (Cluster::start(), Scratch::with_job("cases/two-factor"));
    let local = scratch.run("egbd run --json job.json");
    assert_eq!(run(&cluster, &scratch, IN_FOUR).succeeds(), local.stdout);
    assert_eq!(local.basis(), case.basis);
    let logs = scratch.run("cat */logs/step-*").succeeds();
    let rounds = logs.matches("submitted 4 shards").count();
    assert!(rounds > 4, "{logs}");
    assert_eq!(
        scratch.run("ls */logs/shard-*").succeeds().lines().count(),
        4 * rounds
    );
}

#[test]
#[ignore = "needs Slurm"]
fn a_killed_shard_is_run_again() {
    let (cluster, (scratch, _)) = (Cluster::start(), Scratch::with_job("cases/two-factor"));
    // A shard is over in milliseconds. So that the kill is sure to come first, Slurm holds one up.
    let prolog = "#!/bin/sh\n[ \"$SLURM_ARRAY_TASK_ID\" = 2 ] && mv armed sprung && sleep 600\nexec \"$@\"\n";
    scratch.write("hold", prolog);
    let sbatch = scratch.run("command -v sbatch").succeeds();
    let wrapper = format!(
        "#!/bin/bash\nexec {} \"${{@/#--wrap=exec /--wrap=exec ./hold }}\"\n",
        sbatch.trim()
    );
    scratch.write("bin/sbatch", wrapper);
    for script in ["hold", "bin/sbatch"] {
        std::fs::set_permissions(scratch.path(script), Permissions::from_mode(0o755)).unwrap();
    }
    let submit = format!("env PATH=\"$PWD/bin:$PATH\" {IN_FOUR}");
    let printed = std::thread::scope(|scope| {
        let submitted = scope.spawn(|| run(&cluster, &scratch, &submit));
        wait_until("three rounds are shared out", || {
            scratch
                .run("cat */logs/step-*")
                .stdout
                .matches("4 shards")
                .count()
                >= 3
        });
        scratch.write("armed", "");
        wait_until("a shard is held up", || scratch.path("sprung").exists());
        let running = cluster.ask(
            "squeue",
            &["--noheader", "--array", "--name=egbd-shard", "--format=%i"],
        );
        let held = running.lines().find(|id| id.ends_with("_2")).unwrap();
        cluster.ask("scancel", &["--full", "--signal=KILL", held]);
        submitted.join().unwrap().succeeds()
    });
    assert_eq!(printed, scratch.run("egbd run --json job.json").succeeds());
    assert_eq!(
        scratch
            .run("cat */logs/step-*")
            .succeeds()
            .matches("submitted 1 shard ")
            .count(),
        1
    );
}

#[test]
#[ignore = "needs Slurm"]
fn independent_requests_are_an_array_and_small_rounds_run_in_place() {
    let (cluster, scratch) = (Cluster::start(), Scratch::new());
    let [first, second] =
        ["cases/one-factor", "cases/katsura-4"].map(|name| Case::named(name).job());
    scratch.write(
        "job.json",
        [&first, &*first.replace("x_0", "z_0"), &second].concat(),
    );
    let submit = |flags: &str| {
        run(
            &cluster,
            &scratch,
            &format!("egbd submit --json --checkpoint saved --shards 4 job.json {flags}"),
        )
    };

    submit("-- --partition=absent").fails(2, "partition");
    submit("--width 3 -- --hold --comment=mine").fails(0, "3 of 3 requests under way");
    assert!(
        !submit("--width 3")
            .fails(0, "under way")
            .stderr
            .contains("submitted")
    );
    let queue = cluster.ask("squeue", &["--noheader", "--array", "--format=%K %k"]);
    assert_eq!(queue, "1 mine\n2 mine\n3 mine\n");
    cluster.ask("scontrol", &["release", "name=egbd-step"]);
    cluster.wait_for_an_empty_queue();
    assert!(
        scratch
            .run("egbd status saved")
            .succeeds()
            .contains("unfinished")
    );

    assert_eq!(
        submit("--wait").fails(2, "").stdout,
        scratch.run("egbd run --json job.json").stdout
    );
    assert_eq!(scratch.run("find saved -name 'shard-*'").succeeds(), "");
    scratch.write("job.json", second);
    submit("").fails(2, "another job");
}

#[test]
#[ignore = "needs Slurm"]
fn a_step_goes_on_after_its_time_limit_but_not_after_scancel() {
    let (cluster, scratch) = (Cluster::start(), Scratch::new());
    scratch.write_endless_job();
    run(
        &cluster,
        &scratch,
        "egbd submit --checkpoint saved --threads 1 job.json -- --time=10",
    )
    .succeeds();
    wait_until("the first step works", || steps_at_work(&scratch) == 1);

    // It is stopped, to spare the processor until Slurm next looks at the clock.
    let first = scratch.read("saved/job");
    cluster.ask("scancel", &["--batch", "--signal=STOP", &first]);
    cluster.ask(
        "scontrol",
        &["update", &format!("JobId={first}"), "EndTime=now+1"],
    );
    wait_until("a second step works", || steps_at_work(&scratch) == 2);

    let state = scratch.read("saved/state");
    cluster.ask("scancel", &[&scratch.read("saved/job")]);
    cluster.wait_for_an_empty_queue();
    assert_ne!(scratch.read("saved/state"), state);
    assert_eq!(scratch.run("ls saved/logs").succeeds().lines().count(), 2);
}

#[test]
#[ignore = "needs Slurm"]
fn the_users_options_and_variables_neither_hide_a_chain_nor_hold_it_up() {
    let (cluster, (scratch, case)) = (Cluster::start(), Scratch::with_job("cases/one-factor"));
    let submit = |flags: &str| {
        let line = "env SQUEUE_STATES=RUNNING egbd submit --json --checkpoint saved --shard-from 0 job.json";
        run(&cluster, &scratch, &format!("{line} {flags}"))
    };
    submit("--shards 2000").fails(2, "MaxArraySize is 1001");
    for _ in 0..2 {
        submit("--shards 2 -- --quiet --hold --begin=now+1hour").fails(0, "under way");
    }
    let first = scratch.read("saved/job");
    let queue = cluster.ask("squeue", &["--noheader", "--array", "--format=%i"]);
    assert_eq!(queue.trim(), first);

    cluster.ask(
        "scontrol",
        &["update", &format!("JobId={first}"), "StartTime=now"],
    );
    cluster.ask("scontrol", &["release", &first]);
    assert_eq!(submit("--wait").basis(), case.basis);
}

#[test]
#[ignore = "needs Slurm"]
fn a_step_keeps_to_its_core_outlasts_a_twin_and_a_new_install_and_hands_on_at_an_early_signal() {
    let (cluster, scratch) = (Cluster::start(), Scratch::new());
    scratch.write_endless_job();
    scratch.run("cp \"$(command -v egbd)\" egbd").succeeds();
    let line = "./egbd submit --checkpoint \"$PWD/saved\" job.json -- --cpus-per-task=1 --time=3 --signal=B:TERM@130";
    run(&cluster, &scratch, line).succeeds();
    wait_until("the first step works", || steps_at_work(&scratch) == 1);
    let threads = scratch.run("ls /proc/$(pgrep -n -f \"egbd step $PWD/\"[s]aved)/task");
    assert_eq!(
        threads.succeeds().lines().count(),
        2,
        "one waits, and one computes"
    );

    run(
        &cluster,
        &scratch,
        "sbatch --wait --wrap='./egbd step saved'",
    )
    .succeeds();
    assert!(!scratch.path("saved/result.json").exists());
    scratch.run("cp egbd new; mv new egbd").succeeds();

    // Slurm itself would send it within the next minute.
    cluster.ask(
        "scancel",
        &["--batch", "--signal=TERM", &scratch.read("saved/job")],
    );
    wait_until("a second step works", || steps_at_work(&scratch) == 2);
    cluster.ask("scancel", &["--name=egbd-step"]);
    cluster.wait_for_an_empty_queue();
}

#[test]
#[ignore = "needs Slurm"]
fn a_step_keeps_to_its_share_of_memory() {
    let (cluster, scratch) = (Cluster::start(), Scratch::new());
    scratch.write_endless_job();
    let line = "egbd submit --checkpoint saved --wait job.json -- --mem=16";
    run(&cluster, &scratch, line).fails(3, "12 MiB");
}

#[test]
#[ignore = "needs Slurm"]
fn a_requeued_step_finds_its_chain_gone_on() {
    let (cluster, (scratch, case)) = (Cluster::start(), Scratch::with_job("cases/one-factor"));
    let line = "egbd submit --json --checkpoint saved --shards 2 --shard-from 0 job.json";
    run(&cluster, &scratch, &format!("{line} -- --hold")).succeeds();
    let first = scratch.read("saved/job");
    cluster.ask("scontrol", &["release", &first]);
    wait_until("the first step has handed on", || {
        scratch.read("saved/job") != first
    });
    wait_until("it has run again", || {
        cluster.ask("scontrol", &["requeue", &first]);
        cluster.ask(
            "scontrol",
            &["update", &format!("JobId={first}"), "StartTime=now"],
        );
        std::thread::sleep(std::time::Duration::from_secs(3));
        scratch
            .run("grep -q 'has taken this request on' saved/logs/step-*")
            .status
            == 0
    });
    assert_eq!(
        run(&cluster, &scratch, &format!("{line} --wait")).basis(),
        case.basis
    );
    cluster.wait_for_an_empty_queue();
}
