//! Defaults at the edge of stability.

use frodo_core::Status;
use serde_json::{Value, json};

use crate::*;

fn on_quadratics(agents: usize, dimension: usize, network: &str, method: Value) -> Value {
    let problem = json!({"kind": "preset", "name": "random-quadratics", "agents": agents, "dimension": dimension});
    json!({"version": 1, "problem": problem, "network": {"kind": network}, "methods": [method]})
}

#[test]
fn chocos_gossip_step_shrinks_with_the_share_of_coordinates_that_it_sends() {
    for (agents, dimension, keep, network) in
        [(8, 10, 1, "complete"), (20, 8, 1, "complete"), (8, 20, 2, "star"), (8, 60, 1, "ring")]
    {
        let run = |method| first(&on_quadratics(agents, dimension, network, method));
        // The starts are up to 4.4 from the optimum.
        let usual = run(json!({"kind": "choco", "keep": keep}));
        assert!(usual.error.unwrap() < 2.0, "{dimension}, {network}: {}", usual.verdict);
        let fixed = run(json!({"kind": "choco", "keep": keep, "gamma": 0.3}));
        assert_eq!(fixed.status, Status::Diverged, "{dimension}, {network}");
    }
}

#[test]
fn chocos_gossip_step_is_0_3_while_it_sends_a_seventh_of_the_coordinates() {
    for (dimension, method) in
        [(2, json!({})), (7, json!({})), (14, json!({})), (70, json!({"keep": 10}))]
    {
        let scenario =
            on_quadratics(30, dimension, "complete", with(method, json!({"kind": "choco"})));
        let run = first(&with(scenario, json!({"stop": exactly(2000)})));
        assert!(run.parameters["gamma"] == 0.3 && run.error.unwrap() < 2.0, "{dimension}");
    }
}

#[test]
fn the_defaults_that_the_manual_names_as_unstable_are_told_to_take_smaller_steps() {
    for (problem, network, kind) in [
        ("ill-conditioned", "ring", "momentum"),
        ("ill-conditioned", "ring", "nesterov"),
        ("random-quadratics", "directed-ring", "aug-dgm"),
    ] {
        let scenario =
            |method| preset(problem, json!({"network": {"kind": network}, "methods": [method]}));
        let run = first(&scenario(json!({"kind": kind})));
        assert!(run.status == Status::Diverged && run.explanation.unwrap().contains("half its α"));
        let half = run.parameters["alpha"].as_f64().unwrap() / 2.0;
        let status = first(&scenario(json!({"kind": kind, "alpha": half}))).status;
        assert!(matches!(status, Status::Converged | Status::Biased), "{kind}: {status:?}");
    }
}
