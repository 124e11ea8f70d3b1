//! The rows that a model is fitted to.

use crate::math::rows::Rows;
use crate::math::statistics::Spread;

#[derive(Default)]
pub struct Observations {
    /// Of the inputs, and then of the label.
    pub names: Vec<String>,
    pub inputs: Rows,
    /// For classes, −1 or 1.
    pub targets: Vec<f64>,
    /// What −1 and 1 stand for, if the targets are classes.
    pub classes: Option<[String; 2]>,
    /// The agent that each row belongs to, if the data says.
    pub groups: Vec<usize>,
    /// Each row's class before all but the positive one were joined, if the data has classes.
    pub labels: Vec<usize>,
    /// The mean and deviation of each input.
    pub spreads: Vec<(f64, f64)>,
    /// How the table was read.
    pub notes: Vec<String>,
}

impl Observations {
    pub fn new(
        names: Vec<String>,
        inputs: Rows,
        targets: Vec<f64>,
        classes: Option<[String; 2]>,
    ) -> Self {
        let mut own = Self { names, inputs, targets, classes, ..Self::default() };
        own.spreads = own.spreads(0..own.targets.len());
        own
    }

    /// The mean and deviation of each input, over some rows.
    pub fn spreads(&self, rows: impl Iterator<Item = usize> + Clone) -> Vec<(f64, f64)> {
        let spread = |input: usize| {
            let values: Vec<f64> = rows.clone().map(|row| self.inputs.row(row)[input]).collect();
            Spread::of(&values).map_or((0.0, 0.0), |spread| (spread.mean, spread.deviation))
        };
        (0..self.inputs.width()).map(spread).collect()
    }
}
