//! `frodo certify`.

use std::io::{self, Write};

use clap::Args;
use frodo_core::{CertificateRequest, Certificates};

use crate::source::Source;
use crate::{Failure, Result, output, table};

#[derive(Args)]
pub struct Arguments {
    /// Cover all objectives with curvatures from m = 1 to L = K [default: the scenario's m and L]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    condition: Option<f64>,
    /// Cover all graphs with balanced weights and a mixing rate up to S [default: the scenario's]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// Give each method the step with the best certificate
    #[arg(long)]
    best_step: bool,
    /// Print the certificates as JSON, with their matrices, in place of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: &Arguments) -> Result {
    let mut request = CertificateRequest::default();
    (request.condition, request.sigma, request.best_step) =
        (arguments.condition, arguments.sigma, arguments.best_step);
    let found = frodo_core::certify(&arguments.source.load()?, request);
    let found = found.map_err(|error| Failure::BadInput(format!("--{error}")))?;
    if arguments.json {
        output::json(&found)
    } else {
        output::print(|out| certificates(out, &found))
    }
}

fn certificates(out: &mut dyn Write, found: &Certificates) -> io::Result<()> {
    let header = ["method", "alpha", "sigma", "certified rate", "covers this run"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    let figure = |value: Option<f64>, write: fn(f64) -> String| value.map_or("-".to_owned(), write);
    for run in &found.runs {
        rows.push(vec![
            run.title.as_ref().unwrap_or(&run.kind).clone(),
            figure(run.parameters["alpha"].as_f64(), |alpha| alpha.to_string()),
            figure(run.sigma, |sigma| format!("{sigma:.4}")),
            figure(run.rate, |rate| format!("{:.6}", (1e6 * rate).ceil() / 1e6)),
            run.rate.map_or("-", |_| if run.covers_scenario { "yes" } else { "no" }).to_owned(),
        ]);
    }
    table::columns(out, &rows, 1)?;
    writeln!(out)?;
    for (row, run) in rows[1..].iter().zip(&found.runs) {
        writeln!(out, "{}: {}", row[0], run.explanation)?;
    }
    found.notes.iter().try_for_each(|note| writeln!(out, "note: {note}"))?;
    assumptions(out, found)
}

/// Lists what the proofs assume. Methods that assume the same share one list.
fn assumptions(out: &mut dyn Write, found: &Certificates) -> io::Result<()> {
    let mut lists: Vec<(&[String], Vec<&str>)> = Vec::new();
    for run in found.runs.iter().filter(|run| run.rate.is_some()) {
        let name = run.title.as_ref().unwrap_or(&run.kind);
        match lists.iter_mut().find(|(sentences, _)| *sentences == run.assumptions) {
            Some((_, names)) => names.push(name),
            None => lists.push((&run.assumptions, vec![name])),
        }
    }
    for (sentences, mut names) in lists {
        names.dedup();
        writeln!(out, "\nAssumed for {}:", names.join(", "))?;
        sentences.iter().try_for_each(|sentence| writeln!(out, "- {sentence}"))?;
    }
    Ok(())
}
