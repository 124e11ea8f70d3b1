//! Carries messages over faulty links, and keeps the last one that each link delivered.

use std::collections::VecDeque;

use super::{Faults, Graph, Link};
use crate::math::rows::Rows;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Neighbours,
    ToHub,
    FromHub,
}

/// When a message is sent.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    pub round: usize,
    /// Which exchange of the round. All the vectors of one exchange travel in one packet.
    pub exchange: usize,
    /// Which vector of the round.
    pub slot: usize,
}

/// The receivers' side of one variable. One that is sent twice in a round has two mailboxes.
#[derive(Clone)]
pub struct Mailbox {
    route: Route,
    channel: usize,
    last_used: Option<usize>,
    /// A row for each link.
    pub messages: Rows,
    pub receipts: Vec<Receipt>,
    /// What was sent in the rounds from which a message can still be on its way, the latest first.
    under_way: VecDeque<(Moment, Rows)>,
}

#[derive(Clone, Copy, Default)]
pub struct Receipt {
    /// The round in which the message was sent, if there is one.
    pub sent_in: Option<usize>,
    /// For how many rounds in a row nothing has arrived.
    pub misses: usize,
    /// Whether the receiver goes by the message in this round.
    pub is_usable: bool,
}

#[derive(Clone, Default)]
pub struct Post {
    pub mailboxes: Vec<Mailbox>,
}

impl Post {
    /// Sends the rows of `x` over some links, and returns the mailbox's index. The hub is number
    /// `x.agents()`, and never sleeps.
    pub fn send(
        &mut self,
        x: &Rows,
        route: Route,
        links: &[Link],
        faults: &Faults,
        now: Moment,
    ) -> usize {
        let fits = |mailbox: &Mailbox| {
            (mailbox.route, mailbox.channel, mailbox.messages.width())
                == (route, x.channel(), x.width())
                && mailbox.last_used != Some(now.round)
        };
        let index = self.mailboxes.iter().position(fits).unwrap_or_else(|| {
            let (messages, receipts) =
                (Rows::zeros(links.len(), x.width()), vec![Receipt::default(); links.len()]);
            let under_way = VecDeque::new();
            self.mailboxes.push(Mailbox {
                route,
                channel: x.channel(),
                last_used: None,
                messages,
                receipts,
                under_way,
            });
            self.mailboxes.len() - 1
        });
        self.mailboxes[index].deliver(x, links, faults, now);
        index
    }

    /// Follows a change of graph. Links that remain keep their last messages.
    pub fn rewire(&mut self, old: &Graph, new: &Graph) {
        for mailbox in
            self.mailboxes.iter_mut().filter(|mailbox| mailbox.route == Route::Neighbours)
        {
            let mut messages = Rows::zeros(new.links.len(), mailbox.messages.width());
            let mut receipts = vec![Receipt::default(); new.links.len()];
            for (index, link) in new.links.iter().enumerate() {
                if let Some(before) = old.find(link.from, link.to) {
                    messages.row_mut(index).copy_from_slice(mailbox.messages.row(before));
                    receipts[index] = mailbox.receipts[before];
                }
            }
            (mailbox.messages, mailbox.receipts) = (messages, receipts);
        }
    }

    /// Drops whatever an agent has sent or been sent, so that it can come back afresh.
    pub fn forget(&mut self, agent: usize, graph: &Graph) {
        for mailbox in &mut self.mailboxes {
            for (index, receipt) in mailbox.receipts.iter_mut().enumerate() {
                let is_its_own = match mailbox.route {
                    Route::Neighbours => {
                        [graph.links[index].from, graph.links[index].to].contains(&agent)
                    }
                    Route::ToHub | Route::FromHub => index == agent,
                };
                if is_its_own {
                    *receipt = Receipt::default();
                }
            }
        }
    }
}

impl Mailbox {
    fn deliver(&mut self, x: &Rows, links: &[Link], faults: &Faults, now: Moment) {
        self.last_used = Some(now.round);
        self.under_way.truncate(faults.longest_delay() + 1);
        let is_full = self.under_way.len() > faults.longest_delay();
        let mut copy =
            self.under_way.pop_back_if(|_| is_full).map_or_else(|| x.clone(), |(_, spare)| spare);
        copy.copy_from_slice(x);
        self.under_way.push_front((now, copy));

        let is_awake = |round, node| node == x.agents() || !faults.is_asleep(round, node);
        for (index, (link, receipt)) in links.iter().zip(&mut self.receipts).enumerate() {
            let arrives = |(Moment { round, exchange, .. }, _): &&(Moment, Rows)| {
                round + faults.delay(*round, *exchange, link) <= now.round
                    && is_awake(*round, link.from)
                    && is_awake(now.round, link.to)
                    && !faults.is_lost(*round, *exchange, link)
                    && !faults.has_failed(*round, link)
            };
            // A message that a later one has overtaken is of no more use.
            let newer =
                self.under_way.iter().take_while(|(sent, _)| Some(sent.round) > receipt.sent_in);
            if let Some((sent, rows)) = newer.into_iter().find(arrives) {
                let message = self.messages.row_mut(index);
                message.copy_from_slice(rows.row(if self.route == Route::FromHub {
                    link.to
                } else {
                    link.from
                }));
                faults.distort(message, sent.round, sent.slot, link);
                *receipt = Receipt { sent_in: Some(sent.round), misses: 0, is_usable: true };
            } else {
                receipt.misses += 1;
                receipt.is_usable = faults.holds && receipt.sent_in.is_some();
            }
        }
    }
}
