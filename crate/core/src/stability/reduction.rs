//! The states that matter for the agents' mean, and for their disagreement.

use nalgebra::{DMatrix, DVector};

use super::linear::Linear;

/// Below this, a coefficient is rounding. The states have been scaled to be about 1.
const ROUNDING: f64 = 1e-13;
/// A direction is new if more than this share of it is left beside the earlier ones.
const NEW: f64 = 1e-9;

/// Adds what is new in a direction to an orthonormal basis.
fn extend(basis: &mut Vec<DVector<f64>>, mut direction: DVector<f64>) {
    let length = direction.norm();
    // The second pass removes what rounding left of the first.
    for known in basis.iter().chain(basis.iter()) {
        direction.axpy(-known.dot(&direction), known, 1.0);
    }
    if direction.norm() > (NEW * length).max(ROUNDING) {
        basis.push(direction.normalize());
    }
}

/// An orthonormal basis of a matrix's columns, taken from the last to the first.
fn basis_of(columns: &DMatrix<f64>) -> Vec<DVector<f64>> {
    let mut basis = Vec::new();
    columns.column_iter().rev().for_each(|column| extend(&mut basis, column.into_owned()));
    basis
}

/// Whether each column of `targets` is a combination of some `columns`.
pub fn spans(columns: &DMatrix<f64>, targets: &DMatrix<f64>) -> bool {
    let mut basis = basis_of(columns);
    let rank = basis.len();
    targets.column_iter().for_each(|target| extend(&mut basis, target.into_owned()));
    basis.len() == rank
}

/// For each state, how far some inputs move it in the first round in which they do.
fn first_responses(transition: &DMatrix<f64>, mut response: DMatrix<f64>) -> DVector<f64> {
    let mut sizes = DVector::zeros(transition.nrows());
    for _ in 0..transition.nrows() {
        for (size, row) in
            sizes.iter_mut().zip(response.row_iter()).filter(|(size, _)| **size == 0.0)
        {
            *size = row.norm();
        }
        response = transition * response;
    }
    sizes
}

impl Linear {
    /// In other states, of which the present ones are `inward` times. `outward` takes these to those.
    fn transformed(&self, inward: &DMatrix<f64>, outward: &DMatrix<f64>) -> Self {
        let (states, inputs) = (inward.ncols(), self.next.ncols() - self.states);
        let mut columns = DMatrix::zeros(self.states + inputs, states + inputs);
        columns.view_mut((0, 0), inward.shape()).copy_from(inward);
        columns.view_mut(inward.shape(), (inputs, inputs)).fill_with_identity();
        Self {
            states,
            next: outward * &self.next * &columns,
            points: &self.points * &columns,
            messages: &self.messages * &columns,
            estimate: &self.estimate * &columns,
            starts: outward * &self.starts,
        }
    }

    fn within(&self, basis: &[DVector<f64>]) -> Self {
        let inward = DMatrix::from_fn(self.states, basis.len(), |row, column| basis[column][row]);
        self.transformed(&inward, &inward.transpose())
    }

    /// With each state and message in units that make it about 1. A tracker is L times as large as
    /// a point, and the solver's precision would otherwise go into that.
    fn scaled(&self) -> Self {
        let (states, gradients) = (self.states, self.points.nrows());
        let transition = self.next.columns(0, states).into_owned();
        let moved = first_responses(&transition, self.next.columns(states, gradients).into_owned());
        let mut outputs = self.points.columns(0, states).transpose().insert_column(0, 0.0);
        outputs.set_column(0, &self.estimate.row(0).columns(0, states).transpose());
        let read = first_responses(&transition.transpose(), outputs);
        // A state is then moved by the gradients as strongly as it is read.
        let sizes = moved.zip_map(&read, |moved, read| {
            [(moved / read).sqrt(), 1.0 / read, moved]
                .into_iter()
                .find(|size| size.is_normal())
                .unwrap_or(1.0)
        });
        let mut scaled = self.transformed(
            &DMatrix::from_diagonal(&sizes),
            &DMatrix::from_diagonal(&sizes.map(f64::recip)),
        );
        for mut start in scaled.starts.column_iter_mut() {
            start.try_normalize_mut(0.0);
        }
        for send in 0..scaled.messages.nrows() {
            let size = Some(scaled.messages.row(send).norm())
                .filter(|size| size.is_normal())
                .unwrap_or(1.0);
            scaled.messages.row_mut(send).unscale_mut(size);
            for rows in
                [&mut scaled.next, &mut scaled.points, &mut scaled.messages, &mut scaled.estimate]
            {
                rows.column_mut(states + gradients + send).scale_mut(size);
            }
        }
        scaled
    }

    /// Keeps the states that ever reach a y, a z or x.
    fn observable(&self) -> Self {
        let mut basis = Vec::new();
        for rows in [&self.estimate, &self.points, &self.messages] {
            rows.columns(0, self.states)
                .row_iter()
                .for_each(|row| extend(&mut basis, row.transpose()));
        }
        let mut done = 0;
        while let Some(direction) = basis.get(done) {
            let earlier = self.next.columns(0, self.states).tr_mul(direction);
            extend(&mut basis, earlier);
            done += 1;
        }
        self.within(&basis)
    }

    pub fn of_disagreement(&self) -> Self {
        self.scaled().observable()
    }

    /// The round as it acts on the agents' mean. Averaging leaves the mean as it is, so v = 0.
    fn without_averaging(&self) -> Self {
        let (whole, width) = (self.scaled(), self.states + self.points.nrows());
        let [next, points, estimate] = [&whole.next, &whole.points, &whole.estimate]
            .map(|rows| rows.columns(0, width).into_owned());
        Self { next, points, messages: DMatrix::zeros(0, width), estimate, ..whole }
    }

    /// A − I and the inputs' columns: all the ways in which a round can change the state.
    pub fn changes(&self) -> DMatrix<f64> {
        &self.next - DMatrix::identity(self.states, self.next.ncols())
    }

    /// A run differs from its resting point only in states on which every conserved quantity
    /// vanishes: those that A − I and B span.
    pub fn of_mean(&self) -> Self {
        let mean = self.without_averaging();
        mean.within(&basis_of(&mean.changes())).observable()
    }

    /// Whether every conserved quantity that affects x begins at zero, whatever the starts and the
    /// objectives. Gradient tracking, for example, conserves the mean of y − g.
    pub fn conserves_only_zeros(&self) -> bool {
        let mean = self.without_averaging().observable();
        spans(&mean.changes(), &mean.starts)
    }
}
