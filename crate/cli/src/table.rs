//! Results for people to read.

use std::io::{Result, Write};

use frodo_core::study::Summary;
use frodo_core::{Report, format_number};

pub fn report(out: &mut dyn Write, report: &Report, remarks: &[String]) -> Result<()> {
    let width =
        report.runs.iter().map(|run| run.name().chars().count()).fold("method".len(), usize::max);
    writeln!(
        out,
        "{:width$}  {:>8}  {:>9}  {:>13}  verdict",
        "method", "rounds", "error", "objective"
    )?;
    for run in &report.runs {
        let error = run.error.map_or("-".to_owned(), |error| format!("{error:.2e}"));
        let accuracy =
            run.accuracy.map_or(String::new(), |share| format!("; accuracy {:.2}%", 100.0 * share));
        let test = run.test_error.map_or(String::new(), |error| {
            format!("; test error {}", frodo_core::format_number(error))
        });
        writeln!(
            out,
            "{:width$}  {:>8}  {error:>9}  {:>13.6e}  {}{accuracy}{test}",
            run.name(),
            run.rounds,
            run.objective,
            run.headline
        )?;
    }
    footnotes(out, report, remarks)
}

/// `found` has the tuned parameters of each run.
pub fn ranking(out: &mut dyn Write, report: &Report, found: &[String]) -> Result<()> {
    let header =
        ["method", "tuned parameters", "rounds", "bits", "gradients", "Hessians", "solves"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    let mut remarks = Vec::new();
    for (run, parameters) in report.runs.iter().zip(found) {
        let mut row = vec![run.name().to_owned(), parameters.clone()];
        match run.lasting {
            Some(own) => row.extend(
                [own.rounds as u64, own.bits, own.gradients, own.hessians, own.solves]
                    .map(|count| count.to_string()),
            ),
            None => remarks.push(format!("{}: {}", run.name(), run.verdict)),
        }
        row.resize(header.len(), "-".to_owned());
        rows.push(row);
    }
    columns(out, &rows, 2)?;
    footnotes(out, report, &remarks)
}

fn footnotes(out: &mut dyn Write, report: &Report, remarks: &[String]) -> Result<()> {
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
            writeln!(out, "{}: {remark}", run.name())?;
        }
    }
    remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
    report.notes.iter().try_for_each(|note| writeln!(out, "note: {note}"))
}

/// Writes rows with their columns aligned: the first `texts` to the left, and the rest to the right.
pub fn columns(out: &mut dyn Write, rows: &[Vec<String>], texts: usize) -> Result<()> {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    for row in rows {
        let cell = |(column, (text, &width)): (usize, (&String, &usize))| match column < texts {
            true => format!("{text:width$}"),
            false => format!("{text:>width$}"),
        };
        let cells: Vec<String> = row.iter().zip(&widths).enumerate().map(cell).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

pub fn study(out: &mut dyn Write, summary: &Summary) -> Result<()> {
    let figure = |value: f64| {
        if (100.0..1e9).contains(&value) { format!("{value:.1}") } else { format_number(value) }
    };
    let score = serde_json::json!(summary.score);
    let mean = format!("mean {}", score.as_str().unwrap_or_default());
    let header = [
        "method",
        &mean,
        "deviation",
        "median",
        "converged",
        "diverged",
        "unfinished",
        "p",
        "p, first smaller",
    ];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    for (index, group) in summary.groups.iter().enumerate() {
        let spread = group
            .spread
            .map_or([f64::NAN; 3], |spread| [spread.mean, spread.deviation, spread.median()]);
        let test = summary.leader_of(index).and_then(|leader| leader.against(group));
        let names: Vec<&str> =
            group.condition.iter().chain([&group.method]).map(String::as_str).collect();
        let mut row = vec![names.join(": ")];
        row.extend(spread.map(figure));
        row.extend(group.counts.map(|count| count.to_string()));
        row.extend(test.map_or(Default::default(), |test| {
            [test.two_sided.p, test.first_smaller.p].map(format_number)
        }));
        rows.push(row);
    }
    if !summary.title.is_empty() {
        writeln!(out, "{}\n", summary.title)?;
    }
    columns(out, &rows, 1)?;
    writeln!(
        out,
        "\np is from the Kolmogorov–Smirnov test against the first method in the same condition."
    )?;
    for finding in &summary.findings {
        let verdict =
            finding.agrees.map_or("", |agrees| if agrees { " [agrees]" } else { " [differs]" });
        writeln!(
            out,
            "\n{}{verdict}\n  printed: {}\n  ours:    {}",
            finding.claim, finding.printed, finding.ours
        )?;
        finding.reason.iter().try_for_each(|reason| writeln!(out, "  {reason}"))?;
    }
    Ok(())
}
