//! One run's figures by round, thinned so that their number grows only as the logarithm of the rounds.

use super::plane::Plane;
use crate::engine::{Counts, Effort, Followed, Run};
use crate::problem::Objective;

/// The most agents whose trails are kept.
const TRAILS: usize = 32;
/// After the first 2048 rounds, each doubling of the round keeps this many samples.
const SAMPLES_PER_DOUBLING: usize = 1024;

/// Columns with one entry for each sampled round.
#[derive(Clone, Default)]
pub struct Trace {
    pub counts: Vec<Counts>,
    /// NaN where no optimum is known, as is `gap`.
    pub error: Vec<f64>,
    pub gap: Vec<f64>,
    pub disagreement: Vec<f64>,
    /// For each sample and traced agent, its place in the picture; NaN while it is away.
    pub trails: Vec<f64>,
    /// Scratch.
    mean: Vec<f64>,
}

/// The agents that have trails, spread evenly over all of them.
pub fn traced(agents: usize) -> impl ExactSizeIterator<Item = usize> {
    let count = agents.min(TRAILS);
    (0..count).map(move |index| index * agents / count)
}

/// An agent's place in the picture, or NaN if it is away.
pub fn place(run: &Run, agent: usize, plane: Plane) -> [f64; 2] {
    let is_present = run.x().has_only(run.present()) || run.present().binary_search(&agent).is_ok();
    if is_present { plane.project(run.x().row(agent)) } else { [f64::NAN; 2] }
}

impl Trace {
    /// Each of the counts by its name.
    pub fn efforts(&self) -> [(&'static str, Vec<f64>); Effort::ALL.len()] {
        let column = |effort| self.counts.iter().map(|counts| counts.of(effort)).collect();
        Effort::ALL.map(|(name, effort)| (name, column(effort)))
    }

    /// Samples the run's present round, if that is due.
    pub fn observe(&mut self, followed: &Followed, plane: Plane) {
        let (run, round) = (&followed.run, followed.run.round);
        let stride = 1 << (round / SAMPLES_PER_DOUBLING).checked_ilog2().unwrap_or(0);
        let is_notable =
            followed.end() == Some(round) || round == run.epoch().round || followed.is_complete();
        if round.is_multiple_of(stride) || is_notable {
            self.sample(run, plane);
        }
    }

    fn sample(&mut self, run: &Run, plane: Plane) {
        let (epoch, mean) = (run.epoch(), &mut self.mean);
        mean.resize(run.x().width(), 0.0);
        run.x().mean_into(run.present(), mean);
        self.counts.push(run.counts());
        self.error.push(run.judge.error.unwrap_or(f64::NAN));
        self.gap.push(
            epoch
                .optimum
                .as_ref()
                .map_or(f64::NAN, |optimum| (epoch.problem.value(mean) - optimum.value).abs()),
        );
        self.disagreement.push(run.x().max_distance(run.present(), mean));
        traced(run.x().agents()).for_each(|agent| self.trails.extend(place(run, agent, plane)));
    }
}
