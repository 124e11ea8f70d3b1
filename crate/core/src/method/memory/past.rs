//! Storage for past gradients.

use std::ops::Range;

use crate::math::kernels::{self, History};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// The gradients of so many rounds.
    Rounds(usize),
    /// So many fading sums of all gradients.
    Sums(usize),
}

impl Depth {
    pub fn layers(self) -> usize {
        let (Self::Rounds(layers) | Self::Sums(layers)) = self;
        layers
    }
}

/// Layers, each with a number for every agent and coordinate.
#[derive(Clone)]
pub struct Past {
    depth: Depth,
    size: usize,
    store: Store,
}

#[derive(Clone)]
enum Store {
    /// A ring: older layers follow the newest, and wrap around.
    Double { values: Vec<f64>, newest: usize },
    /// For a neural network, whose gradients have no more digits than that.
    Single(History),
}

impl Past {
    pub fn new(depth: Depth, size: usize, is_single: bool) -> Self {
        let store = match is_single {
            true => Store::Single(History::new(depth.layers(), size)),
            false => Store::Double { values: vec![0.0; depth.layers() * size], newest: 0 },
        };
        Self { depth, size, store }
    }

    /// `out += factor · Σ weights[n]·(layer n, from the newest)`, and then takes in `gradient`: in
    /// place of the oldest layer, or into each running sum after that has faded at its rate.
    pub fn recall(
        &mut self,
        (weights, rates): (&[f64], Option<&[f64]>),
        gradient: &[f64],
        factor: f64,
        out: &mut [f64],
    ) {
        match (&mut self.store, rates) {
            (Store::Single(history), None) => {
                history.recall_exactly(weights, gradient, factor, out)
            }
            (Store::Single(history), Some(rates)) => {
                history.recall_sums(weights, rates, gradient, factor, out)
            }
            (Store::Double { values, newest }, None) => {
                kernels::add_weighted_ring(out, factor, weights, values, *newest);
                *newest = newest.checked_sub(1).unwrap_or(weights.len() - 1);
                values[*newest * self.size..][..self.size].copy_from_slice(gradient);
            }
            (Store::Double { values, .. }, Some(rates)) => {
                kernels::add_weighted_ring(out, factor, weights, values, 0);
                for (sums, rate) in values.chunks_exact_mut(self.size).zip(rates) {
                    sums.iter_mut()
                        .zip(gradient)
                        .for_each(|(sum, gradient)| *sum = rate * *sum + gradient);
                }
            }
        }
    }

    pub fn forget(&mut self, positions: Range<usize>) {
        match &mut self.store {
            Store::Single(history) => history.forget(positions),
            Store::Double { values, .. } => values
                .chunks_exact_mut(self.size)
                .for_each(|layer| layer[positions.clone()].fill(0.0)),
        }
    }

    /// Keeps the latest gradients, for new parameters. Sums carry over only as a whole.
    pub fn reshape(&mut self, depth: Depth) {
        let keeps = self.depth == depth
            || matches!((self.depth, depth), (Depth::Rounds(_), Depth::Rounds(_)));
        match &mut self.store {
            Store::Single(history) => history.reweigh(depth.layers()),
            Store::Double { values, newest } => {
                values.rotate_left(std::mem::take(newest) * self.size);
                values.resize(depth.layers() * self.size, 0.0);
            }
        }
        self.depth = depth;
        if !keeps {
            self.forget(0..self.size);
        }
    }
}
