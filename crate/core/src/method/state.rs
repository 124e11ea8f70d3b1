//! The variables of a running method.

use super::memory::{Depth, Past};
use crate::math::rows::Rows;

/// How many numbers each agent keeps.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// The width of each variable.
    pub widths: Vec<usize>,
    pub depth: Depth,
}

impl Layout {
    /// So many variables of the problem's dimension.
    pub fn vectors(count: usize, dimension: usize) -> Self {
        Self { widths: vec![dimension; count], depth: Depth::Rounds(0) }
    }

    /// Adds a variable of another width.
    pub fn and(mut self, width: usize) -> Self {
        self.widths.push(width);
        self
    }

    pub fn remembering(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    pub fn numbers_per_agent(&self) -> f64 {
        let variables: f64 = self.widths.iter().map(|&width| width as f64).sum();
        variables + self.depth.layers() as f64 * self.widths[0] as f64
    }
}

#[derive(Clone)]
pub struct State {
    variables: Vec<Rows>,
    past: Past,
}

impl State {
    pub fn new(layout: &Layout, starts: &Rows) -> Self {
        let zeros = |(channel, &width)| Rows::zeros(starts.agents(), width).on_channel(channel);
        let mut variables: Vec<Rows> = layout.widths.iter().enumerate().map(zeros).collect();
        variables[0].copy_from_slice(starts);
        Self { variables, past: Past::new(layout.depth, starts.len()) }
    }

    /// Each agent's estimate of the optimum.
    pub fn x(&self) -> &Rows {
        &self.variables[0]
    }

    pub fn x_mut(&mut self) -> &mut Rows {
        &mut self.variables[0]
    }

    /// The variables, in the order of the layout.
    pub fn variables<const COUNT: usize>(&mut self) -> &mut [Rows; COUNT] {
        self.with_past().0
    }

    pub fn with_past<const COUNT: usize>(&mut self) -> (&mut [Rows; COUNT], &mut Past) {
        let variables = self.variables.as_mut_slice().try_into();
        (variables.expect("a method uses the variables of its layout"), &mut self.past)
    }

    /// Puts an agent at a point, with nothing remembered.
    pub fn restart(&mut self, agent: usize, point: &[f64]) {
        for variable in &mut self.variables {
            variable.row_mut(agent).fill(0.0);
        }
        self.x_mut().row_mut(agent).copy_from_slice(point);
        self.past.forget(agent * point.len()..(agent + 1) * point.len());
    }

    /// Fits the state to new parameters, and keeps all of it that still has a place.
    pub fn reshape(&mut self, layout: &Layout) {
        let mut reshaped = Self::new(layout, self.x());
        for (new, old) in reshaped.variables.iter_mut().zip(&self.variables) {
            if new.width() == old.width() {
                new.copy_from_slice(old);
            }
        }
        reshaped.past.inherit(&self.past);
        *self = reshaped;
    }
}
