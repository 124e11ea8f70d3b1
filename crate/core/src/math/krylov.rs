//! Large matrices that are not symmetric, and are known only by their products.

use nalgebra::{DMatrix, DVector};

use super::random::{Purpose, Stream};
use super::{eigen, vector};

type Multiply<'a> = &'a mut dyn FnMut(&[f64], &mut [f64]);

/// An orthonormal basis of up to `size` vectors from `start` on, and the matrix in that basis.
fn arnoldi(start: &[f64], size: usize, multiply: Multiply) -> (Vec<Vec<f64>>, DMatrix<f64>) {
    let mut matrix = DMatrix::zeros(size + 1, size);
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut next = start.to_vec();
    for column in 0..size {
        let length = vector::norm(&next);
        basis.push(next.iter().map(|value| value / length).collect());
        multiply(&basis[column], &mut next);
        let before = vector::norm(&next);
        // The second pass removes what rounding left of the first.
        for (row, known) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
            let overlap = vector::dot(&next, known);
            vector::add(&mut next, -overlap, known);
            matrix[(row, column)] += overlap;
        }
        matrix[(column + 1, column)] = vector::norm(&next);
        if matrix[(column + 1, column)] <= 1e-9 * before {
            break;
        }
    }
    let size = basis.len();
    (basis, matrix.resize(size, size, 0.0))
}

const WARM_UP: usize = 1000;
const POWER: usize = 100;
const BASIS: usize = 20;
/// The products that [`largest_modulus`] takes at most.
pub const PRODUCTS: usize = WARM_UP + POWER * BASIS;

/// The largest eigenvalue modulus, from Arnoldi's method on a high power of the matrix. The power
/// spreads out moduli that lie close together.
pub fn largest_modulus(size: usize, multiply: Multiply) -> f64 {
    let mut current = Stream::new(0, Purpose::Probe, &[]).normals(size);
    let mut next = vec![0.0; size];
    let mut growth = 0.0;
    for remaining in (0..WARM_UP / 10).rev() {
        for _ in 0..10 {
            multiply(&current, &mut next);
            std::mem::swap(&mut current, &mut next);
        }
        let length = vector::norm(&current);
        if !length.is_normal() {
            return if length < 1.0 { 0.0 } else { f64::INFINITY };
        }
        vector::scale(&mut current, 1.0 / length);
        growth += if remaining < 30 { libm::log(length) / 300.0 } else { 0.0 };
    }
    let (rough, shrink) = (libm::exp(growth), libm::exp(-10.0 * growth));
    let (_, small) = arnoldi(&current, BASIS.min(size), &mut |from, to| {
        to.copy_from_slice(from);
        for _ in 0..POWER / 10 {
            for _ in 0..5 {
                multiply(to, &mut next);
                multiply(&next, to);
            }
            vector::scale(to, shrink);
        }
    });
    let correction = eigen::spectral_radius(small.nrows(), 0, |from, to| {
        to.copy_from_slice((&small * DVector::from_column_slice(from)).as_slice());
    });
    rough * libm::pow(correction, 1.0 / POWER as f64)
}

/// Solves A·x = b by restarted Arnoldi steps. `None` if A is singular, or too nearly so.
pub fn solve(b: &[f64], multiply: Multiply) -> Option<Vec<f64>> {
    let (mut x, mut residual) = (vec![0.0; b.len()], b.to_vec());
    for _ in 0..12 {
        let length = vector::norm(&residual);
        if length <= 1e-12 * vector::norm(b).max(vector::norm(&x)) {
            return Some(x).filter(|_| length <= 1e-6 * vector::norm(b));
        }
        let (basis, small) = arnoldi(&residual, b.len().min(300), multiply);
        let first = DVector::from_fn(basis.len(), |row, _| if row == 0 { length } else { 0.0 });
        for (known, &weight) in basis.iter().zip(&small.lu().solve(&first)?) {
            vector::add(&mut x, weight, known);
        }
        multiply(&x, &mut residual);
        residual = vector::moved(b, -1.0, &residual);
    }
    None
}
