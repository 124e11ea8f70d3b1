//! The variables of a running method.

use super::memory::{Depth, Past, Storage};
use crate::math::random::Stream;
use crate::math::rows::Rows;
use crate::math::vector;

/// What each agent keeps, and what a round costs it beyond a skip that.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    variables: Vec<(usize, Role)>,
    depth: Depth,
    /// How many numbers the hub keeps, beside its row for each agent in the variables.
    hub: usize,
    /// About how many gradients one agent evaluates in a round.
    pub gradients: f64,
    /// About how many arithmetic operations it makes beside those.
    pub arithmetic: f64,
}

/// What a local solve is counted as.
const GRADIENTS_PER_SOLVE: f64 = 8.0;
const ARITHMETIC_PER_SOLVE: f64 = 1000.0;
/// Factoring an n × n matrix is counted as a fixed part plus a multiple of n³.
const ARITHMETIC_PER_FACTORING: f64 = 500.0;
const FACTORING_PER_CUBE: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    /// Starts at the agent's start, and goes along when the agent is moved.
    Point,
    /// Starts at zero.
    Vector,
    /// Starts at this value. A `corrupt` event leaves it alone, since only some values are valid.
    Bookkeeping(f64),
    /// What the hub keeps on the agent. It starts at zero, and goes on while the agent sleeps.
    AtHub,
}

impl Layout {
    /// x, and more variables of the problem's dimension that start at zero: `count` in all.
    pub fn vectors(count: usize, dimension: usize) -> Self {
        let mut variables = vec![(dimension, Role::Vector); count];
        variables[0].1 = Role::Point;
        Self { variables, depth: Depth::Rounds(0), hub: 0, gradients: 1.0, arithmetic: 0.0 }
    }

    /// Adds a variable that starts where x does.
    pub fn and_point(mut self) -> Self {
        self.variables.push(self.variables[0]);
        self
    }

    /// Adds a variable of any width, with every entry starting at `value`.
    pub fn and(mut self, width: usize, value: f64) -> Self {
        self.variables.push((width, Role::Bookkeeping(value)));
        self
    }

    pub fn and_at_hub(mut self, width: usize) -> Self {
        self.variables.push((width, Role::AtHub));
        self
    }

    pub fn remembering(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    pub fn with_hub(self, hub: usize) -> Self {
        Self { hub, ..self }
    }

    /// Marks a round as holding a local solve.
    pub fn solving(self) -> Self {
        Self {
            gradients: GRADIENTS_PER_SOLVE,
            arithmetic: self.arithmetic + ARITHMETIC_PER_SOLVE,
            ..self
        }
    }

    /// Marks a round as factoring a square matrix of this size.
    pub fn factoring(self, size: usize) -> Self {
        Self {
            gradients: self.gradients + size as f64,
            arithmetic: self.arithmetic
                + ARITHMETIC_PER_FACTORING
                + FACTORING_PER_CUBE * (size as f64).powi(3),
            ..self
        }
    }

    /// Counted in 8-byte numbers. A past gradient in single precision takes half the room.
    pub fn numbers_per_agent(&self, is_single: bool) -> f64 {
        let variables: f64 = self.variables.iter().map(|&(width, _)| width as f64).sum();
        let layers = self.depth.layers() as f64;
        // A long memory in double precision also keeps sums for some rounds ahead.
        variables
            + self.variables[0].0 as f64
                * if is_single { layers / 2.0 } else { layers + (layers / 2.0).min(8.0) }
    }
}

#[derive(Clone)]
pub struct State {
    layout: Layout,
    variables: Vec<Rows>,
    past: Past,
    hub: Vec<f64>,
}

impl State {
    pub fn new(layout: Layout, starts: &Rows, storage: Storage) -> Self {
        let zeros =
            |(channel, &(width, _))| Rows::zeros(starts.agents(), width).on_channel(channel);
        let variables = layout.variables.iter().enumerate().map(zeros).collect();
        let mut state = Self {
            variables,
            past: Past::new(layout.depth, starts.agents(), starts.width(), storage),
            hub: vec![0.0; layout.hub],
            layout,
        };
        (0..starts.agents()).for_each(|agent| state.initialise(agent, starts.row(agent)));
        state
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
        (all(&mut self.variables), &mut self.past)
    }

    pub fn with_hub<const COUNT: usize>(&mut self) -> (&mut [Rows; COUNT], &mut [f64]) {
        (all(&mut self.variables), &mut self.hub)
    }

    /// The variables and the hub's numbers, to look at.
    pub fn view(&self) -> (&[Rows], &[f64]) {
        (&self.variables, &self.hub)
    }

    fn rows_of(&mut self, agent: usize) -> impl Iterator<Item = (&mut [f64], Role)> {
        let roles = self.layout.variables.iter().map(|&(_, role)| role);
        self.variables.iter_mut().map(move |variable| variable.row_mut(agent)).zip(roles)
    }

    fn initialise(&mut self, agent: usize, point: &[f64]) {
        for (row, role) in self.rows_of(agent) {
            match role {
                Role::Point => row.copy_from_slice(point),
                Role::Vector | Role::AtHub => row.fill(0.0),
                Role::Bookkeeping(value) => row.fill(value),
            }
        }
    }

    /// Puts an agent at a point, with nothing remembered.
    pub fn restart(&mut self, agent: usize, point: &[f64]) {
        self.initialise(agent, point);
        self.past.forget(agent * point.len()..(agent + 1) * point.len());
    }

    pub fn move_to(&mut self, agent: usize, point: &[f64]) {
        let from = self.x().row(agent).to_vec();
        for (row, _) in self.rows_of(agent).filter(|(_, role)| *role == Role::Point) {
            vector::add_difference(row, 1.0, point, &from);
        }
        self.x_mut().row_mut(agent).copy_from_slice(point);
    }

    /// Adds noise of this standard deviation to each of an agent's vectors.
    pub fn corrupt(&mut self, agent: usize, size: f64, stream: &mut Stream) {
        for (row, _) in
            self.rows_of(agent).filter(|(_, role)| matches!(role, Role::Point | Role::Vector))
        {
            row.iter_mut().for_each(|value| *value += size * stream.normal());
        }
    }

    /// Runs a round, and then undoes it for the agents that slept through it.
    pub fn sparing(&mut self, sleepers: &[usize], round: impl FnOnce(&mut Self)) {
        let mut saved = Vec::new();
        for &agent in sleepers {
            self.rows_of(agent).for_each(|(row, _)| saved.extend_from_slice(row));
        }
        self.past.sleepers = sleepers.to_vec();
        round(self);
        self.past.sleepers.clear();
        let mut saved = &saved[..];
        for &agent in sleepers {
            for (row, role) in self.rows_of(agent) {
                let before;
                (before, saved) = saved.split_at(row.len());
                if role != Role::AtHub {
                    row.copy_from_slice(before);
                }
            }
        }
    }

    /// Fits the memory to new parameters, and keeps all of it that still has a place.
    pub fn reshape(&mut self, layout: Layout) {
        debug_assert_eq!(
            layout.variables, self.layout.variables,
            "only the memory's depth may change in mid-run"
        );
        self.past.reshape(layout.depth);
        self.layout = layout;
    }
}

fn all<const COUNT: usize>(variables: &mut [Rows]) -> &mut [Rows; COUNT] {
    variables.try_into().expect("a method uses the variables of its layout")
}
