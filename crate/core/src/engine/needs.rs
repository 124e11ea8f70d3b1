//! Which of a method's needs a scenario breaks.

use super::plan::Epoch;
use super::run::Run;
use crate::method::{Family, Need};
use crate::problem::{Form, Objective};

/// A sentence for each need that is broken in any round so far.
pub fn warnings(run: &Run) -> Vec<String> {
    let epochs = &run.plan.epochs[..=run.plan.epoch_at(run.round)];
    let warn = |&(name, need): &(&str, Need)| {
        let breaks = |epoch: &Epoch| Some((epoch.round, breach(run, epoch, need)?));
        let (round, breach) = epochs
            .iter()
            .filter(|epoch| run.entry().has_need(&*epoch.methods[run.index].method, need))
            .find_map(breaks)?;
        let when = if round > 0 { format!("from round {round} ") } else { String::new() };
        Some(format!("It needs {name}, but {when}{breach}."))
    };
    Need::ALL.iter().filter_map(warn).collect()
}

fn breach(run: &Run, epoch: &Epoch, need: Need) -> Option<&'static str> {
    let mixing = epoch.network.mixing(run.entry().weights);
    let constraints = &run.plan.scenario.constraints;
    match need {
        Need::Undirected if !mixing.graph.is_undirected() => Some("some links go one way"),
        // ADMM uses no weights, and so has no use for symmetric ones.
        Need::Undirected if !mixing.is_symmetric() && run.entry().family != Family::Splitting => {
            Some("the weights differ between the two ways of a link")
        }
        Need::Balanced if !mixing.is_balanced() => {
            Some("more weight enters some agents than leaves them")
        }
        Need::Hessians if epoch.problem.form() == Form::Kinked => Some("an objective has kinks"),
        Need::Unconstrained if epoch.problem.is_constrained() => {
            Some("there are constraints, which it ignores")
        }
        Need::CommonSet
            if constraints.iter().any(|constraint| constraint.agent.is_some())
                && epoch.problem.present.len() > 1 =>
        {
            Some("one is private")
        }
        _ => None,
    }
}
