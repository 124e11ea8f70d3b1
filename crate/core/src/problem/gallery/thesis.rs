//! The two problems of Lixandru's thesis, sections 3.3.1 and 3.3.2.

use super::{IN_THE_PLANE, Preset};

pub static ILL_CONDITIONED: Preset = Preset {
    name: "ill-conditioned",
    title: "Ill-conditioned",
    story: "The valley is 100 times steeper across than along, so plain descent crawls while memory builds up speed.",
    agents: 4,
    start: [0.0, 1.0],
    window: [-2.45, -2.45, 2.45, 2.45],
    steps: Some([0.8, 0.4]),
    objective: |context| {
        context.deal(&[
            "0.5(2 - x)^2 + 0.005y^2",
            "0.5(2 + x)^2 + 0.005y^2",
            "0.5x^2 + 0.005(2 - y)^2",
            "0.5x^2 + 0.005(2 + y)^2",
        ])
    },
    ..IN_THE_PLANE
};

pub static ROSENBROCK: Preset = Preset {
    name: "rosenbrock",
    title: "Rosenbrock",
    story: "The valley is narrow and curved: one term pulls towards x = 1, and the other holds the path to a parabola.",
    agents: 2,
    start: [-1.0, 1.0],
    window: [-1.6, -0.7, 1.6, 1.7],
    steps: Some([0.002, 0.001]),
    curvature: Some((2.0, 1000.0)),
    has_one_minimum: true,
    objective: |context| context.deal(&["(1 - x)^2", "100(y - x^2)^2"]),
    ..IN_THE_PLANE
};
