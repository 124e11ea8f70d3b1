//! The plane that the picture shows: two of the coordinates, through the optimum.

/// The coordinates that run across and up, from 0. One that the problem lacks counts as zero.
#[derive(Clone, Copy)]
pub struct Plane(pub [usize; 2]);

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
}
