//! The `events` field: changes in mid-run.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use super::problem::{formula_dimension, read_quadratic};
use super::{MethodSpec, NetworkSpec, Size, Stop};
use crate::error::Result;
use crate::parameter::Settings;
use crate::problem::{Quadratic, Source};
use crate::reader::{Fields, Node};

/// Applies just before its round. Round 0 is initialisation.
#[derive(Clone, Debug, Serialize, TS)]
#[ts(rename = "ScenarioEvent")]
pub struct Event {
    pub round: usize,
    #[serde(flatten)]
    pub change: Change,
}

/// Agents and methods are numbered from 1 here, as in the file.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Change {
    Leave {
        agent: usize,
    },
    Join {
        agent: usize,
    },
    /// Puts one agent's estimate at a point, or every agent's.
    Move {
        #[serde(skip_serializing_if = "Option::is_none")]
        #[ts(optional)]
        agent: Option<usize>,
        point: Vec<f64>,
    },
    Objective {
        agent: usize,
        #[serde(flatten)]
        to: NewObjective,
    },
    Network {
        network: NetworkSpec,
    },
    /// Adds noise with the standard deviation `size` to all of an agent's vectors.
    Corrupt {
        agent: usize,
        size: f64,
    },
    /// Takes away the link between two agents, whichever ways it goes, until it is restored.
    Cut {
        from: usize,
        to: usize,
    },
    Restore {
        from: usize,
        to: usize,
    },
    Faults {
        set: Settings,
    },
    Parameters {
        method: usize,
        set: Settings,
    },
}

#[derive(Clone, Debug, Serialize, TS)]
#[serde(untagged)]
pub enum NewObjective {
    Formula { formula: String },
    Quadratic(Arc<Quadratic>),
}

impl NewObjective {
    pub fn source(&self) -> Source {
        match self {
            Self::Formula { formula } => Source::Formula(formula.clone()),
            Self::Quadratic(quadratic) => Source::Quadratic(quadratic.clone()),
        }
    }
}

impl Event {
    /// Whether this is part of a method's run, given the method's index.
    pub fn concerns(&self, index: usize) -> bool {
        !matches!(self.change, Change::Parameters { method, .. } if method != index + 1)
    }
}

/// The events, in the order in which they apply.
pub(super) fn read_all(
    node: &Node,
    size: Size,
    methods: &[MethodSpec],
    stop: Stop,
) -> Result<Vec<Event>> {
    let mut events = node.list("event", |node| {
        let event = node.object(|fields| {
            let when = fields.required("round")?;
            let round = when.count(0..=crate::limits::ROUNDS)?;
            if round > stop.rounds {
                return Err(when.error(format!(
                    "round {round} comes after the last round, {} (stop.rounds)",
                    stop.rounds
                )));
            }
            Ok(Event { round, change: read_change(fields, size, methods)? })
        })?;
        Ok((event, node))
    })?;
    events.sort_by_key(|(event, _)| event.round);
    check_sequence(&events, size, methods.to_vec())?;
    Ok(events.into_iter().map(|(event, _)| event).collect())
}

fn read_change(fields: &mut Fields, size: Size, methods: &[MethodSpec]) -> Result<Change> {
    let agent = |fields: &mut Fields| fields.required("agent")?.count(1..=size.agents);
    Ok(
        match fields.required("kind")?.one_of(&[
            "leave",
            "join",
            "cut",
            "restore",
            "objective",
            "corrupt",
            "move",
            "network",
            "faults",
            "parameters",
        ])? {
            "leave" => Change::Leave { agent: agent(fields)? },
            "join" => Change::Join { agent: agent(fields)? },
            kind @ ("cut" | "restore") => {
                let (from, to) = (
                    fields.required("from")?.count(1..=size.agents)?,
                    fields.required("to")?.count(1..=size.agents)?,
                );
                if from == to {
                    return Err(fields
                        .error(format!("a link joins two agents, but both ends are agent {to}")));
                }
                if kind == "cut" { Change::Cut { from, to } } else { Change::Restore { from, to } }
            }
            "corrupt" => Change::Corrupt {
                agent: agent(fields)?,
                size: fields.number_or("size", 0.0..=1e100, 1.0)?,
            },
            "faults" => Change::Faults { set: fields.required("set")?.object(super::read_faults)? },
            "move" => Change::Move {
                agent: fields.optional("agent", |node| node.count(1..=size.agents))?,
                point: fields.required("point")?.numbers(Some(size.dimension))?,
            },
            "objective" => {
                Change::Objective { agent: agent(fields)?, to: read_objective(fields, size)? }
            }
            "network" => Change::Network {
                network: NetworkSpec::read(&fields.required("network")?, size.agents)?,
            },
            _ => {
                let method = fields.required("method")?.count(1..=methods.len())?;
                let parameters = methods[method - 1].entry.parameters;
                let set = fields
                    .required("set")?
                    .object(|fields| Settings::read(fields, parameters, size.dimension))?;
                if let Some(fixed) = parameters.iter().find(|parameter| {
                    parameter.control.fixed && set.find(parameter.control.name).is_some()
                }) {
                    return Err(fields
                        .error(format!("{} can be set only from the start", fixed.control.name)));
                }
                Change::Parameters { method, set }
            }
        },
    )
}

fn read_objective(fields: &mut Fields, size: Size) -> Result<NewObjective> {
    let Some(node) = fields.get("formula") else {
        return Ok(NewObjective::Quadratic(read_quadratic(fields, Some(size.dimension))?));
    };
    match formula_dimension(&node)? {
        used if used > size.dimension => Err(node
            .error(format!("it uses x{used}, but the problem's dimension is {}", size.dimension))),
        _ => Ok(NewObjective::Formula { formula: node.text()?.to_owned() }),
    }
}

/// Refuses an event that those before it make impossible.
fn check_sequence(
    events: &[(Event, Node)],
    size: Size,
    mut methods: Vec<MethodSpec>,
) -> Result<()> {
    let (mut is_present, mut present) = (vec![true; size.agents], size.agents);
    for (Event { round, change }, node) in events {
        match *change {
            Change::Leave { agent } | Change::Join { agent } => {
                let joins = matches!(change, Change::Join { .. });
                if std::mem::replace(&mut is_present[agent - 1], joins) == joins {
                    let state = if joins { "is already there" } else { "has already left" };
                    return Err(node.error(format!("agent {agent} {state} at round {round}")));
                }
                present = if joins { present + 1 } else { present - 1 };
                if present == 0 {
                    return Err(
                        node.error(format!("agent {agent} is the last one, and cannot leave"))
                    );
                }
            }
            Change::Parameters { method, ref set } => {
                methods[method - 1].settings.apply(set);
                methods[method - 1].check(node)?;
            }
            _ => {}
        }
    }
    Ok(())
}
