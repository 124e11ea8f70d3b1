//! What a scenario will take, estimated from its sizes alone.

use serde::Serialize;
use ts_rs::TS;

use super::network::NetworkKind;
use super::{Change, MethodSpec, NetworkSpec, Scenario, Size};
use crate::error::{Error, Result};
use crate::method::Facts;
use crate::problem::{Objective, Source};
use crate::{limits, words};

/// A link, its weights under two rules, and the copies made while a graph is built.
const BYTES_PER_LINK: f64 = 100.0;
/// A formula's three tapes, for each character of its text.
const BYTES_PER_CHARACTER: f64 = 60.0;
/// What each stretch between events keeps for each agent: its objective, position and weights.
const BYTES_PER_AGENT: f64 = 120.0;
/// How many rounds' work the centralized solve and the mixing rate are counted as.
const ANALYSIS_ROUNDS: f64 = 3000.0;

#[derive(Clone, Copy, Debug, Serialize, TS)]
pub struct Cost {
    pub bytes: f64,
    /// Arithmetic operations in one round of all methods.
    pub round: f64,
    /// Arithmetic operations in all, if no run ends early.
    pub work: f64,
}

impl Cost {
    pub fn of(scenario: &Scenario) -> Self {
        let Size { agents, dimension } = scenario.problem.size();
        let (count, width) = (agents as f64, dimension as f64);
        let measure = |source: Source| match source {
            Source::Formula(text) => {
                (BYTES_PER_CHARACTER * text.len() as f64, 3.0 * text.len() as f64 + width)
            }
            Source::Quadratic(quadratic) => {
                (8.0 * quadratic.work(dimension) as f64, quadratic.work(dimension) as f64)
            }
        };
        // A preset's agents are all alike, and building every one could itself pass the limit.
        let sampled = if scenario.problem.preset().is_some() { 1 } else { agents };
        let (mut bytes, mut gradients) = (0.0, 0.0);
        for (size, work) in
            (0..sampled).map(|agent| measure(scenario.problem.source(agent, scenario.seed)))
        {
            bytes += size * count / sampled as f64;
            gradients += work * count / sampled as f64;
        }

        let has_faults = scenario.faults.affect_links();
        let listed_links = |network: &NetworkSpec| match network.kind {
            NetworkKind::Complete if !has_faults => 0.0,
            _ => network.link_estimate(agents),
        };
        let mut methods = scenario.methods.clone();
        let mut numbers: Vec<f64> =
            methods.iter().map(|method| numbers_per_agent(method, dimension)).collect();
        let mut links = listed_links(&scenario.network);
        let mut most_links = links;
        bytes += BYTES_PER_LINK * links + BYTES_PER_AGENT * count;
        for event in &scenario.events {
            match &event.change {
                Change::Parameters { method, set } => {
                    methods[method - 1].settings.apply(set);
                    let needed = numbers_per_agent(&methods[method - 1], dimension);
                    numbers[method - 1] = numbers[method - 1].max(needed);
                    bytes += 8.0 * needed / width;
                }
                Change::Objective { to, .. } => {
                    let (size, work) = measure(to.source());
                    (bytes, gradients) = (bytes + size, gradients + work);
                }
                Change::Network { network } => links = listed_links(network),
                _ => {}
            }
            if matches!(
                event.change,
                Change::Network { .. } | Change::Leave { .. } | Change::Join { .. }
            ) {
                bytes += BYTES_PER_LINK * links;
            }
            most_links = most_links.max(links);
            bytes += BYTES_PER_AGENT * count + 8.0 * width + 200.0 * methods.len() as f64;
        }

        // Beside its variables, a run keeps its starts, a resting point, scratch and its report.
        let state: f64 = numbers.iter().map(|numbers| count * (numbers + 4.0 * width)).sum();
        let messages = methods.len() as f64 * most_links * width;
        bytes += 8.0 * (state + if has_faults { 2.0 * messages } else { 0.0 });
        let round = state
            + messages * if has_faults { 10.0 } else { 1.0 }
            + methods.len() as f64 * gradients;
        let analysis =
            ANALYSIS_ROUNDS * (1 + scenario.events.len()) as f64 * (gradients + most_links);
        Self { bytes, round, work: scenario.stop.rounds as f64 * round + analysis }
    }

    pub(super) fn check(self) -> Result<()> {
        if self.bytes <= limits::RUN_BYTES {
            return Ok(());
        }
        let (needed, limit) = (words::brief(self.bytes / 1e9), limits::RUN_BYTES / 1e9);
        let advice = "use fewer agents, dimensions or links, or a shorter or compressed memory";
        Err(Error::new(
            "scenario",
            format!("it needs about {needed} GB of memory, and the limit is {limit} GB: {advice}"),
        ))
    }
}

fn numbers_per_agent(method: &MethodSpec, dimension: usize) -> f64 {
    (method.entry.build)(&method.resolved(&Facts::PLACEHOLDER).settings)
        .layout(dimension)
        .numbers_per_agent()
}
