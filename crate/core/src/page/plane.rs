//! The plane that the picture shows: two of the coordinates, through the optimum.

use serde::Serialize;
use ts_rs::TS;

use crate::math::vector;
use crate::problem::Set;

/// The coordinates that run across and up, from 0. One that the problem lacks counts as zero.
#[derive(Clone, Copy)]
pub struct Plane(pub [usize; 2]);

/// A set's part of the plane.
#[derive(Serialize, TS)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Outline {
    Box { low: [f64; 2], high: [f64; 2] },
    Ball { centre: [f64; 2], radius: f64 },
    HalfSpace { normal: [f64; 2], offset: f64 },
}

impl Plane {
    pub fn project(self, x: &[f64]) -> [f64; 2] {
        self.0.map(|axis| x.get(axis).copied().unwrap_or(0.0))
    }

    /// Moves `x` to a place in the picture, and leaves its other coordinates.
    pub fn place(self, x: &mut [f64], place: [f64; 2]) {
        for (axis, value) in self.0.into_iter().zip(place) {
            if let Some(coordinate) = x.get_mut(axis) {
                *coordinate = value;
            }
        }
    }

    pub fn outline(self, set: &Set, anchor: &[f64]) -> Outline {
        let off_plane = |mut x: Vec<f64>| {
            self.place(&mut x, [0.0; 2]);
            x
        };
        match set {
            Set::Box { low, high } => {
                Outline::Box { low: self.project(low), high: self.project(high) }
            }
            Set::Ball { centre, radius } => {
                let depth = vector::norm(&off_plane(vector::moved(anchor, -1.0, centre)));
                Outline::Ball {
                    centre: self.project(centre),
                    radius: (radius * radius - depth * depth).max(0.0).sqrt(),
                }
            }
            Set::HalfSpace { normal, offset } => Outline::HalfSpace {
                normal: self.project(normal),
                offset: offset - vector::dot(&off_plane(normal.clone()), anchor),
            },
        }
    }
}
