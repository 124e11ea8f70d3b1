//! A report for people to read.

use std::io::{Result, Write};

use frodo_core::Report;

pub fn write(out: &mut impl Write, report: &Report) -> Result<()> {
    let width = report.runs.iter().map(|run| run.kind.len()).fold("method".len(), usize::max);
    writeln!(
        out,
        "{:width$}  {:>8}  {:>9}  {:>13}  verdict",
        "method", "rounds", "error", "objective"
    )?;
    for run in &report.runs {
        let error = run.error.map_or("-".to_owned(), |error| format!("{error:.2e}"));
        writeln!(
            out,
            "{:width$}  {:>8}  {error:>9}  {:>13.6e}  {}",
            run.kind, run.rounds, run.objective, run.verdict
        )?;
    }
    writeln!(out)?;
    if let Some(optimum) = &report.optimum {
        let shown: Vec<_> =
            optimum.iter().take(8).map(|coordinate| format!("{coordinate:.6e}")).collect();
        writeln!(
            out,
            "optimum: {}{}",
            shown.join(", "),
            if optimum.len() > 8 { ", …" } else { "" }
        )?;
    }
    for run in &report.runs {
        for remark in run.warnings.iter().chain(&run.explanation) {
            writeln!(out, "{}: {remark}", run.kind)?;
        }
    }
    report.notes.iter().try_for_each(|note| writeln!(out, "note: {note}"))
}
