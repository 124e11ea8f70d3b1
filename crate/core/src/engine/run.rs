//! One method's run.

use std::sync::Arc;

use super::judge::{Ending, Judge};
use super::plan::{Epoch, Plan};
use crate::math::rows::Rows;
use crate::method::memory::Memory;
use crate::method::{Entry, Method, State, World};
use crate::network::Exchange;
use crate::problem::Oracle;
use crate::scenario::Change;

/// A clone is a checkpoint: it goes on to the same bits as the original.
#[derive(Clone)]
pub struct Run {
    pub plan: Arc<Plan>,
    /// Which of the scenario's methods this is.
    pub index: usize,
    /// The last round that was made.
    pub round: usize,
    pub world: World,
    pub judge: Judge,
    pub ending: Option<Ending>,
    epoch: usize,
    state: State,
    /// The run may end by itself from this round on.
    earliest_end: usize,
}

impl Run {
    pub fn new(plan: Arc<Plan>, index: usize) -> Self {
        let (scenario, first) = (&plan.scenario, &plan.epochs[0]);
        let mixing = first.network.mixing(scenario.methods[index].entry.weights).clone();
        let last_event = scenario
            .events
            .iter()
            .rfind(|event| event.concerns(index))
            .map_or(0, |event| event.round);
        let mut run = Self {
            index,
            round: 0,
            world: World {
                problem: Oracle::new(first.problem.clone()),
                network: Exchange::new(mixing, scenario.faults.clone(), scenario.seed),
            },
            judge: Judge::new(&plan.starts),
            ending: None,
            epoch: 0,
            state: State::new(
                &first.methods[index].method.layout(first.problem.dimension),
                &plan.starts,
            ),
            earliest_end: if scenario.stop.tolerance == 0.0 {
                scenario.stop.rounds
            } else {
                last_event
            },
            plan: plan.clone(),
        };
        run.enter(0);
        first.methods[index].method.prepare(&mut run.state, &mut run.world);
        run.judge_round();
        run
    }

    pub fn epoch(&self) -> &Epoch {
        &self.plan.epochs[self.epoch]
    }

    pub fn entry(&self) -> &'static Entry {
        self.plan.scenario.methods[self.index].entry
    }

    pub fn method(&self) -> &dyn Method {
        &*self.epoch().methods[self.index].method
    }

    pub fn x(&self) -> &Rows {
        self.state.x()
    }

    pub fn present(&self) -> &[usize] {
        &self.epoch().problem.present
    }

    pub fn mean(&self) -> Vec<f64> {
        self.x().mean(self.present())
    }

    /// The largest coordinate distance of any agent from their mean.
    pub fn disagreement(&self) -> f64 {
        self.x().distance(self.present(), &self.mean())
    }

    /// Makes so many rounds, unless the run ends first.
    pub fn advance(&mut self, rounds: usize) {
        for _ in 0..rounds {
            if self.ending.is_some() {
                break;
            }
            self.step();
        }
    }

    /// Makes one round, even after the run has ended, which shows what would have followed.
    pub fn step(&mut self) {
        self.round += 1;
        if self.plan.epochs.get(self.epoch + 1).is_some_and(|next| next.round == self.round) {
            self.enter(self.epoch + 1);
        }
        self.world.network.begin_round(self.round);
        self.plan.epochs[self.epoch].methods[self.index]
            .method
            .round(&mut self.state, &mut self.world);
        self.judge_round();
    }

    fn enter(&mut self, epoch: usize) {
        let weights = self.entry().weights;
        self.epoch = epoch;
        let epoch = &self.plan.epochs[epoch];
        self.world.problem.problem = epoch.problem.clone();
        self.world.network.rewire(epoch.network.mixing(weights).clone());
        for event in self.plan.events_of(epoch).iter().filter(|event| event.concerns(self.index)) {
            self.judge.restart(self.round);
            match &event.change {
                // An absent agent's row idles where it cannot overflow, whatever its last step was.
                Change::Join { agent } | Change::Leave { agent } => {
                    self.state.restart(agent - 1, self.plan.starts.row(agent - 1));
                }
                Change::Move { agent, point } => {
                    for agent in
                        agent.map_or(0..self.plan.starts.agents(), |agent| agent - 1..agent)
                    {
                        self.state.x_mut().row_mut(agent).copy_from_slice(point);
                    }
                }
                Change::Parameters { .. } => {
                    self.state
                        .reshape(&epoch.methods[self.index].method.layout(epoch.problem.dimension));
                }
                Change::Objective { .. } | Change::Network { .. } => {}
            }
        }
    }

    fn judge_round(&mut self) {
        let (plan, epoch) = (&*self.plan, &self.plan.epochs[self.epoch]);
        self.judge.observe(plan, epoch, self.state.x(), self.round);
        if self.ending.is_some() {
            return;
        }
        if self.judge.has_diverged {
            self.ending = Some(match self.world.problem.undefined.clone() {
                Some((agent, point)) => Ending::Undefined { agent, point },
                None => Ending::Diverged,
            });
        } else if self.round >= self.earliest_end {
            let memory = self.method().memory().map_or(0, Memory::length);
            let is_last = self.round >= plan.scenario.stop.rounds;
            let ending = self.judge.conclude(plan, epoch, self.state.x(), self.round, memory);
            self.ending = ending.or(is_last.then_some(Ending::RoundLimit));
        }
    }
}
