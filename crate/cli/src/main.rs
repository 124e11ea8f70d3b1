//! The `frodo` command.

mod table;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use frodo_core::Scenario;
use frodo_core::page::FILE_BYTES;

const BAD_INPUT: u8 = 2;

/// Runs distributed optimization methods on a scenario, as the FrODO playground does.
#[derive(Parser)]
#[command(name = "frodo", version)]
enum Command {
    /// Run every method of a scenario to its end
    ///
    /// The exit code is 0 however the runs end, and 2 for bad input.
    Run {
        /// The scenario, a JSON file; - reads standard input
        file: PathBuf,
        /// Print the full report as JSON, in place of a table
        #[arg(long)]
        json: bool,
    },
}

fn main() -> ExitCode {
    let Command::Run { file, json } = Command::parse();
    let scenario =
        match read(&file).and_then(|bytes| Scenario::from_json(bytes).map_err(io::Error::other)) {
            Ok(scenario) => scenario,
            Err(error) => {
                eprintln!("frodo: {}: {error}", file.display());
                return ExitCode::from(BAD_INPUT);
            }
        };
    let report = frodo_core::run(&scenario);
    let mut out = io::BufWriter::new(io::stdout().lock());
    let written = match json {
        true => serde_json::to_writer(&mut out, &report)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out)),
        false => table::write(&mut out, &report),
    };
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("frodo: cannot write the report: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > FILE_BYTES as u64 {
            return Err(io::Error::other(format!(
                "a file can hold {} MB at most",
                FILE_BYTES / 1_000_000
            )));
        }
        Box::new(file)
    };
    // A pipe has no length to ask for. One byte too many is enough for it to be refused.
    let mut bytes = Vec::new();
    source.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
