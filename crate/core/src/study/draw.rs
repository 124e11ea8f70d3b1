//! A value that each sample draws anew.

use serde::Serialize;
use serde_json::{Value, json};
use ts_rs::TS;

use super::target::{Draft, Place, Target};
use crate::error::{Error, Result};
use crate::parameter::{Setting, linear, logarithmic};
use crate::reader::{Fields, named_enum};
use crate::scenario::Scenario;

named_enum! {
    #[derive(Default)]
    pub enum Distribution {
        #[default]
        Uniform = "uniform",
        LogUniform = "log-uniform",
        Integers = "integers",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[ts(optional_fields)]
pub struct Draw {
    pub set: Target,
    kind: Distribution,
    low: f64,
    high: f64,
    /// A parameter of each method that the drawn number multiplies, or divides.
    #[serde(skip_serializing_if = "Option::is_none")]
    times: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    divides: Option<String>,
}

impl Draw {
    pub fn factor(name: &str, low: f64, high: f64) -> Self {
        let (set, times) = (Target::new(name), Some(name.to_owned()));
        Self { set, kind: Distribution::LogUniform, low, high, times, divides: None }
    }

    pub fn read(fields: &mut Fields) -> Result<Self> {
        let kind =
            fields.optional("kind", |node| node.choice(Distribution::ALL))?.unwrap_or_default();
        let mut end = |name| match (fields.required(name)?, kind) {
            (node, Distribution::Uniform) => node.number_in(-1e100..=1e100),
            (node, Distribution::LogUniform) => node.number_in(1e-100..=1e100),
            (node, Distribution::Integers) => Ok(node.whole(0..=crate::limits::SEED)? as f64),
        };
        let (low, high) = (end("low")?, end("high")?);
        let mut base = |name| fields.optional(name, |node| Ok(node.text()?.to_owned()));
        let (times, divides) = (base("times")?, base("divides")?);
        let draw =
            Self { set: Target::read(&fields.required("set")?)?, kind, low, high, times, divides };
        if low > high {
            Err(fields.error(format!("low ({low}) is above high ({high})")))
        } else if draw.times.is_some() && draw.divides.is_some() {
            Err(fields.error("it can have \"times\" or \"divides\", but not both"))
        } else if draw.base().is_some() && !matches!(draw.set.place, Place::Parameter { .. }) {
            Err(fields.error("only a method's parameter can be drawn relative to another"))
        } else {
            Ok(draw)
        }
    }

    fn base(&self) -> Option<&String> {
        self.times.as_ref().or(self.divides.as_ref())
    }

    /// Sets the value that lies at a share of the distribution. `resolve` fills in the defaults.
    pub fn apply(
        &self,
        draft: &mut Draft,
        share: f64,
        resolve: impl Fn(Scenario) -> Scenario,
    ) -> Result<()> {
        let drawn = match self.kind {
            Distribution::Uniform => linear(self.low, self.high).at(share),
            Distribution::LogUniform => logarithmic(self.low, self.high).at(share),
            Distribution::Integers => {
                linear(self.low, self.high + 1.0).at(share).floor().min(self.high)
            }
        };
        let Some(base) = self.base() else { return draft.set(&self.set, |_| json!(drawn)) };
        let given = draft.read()?;
        let settings = |scenario: &Scenario| -> Option<Vec<Option<Setting>>> {
            let of = |index: usize| match self.set.parameter_of(scenario, index) {
                Some(_) => scenario.methods[index].settings.find(base).cloned().map(Some),
                None => Some(None),
            };
            (0..scenario.methods.len()).map(of).collect()
        };
        let bases = settings(&given).or_else(|| settings(&resolve(given))).ok_or_else(|| {
            Error::new(
                &self.set.name,
                format!("a method that has it has no {base} to draw it from"),
            )
        })?;
        let factor = if self.times.is_some() { drawn } else { 1.0 / drawn };
        draft.set(&self.set, |index| {
            bases[index].as_ref().map_or(Value::Null, |base| json!(base.times(factor)))
        })
    }
}
