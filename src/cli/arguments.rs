//! The commands and their flags.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use serde_json::{Map, Value, json};

use super::install::InstallM2;
use crate::rpc::ServeOptions;

/// Equivariant Gröbner bases: finite bases of ideals in infinitely many variables.
#[derive(Parser)]
#[command(
    name = "egbd",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  egbd egb --vars x:1,y:2 'y_(1,0)-x_0*x_1'
  egbd reduce --vars x:1 --by 'x_1-x_0' 'x_7^2-x_3*x_0'
  egbd run --checkpoint saved examples/two-factor.json

Exit status: 0 for results only, 2 for bad input, 3 for a limit, 128 plus the number of a signal."
)]
pub enum Command {
    /// Compute the reduced basis of the ideal that the shifts of some polynomials generate
    #[command(after_help = "\
Examples:
  egbd egb --vars x:1,y:2 'y_(1,0)-x_0*x_1'
  egbd egb --vars x:1 --symmetrize --field ZZ/32003 --file generators.txt --format latex")]
    Egb {
        /// The generators, in Macaulay2's syntax
        #[arg(required_unless_present = "file")]
        generators: Vec<String>,
        /// Read generators from a file, one a line or as a Macaulay2 list; - is standard input
        #[arg(long)]
        file: Vec<PathBuf>,
        /// Close the ideal under all permutations of the indices, not only under shifts
        #[arg(long)]
        symmetrize: bool,
        /// Buchberger, Incremental or Signature
        #[arg(long, default_value = "Buchberger")]
        algorithm: String,
        /// For homogeneous generators: give the part of the basis up to this degree, as a result
        #[arg(long, value_name = "DEGREE")]
        through_degree: Option<u64>,
        #[command(flatten)]
        ring: RingFlags,
        #[command(flatten)]
        run: RunFlags,
        #[command(flatten)]
        saving: SavingFlags,
    },
    /// Reduce polynomials by the shifts of a list of others
    #[command(after_help = "\
Examples:
  egbd reduce --vars x:1 --by 'x_1-x_0' 'x_7^2-x_3*x_0'
  egbd egb --vars x:1 'x_0*x_1-x_2' > basis.txt
  egbd reduce --vars x:1 --basis basis.txt --completely 'x_5^3'")]
    Reduce {
        /// The polynomials to reduce
        #[arg(required_unless_present = "file")]
        polynomials: Vec<String>,
        /// Read polynomials to reduce from a file
        #[arg(long)]
        file: Vec<PathBuf>,
        /// A polynomial to reduce by, or several with commas between
        #[arg(long, value_name = "POLYNOMIAL", required_unless_present = "basis")]
        by: Vec<String>,
        /// Read polynomials to reduce by from a file, such as the output of `egbd egb`
        #[arg(long, value_name = "FILE")]
        basis: Vec<PathBuf>,
        /// Go on past the first lead that does not reduce
        #[arg(long)]
        completely: bool,
        #[command(flatten)]
        ring: RingFlags,
        #[command(flatten)]
        run: RunFlags,
    },
    /// Run the requests of a job file: one JSON object, an array, or one a line
    #[command(after_help = "\
Examples:
  egbd run examples/one-factor.json
  egbd run --json --degree 7 --checkpoint saved examples/three-factor.json")]
    Run {
        /// The job file; - is standard input
        file: PathBuf,
        #[command(flatten)]
        run: RunFlags,
        #[command(flatten)]
        saving: SavingFlags,
    },
    /// Run a job file under Slurm. The same command later resumes it or prints its results
    #[command(after_help = "\
Example:
  egbd submit --checkpoint saved --shards 100 job.json -- --time=4:00:00 --cpus-per-task=16")]
    Submit {
        /// The job file. Its requests run side by side, as an array
        file: PathBuf,
        /// A directory that all nodes see, for states, logs and results
        #[arg(long, value_name = "DIR")]
        checkpoint: PathBuf,
        /// Split each large round into so many jobs
        #[arg(long, value_name = "N", default_value = "1")]
        shards: NonZeroUsize,
        /// Run a round with fewer pairs than this in place; 0 splits every round
        #[arg(long, value_name = "PAIRS", default_value_t = 20_000)]
        shard_from: u64,
        /// Wait for the results, and print them
        #[arg(long)]
        wait: bool,
        /// Options for every call of sbatch
        #[arg(last = true)]
        sbatch: Vec<String>,
        #[command(flatten)]
        run: RunFlags,
    },
    /// Show what a checkpoint holds
    Status {
        #[arg(value_name = "DIR")]
        checkpoint: PathBuf,
    },
    /// Do one part of a checkpoint's next round, as `submit` has each job of an array do
    Shard {
        #[command(flatten)]
        split: SplitFlags,
        /// Which part, from 0
        #[arg(long, value_name = "I")]
        index: usize,
    },
    /// Close a checkpoint's next round with all its shards
    Merge(SplitFlags),
    /// One link of the chain of jobs that `submit` starts
    #[command(hide = true)]
    Step {
        checkpoint: PathBuf,
        #[arg(long, default_value_t = 1)]
        request: usize,
        #[arg(long, default_value_t = 0)]
        attempt: u32,
    },
    /// Run the JSON-RPC daemon
    Serve(ServeOptions),
    /// Install the Macaulay2 package
    #[command(name = "install-m2")]
    InstallM2(InstallM2),
    /// Print the completions for a shell
    #[command(
        after_help = "Example:\n  egbd completions bash > ~/.local/share/bash-completion/completions/egbd"
    )]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    /// From the process's arguments. A polynomial may start with a minus sign: egbd has no short
    /// flags that it could be taken for, but `-h`.
    pub fn from_arguments() -> Self {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        if arguments
            .get(1)
            .is_some_and(|command| command == "egb" || command == "reduce")
        {
            for argument in &mut arguments {
                if let Some(text) = argument.to_str()
                    && text.starts_with('-')
                    && !text.starts_with("--")
                    && !["-", "-h"].contains(&text)
                {
                    *argument = format!(" {text}").into();
                }
            }
        }
        Self::parse_from(arguments)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Ring")]
pub struct RingFlags {
    /// Each symbol with its number of indices, and perhaps its degree: x:1,y:2:3. The first is largest
    #[arg(long, value_name = "SYMBOL:INDICES[:DEGREE]", required = true, value_delimiter = ',', value_parser = block)]
    vars: Vec<(String, usize, u32)>,
    /// QQ, ZZ/p, or a JSON object for an extension
    #[arg(long, default_value = "QQ", value_parser = field)]
    field: Value,
    /// Lex, GLex, GRevLex, DegLex, DegRevLex, Diagonal, Width or Matching
    #[arg(long, default_value = "Lex")]
    order: String,
}

fn block(text: &str) -> Result<(String, usize, u32), String> {
    let parts: Vec<_> = text.split(':').map(str::trim).collect();
    let read = || match parts[..] {
        [symbol, indices] => Some((symbol.into(), indices.parse().ok()?, 1)),
        [symbol, indices, degree] => {
            Some((symbol.into(), indices.parse().ok()?, degree.parse().ok()?))
        }
        _ => None,
    };
    read().ok_or_else(|| {
        format!(
            "write {0}:1 for {0}_i, {0}:2 for {0}_(i,j), or {0}:0 for no index",
            parts[0]
        )
    })
}

fn field(text: &str) -> Result<Value, String> {
    if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map_err(|error| error.to_string())
    } else if let Ok(number) = text.parse::<u64>() {
        Err(if number == 0 {
            "write QQ".into()
        } else {
            format!("write ZZ/{number}")
        })
    } else {
        Ok(text.into())
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().filter(|seconds: &f64| *seconds < 1e12);
    time.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

impl RingFlags {
    pub fn ring(&self) -> Value {
        let (symbols, indices, degrees): (Vec<_>, Vec<_>, Vec<_>) =
            self.vars.iter().cloned().collect();
        json!({"symbols": symbols, "indices": indices, "field": self.field, "monomialOrder": self.order, "degrees": degrees})
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people, and for reading back as a list of polynomials
    Text,
    /// One JSON-RPC reply a line
    Json,
    /// A file for Macaulay2's `load`
    M2,
    /// For LaTeX, with amsmath
    Latex,
}

#[derive(Args)]
pub struct RunFlags {
    /// How to print results
    #[arg(
        long,
        default_value = "text",
        ignore_case = true,
        help_heading = "Output"
    )]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format", help_heading = "Output")]
    json: bool,
    /// Show no progress
    #[arg(long, help_heading = "Output")]
    pub quiet: bool,
    /// After each request, print on standard error what each criterion has done
    #[arg(long, help_heading = "Output")]
    pub counters: bool,
    /// Stop a request after this time
    #[arg(long, value_parser = seconds, help_heading = "Limits")]
    seconds: Option<Duration>,
    /// Set aside all work above this width
    #[arg(long, help_heading = "Limits")]
    width: Option<usize>,
    /// Set aside all work above this degree
    #[arg(long, help_heading = "Limits")]
    degree: Option<u64>,
    /// Stop a request that holds this much memory [default: 3/4 of what there is]
    #[arg(long, value_name = "MIB", help_heading = "Limits")]
    memory_mib: Option<usize>,
    /// Threads [default: the cores that this process may use]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub threads: Option<NonZeroUsize>,
}

impl RunFlags {
    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    pub fn limits(&self) -> Map<String, Value> {
        let limits = [
            (
                "seconds",
                json!(self.seconds.map(|time| time.as_secs_f64())),
            ),
            ("width", json!(self.width)),
            ("degree", json!(self.degree)),
            ("memoryMiB", json!(self.memory_mib)),
        ];
        given(limits)
    }
}

fn given<const N: usize>(limits: [(&str, Value); N]) -> Map<String, Value> {
    limits
        .into_iter()
        .filter(|(_, value)| !value.is_null())
        .map(|(name, value)| (name.into(), value))
        .collect()
}

#[derive(Args, Default)]
#[command(next_help_heading = "Checkpoints")]
pub struct SavingFlags {
    /// Save the run in this directory, and resume from it
    #[arg(long, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Save this often, but for at most 4% of the time; 0 saves at every chance [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint")]
    pub save_every: Option<Duration>,
}

#[derive(Args)]
pub struct SplitFlags {
    #[arg(value_name = "DIR")]
    pub checkpoint: PathBuf,
    /// How many parts the round has
    #[arg(long, value_name = "N")]
    pub count: NonZeroUsize,
    /// Set aside all work above this width [default: as in the last run]
    #[arg(long)]
    width: Option<usize>,
    /// Set aside all work above this degree [default: as in the last run]
    #[arg(long)]
    degree: Option<u64>,
    /// Threads [default: the cores that this process may use]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl SplitFlags {
    pub fn limits(&self) -> Map<String, Value> {
        given([("width", json!(self.width)), ("degree", json!(self.degree))])
    }
}
