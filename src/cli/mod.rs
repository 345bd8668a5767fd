//! The commands.

mod arguments;
mod install;
mod output;
mod progress;
mod session;
mod status;

use std::convert::identity;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::CommandFactory;
use serde_json::{Value, json};

use self::arguments::{Command, RunFlags, SavingFlags};
use self::output::Output;
use self::session::{Session, saving_on_request};
use crate::batch::cluster::{self, Spread};
use crate::batch::{
    self, Origin, Reply, Request, Text, note, read_requests, request_directory, shards,
    split_polynomials,
};
use crate::engine::STACK_BYTES;
use crate::rpc::{self, RpcError};

/// Why a command ends early.
enum Failure {
    Error(RpcError),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl From<RpcError> for Failure {
    fn from(error: RpcError) -> Self {
        Self::Error(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => RpcError::invalid_params(error.to_string()).into(),
        }
    }
}

const BUG: u8 = 1;
const BAD_INPUT: u8 = 2;
const UNFINISHED: u8 = 3;

fn exit_status(error: &RpcError) -> u8 {
    match error.code {
        RpcError::BUG => BUG,
        RpcError::LIMIT | RpcError::CANCELLED => UNFINISHED,
        _ => BAD_INPUT,
    }
}

/// Runs the `egbd` command.
pub fn main() -> ExitCode {
    let command = Command::from_arguments();
    let thread = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(|| execute(command));
    let ended = thread
        .map_err(Failure::from)
        .and_then(|thread| thread.join().unwrap_or(Ok(BUG)));
    ExitCode::from(ended.unwrap_or_else(|failure| match failure {
        Failure::ClosedPipe => 128 + libc::SIGPIPE as u8,
        Failure::Error(error) => {
            note(format!("error: {error}"));
            exit_status(&error)
        }
    }))
}

fn execute(command: Command) -> Result<u8, Failure> {
    match command {
        Command::Egb {
            generators,
            file,
            symmetrize,
            algorithm,
            through_degree,
            ring,
            run,
            saving,
        } => {
            let mut origins = Vec::new();
            let generators = polynomials("generators", &generators, &file, &mut origins)?;
            let mut params = json!({"ring": ring.ring(), "generators": generators, "symmetrize": symmetrize, "algorithm": algorithm});
            if let Some(degree) = through_degree {
                params["throughDegree"] = degree.into();
            }
            return run_all(
                vec![Ok(Request::new("egb", &params, origins))],
                &run,
                saving,
                in_flags,
            );
        }
        Command::Reduce {
            polynomials: given,
            file,
            by,
            basis,
            completely,
            ring,
            run,
        } => {
            let mut origins = Vec::new();
            let given = polynomials("polynomials", &given, &file, &mut origins)?;
            let basis = polynomials("basis", &by, &basis, &mut origins)?;
            let params = json!({"ring": ring.ring(), "polynomials": given, "basis": basis, "completely": completely});
            return run_all(
                vec![Ok(Request::new("reduce", &params, origins))],
                &run,
                SavingFlags::default(),
                in_flags,
            );
        }
        Command::Run { file, run, saving } => {
            return run_all(read_requests(&Text::read(&file)?), &run, saving, identity);
        }
        Command::Submit {
            file,
            checkpoint,
            shards,
            shard_from,
            wait,
            sbatch,
            run,
        } => {
            let spread = Spread {
                shards: shards.get(),
                shard_from,
                threads: run.threads,
                sbatch,
            };
            return submit(
                read_requests(&Text::read(&file)?),
                checkpoint,
                &spread,
                wait,
                &run,
            );
        }
        Command::Status { checkpoint } => {
            std::io::stdout().write_all(status::describe(&checkpoint)?.as_bytes())?
        }
        Command::Shard { split, index } => {
            shards::compute(
                split.checkpoint.clone(),
                split.limits(),
                index,
                split.count.get(),
                Session::start(None, true)?.environment(split.threads),
            )?;
        }
        Command::Merge(split) => shards::merge(
            split.checkpoint.clone(),
            split.limits(),
            split.count.get(),
            Session::start(None, true)?.environment(split.threads),
        )?,
        Command::Step {
            checkpoint,
            request,
            attempt,
        } => {
            let session = Session::start(None, false)?;
            let directory = request_directory(&checkpoint, request);
            cluster::step(directory, attempt, session.saving.clone(), |threads| {
                session.environment(threads)
            })?;
        }
        Command::Serve(options) => rpc::serve(options, batch::driver(None, saving_on_request()?))?,
        Command::InstallM2(install) => {
            writeln!(std::io::stdout(), "{}", install.run()?.trim_end())?
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "egbd", &mut script);
            std::io::stdout().write_all(&script)?;
        }
    }
    Ok(0)
}

/// The polynomials of some arguments and files, for the parameter of this name.
fn polynomials(
    parameter: &str,
    arguments: &[String],
    files: &[PathBuf],
    origins: &mut Vec<Origin>,
) -> Result<Vec<Value>, RpcError> {
    let arguments = arguments
        .iter()
        .map(|argument| Ok(Text::new("argument", argument.trim_start())));
    let mut all = Vec::new();
    for text in arguments.chain(files.iter().map(|file| Text::read(file))) {
        let text = text?;
        for (offset, polynomial) in split_polynomials(&text)? {
            origins.push(Origin {
                parameter: parameter.into(),
                index: Some(all.len()),
                text: text.clone(),
                offset,
                is_quoted: false,
            });
            all.push(polynomial.into());
        }
    }
    Ok(all)
}

/// An error that names the flag which was typed, in place of the parameter that it became.
fn in_flags(mut error: RpcError) -> RpcError {
    let names = [
        ("ring.monomialOrder: ", "--order: "),
        ("ring.field", "--field"),
        ("algorithm: ", "--algorithm: "),
        ("throughDegree: ", "--through-degree: "),
        ("ring: ", ""),
    ];
    let reworded =
        |(name, flag): (&str, &str)| Some(flag.to_owned() + error.message.strip_prefix(name)?);
    error.message = names
        .into_iter()
        .find_map(reworded)
        .unwrap_or(error.message);
    error
}

/// Runs requests one after another, and prints each reply as it comes.
fn run_all(
    requests: Vec<Result<Request, Reply>>,
    flags: &RunFlags,
    saving: SavingFlags,
    reword: fn(RpcError) -> RpcError,
) -> Result<u8, Failure> {
    let session = Session::start(saving.save_every, flags.quiet)?;
    let mut output = Output::new(flags.format(), requests.len());
    let mut environment = session.environment(flags.threads);
    for (number, request) in (1..).zip(requests) {
        match request {
            Err(refusal) => output.print(None, &refusal)?,
            Ok(request) => {
                let request = request.limited(&flags.limits());
                let directory = saving
                    .checkpoint
                    .as_ref()
                    .map(|job| request_directory(job, number));
                let outcome = session
                    .run(&request, directory, &mut environment)
                    .map_err(reword);
                output.print(Some(&request), &Reply::new(request.id.clone(), outcome))?;
                if flags.counters {
                    note(
                        std::mem::take(&mut environment.counters)
                            .to_string()
                            .trim_end(),
                    );
                }
            }
        }
        if let Some(signal) = session.signal() {
            return Ok(128 + signal);
        }
    }
    Ok(output.exit_status())
}

fn submit(
    requests: Vec<Result<Request, Reply>>,
    job: PathBuf,
    spread: &Spread,
    wait: bool,
    flags: &RunFlags,
) -> Result<u8, Failure> {
    let mut output = Output::new(flags.format(), requests.len());
    // Mending a request would renumber the others, so a file with a broken one is not submitted.
    requests
        .iter()
        .filter_map(|request| request.as_ref().err())
        .try_for_each(|refusal| output.print(None, refusal))?;
    if output.exit_status() == 0 {
        let requests: Vec<_> = requests
            .into_iter()
            .flatten()
            .map(|request| request.limited(&flags.limits()))
            .collect();
        let open = cluster::submit(&job, &requests, spread)?;
        if open > 0 && !wait {
            note(format!(
                "{open} of {} requests under way; the same command with --wait prints the results",
                requests.len()
            ));
            return Ok(0);
        }
        for (number, request) in (1..).zip(&requests) {
            output.print(Some(request), &cluster::wait(&job, number, request)?)?;
        }
    }
    Ok(output.exit_status())
}
