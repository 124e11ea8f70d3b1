//! Constraints: convex sets, and the regions where several of them meet.

use serde::Serialize;
use ts_rs::TS;

use crate::math::vector::{self, dot};

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[ts(rename = "ConvexSet")]
pub enum Set {
    Box {
        low: Vec<f64>,
        high: Vec<f64>,
    },
    Ball {
        centre: Vec<f64>,
        radius: f64,
    },
    /// normal·x ≤ offset
    HalfSpace {
        normal: Vec<f64>,
        offset: f64,
    },
}

impl Set {
    /// Moves `x` to the nearest point of the set.
    pub fn project(&self, x: &mut [f64]) {
        match self {
            Self::Box { low, high } => {
                for (x, (&low, &high)) in x.iter_mut().zip(low.iter().zip(high)) {
                    *x = x.clamp(low, high);
                }
            }
            Self::Ball { centre, radius } => {
                let distance = x
                    .iter()
                    .zip(centre)
                    .map(|(x, centre)| (x - centre) * (x - centre))
                    .sum::<f64>()
                    .sqrt();
                if distance > *radius {
                    for (x, centre) in x.iter_mut().zip(centre) {
                        *x = centre + (*x - centre) * (radius / distance);
                    }
                }
            }
            Self::HalfSpace { normal, offset } => {
                let excess = (dot(normal, x) - offset).max(0.0);
                vector::add(x, -excess / dot(normal, normal), normal);
            }
        }
    }

    /// `x` less its projection on the set, which is the gradient of half the squared distance.
    pub fn excess(&self, x: &[f64]) -> Vec<f64> {
        let mut nearest = x.to_vec();
        self.project(&mut nearest);
        vector::moved(x, -1.0, &nearest)
    }

    /// The derivative of `excess` at `x`, times a direction.
    pub fn excess_times(&self, x: &[f64], direction: &[f64]) -> Vec<f64> {
        let mut excess = self.excess(x);
        let distance = vector::norm(&excess);
        if distance == 0.0 {
            return excess;
        }
        let bend = match self {
            Self::Box { .. } => {
                return excess
                    .iter()
                    .zip(direction)
                    .map(|(&excess, &part)| if excess == 0.0 { 0.0 } else { part })
                    .collect();
            }
            Self::Ball { radius, .. } => distance / (distance + radius),
            Self::HalfSpace { .. } => 0.0,
        };
        let along = (1.0 - bend) * dot(&excess, direction) / (distance * distance);
        vector::scale(&mut excess, along);
        vector::moved(&excess, bend, direction)
    }
}

/// The points that lie in each of some sets. Without any, it is the whole space.
#[derive(Clone, Debug, Default)]
pub struct Region(pub Vec<std::sync::Arc<Set>>);

impl Region {
    pub fn is_everything(&self) -> bool {
        self.0.is_empty()
    }

    /// How far `x` is from the set that it misses by most.
    pub fn violation(&self, x: &[f64]) -> f64 {
        self.0.iter().map(|set| vector::max_norm(&set.excess(x))).fold(0.0, vector::larger)
    }

    /// Moves `x` to the nearest point of the region: for several sets, by Dykstra's method.
    pub fn project(&self, x: &mut [f64]) {
        if self.0.len() <= 1 {
            return self.0.iter().for_each(|set| set.project(x));
        }
        let mut corrections = vec![vec![0.0; x.len()]; self.0.len()];
        for _ in 0..2000 {
            let mut change = 0.0_f64;
            for (set, correction) in self.0.iter().zip(&mut corrections) {
                vector::add(x, 1.0, correction);
                let excess = set.excess(x);
                set.project(x);
                change = change.max(vector::max_distance(correction, &excess));
                *correction = excess;
            }
            if change <= 1e-15 * (1.0 + vector::max_norm(x)) {
                break;
            }
        }
    }

    /// `x` after one projection on each set, if that brings it into all of them. Where sets barely
    /// meet, this is thousands of times quicker than finding the nearest point.
    pub fn pulled_in(&self, mut x: Vec<f64>) -> Option<Vec<f64>> {
        self.0.iter().for_each(|set| set.project(&mut x));
        (self.0.len() <= 1 || self.violation(&x) <= 1e-12 * (1.0 + vector::max_norm(&x)))
            .then_some(x)
    }

    pub fn projected(&self, x: &[f64]) -> Vec<f64> {
        let mut nearest = x.to_vec();
        self.project(&mut nearest);
        nearest
    }
}
