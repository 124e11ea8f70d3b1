//! Whether a certified rule rests at the optimum.
//!
//! A certificate shows that any two runs with the same conserved quantities approach each other. So a run
//! reaches the optimum if the rule can stand still there, with the conserved quantities that its start
//! gives it. At the optimum, every gradient is taken at the same point x, and the agents' gradients
//! sum to zero, although each can be anything.

use nalgebra::DMatrix;

use super::linear::Linear;
use super::proof::Inequalities;
use super::reduction::spans;

/// Some matrices with equally many columns, one below the other.
fn stacked(parts: &[&DMatrix<f64>]) -> DMatrix<f64> {
    let rows: Vec<_> = parts.iter().flat_map(|part| part.row_iter()).collect();
    DMatrix::from_fn(rows.len(), parts[0].ncols(), |row, column| rows[row][column])
}

/// Whether the mean state can stand still with x and every gradient's point at 1, and no gradient.
fn mean_can_rest(mean: &Linear) -> bool {
    let equations = stacked(&[&mean.changes(), &mean.points, &mean.estimate]);
    let wanted = DMatrix::from_fn(equations.nrows(), 1, |row, _| f64::from(row >= mean.states));
    spans(&equations.columns(0, mean.states).into_owned(), &wanted)
}

/// Whether the agents can stand still at one point although their gradients differ. The gradients differ
/// along an eigenvector of the weights, on which averaging takes v = (1 − `eigenvalue`)·z from a message z.
fn disagreement_can_vanish(part: &Linear, eigenvalue: f64) -> bool {
    let (gradients, sends) = (part.points.nrows(), part.messages.nrows());
    let mut averaging = &part.messages * (1.0 - eigenvalue);
    (0..sends).for_each(|send| averaging[(send, part.states + gradients + send)] -= 1.0);
    let equations = stacked(&[&part.changes(), &averaging, &part.points, &part.estimate]);
    let pull = DMatrix::from_fn(equations.nrows(), 1, |row, _| {
        equations.view((row, part.states), (1, gradients)).sum()
    });
    spans(&equations.remove_columns(part.states, gradients), &pull)
}

impl Inequalities {
    /// For inequalities that prove a rate: whether the resting point is the optimum on every problem and
    /// graph that they cover.
    pub fn rests_at_optimum(&self) -> bool {
        let [mean, disagreement] = &self.parts;
        // The condition is a polynomial in the eigenvalue, whose degree is at most the number of messages.
        // If it holds at one eigenvalue more than that, it holds at all.
        let degree = disagreement.messages.nrows().max(1);
        let mut eigenvalues =
            (0..=degree).map(|index| self.sigma * (1.0 - 2.0 * index as f64 / degree as f64));
        self.whole.conserves_only_zeros()
            && mean_can_rest(mean)
            && eigenvalues.all(|eigenvalue| disagreement_can_vanish(disagreement, eigenvalue))
    }
}
