//! The `frodo` command.

mod certify;
mod data;
mod graph;
mod input;
mod output;
mod run;
mod source;
mod study;
mod table;
mod threads;
mod tune;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use frodo_core::{files, link};

const EXAMPLES: &str = r#"Examples:
  echo '{"version": 1, "problem": {"kind": "formulas", "agents": ["(x-1)^2", "(x-3)^2"]}}' > two.json
  frodo run two.json
  frodo run two.json --svg > race.svg
  frodo rank two.json
  frodo link two.json
  frodo study frodo-rosenbrock"#;

/// Runs distributed optimization methods on a scenario, as the FrODO playground does.
#[derive(Parser)]
#[command(name = "frodo", version, after_help = EXAMPLES)]
enum Command {
    /// Run every method of a scenario to its end
    ///
    /// The exit code is 0 however the runs end, and 2 for bad input.
    Run(run::Arguments),
    /// Tune every method that suits a scenario, with equal budgets, and print them in order of merit
    Rank(tune::Arguments),
    /// Prove each method's worst-case rate, over all problems and graphs like the scenario's
    Certify(certify::Arguments),
    /// Run a scenario many times, with sampled and swept values, and compare the methods
    #[command(after_help = study::built_in())]
    Study(study::Arguments),
    /// Join the shards or resume files of a study, and print what the whole study would have
    Merge {
        /// What `frodo study --shard` printed, or the files that --resume wrote
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        code_page: input::CodePage,
        #[command(flatten)]
        format: study::Format,
    },
    /// Print the link that opens a scenario in the playground
    Link {
        #[command(flatten)]
        source: source::Source,
        /// Where the playground is served
        #[arg(long, value_name = "ADDRESS", default_value = "http://127.0.0.1:8080/")]
        site: String,
    },
    /// Print a scenario's graph, or as a matrix its weights W
    Graph {
        /// How to write it
        #[arg(long, default_value = "edges", value_parser = graph::format())]
        format: files::graph::Format,
        #[command(flatten)]
        source: source::Source,
    },
    /// Print the JSON Schema of scenarios
    Schema,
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
        Command::Run(arguments) => arguments.threads.work(|| run::run(&arguments)),
        Command::Rank(arguments) => arguments.threads.work(|| tune::rank(&arguments)),
        Command::Certify(arguments) => certify::run(&arguments),
        Command::Study(arguments) => arguments.threads.work(|| study::run(&arguments)),
        Command::Merge { files, code_page, format } => study::merge(&files, &code_page, &format),
        Command::Link { source, site } => {
            let link = link::encode(&source.load()?);
            output::text(&format!("{site}#{}\n", link.map_err(input::blame(&source.file))?))
        }
        Command::Graph { format, source } => output::text(
            &files::graph::write(&source.load()?, format).map_err(input::blame(&source.file))?,
        ),
        Command::Schema => output::text(&format!("{:#}\n", files::schema())),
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
