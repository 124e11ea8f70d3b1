//! Certificates for a scenario's methods: proofs of a rate on all problems and graphs of a class.

use serde::Serialize;
use serde_json::{Value, json};
use ts_rs::TS;

use super::linear::Linear;
use super::proof::{Inequalities, Proof};
use crate::engine::Plan;
use crate::error::Result;
use crate::method::rule::syntax::Call;
use crate::method::{Facts, Limit, Twin, rule};
use crate::parameter::{Domain, Setting};
use crate::problem::Objective;
use crate::reader::Node;
use crate::scenario::{MethodSpec, Scenario};
use crate::words::{self, brief, exact, rounded};

const MOST_STATES: usize = 12;
/// A rate above 1 proves nothing, but tells how far off a proof is.
const HIGHEST_RATE: f64 = 1.5;
const FINE: f64 = 1e-4;
const COARSE: f64 = 1e-2;

/// What to certify. Whatever it leaves out is the scenario's own.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// κ. With it, m is 1 and L is κ.
    pub condition: Option<f64>,
    /// σ, the most that ‖W − 11ᵀ/n‖₂ may be.
    pub sigma: Option<f64>,
    /// Whether each method first gets the step with the best certificate.
    pub best_step: bool,
}

/// What can be proved of a scenario's methods.
#[derive(Clone, Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Certificates {
    /// m, the least curvature of any objective that they cover.
    pub convexity: f64,
    /// L, the greatest.
    pub smoothness: f64,
    /// One for each method, in the scenario's order.
    pub runs: Vec<Certificate>,
    /// Where the scenario goes beyond what they cover.
    pub notes: Vec<String>,
}

/// What can be proved of one method.
#[derive(Clone, Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Certificate {
    /// The method's `kind` in the scenario.
    pub kind: String,
    /// The `title` of a rule of your own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub title: Option<String>,
    /// ρ, below 1: a run's distance from its resting point is at most a constant times ρᵏ.
    pub rate: Option<f64>,
    /// The least ρ up to 1.5 that passes the test, even if it is too large to prove anything.
    pub least_rate: Option<f64>,
    /// `None` if the scenario's graph is to give it, and has none.
    pub sigma: Option<f64>,
    /// Every parameter, defaults included.
    #[ts(as = "crate::parameter::Settings")]
    pub parameters: Value,
    /// What is proved, or why nothing is.
    pub explanation: String,
    /// The matrices that prove `rate`.
    #[ts(as = "Option<Proof>")]
    pub proof: Value,
}

/// Searches for a certificate of each method.
///
/// # Errors
///
/// If the condition number is not from 1 to 10⁶, or σ is not from 0 to 1.
pub fn certify(scenario: &Scenario, request: Request) -> Result<Certificates> {
    let checked = |value: Option<f64>, place, range| {
        value.map(|value| Node::new(&json!(value), place).number_in(range)).transpose()
    };
    let (condition, sigma) = (
        checked(request.condition, "condition", 1.0..=1e6)?,
        checked(request.sigma, "sigma", 0.0..=1.0)?,
    );
    let mut certifier = Certifier::new(scenario);
    let notes = certifier.notes(condition.is_some());
    if let Some(condition) = condition {
        certifier.curvatures = [1.0, condition];
    }
    let runs = scenario
        .methods
        .iter()
        .map(|method| certifier.certificate(method, sigma, request.best_step))
        .collect();
    let [convexity, smoothness] = certifier.curvatures;
    Ok(Certificates { convexity, smoothness, runs, notes })
}

pub(super) fn too_many_states(count: &str, has_memory: bool) -> String {
    let advice = if has_memory {
        " Each remembered value is one, so try a memory of a few rounds."
    } else {
        ""
    };
    format!("It has {count} states, and a certificate can have {MOST_STATES}.{advice}")
}

pub struct Certifier {
    pub plan: Plan,
    /// m and L.
    pub curvatures: [f64; 2],
}

impl Certifier {
    pub fn new(scenario: &Scenario) -> Self {
        let plan = Plan::new(scenario);
        Self { curvatures: [plan.convexity, plan.smoothness], plan }
    }

    /// Where the scenario goes beyond what a certificate covers.
    pub fn notes(&self, has_own_class: bool) -> Vec<String> {
        let (scenario, epoch) = (&self.plan.scenario, &self.plan.epochs[0]);
        let is_calm = epoch.faults.names().next().is_none()
            && scenario.events.is_empty()
            && scenario.constraints.is_empty()
            && scenario.regularizer.is_none();
        let is_flat = self.plan.convexity <= 1.000_001e-4 * self.plan.smoothness;
        let notes = [
            (
                !is_calm,
                "A certificate does not cover faults, events, constraints or a regularizer.",
            ),
            (
                !has_own_class && is_flat,
                "Some objective may be flatter than m = L/10⁴. Then no certificate covers this problem itself.",
            ),
            (
                !has_own_class && !epoch.problem.plain().is_quadratic(),
                "The objectives are not quadratic, so m and L are estimates, and this problem itself may not be covered.",
            ),
        ];
        notes.iter().filter(|note| note.0).map(|note| note.1.to_owned()).collect()
    }

    fn facts(&self, method: &MethodSpec, stated_sigma: Option<f64>) -> Facts {
        let [convexity, smoothness] = self.curvatures;
        Facts { convexity, smoothness, stated_sigma, ..self.plan.facts(&method.entry) }
    }

    /// The σ of the scenario's graph, under a method's weights.
    pub fn sigma(&self, method: &MethodSpec) -> std::result::Result<f64, String> {
        let mixing = self.plan.epochs[0].network.mixing(method.entry.weights);
        match (mixing.is_balanced(), mixing.sigma() < 1.0) {
            (false, _) => Err("Its weights on this graph are not balanced, as Metropolis weights on an undirected graph are. So no certificate covers this graph itself.".to_owned()),
            (_, false) => Err("This graph does not mix (σ = 1), so no certificate covers it.".to_owned()),
            _ => Some(mixing.exact_contraction()).filter(|&norm| norm < 1.0 - 1e-9).ok_or_else(|| {
                "On this graph, one exchange need not shrink disagreement (‖W − 11ᵀ/n‖₂ ≥ 1), so no certificate covers it.".to_owned()
            }),
        }
    }

    fn inequalities(
        &self,
        method: &MethodSpec,
        facts: &Facts,
        sigma: f64,
    ) -> std::result::Result<Inequalities, String> {
        let twin = Twin::of(&method.entry, &method.resolved(facts).settings, facts);
        let Twin { entry, settings, mut lost } =
            twin.ok_or("It cannot be written as a rule, so its matrices cannot be read off.")?;
        // These act only on lost packets, and on weights that are not balanced.
        lost.retain(|setting| {
            !setting.starts_with("algorithm ") && !setting.starts_with("balancing ")
        });
        if let Some(lost) = words::listed(&lost) {
            return Err(format!("With {lost}, it cannot be written as a rule."));
        } else if let Some(obstacle) = entry.definition.obstacle(&settings, facts) {
            return Err(obstacle);
        }
        let built = entry.definition.build(&entry.resolved(&settings, facts), facts);
        let program = built.program().expect("a twin is a rule");
        let linear = Linear::of(program, facts.smoothness)?;
        let parts = [linear.of_mean(), linear.of_disagreement()];
        match parts[0].states.max(parts[1].states) {
            states if states > MOST_STATES => {
                Err(too_many_states(&states.to_string(), program.rule.calls(Call::Memory)))
            }
            _ => Ok(Inequalities { parts, convexity: facts.convexity / facts.smoothness, sigma }),
        }
    }

    /// For a chart: a rate below 1, roughly.
    pub fn rough_rate(&self, method: &MethodSpec, sigma: f64) -> Option<f64> {
        let inequalities =
            self.inequalities(method, &self.facts(method, Some(sigma)), sigma).ok()?;
        Some(inequalities.best(1.0, COARSE)?.rate).filter(|&rate| rate < 1.0)
    }

    /// The method with the step that has the best certificate, or `None` to leave it as it is. The step is α,
    /// with any β that goes with it, or else the first parameter. Defaults follow it.
    fn with_best_step(&self, method: &MethodSpec, facts: &Facts, sigma: f64) -> Option<MethodSpec> {
        let (entry, present) = (&method.entry, method.resolved(facts).settings);
        let numbers = || {
            entry
                .parameters
                .iter()
                .filter(|control| matches!(control.domain, Domain::Number { .. }))
        };
        let step = entry.steps().chain(numbers()).next()?;
        let own = present.get(&step.name).number()?;
        let with = |value: f64| {
            let mut settings = method.settings.clone();
            for (name, given) in entry
                .steps()
                .filter_map(|other| Some((&other.name, method.settings.find(&other.name)?)))
            {
                settings.set(name, given.times(if own > 0.0 { value / own } else { 1.0 }));
            }
            settings.set(&step.name, Setting::Number(rounded(value, 6)));
            method.with(settings)
        };
        let is_allowed = |value: f64| !matches!(step.domain, Domain::Number { min, max, .. } if !(min..=max).contains(&value));
        // The step, and its rate.
        let mut best = (f64::NAN, 1.0);
        let mut improves = |value: f64| {
            let proof = || {
                self.inequalities(&with(value), facts, sigma)
                    .ok()?
                    .best(best.1 - 1e-3 * (1.0 - best.1) - 1e-7, 1e-3)
            };
            best =
                is_allowed(value).then(proof).flatten().map_or(best, |proof| (value, proof.rate));
            (best.0 == value, best.0)
        };
        improves(own);
        let longest = if step.name == "alpha" {
            2.0 / (facts.convexity + facts.smoothness)
        } else {
            8.0 * own
        };
        let mut found = f64::NAN;
        for value in (-1..30).map(|power| longest * 0.7_f64.powi(power)) {
            found = improves(value).1;
            if value < found / 3.0 {
                break;
            }
        }
        for ratio in (1..8)
            .map(|halvings| libm::pow(0.7, libm::ldexp(1.0, -halvings)))
            .filter(|_| !found.is_nan())
            .collect::<Vec<_>>()
        {
            found = match improves(found * ratio) {
                (true, better) => better,
                _ => improves(found / ratio).1,
            };
        }
        if !found.is_nan() {
            return Some(with(found));
        }
        // Without a proof, gradient descent's own best step is shown if it comes nearer to one.
        let least = |value: f64| {
            let proof =
                self.inequalities(&with(value), facts, sigma).ok()?.best(HIGHEST_RATE, COARSE)?;
            Some(proof.rate)
        };
        let is_nearer = step.name == "alpha"
            && is_allowed(longest)
            && least(longest)? < least(own).unwrap_or(f64::MAX);
        is_nearer.then(|| with(longest))
    }

    /// `method` has only the parameters that were given, so that its defaults follow m, L and σ.
    pub fn certificate(
        &self,
        method: &MethodSpec,
        stated_sigma: Option<f64>,
        seeks_step: bool,
    ) -> Certificate {
        let (facts, sigma) =
            (self.facts(method, stated_sigma), stated_sigma.map_or_else(|| self.sigma(method), Ok));
        let better = sigma
            .as_ref()
            .ok()
            .filter(|_| seeks_step)
            .and_then(|&sigma| self.with_best_step(method, &facts, sigma));
        let method = better.as_ref().unwrap_or(method);
        // What keeps a rule out of reach on every graph is the better reason.
        let search = self
            .inequalities(method, &facts, *sigma.as_ref().unwrap_or(&0.0))
            .and_then(|found| sigma.clone().map(|_| found));
        let outcome = search.map(|inequalities| inequalities.best(HIGHEST_RATE, FINE));
        let least_rate = outcome.as_ref().ok().and_then(|proof| Some(proof.as_ref()?.rate));
        let rate = least_rate.filter(|&rate| rate < 1.0);
        let explanation = match (&outcome, rate, &sigma) {
            // The page tells this case by its first words.
            (Err(reason), ..) => format!("Out of reach. {reason}"),
            (_, Some(rate), Ok(sigma)) => self.proved(method, rate, *sigma),
            _ => format!(
                "Not certified{}: the test passes only for a rate {}. That does not mean that it diverges, since the test can miss a proof.",
                if seeks_step { " for any step that was tried" } else { "" },
                least_rate.map_or(format!("above {HIGHEST_RATE}, if any"), |least| format!(
                    "of {}",
                    exact(rounded(least, 5))
                ))
            ),
        };
        Certificate {
            kind: method.entry.kind.to_owned(),
            title: (method.entry.kind == rule::KIND).then(|| method.entry.title.clone()),
            rate,
            least_rate,
            sigma: sigma.ok(),
            parameters: json!(method.resolved(&facts).settings),
            explanation,
            proof: json!(outcome.ok().flatten().filter(|_| rate.is_some())),
        }
    }

    fn proved(&self, method: &MethodSpec, rate: f64, sigma: f64) -> String {
        let [least, greatest] = self.curvatures.map(brief);
        let place = match method.entry.limit {
            Limit::Optimum => "This method rests at the optimum.",
            _ => "That point need not be the optimum.",
        };
        format!(
            "Proved: on every problem whose objectives have curvatures from {least} to {greatest}, and every fixed graph with balanced weights and σ up to {}, a run approaches its resting point at the rate {} or faster. {place}",
            exact(rounded(sigma, 4)),
            exact((1e6 * rate).ceil() / 1e6)
        )
    }
}
