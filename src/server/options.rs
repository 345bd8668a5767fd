//! The flags of `egbd serve`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, value_parser};

/// The flags of `egbd serve`.
#[derive(Args, Debug)]
#[command(group = ArgGroup::new("transport").required(true))]
pub struct ServeOptions {
    /// Serve one client on standard input and output, one message a line or each after a Content-Length header
    #[arg(long, group = "transport")]
    pub(super) stdio: bool,
    /// Serve HTTP POST and WebSocket. A port alone is on 127.0.0.1, and port 0 is any free one
    #[arg(long, group = "transport", value_name = "[ADDRESS:]PORT")]
    pub(super) listen: Option<String>,
    /// Demand the bearer token in this file, or else that in $EGBD_TOKEN. Any address but loopback needs one
    #[arg(long, value_name = "FILE", conflicts_with = "stdio")]
    pub(super) token_file: Option<PathBuf>,
    /// Threads for each request [default: the cores that this process may use]
    #[arg(long, value_name = "N")]
    pub(super) threads: Option<NonZeroUsize>,
    /// The longest that a request may run [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds, help_heading = "Ceilings")]
    pub(super) max_seconds: Option<Duration>,
    /// The memory of all requests together [default: 3/4 of what the machine or cgroup allows]
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..), help_heading = "Ceilings")]
    pub(super) max_memory_mib: Option<u32>,
    /// The longest message
    #[arg(long, value_name = "MIB", default_value_t = 64, value_parser = value_parser!(u32).range(1..=2047), help_heading = "Ceilings")]
    pub(super) max_message_mib: u32,
    /// The most requests that run at one time
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u16).range(1..), help_heading = "Ceilings")]
    pub(super) max_running: u16,
    /// The most requests that wait to run
    #[arg(
        long,
        value_name = "N",
        default_value_t = 32768,
        help_heading = "Ceilings"
    )]
    pub(super) max_waiting: u32,
}

/// The value of a flag that is a time.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    // Any clock can add so many seconds, which are 30,000 years.
    let seconds = text
        .parse()
        .map(|seconds: f64| seconds.clamp(f64::MIN, 1e12));
    let time = seconds
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds")
}

fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    seconds(text)
        .ok()
        .filter(|time| !time.is_zero())
        .ok_or("expected a positive number")
}
