//! The Stability view: its settings, and its phase diagram.

mod diagram;

pub use diagram::{Diagram, Phases};

use frodo_core::internals::error::Result;
use frodo_core::internals::parameter::{
    Control, Domain, Parameter, Setting, Settings, linear, logarithmic,
};
use frodo_core::internals::reader::Node;

const AXIS: Domain = Domain::Choice { options: &["alpha", "beta", "lambda", "memory"] };

/// The settings of the Stability view.
pub static PARAMETERS: &[Parameter<()>] = &[
    Control::new(
        "topic",
        "",
        "Method",
        "Whose stability is shown.",
        Domain::Choice { options: &["frodo", "self-healing"] },
    )
    .or(|_, _| Setting::Choice("frodo")),
    Control::new("across", "", "Across", "The parameter on the horizontal axis.", AXIS)
        .or(|_, _| Setting::Choice("alpha")),
    Control::new("up", "", "Up", "The parameter on the vertical axis.", AXIS)
        .or(|_, _| Setting::Choice("beta")),
    Control::new(
        "scale",
        "",
        "Scale",
        "The scale of α and β.",
        Domain::Choice { options: &["linear", "logarithmic"] },
    )
    .or(|_, _| Setting::Choice("linear")),
    Control::new(
        "condition",
        "κ",
        "Condition",
        "L/m: the greatest curvature of any objective over the least.",
        Domain::Number { min: 1.01, max: 1e4, slider: logarithmic(1.1, 1000.0) },
    )
    .or(|_, _| Setting::Number(10.0)),
    Control::new(
        "sigma",
        "σ",
        "Mixing rate",
        "The factor by which one exchange shrinks disagreement, at worst.",
        Domain::Number { min: 0.0, max: 0.999, slider: linear(0.0, 0.99) },
    )
    .or(|_, _| Setting::Number(0.5)),
];

/// Reads those settings, and fills in their defaults.
pub fn read(node: &Node) -> Result<Settings> {
    let settings =
        node.object(|fields| Settings::read(fields, PARAMETERS, 0))?.resolved(PARAMETERS, &());
    let differ = settings.choice("across") != settings.choice("up");
    differ
        .then_some(settings)
        .ok_or_else(|| node.error("the two axes must show different parameters"))
}
