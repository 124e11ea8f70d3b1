//! Every method's figures by round, for export.

use serde_json::json;

use super::recording::Trace;
use super::{Explorer, Trainer};
use crate::engine::{Effort, RunReport, Status};
use crate::error::Result;
use crate::scenario::Scenario;
use crate::table::csv;

/// One table for each method. Its first column is the round, and the second what is best to plot.
pub struct Curves {
    /// The columns' names.
    pub columns: Vec<String>,
    /// Each method's name, and its rows.
    pub methods: Vec<(String, Vec<Vec<f64>>)>,
}

impl Curves {
    /// Runs a scenario to its end. `progress` is told about how far it has got, in rounds.
    pub fn of(scenario: &Scenario, progress: impl Fn(usize)) -> Result<Self> {
        if scenario.problem.model().is_none() {
            let mut explorer = Explorer::new(scenario, [0, 1]);
            while !explorer.advance() {
                let latest = explorer.traces().filter_map(|trace| trace.counts.last());
                progress(latest.map(|counts| counts.rounds).max().unwrap_or(0));
            }
            return Ok(explorer.curves());
        }
        let train = |(method, title)| {
            let (mut trainer, mut rows) = (Trainer::new(scenario, method, 0)?, Vec::new());
            loop {
                let Some(checkup) = trainer.advance() else { continue };
                progress((method * scenario.stop.rounds + checkup.round) / scenario.methods.len());
                rows.push(vec![
                    checkup.round as f64,
                    checkup.examination.loss,
                    checkup.examination.accuracy,
                ]);
                if checkup.outcome.is_some() {
                    return Ok((title, rows));
                }
            }
        };
        let columns = ["round", "test_loss", "test_accuracy"].map(str::to_owned).to_vec();
        Ok(Self {
            columns,
            methods: scenario.titles().into_iter().enumerate().map(train).collect::<Result<_>>()?,
        })
    }

    /// From recordings, each with the report at its end. `traced` agents are counted from 0, as are `axes`.
    pub(super) fn from_traces<'a>(
        titles: Vec<String>,
        runs: impl Iterator<Item = (&'a Trace, RunReport)>,
        traced: &[usize],
        axes: &[usize],
    ) -> Self {
        let mut columns = ["round", "error", "gap", "disagreement", "sent", "gradients"]
            .map(str::to_owned)
            .to_vec();
        columns.extend(traced.iter().flat_map(|agent| {
            axes.iter().map(move |axis| format!("agent{}_x{}", agent + 1, axis + 1))
        }));
        let rows = |(trace, report): (&Trace, RunReport)| {
            let Trace { counts, error, gap, disagreement, trails } = trace;
            let row = |(sample, places): (usize, &[f64])| {
                let [round, sent, gradients] = [Effort::Rounds, Effort::Sent, Effort::Gradients]
                    .map(|effort| counts[sample].of(effort));
                [round, error[sample], gap[sample], disagreement[sample], sent, gradients]
                    .into_iter()
                    .chain(places.chunks(2).flat_map(|place| place[..axes.len()].to_vec()))
                    .collect()
            };
            let is_part = |&(sample, _): &(usize, _)| {
                counts[sample].rounds <= report.rounds && report.status != Status::Unsupported
            };
            trails.chunks(2 * traced.len()).enumerate().take_while(is_part).map(row).collect()
        };
        Self { columns, methods: titles.into_iter().zip(runs.map(rows)).collect() }
    }

    /// With a first column for the method.
    pub fn csv(&self) -> String {
        let header = ["method"]
            .into_iter()
            .chain(self.columns.iter().map(String::as_str))
            .map(|name| json!(name))
            .collect();
        let rows = self.methods.iter().flat_map(|(title, rows)| {
            rows.iter().map(move |row| {
                [json!(title)].into_iter().chain(row.iter().map(|value| json!(value))).collect()
            })
        });
        csv([header].into_iter().chain(rows))
    }
}
