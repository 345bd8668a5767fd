//! A real Slurm of one node: its own slurmctld and slurmd, on free loopback ports in a scratch folder.

use std::fs;
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::wait_until;

/// Its jobs are cancelled and its daemons stopped when it is dropped.
pub struct Cluster {
    folder: TempDir,
    daemons: Vec<Child>,
}

impl Cluster {
    pub fn start() -> Self {
        let mut cluster = Self {
            folder: TempDir::new().unwrap(),
            daemons: Vec::new(),
        };
        fs::write(cluster.configuration(), cluster.settings()).unwrap();
        for (daemon, flags) in [
            ("slurmctld", &["-D"][..]),
            ("slurmd", &["-D", "-N", "localhost"]),
        ] {
            let mut command = cluster.join(Command::new(daemon));
            command
                .args(flags)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            let started = command.spawn();
            cluster
                .daemons
                .push(started.unwrap_or_else(|error| panic!("{daemon}: {error}")));
        }
        wait_until("the node is idle", || {
            for daemon in &mut cluster.daemons {
                assert!(
                    daemon.try_wait().unwrap().is_none(),
                    "a Slurm daemon has exited"
                );
            }
            cluster.ask("sinfo", &["--noheader", "--format=%t"]).trim() == "idle"
        });
        cluster
    }

    /// Points a command at this cluster, and at no other that the tests may be running in.
    pub fn join(&self, mut command: Command) -> Command {
        for (name, _) in std::env::vars_os() {
            let text = name.to_string_lossy();
            if ["SLURM_", "SBATCH_", "SQUEUE_"]
                .iter()
                .any(|prefix| text.starts_with(prefix))
            {
                command.env_remove(&name);
            }
        }
        command.env("SLURM_CONF", self.configuration());
        command
    }

    /// What one of Slurm's commands prints.
    pub fn ask(&self, program: &str, arguments: &[&str]) -> String {
        let output = self.join(Command::new(program)).args(arguments).output();
        String::from_utf8_lossy(&output.unwrap().stdout).into_owned()
    }

    pub fn wait_for_an_empty_queue(&self) {
        wait_until("the queue is empty", || self.jobs().is_empty());
    }

    /// The ids of the jobs that have not ended.
    fn jobs(&self) -> Vec<String> {
        let ids = self.ask("squeue", &["--noheader", "--format=%F"]);
        ids.lines().map(str::to_owned).collect()
    }

    fn configuration(&self) -> PathBuf {
        self.folder.path().join("slurm.conf")
    }

    /// Nothing is authenticated, so nothing may listen beyond loopback.
    fn settings(&self) -> String {
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller, node] = listeners.map(|listener| listener.local_addr().unwrap().port());
        let (folder, user) = (self.folder.path().display(), user());
        format!(
            "ClusterName=egbd\n\
             SlurmctldHost=localhost(127.0.0.1)\n\
             SlurmctldPort={controller}\n\
             SlurmdPort={node}\n\
             CommunicationParameters=NoCtldInAddrAny,NoInAddrAny\n\
             AuthType=auth/none\n\
             CredType=cred/none\n\
             SlurmUser={user}\n\
             SlurmdUser={user}\n\
             ProctrackType=proctrack/linuxproc\n\
             TaskPlugin=task/none\n\
             MpiDefault=none\n\
             MailProg=/bin/true\n\
             SlurmdParameters=config_overrides\n\
             SelectType=select/cons_tres\n\
             SelectTypeParameters=CR_CPU\n\
             SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1\n\
             ReturnToService=2\n\
             StateSaveLocation={folder}\n\
             SlurmdSpoolDir={folder}/spool\n\
             SlurmctldPidFile={folder}/slurmctld.pid\n\
             SlurmdPidFile={folder}/slurmd.pid\n\
             SlurmctldLogFile={folder}/slurmctld.log\n\
             SlurmdLogFile={folder}/slurmd.log\n\
             NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=1000 State=UNKNOWN\n\
             PartitionName=main Nodes=localhost Default=YES State=UP\n"
        )
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if std::thread::panicking() {
            for log in ["slurmctld.log", "slurmd.log"] {
                let text = fs::read_to_string(self.folder.path().join(log));
                eprintln!("{log}:\n{}", text.unwrap_or_default());
            }
        }
        if self.daemons.len() == 2 {
            for job in self.jobs() {
                self.ask("scancel", &["--full", "--signal=KILL", &job]);
            }
        }
        for daemon in &mut self.daemons {
            _ = daemon.kill();
            _ = daemon.wait();
        }
    }
}

fn user() -> String {
    let output = Command::new("id").arg("-un").output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}
