//! Convex problems of the gallery.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::{AgentContext, IN_THE_PLANE, Preset, offset, polar};
use crate::limits;
use crate::math::random::{Purpose, Stream};
use crate::parameter::{Control, Domain, Setting, linear, logarithmic};
use crate::problem::{Matrix, Quadratic, Source};
use crate::words;

const CONDITION: Control = Control::new(
    "condition",
    "κ",
    "Condition",
    "The condition number: how many times steeper the steepest direction is than the flattest.",
    Domain::Number { min: 1.0, max: 1e12, slider: logarithmic(1.0, 1e4) },
);

pub static ROTATED_VALLEY: Preset = Preset {
    name: "rotated-valley",
    title: "Rotated valley",
    story: "This valley is not aligned with the axes, so a step size per coordinate cannot undo its conditioning.",
    agents: 6,
    options: &[
        CONDITION.or(|_, _| Setting::Number(100.0)),
        Control::new(
            "angle",
            "θ",
            "Angle",
            "The direction of the valley, in degrees from the x axis.",
            Domain::Number { min: -360.0, max: 360.0, slider: linear(0.0, 180.0) },
        )
        .or(|_, _| Setting::Number(30.0)),
    ],
    start: [-2.4, 0.4],
    objective: |context| {
        valley(
            context.on_circle(1.5),
            context.options.number("angle").to_radians(),
            context.options.number("condition"),
        )
    },
    ..IN_THE_PLANE
};

pub static CROSSED_VALLEYS: Preset = Preset {
    name: "crossed-valleys",
    title: "Crossed valleys",
    story: "Each agent's valley points another way, so the optimum is not the mean of their own minima.",
    agents: 5,
    options: &[CONDITION.or(|_, _| Setting::Number(10.0))],
    start: [-2.4, -1.6],
    objective: |context| {
        valley(
            context.on_circle(1.5),
            0.8 * PI * context.agent as f64 / context.agents as f64,
            context.options.number("condition"),
        )
    },
    ..IN_THE_PLANE
};

pub static SHARED_MINIMUM: Preset = Preset {
    name: "shared-minimum",
    title: "Shared minimum",
    story: "Here their valleys all share that point, which is the easy case.",
    agents: 6,
    start: [-2.2, 1.0],
    window: [-3.0, -1.5, 1.0, 2.2],
    steps: Some([0.4, 0.2]),
    objective: |context| {
        let turn = TAU * context.agent as f64 / context.agents as f64;
        valley([0.0; 2], (20.0 * (libm::cos(turn) - 1.0)).to_radians(), 100.0)
    },
    ..IN_THE_PLANE
};

/// A valley along `angle`, with its lowest point at (x, y).
fn valley([x, y]: [f64; 2], angle: f64, condition: f64) -> Source {
    let [cos, sin] = polar(1.0, angle);
    let square = |a: f64, b: f64| {
        let shift = (1000.0 * (a * x + b * y)).round() / 1000.0;
        format!("({})^2", words::sum(&[(a, "x"), (b, "y"), (-shift, "")]))
    };
    Source::Formula(words::sum(&[
        (0.5, square(-sin, cos)),
        (words::rounded(0.5 / condition, 6), square(cos, sin)),
    ]))
}

pub static MEDIAN: Preset = Preset {
    name: "median",
    title: "Median",
    story: "The sum of ℓ₁ distances has a kink at its minimum, around which a constant step oscillates.",
    agents: 5,
    start: [-2.4, -1.8],
    steps: Some([0.004, 0.002]),
    curvature: Some((2.0, 25.0)),
    objective: |context| {
        let [x, y] = context.on_circle(1.5);
        Source::Formula(format!("abs({}) + abs({})", offset("x", x), offset("y", y)))
    },
    ..IN_THE_PLANE
};

pub static RANDOM_QUADRATICS: Preset = Preset {
    name: "random-quadratics",
    title: "Many dimensions",
    story: "Each agent has a bowl of its own in many dimensions, of which the picture shows one plane.",
    agents: 8,
    options: &[
        Control::new(
            "dimension",
            "d",
            "Dimension",
            "The number of coordinates.",
            Domain::Count { min: 1, max: limits::DIMENSION, slider: logarithmic(2.0, 1000.0) },
        )
        .or(|_, _| Setting::Count(10)),
        CONDITION.or(|_, _| Setting::Number(100.0)),
    ],
    start: [-2.4, 1.8],
    dimension: |_, options| options.count("dimension"),
    objective: |context| {
        let (dimension, condition) =
            (context.options.count("dimension"), context.options.number("condition"));
        let mut stream = Stream::new(context.seed, Purpose::Problem, &[context.agent]);
        let trend = |j: usize| libm::pow(condition, -(j as f64) / (dimension - 1).max(1) as f64);
        let curvatures: Vec<f64> =
            (0..dimension).map(|j| trend(j) * stream.between(0.5, 1.0)).collect();
        let b = curvatures.iter().map(|curvature| curvature * stream.between(-2.0, 2.0)).collect();
        Source::Quadratic(Arc::new(Quadratic::new(Matrix::Diagonal(curvatures), b)))
    },
    ..IN_THE_PLANE
};

pub static FORMATION: Preset = Preset {
    name: "formation",
    title: "Robot formation",
    story: "Each robot weighs its own goal against its gap to the next, and so needs only four of the coordinates.",
    agents: 6,
    start: [-2.4, -1.6],
    curvature: Some((0.3, 0.0)),
    dimension: |agents, _| 2 * agents,
    objective: |context| {
        let next = AgentContext { agent: (context.agent + 1) % context.agents, ..*context };
        let (slot, next_slot) = (context.on_circle(1.0), next.on_circle(1.0));
        let goal = polar(1.8, 2.0 * context.agent as f64 + 0.6);
        let along = |axis: usize| {
            let [own, other] =
                [context.agent, next.agent].map(|robot| format!("x{}", 2 * robot + axis + 1));
            let gap = (1000.0 * (next_slot[axis] - slot[axis])).round() / 1000.0;
            let link = words::sum(&[(1.0, other), (-1.0, own.clone()), (-gap, String::new())]);
            format!("0.25({})^2 + 0.5({link})^2", offset(&own, goal[axis]))
        };
        Source::Formula(format!("{} + {}", along(0), along(1)))
    },
    ..IN_THE_PLANE
};
