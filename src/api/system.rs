//! What egbd asks the operating system about memory and cores. The `unsafe` of this layer is all here.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;

/// The memory that this process may use: the least of the machine's, its cgroup's, its `ulimit`
/// and its Slurm job's.
pub fn memory_bytes() -> Option<usize> {
    // SAFETY: `sysconf` takes no pointer, and answers -1 to what it does not know.
    let [pages, size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    let machine = usize::try_from(pages).ok().zip(usize::try_from(size).ok());
    let ulimits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: 0,
        };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
        unsafe { libc::getrlimit(resource, &mut limit) };
        // These count addresses, of which stacks, arenas and growing lists take many more than they fill.
        usize::try_from(limit.rlim_cur / 3).ok()
    });
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let cgroup = cgroup_bytes(&groups, Path::new("/sys/fs/cgroup"));
    let machine = machine.map(|(pages, size)| pages.saturating_mul(size));
    [machine, cgroup, job_bytes()]
        .into_iter()
        .chain(ulimits)
        .flatten()
        .min()
}

/// The cores that this process may use.
pub fn cores() -> usize {
    let machine = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    job_cores().map_or(machine, |own| own.min(machine))
}

/// By default Slurm confines neither cores nor memory, and only says what a job's share is.
fn job_share(variable: &str) -> Option<usize> {
    std::env::var(variable)
        .ok()?
        .parse()
        .ok()
        .filter(|&share| share > 0)
}

fn job_cores() -> Option<usize> {
    ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]
        .into_iter()
        .filter_map(job_share)
        .min()
}

fn job_bytes() -> Option<usize> {
    let by_cores = || job_share("SLURM_MEM_PER_CPU")?.checked_mul(job_cores().unwrap_or(1));
    job_share("SLURM_MEM_PER_NODE")
        .or_else(by_cores)?
        .checked_mul(1 << 20)
}

/// The lowest limit on the listed cgroups, of either version, and on those above them.
fn cgroup_bytes(groups: &str, root: &Path) -> Option<usize> {
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit = |group| {
            fs::read_to_string(mount.join(group).join(file))
                .ok()?
                .trim()
                .parse()
                .ok()
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(limit)
            .min()
    });
    limits.min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_limit_on_the_way_to_the_root_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/step/task/memory.max", "max\n"),
            ("job/step/memory.max", "9000\n"),
            ("job/memory.max", "5000\n"),
            ("other/memory.max", "1\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let file = root.path().join(file);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, limit).unwrap();
        }
        let bytes = |groups| cgroup_bytes(groups, root.path());
        assert_eq!(bytes("0::/job/step/task\n"), Some(5000));
        assert_eq!(
            bytes("5:cpu:/other\n4:memory:/outside/the/container\n"),
            Some(7000)
        );
        assert_eq!(bytes("0::/\n"), None);
    }
}
