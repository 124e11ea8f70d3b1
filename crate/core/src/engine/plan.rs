//! Everything about a scenario that its runs share, worked out once.

use std::ops::Range;
use std::sync::Arc;

use crate::analysis::curvature;
use crate::analysis::optimum::Optimum;
use crate::math::rows::Rows;
use crate::math::vector;
use crate::method::{Facts, Method};
use crate::network::shapes::{self, Position};
use crate::network::{Graph, Link, Network};
use crate::parameter::Settings;
use crate::problem::Problem;
use crate::scenario::{Change, Event, MethodSpec, NetworkSpec, Scenario};

pub struct Plan {
    /// The scenario with every default written out.
    pub scenario: Scenario,
    pub starts: Rows,
    /// The first begins at round 0, and each later one at a round that has events.
    pub epochs: Vec<Epoch>,
    /// The size of the starts and optima, by which divergence is judged.
    pub scale: f64,
    /// L, at the start.
    pub smoothness: f64,
}

/// A stretch of rounds in which nothing changes. It shares with the one before what stayed the same.
#[derive(Clone)]
pub struct Epoch {
    pub round: usize,
    /// The scenario's events that open it.
    pub events: Range<usize>,
    pub problem: Arc<Problem>,
    pub optimum: Option<Arc<Optimum>>,
    pub wiring: Arc<Wiring>,
    pub network: Arc<Network>,
    pub methods: Vec<Arc<Configured>>,
}

/// A network as it is with every agent present.
pub struct Wiring {
    pub spec: NetworkSpec,
    /// `None` for a complete graph.
    pub links: Option<Vec<Link>>,
    pub positions: Vec<Position>,
}

pub struct Configured {
    pub settings: Settings,
    pub method: Box<dyn Method>,
}

impl Configured {
    fn new(spec: &MethodSpec, settings: Settings) -> Arc<Self> {
        Arc::new(Self { method: (spec.entry.build)(&settings), settings })
    }
}

impl Wiring {
    fn new(spec: &NetworkSpec, scenario: &Scenario) -> Arc<Self> {
        let (links, positions) = spec.build(scenario.problem.size().agents, scenario.seed);
        Arc::new(Self { spec: spec.clone(), links, positions })
    }

    fn network(&self, present: &[usize], scenario: &Scenario) -> Arc<Network> {
        let (agents, present) = (self.positions.len(), present.to_vec());
        let graph = match &self.links {
            Some(links) => Graph::new(agents, present, links.clone()),
            None if scenario.faults.affect_links() => {
                Graph::new(agents, present, shapes::complete(agents))
            }
            None => Graph::complete(agents, present),
        };
        Arc::new(Network::new(graph, self.spec.weights))
    }
}

impl Plan {
    pub fn new(scenario: &Scenario) -> Self {
        let size = scenario.problem.size();
        let starts = scenario.start.rows(size, scenario.seed);
        let opening = 0..scenario.events.partition_point(|event| event.round == 0);
        let mut first = Epoch::before_events(scenario).after(scenario, opening, &starts);

        let centre = starts.mean(&first.problem.present);
        let optimum = first.optimum.as_ref().map(|optimum| optimum.nearest(&centre));
        let (convexity, smoothness) = curvature::bounds(&first.problem, &starts, optimum);
        let mut scenario = scenario.clone();
        scenario.network = scenario.network.resolved(size.agents);
        for spec in &mut scenario.methods {
            let sigma = first.network.mixing(spec.entry.weights).working_sigma();
            *spec = spec.resolved(&Facts { convexity, smoothness, sigma });
            first.methods.push(Configured::new(spec, spec.settings.clone()));
        }
        first.retune(&scenario);

        let mut epochs = vec![first];
        for group in
            scenario.events.chunk_by(|a, b| a.round == b.round).filter(|group| group[0].round > 0)
        {
            let last = &epochs[epochs.len() - 1];
            let mut next =
                last.after(&scenario, last.events.end..last.events.end + group.len(), &starts);
            next.retune(&scenario);
            epochs.push(next);
        }
        let optima = epochs
            .iter()
            .filter_map(|epoch| epoch.optimum.as_ref())
            .map(|optimum| &optimum.points[0][..]);
        let scale = optima.chain([&*starts]).map(vector::largest).fold(1.0, f64::max);
        Self { scenario, starts, epochs, scale, smoothness }
    }

    /// The index of the epoch that a round belongs to.
    pub fn epoch_at(&self, round: usize) -> usize {
        self.epochs.partition_point(|epoch| epoch.round <= round) - 1
    }

    pub fn events_of(&self, epoch: &Epoch) -> &[Event] {
        &self.scenario.events[epoch.events.clone()]
    }
}

impl Epoch {
    fn before_events(scenario: &Scenario) -> Self {
        let size = scenario.problem.size();
        let present: Vec<usize> = (0..size.agents).collect();
        let compile = |&agent| scenario.problem.source(agent, scenario.seed).compile();
        let objectives = present.iter().map(compile).collect();
        let wiring = Wiring::new(&scenario.network, scenario);
        Self {
            round: 0,
            events: 0..0,

            network: wiring.network(&present, scenario),
            problem: Arc::new(Problem { dimension: size.dimension, objectives, present }),
            optimum: None,
            wiring,
            methods: Vec::new(),
        }
    }

    /// The problem and network that some events leave.
    fn after(&self, scenario: &Scenario, events: Range<usize>, starts: &Rows) -> Self {
        let changes = &scenario.events[events.clone()];
        let mut next =
            Self { round: changes.first().map_or(0, |event| event.round), events, ..self.clone() };
        for Event { change, .. } in changes {
            match change {
                Change::Leave { agent } => {
                    Arc::make_mut(&mut next.problem).present.retain(|&other| other != agent - 1)
                }
                Change::Join { agent } => {
                    let present = &mut Arc::make_mut(&mut next.problem).present;
                    present.insert(present.partition_point(|&other| other < agent - 1), agent - 1);
                }
                Change::Objective { agent, to } => {
                    Arc::make_mut(&mut next.problem).objectives[agent - 1] = to.source().compile();
                }
                Change::Network { network } => next.wiring = Wiring::new(network, scenario),
                Change::Move { .. } | Change::Parameters { .. } => {}
            }
        }
        if next.problem.present != self.problem.present || !Arc::ptr_eq(&next.wiring, &self.wiring)
        {
            next.network = next.wiring.network(&next.problem.present, scenario);
        }
        if next.round == 0 || !Arc::ptr_eq(&next.problem, &self.problem) {
            next.optimum =
                Optimum::find(&*next.problem, &starts.mean(&next.problem.present)).map(Arc::new);
        }
        next
    }

    fn retune(&mut self, scenario: &Scenario) {
        for event in &scenario.events[self.events.clone()] {
            if let Change::Parameters { method, set } = &event.change {
                let mut settings = self.methods[method - 1].settings.clone();
                settings.apply(set);
                self.methods[method - 1] = Configured::new(&scenario.methods[method - 1], settings);
            }
        }
    }
}
