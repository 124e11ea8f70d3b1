//! Tiny linear matrix inequalities, solved by a barrier method.

use nalgebra::{SMatrix, SVector};

const SIZE: usize = 8;
pub type Square = SMatrix<f64, SIZE, SIZE>;

/// Weights that sum to 1, under which Σ weight·term is positive definite. `None` if there are none.
///
/// There are at most eight terms. The sum, plus s·I, is kept positive definite while s is pushed
/// down; the weights are found once s is negative.
pub fn positive_blend(terms: &[Square]) -> Option<Vec<f64>> {
    let (last, free) = terms.split_last()?;
    // The last weight is what the others leave of 1, so its place among the unknowns goes to s.
    let shift = free.len();
    let directions: Vec<Square> =
        free.iter().map(|term| term - last).chain([Square::identity()]).collect();
    let sum = |unknowns: &SVector<f64, SIZE>| {
        directions
            .iter()
            .zip(unknowns)
            .fold(*last, |sum, (direction, &size)| sum + direction * size)
    };
    let mut unknowns =
        SVector::from_fn(|row, _| if row < shift { 1.0 / terms.len() as f64 } else { 0.0 });
    unknowns[shift] = 2.0 * sum(&unknowns).norm();
    let mut pressure = SIZE as f64 / unknowns[shift];
    for _ in 0..400 {
        let factor = sum(&unknowns).cholesky()?;
        if unknowns[shift] < 0.0 {
            let weights = &unknowns.as_slice()[..shift];
            return Some([weights, &[1.0 - weights.iter().sum::<f64>()]].concat());
        }
        let inverse = factor.inverse();
        let scaled: Vec<Square> = directions.iter().map(|direction| inverse * direction).collect();
        let (mut descent, mut hessian) = (SVector::<f64, SIZE>::zeros(), Square::identity());
        for (row, own) in scaled.iter().enumerate() {
            descent[row] = own.trace();
            for (column, other) in scaled[..=row].iter().enumerate() {
                hessian[(row, column)] = own.tr_dot(other);
            }
        }
        descent[shift] -= pressure;
        let step = hessian.cholesky()?.solve(&descent);
        let decrement = step.dot(&descent).sqrt();
        unknowns += step / (1.0 + decrement);
        if decrement < 0.5 {
            // Near the central path, s is within about SIZE/pressure of its least value.
            if unknowns[shift] > 1.5 * SIZE as f64 / pressure || pressure > 1e14 {
                return None;
            }
            pressure *= 8.0;
        }
    }
    None
}
