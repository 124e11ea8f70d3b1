//! One run's history, thinned and checkpointed so that its size is bounded.

use std::sync::Arc;

use super::plane::Plane;
use crate::engine::{Counts, Effort, Followed, Plan, Run};
use crate::problem::Objective;

/// The most agents whose trails are kept.
const TRAILS: usize = 32;
/// After the first 2048 rounds, each doubling of the round keeps this many samples.
const SAMPLES_PER_DOUBLING: usize = 1024;
const MOST_CHECKPOINTS: usize = 64;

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
}

pub struct Recording {
    pub trace: Trace,
    /// It goes on after the run's end, to show any rebound.
    pub followed: Followed,
    plane: Plane,
    /// Follows the timeline when that is behind the head.
    cursor: Option<Run>,
    /// At the multiples of `interval`, from the first on.
    checkpoints: Vec<Run>,
    interval: usize,
    most_checkpoints: usize,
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

impl Recording {
    /// Keeps as many checkpoints as it can, up to `affordable`. So many rounds are `quick` to replay.
    pub fn new(
        plan: Arc<Plan>,
        method: usize,
        plane: Plane,
        affordable: usize,
        quick: usize,
    ) -> Self {
        let mut recording = Self {
            trace: Trace::default(),
            plane,
            mean: vec![0.0; plan.starts.width()],
            followed: Followed::new(plan, method, true),
            cursor: None,
            checkpoints: Vec::new(),
            interval: quick.next_power_of_two().min(256),
            most_checkpoints: affordable.min(MOST_CHECKPOINTS),
        };
        recording.note_round();
        recording
    }

    pub fn head(&self) -> &Run {
        &self.followed.run
    }

    pub fn is_complete(&self) -> bool {
        self.followed.is_complete()
    }

    /// The last round worth showing: the run's end, unless it rebounds after that.
    pub fn last_round(&self) -> usize {
        self.followed.end().filter(|_| !self.followed.rebounds()).unwrap_or(self.head().round)
    }

    pub fn advance(&mut self, rounds: usize) {
        for _ in 0..rounds {
            if self.is_complete() {
                break;
            }
            self.followed.step();
            self.note_round();
        }
    }

    fn note_round(&mut self) {
        let (run, round) = (&self.followed.run, self.followed.run.round);
        let has_just_ended = self.followed.end() == Some(round);
        let stride = 1 << (round / SAMPLES_PER_DOUBLING).checked_ilog2().unwrap_or(0);
        if round.is_multiple_of(stride)
            || has_just_ended
            || round == run.epoch().round
            || self.is_complete()
        {
            self.trace.sample(run, self.plane, &mut self.mean);
        }
        if round > 0 && round.is_multiple_of(self.interval) && self.most_checkpoints > 0 {
            self.checkpoints.push(run.clone());
            if self.checkpoints.len() > self.most_checkpoints {
                self.interval *= 2;
                self.checkpoints
                    .retain(|checkpoint| checkpoint.round.is_multiple_of(self.interval));
            }
        }
    }

    /// The run as it stood at a round, or at the last one recorded. `None` if replaying to there
    /// takes more than `patience` rounds; asking again goes on from where this call stopped.
    pub fn at(&mut self, round: usize, patience: usize) -> Option<&Run> {
        let head = &self.followed.run;
        if round >= head.round {
            return Some(head);
        }
        let checkpoint = self.checkpoints.iter().rfind(|checkpoint| checkpoint.round <= round);
        let useful = checkpoint.map_or(0, |checkpoint| checkpoint.round)..=round;
        self.cursor.take_if(|cursor| !useful.contains(&cursor.round));
        let restart = || Run::new(head.plan.clone(), head.index);
        let cursor = self.cursor.get_or_insert_with(|| checkpoint.map_or_else(restart, Run::clone));
        for _ in 0..patience.min(round - cursor.round) {
            cursor.step();
        }
        (cursor.round == round).then_some(cursor)
    }
}

impl Trace {
    /// Each of the counts by its name.
    pub fn efforts(&self) -> [(&'static str, Vec<f64>); Effort::ALL.len()] {
        let column = |effort| self.counts.iter().map(|counts| counts.of(effort)).collect();
        Effort::ALL.map(|(name, effort)| (name, column(effort)))
    }

    fn sample(&mut self, run: &Run, plane: Plane, mean: &mut [f64]) {
        let epoch = run.epoch();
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
