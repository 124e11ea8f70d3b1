//! A study's statistics, beside any paper's claims.

use serde::Serialize;
use ts_rs::TS;

use super::Score;
use super::papers::{Finding, Paper};
use super::sweep::{Factor, Sweep};
use super::tally::{Group, Tally};

/// A study's statistics, under one score.
#[derive(Serialize, TS)]
#[non_exhaustive]
pub struct Summary {
    /// Its title, or none.
    pub title: String,
    /// What the groups' figures are of.
    pub score: Score,
    /// How many trials have ended, and how many there are.
    pub done: [usize; 2],
    /// The methods' names.
    pub methods: Vec<String>,
    factors: Vec<Factor>,
    /// One for each condition and method. The method changes fastest.
    pub groups: Vec<Group>,
    /// A paper's claims, if this is its study and all trials have ended.
    pub findings: Vec<Finding>,
}

impl Summary {
    /// The first method's group in the same condition as another, if that is a later method's.
    pub fn leader_of(&self, group: usize) -> Option<&Group> {
        Some(group % self.methods.len())
            .filter(|&method| method > 0)
            .map(|method| &self.groups[group - method])
    }
}

impl Tally {
    /// Under the score with this name, or else the study's own.
    pub fn summary(&self, score: Option<&str>) -> Summary {
        let study = self.study();
        let score = Score::ALL
            .iter()
            .find(|(name, _)| Some(*name) == score)
            .map_or(study.score, |(_, score)| *score);
        let paper = Paper::of(study).filter(|_| self.ended() == study.trials());
        Summary {
            title: study.title.clone(),
            score,
            done: [self.ended(), study.trials()],
            methods: self.methods(),
            factors: study.sweeps.iter().map(Sweep::factor).collect(),
            groups: self.groups(score),
            findings: paper.map_or(Vec::new(), |paper| paper.findings(self)),
        }
    }
}
