//! Everything about a scenario that its runs share, worked out once.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::search;
use crate::analysis::optimum::Optimum;
use crate::analysis::{curvature, masks};
use crate::error::IS_FULL;
use crate::limits::{MATRIX_DIMENSION, RUN_BYTES};
use crate::math::rows::Rows;
use crate::math::vector;
use crate::method::{Entry, Facts, Method};
use crate::network::shapes::{self, Position};
use crate::network::{FAULTS, Faults, Graph, Lies, Link, Network};
use crate::parameter::Settings;
use crate::problem::workload::Workload;
use crate::problem::{Batch, Objective, Problem};
use crate::scenario::{
    Change, Constraint, Cost, Event, MethodSpec, NetworkKind, NetworkSpec, ProblemSpec,
    Regularizer, Scenario,
};

#[derive(Clone)]
pub struct Plan {
    /// The scenario with every default written out.
    pub scenario: Scenario,
    workload: Option<Workload>,
    pub starts: Rows,
    /// The first begins at round 0, and each later one at a round that has events.
    pub epochs: Vec<Epoch>,
    /// The size of the starts and optima, by which divergence is judged.
    pub scale: f64,
    /// The largest coordinate distance of a start from the last epoch's optimum.
    pub distance: Option<f64>,
    /// In the units of x, even where the scenario's is relative.
    pub tolerance: f64,
    /// How often a run has found a point below an optimum, which then took its place.
    corrections: usize,
    /// For each method, why it cannot run with the parameters that were resolved for it.
    obstacles: Vec<Option<String>>,
    /// m and L, at the start.
    pub convexity: f64,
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
    pub fault_settings: Settings,
    pub faults: Arc<Faults>,
    mask: Arc<OnceLock<Arc<Rows>>>,
    pub methods: Vec<Arc<Configured>>,
}

/// The pairs of agents whose link is cut, counted from 0, the lower first. Epochs do not keep their own,
/// since with many events those copies would take more memory than all else.
#[derive(Default)]
pub struct Cuts(pub BTreeSet<(usize, usize)>);

impl Cuts {
    /// Returns whether the event has cut or restored a link.
    fn apply(&mut self, change: &Change) -> bool {
        let pair = |from: &usize, to| (from.min(to) - 1, from.max(to) - 1);
        match change {
            Change::Cut { from, to } => self.0.insert(pair(from, to)),
            Change::Restore { from, to } => self.0.remove(&pair(from, to)),
            _ => false,
        }
    }
}

/// A network as it is with every agent present.
pub struct Wiring {
    pub spec: NetworkSpec,
    /// `None` for a complete graph.
    pub links: Option<Vec<Link>>,
    pub positions: Arc<[Position]>,
}

pub struct Configured {
    pub settings: Settings,
    pub method: Box<dyn Method>,
}

impl Wiring {
    fn new(spec: &NetworkSpec, scenario: &Scenario) -> Arc<Self> {
        let (links, positions) = spec.build(scenario.problem.size().agents, scenario.seed);
        Arc::new(Self { spec: spec.clone(), links, positions: positions.into() })
    }
}

impl Plan {
    pub fn new(scenario: &Scenario) -> Self {
        let size = scenario.problem.size();
        let starts = scenario.start.rows(&scenario.problem, scenario.seed);
        let workload = scenario.problem.workload(scenario.seed);
        let opening = 0..scenario.events.partition_point(|event| event.round == 0);
        let mut cuts = Cuts::default();
        let first = Epoch::before_events(scenario, workload.as_ref())
            .after(scenario, opening, &starts, &mut cuts);

        let centre = starts.mean(&first.problem.present);
        let optimum = first.optimum.as_ref().map(|optimum| optimum.nearest(&centre));
        let (convexity, smoothness) = curvature::bounds(first.problem.plain(), &starts, optimum);
        let stated = scenario.problem.preset().and_then(|preset| preset.curvature);
        let (convexity, smoothness) = stated
            .map_or((convexity, smoothness), |(least, greatest)| (least, smoothness.max(greatest)));
        let mut scenario = scenario.clone();
        scenario.faults = scenario.faults.resolved(FAULTS, &());
        scenario.network = scenario.network.resolved(size.agents);

        let mut epochs = vec![first];
        for group in
            scenario.events.chunk_by(|a, b| a.round == b.round).filter(|group| group[0].round > 0)
        {
            let last = &epochs[epochs.len() - 1];
            epochs.push(last.after(
                &scenario,
                last.events.end..last.events.end + group.len(),
                &starts,
                &mut cuts,
            ));
        }
        let mut plan = Self {
            scenario,
            workload,
            starts,
            epochs,
            scale: 1.0,
            distance: None,
            tolerance: 0.0,
            corrections: 0,
            obstacles: Vec::new(),
            convexity,
            smoothness,
        };
        plan.measure();
        let resolve = |spec: &MethodSpec| spec.resolved(&plan.facts(&spec.entry));
        let resolved = plan.scenario.methods.iter().map(resolve).collect();
        plan.obstacles = plan.resolving_obstacles();
        plan.scenario.methods = resolved;
        plan.configure();
        plan
    }

    /// Works out what follows from the optima.
    fn measure(&mut self) {
        let optima = self.epochs.iter().filter_map(|epoch| epoch.optimum.as_ref());
        let points = optima.map(|optimum| &optimum.points[0][..]).chain([&*self.starts]);
        self.scale = points.map(vector::max_norm).fold(1.0, f64::max);
        let last = &self.epochs[self.epochs.len() - 1];
        let present = &last.problem.present;
        self.distance = (last.optimum.as_ref()).map(|optimum| {
            self.starts.max_distance(present, optimum.nearest(&self.starts.mean(present)))
        });
        // If the agents start at the optimum, a relative tolerance would be zero.
        let stop = self.scenario.stop;
        let unit = self.distance.filter(|_| stop.relative && !self.starts_at_optimum());
        self.tolerance = stop.tolerance * unit.unwrap_or(1.0);
    }

    /// To within rounding.
    pub fn starts_at_optimum(&self) -> bool {
        self.distance.is_some_and(|distance| distance <= 1e-13 * self.scale)
    }

    #[inline]
    pub fn workload(&self) -> Option<&Workload> {
        self.workload.as_ref().filter(|_| IS_FULL)
    }

    /// Whether the problem is to train a neural network.
    pub fn is_neural_network(&self) -> bool {
        matches!(self.workload(), Some(Workload::Digits(_)))
    }

    fn lacks_images(&self) -> bool {
        matches!(self.workload(), Some(Workload::Digits(mnist)) if mnist.digits.is_none())
    }

    /// Why a method cannot run here, if it cannot.
    pub fn obstacle(&self, index: usize) -> Option<String> {
        let (method, dimension) = (&*self.epochs[0].methods[index].method, self.starts.width());
        if self.lacks_images() {
            Some("The MNIST images have not been loaded.".to_owned())
        } else if self.scenario.methods[index].entry.is_too_small_for(method, dimension) {
            Some(format!(
                "It works with d × d matrices, for d up to {MATRIX_DIMENSION}, and this problem has {dimension} dimensions."
            ))
        } else {
            self.obstacles.get(index).cloned().flatten()
        }
    }

    /// A rule's defaults and counts can follow the problem out of range, or to more memory than was checked.
    /// The methods share that memory, and the earlier ones come first. Their defaults must not be resolved yet.
    fn resolving_obstacles(&self) -> Vec<Option<String>> {
        let mut spare: Option<f64> = None;
        let obstacle = |(index, given): (usize, &MethodSpec)| {
            let (definition, facts) = (&given.entry.definition, self.facts(&given.entry));
            definition.text(&given.resolved(&facts).settings)?;
            definition.obstacle(&given.settings, &facts).or_else(|| {
                let growth =
                    Some(Cost::growth(&self.scenario, index, &facts)).filter(|own| *own > 0.0)?;
                let spare = spare.get_or_insert_with(|| RUN_BYTES - Cost::of(&self.scenario).bytes);
                if growth > *spare {
                    return Some("On this problem and graph, it needs too much memory.".to_owned());
                }
                *spare -= growth;
                None
            })
        };
        self.scenario.methods.iter().enumerate().map(obstacle).collect()
    }

    /// What a method's defaults use.
    pub fn facts(&self, entry: &Entry) -> Facts {
        Facts {
            convexity: self.convexity,
            smoothness: self.smoothness,
            dimension: self.starts.width(),
            is_neural_network: self.is_neural_network(),
            is_stiff: self.epochs[0].problem.is_stiff(),
            mixing: self.epochs[0].network.mixing(entry.weights).clone(),
            stated_sigma: None,
        }
    }

    /// Every parameter of a method at its default.
    pub fn defaults(&self, entry: &Entry) -> Settings {
        entry.resolved(&Settings::default(), &self.facts(entry))
    }

    /// Whether a method's parameters all equal their defaults, written out or not.
    pub fn is_at_defaults(&self, method: &MethodSpec) -> bool {
        method.settings == self.defaults(&method.entry)
    }

    /// One method, whose settings must be complete, on an epoch's problem and graph from round 0 on.
    pub fn alone(&self, epoch: &Epoch, method: MethodSpec, faults: Settings, lies: Lies) -> Self {
        let epoch = Epoch {
            round: 0,
            events: 0..0,
            faults: Arc::new(Faults::new(&faults, self.scenario.seed).with_lies(lies)),
            fault_settings: faults.clone(),
            ..epoch.clone()
        };
        let mut plan = Self { epochs: vec![epoch], obstacles: Vec::new(), ..self.clone() };
        let scenario = &mut plan.scenario;
        (scenario.methods, scenario.faults, scenario.events) = (vec![method], faults, Vec::new());
        plan.configure();
        plan
    }

    /// The same plan, with the optimum of a round looked for again from a lower point that a run
    /// has found. The parameters stay as they are. `None` if that changes nothing.
    pub fn corrected(&self, round: usize, point: &[f64]) -> Option<Self> {
        const MOST_CORRECTIONS: usize = 8;
        let epoch = &self.epochs[self.epoch_at(round)];
        let old = epoch.optimum.as_ref().filter(|_| self.corrections < MOST_CORRECTIONS)?;
        let new = search::optimum(&self.scenario, &epoch.problem, &self.starts, Some(point));
        if new.as_ref().is_some_and(|new| !old.is_beaten_by(new.value)) {
            return None;
        }
        let (mut plan, new) = (self.clone(), new.map(Arc::new));
        for epoch in &mut plan.epochs {
            if epoch.optimum.as_ref().is_some_and(|own| Arc::ptr_eq(own, old)) {
                epoch.optimum.clone_from(&new);
            }
        }
        plan.corrections += 1;
        plan.measure();
        Some(plan)
    }

    /// The same plan, with other settings for one method. They must be complete.
    pub fn with_method(&self, index: usize, spec: MethodSpec) -> Self {
        let mut plan = self.clone();
        plan.scenario.methods[index] = spec;
        plan.obstacles.clear();
        plan.configure();
        plan
    }

    /// Builds the methods of each epoch.
    fn configure(&mut self) {
        let Scenario { methods: specs, events, .. } = &self.scenario;
        let facts: Vec<_> = specs.iter().map(|spec| self.facts(&spec.entry)).collect();
        let build = |index: usize, settings: Settings| {
            let method = specs[index].entry.definition.build(&settings, &facts[index]);
            Arc::new(Configured { method, settings })
        };
        let mut methods: Vec<_> =
            (0..specs.len()).map(|index| build(index, specs[index].settings.clone())).collect();
        for epoch in &mut self.epochs {
            for event in &events[epoch.events.clone()] {
                if let Change::Parameters { method, set } = &event.change {
                    let mut settings = methods[method - 1].settings.clone();
                    settings.apply(set);
                    methods[method - 1] = build(method - 1, settings);
                }
            }
            epoch.methods.clone_from(&methods);
        }
    }

    /// The index of the epoch that a round belongs to.
    pub fn epoch_at(&self, round: usize) -> usize {
        self.epochs.partition_point(|epoch| epoch.round <= round) - 1
    }

    /// The links that are cut during an epoch.
    pub fn cuts(&self, epoch: &Epoch) -> Cuts {
        let mut cuts = Cuts::default();
        self.scenario.events[..epoch.events.end]
            .iter()
            .for_each(|event| _ = cuts.apply(&event.change));
        cuts
    }

    pub fn events_of(&self, epoch: &Epoch) -> &[Event] {
        &self.scenario.events[epoch.events.clone()]
    }
}

impl Epoch {
    fn before_events(scenario: &Scenario, workload: Option<&Workload>) -> Self {
        let size = scenario.problem.size();
        let present: Vec<usize> = (0..size.agents).collect();
        let compile = |&agent| {
            crate::interrupt::check();
            Some(scenario.problem.source(agent, scenario.seed)?.compile())
        };
        let objectives: Vec<_> = workload
            .filter(|_| IS_FULL)
            .map_or_else(|| present.iter().filter_map(compile).collect(), Workload::objectives);
        let works = objectives.iter().map(|objective| objective.work(size.dimension));
        let is_custom = matches!(scenario.problem, ProblemSpec::Custom { .. });
        let shared_work = if is_custom { 0 } else { works.fold(0, usize::saturating_add) };
        let regions = Constraint::regions(&scenario.constraints, size.agents);
        Self {
            round: 0,
            events: 0..0,
            network: Arc::new(Network::new(
                Graph::complete(size.agents, present.clone()),
                scenario.network.weights,
            )),
            problem: Arc::new(Problem {
                dimension: size.dimension,
                objectives,
                batch: None,
                regions,
                present,
                l1: None,
                shared_work,
            }),
            optimum: None,
            wiring: Wiring::new(&scenario.network, scenario),
            fault_settings: scenario.faults.clone(),
            faults: Arc::new(Faults::new(&scenario.faults, scenario.seed)),
            mask: Arc::default(),
            methods: Vec::new(),
        }
    }

    /// The links of a network with every agent present and nothing cut. `None` if it is complete.
    pub fn planned_links(&self) -> Option<&[Link]> {
        // Once agents move, it is their radio range alone that limits a geometric graph.
        self.wiring
            .links
            .as_deref()
            .filter(|_| self.wiring.spec.kind != NetworkKind::Geometric || self.faults.speed == 0.0)
    }

    fn graph(&self, Cuts(cuts): &Cuts) -> Graph {
        let (agents, mut present) = (self.wiring.positions.len(), self.problem.present.clone());
        present.extend(self.faults.lies.keys());
        present.sort_unstable();
        let mut links = match self.planned_links() {
            Some(links) => links.to_vec(),
            None if self.faults.need_links() || !cuts.is_empty() => shapes::complete(agents),
            None => return Graph::complete(agents, present),
        };
        links.retain(|link| !cuts.contains(&(link.from.min(link.to), link.from.max(link.to))));
        Graph::new(agents, present, links)
    }

    /// Which coordinates each agent holds, under a method that leaves it only its own.
    pub fn mask(&self) -> Arc<Rows> {
        self.mask.get_or_init(|| Arc::new(masks::mask(&self.problem, &self.network.graph))).clone()
    }

    /// The problem and network that some events leave.
    fn after(
        &self,
        scenario: &Scenario,
        events: Range<usize>,
        starts: &Rows,
        cuts: &mut Cuts,
    ) -> Self {
        crate::interrupt::check();
        let changes = &scenario.events[events.clone()];
        let mut next =
            Self { round: changes.first().map_or(0, |event| event.round), events, ..self.clone() };
        next.problem = self.problem.plain().clone();
        let mut has_same_cuts = true;
        for Event { change, .. } in changes {
            match change {
                Change::Leave { agent } | Change::Lie { agent, .. } => {
                    Arc::make_mut(&mut next.problem).present.retain(|&other| other != agent - 1);
                    let lies = &mut Arc::make_mut(&mut next.faults).lies;
                    match change {
                        Change::Lie { point, .. } => lies.insert(agent - 1, point.clone()),
                        _ => lies.remove(&(agent - 1)),
                    };
                }
                Change::Join { agent } => {
                    let present = &mut Arc::make_mut(&mut next.problem).present;
                    present.insert(present.partition_point(|&other| other < agent - 1), agent - 1);
                }
                Change::Objective { agent, to } => {
                    Arc::make_mut(&mut next.problem).objectives[agent - 1] = to.source().compile();
                }
                Change::Network { network } => next.wiring = Wiring::new(network, scenario),
                Change::Cut { .. } | Change::Restore { .. } => has_same_cuts &= !cuts.apply(change),
                Change::Faults { set } => {
                    next.fault_settings.apply(set);
                    let faults = Faults::new(&next.fault_settings, scenario.seed);
                    next.faults = Arc::new(faults.with_lies(next.faults.lies.clone()));
                }
                Change::Move { .. } | Change::Corrupt { .. } | Change::Parameters { .. } => {}
            }
        }
        let is_first = next.round == 0;
        let is_same_graph = next.problem.present == self.problem.present
            && Arc::ptr_eq(&next.wiring, &self.wiring)
            && has_same_cuts
            && Arc::ptr_eq(&next.faults, &self.faults);
        if is_first || !is_same_graph {
            next.network = Arc::new(Network::new(next.graph(cuts), next.wiring.spec.weights));
            next.mask = Arc::default();
        }
        if is_first || changes.iter().any(|event| matches!(event.change, Change::Objective { .. }))
        {
            let problem = Arc::make_mut(&mut next.problem);
            problem.batch = Batch::of(&problem.objectives, problem.dimension);
        }
        if is_first || !Arc::ptr_eq(&next.problem, self.problem.plain()) {
            if let Some(Regularizer::L1 { weight }) = scenario.regularizer
                && weight > 0.0
                && IS_FULL
            {
                next.problem = Problem::regularized(next.problem, weight);
            }
            next.optimum = search::optimum(scenario, &next.problem, starts, None).map(Arc::new);
            next.mask = Arc::default();
        } else {
            next.problem = self.problem.clone();
        }
        next
    }
}
