//! FrODO on quadratics and any fixed graph, where a round is an affine map of all the agents' states.

use super::modes::Transfer;
use crate::math::rows::{Gain, Rows};
use crate::math::{kernels, krylov, vector};
use crate::method::memory::Memory;
use crate::network::Mixing;
use crate::problem::Problem;

pub struct System<'a> {
    pub problem: &'a Problem,
    pub mixing: &'a Mixing,
    /// α and β.
    pub gains: [Gain; 2],
    pub memory: Option<&'a Memory>,
    pub alignment: &'a str,
}

/// Room for one round: x, its gradient, the memory's sum, and scratch.
struct Workspace([Rows; 4]);

impl System<'_> {
    fn workspace(&self) -> Workspace {
        let rows = Rows::zeros(self.problem.objectives.len(), self.problem.dimension);
        Workspace([rows.clone(), rows.clone(), rows.clone(), rows])
    }

    /// One round from `from`, with `recall` to turn the gradient into the memory's sum. Unless it
    /// `is_affine`, the objectives' linear terms are left out.
    fn round(
        &self,
        Workspace([x, gradient, recalled, scratch]): &mut Workspace,
        from: &[f64],
        is_affine: bool,
        recall: impl FnOnce(&[f64], &mut [f64]),
    ) {
        let mut average_if = |alignment: &str, x: &mut Rows| {
            if self.alignment == alignment {
                self.mixing.averaged(x, scratch);
                std::mem::swap(x, scratch);
            }
        };
        x.copy_from_slice(from);
        average_if("before", x);
        for &agent in &self.problem.present {
            let (objective, own) = (&self.problem.objectives[agent], x.row(agent));
            match is_affine {
                true => objective.gradient(own, gradient.row_mut(agent)),
                false => objective.hessian_times(own, own, gradient.row_mut(agent)),
            }
        }
        average_if("together", x);
        recall(gradient, recalled);
        x.descend(&self.gains[0], gradient);
        x.descend(&self.gains[1], recalled);
        average_if("after", x);
    }

    /// The arithmetic that [`Self::rate`] takes.
    pub fn work(&self) -> f64 {
        let (agents, dimension) = (self.problem.objectives.len(), self.problem.dimension);
        let layers = self.memory.map_or(0, |memory| memory.depth().layers());
        let round = (agents * (8 + 2 * layers) + self.mixing.graph.links.len()) * dimension;
        let gradients: usize = self.problem.terms().map(|term| term.work(dimension)).sum();
        krylov::PRODUCTS as f64 * (round + gradients) as f64
    }

    /// The factor by which a round shrinks the distance from the resting point, in the long run.
    pub fn rate(&self) -> f64 {
        let mut room = self.workspace();
        let size = room.0[0].len();
        let (weights, rates) = self.memory.map_or((&[][..], None), Memory::coefficients);
        krylov::largest_modulus(size * (1 + weights.len()), &mut |state, next| {
            let ((x, past), (next_x, next_past)) = (state.split_at(size), next.split_at_mut(size));
            self.round(&mut room, x, false, |gradient, recalled| {
                recalled.fill(0.0);
                kernels::add_weighted_layers(recalled, 1.0, weights, past);
                if let Some(rates) = rates {
                    let layers = next_past.chunks_exact_mut(size).zip(past.chunks_exact(size));
                    for ((next, sums), &rate) in layers.zip(rates.iter().rev()) {
                        next.copy_from_slice(gradient);
                        vector::add(next, rate, sums);
                    }
                } else if !past.is_empty() {
                    next_past[..past.len() - size].copy_from_slice(&past[size..]);
                    next_past[past.len() - size..].copy_from_slice(gradient);
                }
            });
            next_x.copy_from_slice(&room.0[0]);
        })
    }

    /// The state that a round leaves as it is, where the memory holds the present gradient throughout.
    pub fn resting_point(&self) -> Option<Rows> {
        let (mut room, total) = (self.workspace(), Transfer::new(self.memory).total());
        let steady = |gradient: &[f64], recalled: &mut [f64]| {
            recalled.fill(0.0);
            vector::add(recalled, total, gradient);
        };
        let mut rest = room.0[0].clone();
        self.round(&mut room, &rest, true, steady);
        let offset = room.0[0].clone();
        rest.copy_from_slice(&krylov::solve(&offset, &mut |x, out| {
            self.round(&mut room, x, false, steady);
            out.copy_from_slice(x);
            vector::add(out, -1.0, &room.0[0]);
        })?);
        Some(rest)
    }
}
