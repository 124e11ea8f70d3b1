//! Storage for past gradients.

use std::ops::Range;

use crate::math::kernels::{History, Ring};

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
    Double(Ring),
    /// For a neural network, whose gradients have no more digits than that.
    Single(History),
}

/// Makes the same call on either kind of store.
macro_rules! either {
    ($store:expr, $($call:tt)+) => {
        match $store {
            Store::Double(store) => store.$($call)+,
            Store::Single(store) => store.$($call)+,
        }
    };
}

impl Past {
    pub fn new(depth: Depth, size: usize, is_single: bool) -> Self {
        let store = match is_single {
            true => Store::Single(History::new(depth.layers(), size)),
            false => Store::Double(Ring::new(depth.layers(), size)),
        };
        Self { depth, size, store }
    }

    /// `out += factor · Σ weights[n]·(layer n, from the newest)`, and then takes in `gradient`: in
    /// place of the oldest layer, or into each running sum after that has faded at its rate.
    #[inline]
    pub fn recall(
        &mut self,
        (weights, rates): (&[f64], Option<&[f64]>),
        gradient: &[f64],
        factor: f64,
        out: &mut [f64],
    ) {
        match rates {
            None => either!(&mut self.store, recall_exactly(weights, gradient, factor, out)),
            Some(rates) => {
                either!(&mut self.store, recall_sums(weights, rates, gradient, factor, out))
            }
        }
    }

    pub fn forget(&mut self, positions: Range<usize>) {
        either!(&mut self.store, forget(positions));
    }

    /// Keeps the latest gradients, for new parameters. Sums carry over only as a whole.
    pub fn reshape(&mut self, depth: Depth) {
        either!(&mut self.store, reweigh(depth.layers()));
        if self.depth != depth
            && !matches!((self.depth, depth), (Depth::Rounds(_), Depth::Rounds(_)))
        {
            self.forget(0..self.size);
        }
        self.depth = depth;
    }
}
