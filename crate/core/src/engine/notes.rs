//! Remarks on a problem or graph that runs, but perhaps not as its author expects.

use super::plan::Epoch;
use crate::problem::{Form, Objective};

pub fn notes(epoch: &Epoch) -> Vec<String> {
    let graph = &epoch.network.graph;
    let mut notes = Vec::new();
    let groups = graph.components().len();
    if graph.present.len() == 1 {
        notes.push(
            "There is only one agent, so this is ordinary, centralized optimization.".to_owned(),
        );
    } else if groups > 1 {
        notes.push(format!("The graph is not strongly connected: it falls into {groups} groups, which cannot all hear each other."));
        let out_degrees = &graph.out_degrees;
        let mut alone = graph
            .present
            .iter()
            .filter(|&&agent| out_degrees[agent] == 0 && graph.incoming(agent).is_empty());
        if let Some(first) = alone.next() {
            notes.push(match alone.count() {
                0 => format!("Agent {} has no neighbours, and minimises only its own objective.", first + 1),
                more => format!("Agent {} and {more} more have no neighbours, and minimise only their own objectives.", first + 1),
            });
        }
    }
    notes.extend(epoch.network.caveat().map(str::to_owned));
    let region = epoch.problem.region();
    match &epoch.optimum {
        None if epoch.problem.form() == Form::Sampled => {}
        None if region.violation(&region.projected(&vec![0.0; epoch.problem.dimension])) > 1e-8 => {
            notes.push(
                "No point meets all the constraints, so errors cannot be measured.".to_owned(),
            );
        }
        None => {
            notes.push("No minimum of the sum was found, so errors cannot be measured.".to_owned())
        }
        Some(optimum) if optimum.may_have_others => {
            notes.push(
                "The sum has more than one global minimum. Errors are measured from the nearest."
                    .to_owned(),
            );
        }
        Some(_) => {}
    }
    notes
}
