//! How a run ended, in words.

use super::judge::{Ending, Landform};
use super::needs::warnings;
use super::run::Run;
use crate::limits;
use crate::method::{Family, Limit};
use crate::scenario::Change;
use crate::words::{self, brief, count};

/// A few words, and then if there is more to say: why, and what to try.
pub fn verdict(run: &Run) -> (String, Option<String>) {
    let (round, rounds) = (run.round, count(run.round, "round"));
    let distance = run.judge.error.map(|error| format!("{} from the optimum", brief(error)));
    match &run.ending {
        None => (format!("running, at round {round}"), None),
        Some(Ending::Converged) => (format!("converged in {rounds}"), None),
        Some(Ending::Stationary(landform)) => {
            let (place, why) = match landform {
                Landform::Minimum => (
                    "a local minimum",
                    "Every way out leads uphill. Try another start, or more memory.",
                ),
                Landform::Saddle => {
                    ("a saddle", "The run never left the ridge that leads here. Nudge the start.")
                }
                Landform::Maximum => {
                    ("a local maximum", "No gradient points the way down. Nudge the start.")
                }
                Landform::Flat => {
                    ("a flat point", "The Hessian there cannot tell a minimum from a saddle.")
                }
            };
            let why =
                format!("The gradient of the sum vanishes at {}. {why}", words::point(&run.mean()));
            (format!("stationary at {place}"), Some(why))
        }
        Some(Ending::Biased) => {
            let place = distance.unwrap_or("away from any minimum".to_owned());
            (
                format!("biased: at rest {place}"),
                warnings(run).is_empty().then(|| cause_of_bias(run).to_owned()),
            )
        }
        Some(Ending::Diverged) => {
            let has_step =
                run.entry().parameters.iter().any(|parameter| parameter.control.name == "alpha");
            let why = match run.epoch().optimum.is_some() || run.plan.is_network() {
                true if !warnings(run).is_empty() => {
                    "A need of the method is not met, and then no step size need be safe."
                }
                true if has_faults(run) => {
                    "The faults upset it. Try smaller steps, or a method that is made for faults."
                }
                true if !has_step => {
                    "Its parameters are unstable on this problem. Try the defaults."
                }
                true => {
                    "Each step overshot by more than the one before. Try smaller steps: halve α, and any β with it."
                }
                false => {
                    "The sum has no minimum that could be found, so there may be nothing to stop the descent."
                }
            };
            (format!("diverged at round {round}"), Some(why.to_owned()))
        }
        Some(Ending::Undefined { agent, point }) => {
            let (agent, point) = (agent + 1, words::point(point));
            let why = format!(
                "Agent {agent}'s objective or its gradient has no value at {point}. Try another start, or smaller steps."
            );
            (format!("diverged at round {round}, where an objective is undefined"), Some(why))
        }
        Some(Ending::Unsupported) if run.plan.lacks_images() => {
            ("cannot run".to_owned(), Some("The MNIST images have not been loaded.".to_owned()))
        }
        Some(Ending::RoundLimit) if run.plan.is_network() => {
            (format!("trained for {rounds}"), None)
        }
        Some(Ending::Unsupported) => {
            let (dimension, limit) = (run.x().width(), limits::MATRIX_DIMENSION);
            let why = format!(
                "It works with d × d matrices, for d up to {limit}, and this problem has {dimension} dimensions."
            );
            ("cannot run".to_owned(), Some(why))
        }
        Some(Ending::RoundLimit) => {
            let place = distance.map_or(String::new(), |distance| format!(", {distance}"));
            (format!("stopped at the limit of {rounds}{place}"), None)
        }
    }
}

fn has_faults(run: &Run) -> bool {
    run.plan.epochs[..=run.plan.epoch_at(run.round)].iter().any(|epoch| epoch.faults.need_links())
}

fn cause_of_bias(run: &Run) -> &'static str {
    let (graph, entry) = (&run.epoch().network.graph, run.entry());
    let is_exact = entry.limit == Limit::Optimum;
    let was_disturbed = run.plan.scenario.events.iter().any(|event| {
        event.round > 0
            && !matches!(event.change, Change::Objective { .. })
            && event.concerns(run.index)
    });
    if entry.family != Family::Hub && graph.components().len() > 1 {
        "The graph is not strongly connected, so some objectives never reach some agents."
    } else if is_exact && (has_faults(run) || was_disturbed) {
        "It relies on a sum over all agents that must stay exact. A fault or an event changed that sum, and nothing restores it."
    } else if run.disagreement() <= 1e-9 * run.plan.scale {
        "The agents agree, but their steps cancel at a point where their gradients do not."
    } else if entry.limit == Limit::OnCompleteGraph && !graph.is_complete() {
        "On a sparse graph, one average cannot undo each agent's pull towards its own minimum, and any \
         memory multiplies that pull."
    } else {
        "With a constant step, each agent's own gradient pulls it away from the others as fast as averaging pulls it back."
    }
}
