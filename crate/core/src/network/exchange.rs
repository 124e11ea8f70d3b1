//! The only way in which one agent learns anything of another.

use std::sync::Arc;

use super::mixing::Weights;
use super::{Faults, Mixing, OnLoss};
use crate::math::rows::Rows;
use crate::math::vector;

/// One run's side of the network. It applies the faults and counts the numbers sent.
#[derive(Clone)]
pub struct Exchange {
    mixing: Arc<Mixing>,
    faults: Faults,
    seed: u64,
    round: usize,
    /// How many exchanges this round has had.
    exchanges: usize,
    /// By channel, the last message on each link.
    mailboxes: Vec<Mailbox>,
    scratch: Vec<f64>,
    /// Numbers put on links so far, whether they arrived or not.
    pub sent: u64,
}

#[derive(Clone, Default)]
struct Mailbox {
    messages: Rows,
    usable: Vec<bool>,
}

impl Exchange {
    pub fn new(mixing: Arc<Mixing>, faults: Faults, seed: u64) -> Self {
        Self {
            mixing,
            faults,
            seed,
            round: 0,
            exchanges: 0,
            mailboxes: Vec::new(),
            scratch: Vec::new(),
            sent: 0,
        }
    }

    pub fn begin_round(&mut self, round: usize) {
        (self.round, self.exchanges) = (round, 0);
    }

    /// Changes to another graph. Links that remain keep their last messages.
    pub fn rewire(&mut self, mixing: Arc<Mixing>) {
        let old = std::mem::replace(&mut self.mixing, mixing);
        let links = &self.mixing.graph.links;
        for mailbox in self.mailboxes.iter_mut().filter(|mailbox| !mailbox.usable.is_empty()) {
            let mut moved = Mailbox::new(links.len(), mailbox.messages.width());
            for (index, link) in links.iter().enumerate() {
                if let Some(before) = old.graph.find(link.from, link.to) {
                    moved.messages.row_mut(index).copy_from_slice(mailbox.messages.row(before));
                    moved.usable[index] = mailbox.usable[before];
                }
            }
            *mailbox = moved;
        }
    }

    /// `x ← R·x`: each agent takes a weighted average of its own row and those that it hears.
    pub fn average(&mut self, x: &mut Rows) {
        self.mix(x, false);
        self.exchanges += 1;
    }

    /// `x ← C·x`: each agent splits its row among itself and those that hear it.
    pub fn split(&mut self, x: &mut Rows) {
        self.mix(x, true);
        self.exchanges += 1;
    }

    fn mix(&mut self, x: &mut Rows, is_split: bool) {
        self.sent += self.mixing.graph.link_count() as u64 * x.width() as u64;
        if self.faults.affect_links() {
            self.deliver(x);
        }
        let Mixing { graph, average, split, .. } = &*self.mixing;
        let width = x.width();
        if graph.is_implicit {
            self.scratch.resize(width, 0.0);
            x.mean_into(&graph.present, &mut self.scratch);
            for &agent in &graph.present {
                x.row_mut(agent).copy_from_slice(&self.scratch);
            }
            return;
        }
        let Weights { own, links } = if is_split { split } else { average };
        let mailbox = self.mailboxes.get(x.channel()).filter(|_| self.faults.affect_links());
        self.scratch.resize(x.len(), 0.0);
        for (agent, sum) in self.scratch.chunks_exact_mut(width).enumerate() {
            sum.fill(0.0);
            vector::add(sum, own[agent], x.row(agent));
            for index in graph.incoming(agent) {
                let message = match mailbox {
                    None => x.row(graph.links[index].from),
                    Some(mailbox) if mailbox.usable[index] => mailbox.messages.row(index),
                    // A share that does not arrive is gone; an average falls back on the receiver.
                    Some(_) if is_split => continue,
                    Some(_) => x.row(agent),
                };
                vector::add(sum, links[index], message);
            }
        }
        x.copy_from_slice(&self.scratch);
    }

    fn deliver(&mut self, x: &Rows) {
        let links = &self.mixing.graph.links;
        if self.mailboxes.len() <= x.channel() {
            self.mailboxes.resize_with(x.channel() + 1, Mailbox::default);
        }
        let mailbox = &mut self.mailboxes[x.channel()];
        if mailbox.usable.is_empty() {
            *mailbox = Mailbox::new(links.len(), x.width());
        }
        for (index, link) in links.iter().enumerate() {
            if !self.faults.is_lost(self.seed, self.round, self.exchanges, link) {
                mailbox.messages.row_mut(index).copy_from_slice(x.row(link.from));
                mailbox.usable[index] = true;
            } else if self.faults.on_loss == OnLoss::Skip {
                mailbox.usable[index] = false;
            }
        }
    }
}

impl Mailbox {
    fn new(links: usize, width: usize) -> Self {
        Self { messages: Rows::zeros(links, width), usable: vec![false; links] }
    }
}
