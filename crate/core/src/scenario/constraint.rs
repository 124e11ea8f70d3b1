//! The `constraints` field.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use super::Size;
use crate::error::Result;
use crate::problem::{Region, Set};
use crate::reader::Fields;

#[derive(Clone, Debug, Serialize, TS)]
pub struct Constraint {
    #[serde(flatten)]
    pub set: Arc<Set>,
    /// The only agent that knows of it, from 1. Without one, it is common to all.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub agent: Option<usize>,
}

impl Constraint {
    pub(super) fn read(fields: &mut Fields, size: Size) -> Result<Self> {
        let point =
            |fields: &mut Fields, name| fields.required(name)?.numbers(Some(size.dimension));
        let set = match fields.required("kind")?.one_of(&["box", "ball", "half-space"])? {
            "box" => {
                let (low, high) = (point(fields, "low")?, point(fields, "high")?);
                if let Some(index) = low.iter().zip(&high).position(|(low, high)| low > high) {
                    return Err(
                        fields.error(format!("low is above high in coordinate {}", index + 1))
                    );
                }
                Set::Box { low, high }
            }
            "ball" => Set::Ball {
                centre: point(fields, "centre")?,
                radius: fields.required("radius")?.number_in(0.0..=f64::INFINITY)?,
            },
            _ => {
                let normal = point(fields, "normal")?;
                if !crate::math::vector::norm(&normal).is_normal() {
                    return Err(
                        fields.error("the normal needs a direction, but it is zero or too large")
                    );
                }
                Set::HalfSpace { normal, offset: fields.required("offset")?.number()? }
            }
        };
        Ok(Self {
            set: Arc::new(set),
            agent: fields.optional("agent", |node| node.count(1..=size.agents))?,
        })
    }

    /// What each agent knows of a scenario's constraints.
    pub fn regions(constraints: &[Self], agents: usize) -> Arc<[Region]> {
        let known_to = |agent| {
            constraints
                .iter()
                .filter(move |constraint| constraint.agent.is_none_or(|owner| owner == agent))
        };
        (1..=agents)
            .map(|agent| Region(known_to(agent).map(|constraint| constraint.set.clone()).collect()))
            .collect()
    }
}
