//! The worst-case rates of self-healing and SVL: Theorem 2 of Donato Ridgley, Freeman and Lynch.
//!
//! ```text
//! Nᵀ·P·N − ρ²·Eᵀ·P·E + λ₀·Gᵀ·M₀·G ⪯ 0                     for the agents' mean
//! Nᵀ·Q·N − ρ²·Eᵀ·Q·E + λ₀·Gᵀ·M₀·G + λ₁·Hᵀ·M₁·H ⪯ 0        for their disagreement
//! ```
//!
//! Curvatures are in units of L, so m = 1/κ, and α stands for α·L.

use nalgebra::{DMatrix, Matrix2, Matrix2x4, Matrix4};
use serde::Serialize;
use ts_rs::TS;

use crate::math::eigen;
use crate::math::lmi::{Square, positive_blend};
use crate::method::Design;

/// What can be said of one condition number and one mixing rate.
#[derive(Serialize, TS)]
pub struct Certified {
    sigma: f64,
    /// No method of this kind can promise a better rate.
    pub lower_bound: f64,
    /// Self-healing with the paper's gains and its best step, with the recommended ones, and SVL.
    /// `None` where no rate below 2 can be certified.
    pub certificates: [Option<Certificate>; 3],
}

#[derive(Clone, Serialize, TS)]
pub struct Certificate {
    /// ρ. Below 1, it proves that the error is O(ρᵏ).
    pub rate: f64,
    pub alpha: f64,
    p: [[f64; 2]; 2],
    q: [[f64; 2]; 2],
    lambda: [f64; 2],
    /// The least eigenvalue of P and of Q, which are positive.
    least: [f64; 2],
    /// The greatest eigenvalue of each inequality's left side, which are negative.
    greatest: [f64; 2],
}

/// One inequality. Its columns are the two states, the gradient u and the disagreement v.
struct Inequality {
    next: Matrix2x4<f64>,
    /// Gᵀ·M₀·G and Hᵀ·M₁·H.
    sectors: [Matrix4<f64>; 2],
}

impl Inequality {
    fn left_side(&self, rate: f64, form: &Matrix2<f64>, lambda: [f64; 2]) -> Matrix4<f64> {
        let states = Matrix2x4::identity();
        self.next.transpose() * form * self.next
            - states.transpose() * form * states * (rate * rate)
            + self.sectors[0] * lambda[0]
            + self.sectors[1] * lambda[1]
    }

    /// A positive form and multipliers, with λ₀ = 1, that make the left side negative.
    fn solve(&self, rate: f64) -> Option<(Matrix2<f64>, [f64; 2])> {
        // Five matrices that span the unknowns. The third is given a trace, so that all have a like scale.
        let corners = [
            (Matrix2::new(1.0, 0.0, 0.0, 0.0), [0.0, 0.0]),
            (Matrix2::new(0.0, 0.0, 0.0, 1.0), [0.0, 0.0]),
            (Matrix2::repeat(0.5), [0.0, 0.0]),
            (Matrix2::zeros(), [1.0, 0.0]),
            (Matrix2::zeros(), [0.0, 1.0]),
        ];
        let term = |(form, lambda): (Matrix2<f64>, [f64; 2])| {
            let mut term = Square::zeros();
            term.fixed_view_mut::<4, 4>(0, 0).copy_from(&-self.left_side(rate, &form, lambda));
            term.fixed_view_mut::<2, 2>(4, 4).copy_from(&form);
            (term[(6, 6)], term[(7, 7)]) = lambda.into();
            term
        };
        let weights = positive_blend(&corners.map(term))?;
        let form: Matrix2<f64> =
            corners.iter().zip(&weights).map(|(corner, &w)| corner.0 * w).sum();
        Some((form / weights[3], [1.0, weights[4] / weights[3]]))
    }
}

struct Algorithm {
    alpha: f64,
    convexity: f64,
    mean: Inequality,
    disagreement: Inequality,
}

impl Algorithm {
    /// From the rows of N, and the rows that give x and the message y.
    fn new(condition: f64, sigma: f64, next: [[f64; 4]; 2], x: [f64; 4], y: [f64; 4]) -> Self {
        let rows = |rows: [[f64; 4]; 2]| Matrix2x4::from_row_slice(rows.as_flattened());
        let sector = |pair, middle: Matrix2<f64>| rows(pair).transpose() * middle * rows(pair);
        let (m, alpha) = (1.0 / condition, -next[0][2]);
        let (u, v) = ([0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]);
        let gradient = |x| sector([x, u], Matrix2::new(-2.0 * m, 1.0 + m, 1.0 + m, -2.0));
        let graph = |y| sector([y, v], Matrix2::new(sigma * sigma - 1.0, 1.0, 1.0, -1.0));
        Self {
            alpha,
            convexity: m,
            // The mean has no v. The graph's term, with no message, only fills that column.
            mean: Inequality {
                next: rows([[1.0, 0.0, -alpha, 0.0], [0.0; 4]]),
                sectors: [gradient([1.0, 0.0, 0.0, 0.0]), graph([0.0; 4])],
            },
            disagreement: Inequality { next: rows(next), sectors: [gradient(x), graph(y)] },
        }
    }

    fn self_healing(condition: f64, sigma: f64, [alpha, delta, zeta, eta]: [f64; 4]) -> Self {
        let next = [[1.0, 0.0, -alpha, -zeta], [1.0, 1.0, 0.0, -1.0]];
        Self::new(condition, sigma, next, [1.0, 0.0, 0.0, -1.0], [delta, eta, 0.0, 0.0])
    }

    fn svl(condition: f64, sigma: f64, [alpha, beta, gamma, delta]: [f64; 4]) -> Self {
        let next = [[1.0, beta, -alpha, -gamma], [0.0, 1.0, 0.0, -1.0]];
        Self::new(condition, sigma, next, [1.0, 0.0, 0.0, -delta], [1.0, 0.0, 0.0, 0.0])
    }

    /// A certificate for this rate. The solver's answer counts only if its eigenvalues confirm it.
    fn certificate(&self, rate: f64) -> Option<Certificate> {
        let ((q, lambda), (p, filler)) = (self.disagreement.solve(rate)?, self.mean.solve(rate)?);
        let extremes = |size: usize, entries: &[f64]| {
            let values = eigen::values(DMatrix::from_column_slice(size, size, entries))?;
            Some((values[0], values[size - 1]))
        };
        let of_mean = self.mean.left_side(rate, &p, filler).fixed_view::<3, 3>(0, 0).into_owned();
        let of_disagreement = self.disagreement.left_side(rate, &q, lambda);
        let least = [extremes(2, p.as_slice())?.0, extremes(2, q.as_slice())?.0];
        let greatest =
            [extremes(3, of_mean.as_slice())?.1, extremes(4, of_disagreement.as_slice())?.1];
        let holds = least.iter().chain(&lambda).all(|&value| value > 0.0)
            && greatest.iter().all(|&value| value < 0.0);
        holds.then_some(Certificate {
            rate,
            alpha: self.alpha,
            p: p.into(),
            q: q.into(),
            lambda,
            least,
            greatest,
        })
    }

    /// The certificate with the least rate up to `high`.
    fn best(&self, mut high: f64) -> Option<Certificate> {
        let mut low = (1.0 - self.alpha * self.convexity).abs().max((1.0 - self.alpha).abs());
        let mut best = self.certificate(Some(high).filter(|&high| high > low)?)?;
        // Often the mean alone sets the rate, and then the first try ends the search.
        let mut middle = low + 2e-6;
        while high - low > 4e-6 {
            match self.certificate(middle) {
                Some(better) => (high, best) = (middle, better),
                None => low = middle,
            }
            middle = low.midpoint(high);
        }
        Some(best)
    }
}

/// Searches for the certificates at a condition number κ and a mixing rate σ.
pub fn certify(condition: f64, sigma: f64) -> Certified {
    let design = Design::new(condition, sigma);
    let (alpha, beta) = ((1.0 - design.rate) * condition, design.beta);
    let paper = |share: f64| {
        Algorithm::self_healing(
            condition,
            sigma,
            [share * 2.0 / (1.0 + 1.0 / condition), 0.5, 1.0, 0.5],
        )
    };
    let mut with_best_step = paper(1.0).best(2.0);
    for share in [0.9, 0.8, 0.7, 0.6, 0.5, 0.35, 0.2] {
        let to_beat = with_best_step.as_ref().map_or(1.0, |best| best.rate.min(1.0) - 1e-4);
        with_best_step = paper(share).best(to_beat).or(with_best_step);
    }
    Certified {
        sigma,
        lower_bound: sigma.max((condition - 1.0) / (condition + 1.0)),
        certificates: [
            with_best_step,
            Algorithm::self_healing(condition, sigma, [alpha, 1.0, 1.0, beta]).best(2.0),
            Algorithm::svl(condition, sigma, [alpha, beta, 1.0 + beta, 1.0]).best(2.0),
        ],
    }
}
