//! The robots, and what each believes the target's path to be.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use crate::engine::Run;
use crate::network::shapes::Position;
use crate::problem::descent::refine;
use crate::problem::workload::pursuit::{MOMENTS, Pursuit};

pub struct Painter {
    pub pursuit: Arc<Pursuit>,
    pub optimum: Option<Vec<f64>>,
}

#[derive(Serialize, TS)]
pub struct PursuitBackdrop {
    sensing: f64,
    truth: Vec<Position>,
    /// The estimate from all sightings together.
    central: Vec<Position>,
    /// For each robot: its estimate from its own sightings, those, and where it walked.
    alone: Vec<Vec<Position>>,
    sightings: Vec<Vec<Position>>,
    walks: Vec<Vec<Position>>,
}

#[derive(Serialize, TS)]
pub struct PursuitPicture {
    /// For each robot. An absent one's is empty.
    estimates: Vec<Vec<Position>>,
    positions: Vec<Position>,
}

fn path(x: &[f64]) -> Vec<Position> {
    x.as_chunks().0.to_vec()
}

impl Painter {
    pub fn backdrop(&self) -> PursuitBackdrop {
        let Pursuit { sensing, truth, walks, sightings } = &*self.pursuit;
        let alone = |robot| {
            refine(&self.pursuit.belief(robot, 1.0), &[0.5; 2 * MOMENTS])
                .map_or(Vec::new(), |end| path(&end.x))
        };
        PursuitBackdrop {
            sensing: *sensing,
            truth: truth.clone(),
            central: self.optimum.as_deref().map_or(Vec::new(), path),
            alone: (0..walks.len()).map(alone).collect(),
            sightings: sightings
                .iter()
                .map(|seen| seen.iter().map(|&(_, place)| place).collect())
                .collect(),
            walks: walks.clone(),
        }
    }
}

pub fn picture(run: &Run) -> PursuitPicture {
    let estimate =
        |robot| if run.present().contains(&robot) { path(run.x().row(robot)) } else { Vec::new() };
    PursuitPicture {
        estimates: (0..run.x().agents()).map(estimate).collect(),
        positions: run.world.network.positions(),
    }
}
