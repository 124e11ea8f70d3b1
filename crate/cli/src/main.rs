//! The `frodo` command.

mod input;
mod output;
mod run;
mod study;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Runs distributed optimization methods on a scenario, as the FrODO playground does.
#[derive(Parser)]
#[command(name = "frodo", version)]
enum Command {
    /// Run every method of a scenario to its end
    ///
    /// The exit code is 0 however the runs end, and 2 for bad input.
    Run(run::Arguments),
    /// Run a scenario many times, with sampled and swept values, and compare the methods
    #[command(after_help = study::built_in())]
    Study(study::Arguments),
    /// Join the shards of a study, and print what the whole study would have
    Merge {
        /// What `frodo study --shard` printed, one file for each shard
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// Print every run and all statistics as JSON, in place of a table
        #[arg(long)]
        json: bool,
    },
}

/// Why a command did not finish.
enum Failure {
    /// The place and the cause.
    BadInput(String),
    Output(std::io::Error),
}

type Result<T = ()> = std::result::Result<T, Failure>;

fn run(command: Command) -> Result {
    match command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Study(arguments) => study::run(&arguments),
        Command::Merge { files, json } => study::merge(&files, json),
    }
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Err(Failure::BadInput(message)) => {
            eprintln!("frodo: {message}");
            ExitCode::from(2)
        }
        Err(Failure::Output(error)) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("frodo: cannot write the report: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
