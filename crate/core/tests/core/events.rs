//! Changes in mid-run.

use frodo_core::{Simulation, Status};
use serde_json::{Value, json};

use crate::*;

const AGENTS: [&str; 3] = ["(x-1)^2", "(x-3)^2", "(x-8)^2"];

fn with_events(events: Value) -> Value {
    formulas(&AGENTS, json!({"events": events, "stop": {"tolerance": 1e-9, "hold": 50}}))
}

#[test]
fn the_optimum_follows_the_agents_and_their_objectives() {
    let leave = json!({"round": 900, "kind": "leave", "agent": 2});
    let cases = [
        (json!([leave]), 4.5, vec![1, 3]),
        (json!([{"round": 950, "kind": "join", "agent": 2}, leave]), 4.0, vec![1, 2, 3]),
        (
            json!([{"round": 900, "kind": "objective", "agent": 3, "formula": "(x+10)^2"}]),
            -2.0,
            vec![1, 2, 3],
        ),
        (
            json!([{"round": 900, "kind": "objective", "agent": 3, "a": [4], "b": [0]}]),
            1.0,
            vec![1, 2, 3],
        ),
    ];
    for (events, optimum, agents) in cases {
        let report = run(&with_events(events));
        assert_near(&report.optimum.unwrap(), &[optimum], 1e-12);
        assert!(report.runs[0].status == Status::Converged && report.runs[0].rounds > 900);
        assert_near(&report.runs[0].states.concat(), &vec![optimum; agents.len()], 1e-9);
        assert_eq!(report.runs[0].agents, agents);
    }
}

#[test]
fn an_event_applies_just_before_its_round() {
    let states = |rounds, events: Value| {
        let fields = json!({"methods": [{"kind": "no-memory", "alpha": 0.25}], "start": points(json!([[1]])), "events": events});
        let mut simulation = Simulation::new(&read(&formulas(&["x^2"], fields)));
        simulation.step(rounds);
        simulation.snapshot().runs[0].states[0][0]
    };
    let slower = json!([{"round": 3, "kind": "parameters", "method": 1, "set": {"alpha": 0.125}}]);
    assert_eq!((states(2, slower.clone()), states(3, slower)), (0.25, 0.25 * 0.75));
    assert_eq!(states(3, json!([{"round": 3, "kind": "move", "point": [10]}])), 5.0);
}

#[test]
fn an_agent_joins_at_its_start_with_nothing_remembered() {
    let scenario = |events: Value, rounds| {
        let network = json!({"kind": "edges", "edges": []});
        formulas(
            &AGENTS,
            json!({"network": network, "events": events, "stop": exactly(rounds), "methods": [{"kind": "frodo"}, {"kind": "adam"}]}),
        )
    };
    let rejoined = run(&scenario(
        json!([{"round": 5, "kind": "leave", "agent": 3}, {"round": 21, "kind": "join", "agent": 3}]),
        30,
    ));
    for (rejoined, fresh) in rejoined.runs.iter().zip(run(&scenario(json!([]), 10)).runs) {
        assert_eq!(rejoined.states[2], fresh.states[2]);
    }
}

#[test]
fn changing_the_memory_length_keeps_what_is_remembered() {
    // Before round 21 no gradient is older than 20 rounds, so T = 20 and T = 90 are one run.
    let states = |memory, events: Value| {
        let fields = json!({"methods": [{"kind": "frodo", "memory": memory}], "events": events, "stop": exactly(60)});
        first(&preset("ill-conditioned", fields)).states
    };
    let change = |memory| json!([{"round": 21, "kind": "parameters", "method": 1, "set": {"memory": memory}}]);
    assert_eq!(states(20, change(90)), states(90, json!([])));
    assert_eq!(states(90, change(20)), states(20, json!([])));
}

#[test]
fn a_new_network_changes_the_weights_but_not_the_parameters() {
    let events = json!([{"round": 50, "kind": "network", "network": {"kind": "ring"}}]);
    let report = first(&preset("ill-conditioned", json!({"events": events})));
    assert_eq!((report.status, &report.parameters["alpha"]), (Status::Biased, &json!(0.8)));
    assert_near(&[report.error.unwrap()], &[9.68], 0.005);
}

#[test]
fn one_methods_parameter_change_leaves_the_others_alone() {
    let events = json!([{"round": 400, "kind": "parameters", "method": 2, "set": {"beta": 0.1}}]);
    let runs = run(&preset(
        "ill-conditioned",
        json!({"methods": [{"kind": "frodo"}, {"kind": "frodo"}], "events": events}),
    ))
    .runs;
    assert!(runs[0].rounds == 175 && runs[1].rounds >= 400);
}
