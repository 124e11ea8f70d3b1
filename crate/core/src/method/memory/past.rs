//! Storage for past gradients.

use std::ops::Range;

use crate::math::kernels;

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

/// A ring of layers, each with a number for every agent and coordinate.
#[derive(Clone)]
pub struct Past {
    values: Vec<f64>,
    depth: Depth,
    size: usize,
    /// Older layers follow this one, and wrap around.
    newest: usize,
}

impl Past {
    pub fn new(depth: Depth, size: usize) -> Self {
        Self { values: vec![0.0; depth.layers() * size], depth, size, newest: 0 }
    }

    /// `out = Σ weights[n] · (the layer that is n older than the newest)`
    pub fn weighted_sum(&self, weights: &[f64], out: &mut [f64]) {
        let (older, newer) = self.values.split_at(self.newest * self.size);
        let (near, far) = weights.split_at(self.depth.layers() - self.newest);
        out.fill(0.0);
        kernels::add_weighted_layers(out, near, newer);
        kernels::add_weighted_layers(out, far, older);
    }

    /// Replaces the oldest layer.
    pub fn push(&mut self, layer: &[f64]) {
        self.newest = self.newest.checked_sub(1).unwrap_or(self.depth.layers() - 1);
        self.values[self.newest * self.size..][..self.size].copy_from_slice(layer);
    }

    pub fn fade_and_add(&mut self, rates: &[f64], gradient: &[f64]) {
        for (sums, rate) in self.values.chunks_exact_mut(self.size).zip(rates) {
            for (sum, gradient) in sums.iter_mut().zip(gradient) {
                *sum = rate * *sum + gradient;
            }
        }
    }

    pub fn forget(&mut self, positions: Range<usize>) {
        for layer in self.values.chunks_exact_mut(self.size) {
            layer[positions.clone()].fill(0.0);
        }
    }

    /// Fills a new ring with the latest gradients of an old one. Sums carry over only as a whole.
    pub fn inherit(&mut self, old: &Self) {
        if self.depth == old.depth
            || matches!((self.depth, old.depth), (Depth::Rounds(_), Depth::Rounds(_)))
        {
            let (older, newer) = old.values.split_at(old.newest * old.size);
            for (value, old) in self.values.iter_mut().zip(newer.iter().chain(older)) {
                *value = *old;
            }
        }
    }
}
