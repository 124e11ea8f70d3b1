//! Hessians whose coordinates differ in scale by many powers of ten.
//!
//! Such a Hessian looks singular, but loses no digits once each coordinate is measured in its own unit.

use nalgebra::{DMatrix, DVector};

use super::Objective;
use crate::math::random::{Purpose, Stream};

/// The Hessian's diagonal at `x`, if two products show that it has no other entries. That is so for any sum of
/// functions of one coordinate each.
pub fn separable_diagonal(objective: &dyn Objective, x: &[f64]) -> Option<Vec<f64>> {
    let times = |direction: &[f64]| {
        let mut product = vec![0.0; x.len()];
        objective.hessian_times(x, direction, &mut product);
        product
    };
    let mut stream = Stream::new(0, Purpose::Probe, &[2]);
    let probe: Vec<f64> = x.iter().map(|_| stream.between(0.5, 1.0)).collect();
    let diagonal = times(&vec![1.0; x.len()]);
    // The products of a caller's own functions come from differences, and have few digits.
    let agrees = |((entry, part), product): ((&f64, &f64), f64)| {
        (entry * part - product).abs() <= 1e-4 * entry.abs()
    };
    diagonal.iter().zip(&probe).zip(times(&probe)).all(agrees).then_some(diagonal)
}

/// A Hessian in the units in which its diagonal entries are 1, −1 or 0, and the size of each unit.
pub fn equilibrated(hessian: &DMatrix<f64>) -> (DMatrix<f64>, DVector<f64>) {
    let unit = |entry: f64| if entry.is_normal() { entry.abs().sqrt().recip() } else { 1.0 };
    let units = hessian.diagonal().map(unit);
    let scaled = |row: usize, column: usize, entry: f64| entry * units[row] * units[column];
    (hessian.map_with_location(scaled), units)
}
