//! The shares that have been split off for a link, and have not yet crossed it.
//!
//! This is the running-sum scheme of Hadjicostis, Vaidya and Domínguez-García. A packet carries the
//! sum of all shares so far, and the receiver subtracts the last sum that it heard. Keeping the
//! difference itself gives the same, without sums that grow.

use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct Backlog {
    /// The rounds in which the shares were sent, the oldest first.
    rounds: VecDeque<usize>,
    /// Their numbers, one share after another.
    shares: VecDeque<f64>,
}

impl Backlog {
    /// Adds this round's share. No packet from before the round `expired` can still arrive, so the
    /// shares from then are kept as one.
    pub fn push(&mut self, round: usize, expired: usize, weight: f64, value: &[f64]) {
        self.rounds.push_back(round);
        self.shares.extend(value.iter().map(|number| weight * number));
        while self.rounds.get(1).is_some_and(|&second| second <= expired) {
            self.rounds.pop_front();
            for _ in 0..value.len() {
                let oldest = self.shares.pop_front().unwrap_or_default();
                self.shares[value.len() - 1] += oldest;
            }
        }
    }

    /// Moves the sum of the shares that were sent by some round into `out`.
    pub fn take(&mut self, sent_by: usize, out: &mut [f64]) {
        out.fill(0.0);
        while self.rounds.pop_front_if(|round| *round <= sent_by).is_some() {
            let width = out.len();
            out.iter_mut().zip(self.shares.drain(..width)).for_each(|(sum, share)| *sum += share);
        }
    }
}
