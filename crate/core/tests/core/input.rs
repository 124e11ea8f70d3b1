//! Bad input is refused with its place and its cause.

use frodo_core::{ErrorKind, Scenario, Simulation};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::*;

#[test]
fn each_mistake_is_named() {
    let cases = json!([
        [{"version": 2}, "version: expected 1"],
        [{"seed": -1}, "seed: expected a whole number"],
        [{"colour": 1}, "scenario: unknown field \"colour\""],
        [{"problem": {"kind": "formulas", "agent": []}}, "problem: the field \"agents\" is missing; found \"agent\""],
        [{"problem": {"kind": "formulas", "agents": []}}, "problem.agents: expected a list of 1 to 10000 agents"],
        [{"problem": {"kind": "formulas", "agents": ["x", "sin(x"]}}, "problem, agent 2: at character 6, expected \")\""],
        [{"problem": {"kind": "preset", "name": "banana"}}, "problem.name: expected one of ill-conditioned, rosenbrock"],
        [{"problem": {"kind": "preset", "name": "saddle", "agents": 10_001}}, "from 1 to 10000, but found 10001"],
        [{"problem": {"kind": "preset", "name": "random-quadratics", "dimension": 10_001}}, "problem.dimension"],
        [{"problem": {"kind": "quadratics", "agents": [{"a": [[1, 0], [0]], "b": [1, 1]}]}}, "agent 1, a, row 2: expected a list of 2 numbers"],
        [{"problem": {"kind": "quadratics", "agents": [{"a": [1], "b": [1]}, {"a": [1, 1], "b": [1, 1]}]}}, "agent 2, b"],
        [{"network": {"kind": "ring", "edges": []}}, "network: unknown field \"edges\""],
        [{"network": {"kind": "edges", "edges": [[0, 1]]}}, "network, edge 1, number 1: expected a whole number from 1 to 4"],
        [{"network": {"kind": "ring", "weights": "custom"}}, "custom weights need"],
        [{"network": {"kind": "edges", "weights": "custom", "edges": [[1, 2, 0.7], [3, 2, 0.5]]}}, "agent 2's weights add up to 1.2"],
        [{"start": {"kind": "points", "points": [[0, 0], [1, 1]]}}, "one for each of the 4 agents"],
        [{"start": {"kind": "points", "points": [[0, "1"]]}}, "start, point 1, number 2: expected a number, but found the text \"1\""],
        [{"methods": [{"kind": "no-memory", "beta": 1}]}, "method 1: unknown field \"beta\""],
        [{"methods": [{"kind": "frodo", "alpha": -1}]}, "method 1, step size (alpha): expected a number of 0 or more"],
        [{"methods": [{"kind": "frodo", "alpha": [1, 1, 1]}]}, "(alpha): expected a list of 2 numbers"],
        [{"methods": [{"kind": "frodo", "memory": 10_001}]}, "(memory): expected a whole number from 1 to 10000"],
        [{"methods": [{"kind": "frodo", "kernel": "compressed", "lambda": 1}]}, "needs lambda below 1"],
        [{"faults": {"loss": 1.5}}, "faults.loss: expected a number from 0 to 1"],
        [{"constraints": [{"kind": "box", "low": [0, 2], "high": [1, 1]}]}, "constraint 1: low is above high in coordinate 2"],
        [{"constraints": [{"kind": "half-space", "normal": [0, 0], "offset": 1}]}, "the normal needs a direction"],
        [{"events": [{"round": 5, "kind": "cut", "from": 2, "to": 2}]}, "both ends are agent 2"],
        [{"methods": [{"kind": "ecado"}], "events": [{"round": 5, "kind": "parameters", "method": 1, "set": {"form": "full"}}]}, "only from the start"],
        [{"stop": {"rounds": 10_000_001}}, "stop.rounds"],
        [{"events": [{"round": 5, "kind": "join", "agent": 1}]}, "event 1: agent 1 is already there"],
        [{"events": [{"round": 30_000, "kind": "leave", "agent": 1}]}, "comes after the last round"],
        [{"events": [{"round": 5, "kind": "objective", "agent": 1, "formula": "z"}]}, "it uses x3"],
        [{"events": [{"round": 5, "kind": "parameters", "method": 2, "set": {}}]}, "event 1, method"],
        [{"problem": {"kind": "formulas", "agents": ["x"]}, "events": [{"round": 5, "kind": "leave", "agent": 1}]}, "the last one"],
        [{"problem": {"kind": "preset", "name": "saddle", "agents": 10_000}, "faults": {"loss": 0.1}}, "the limit is 1.5 GB"],
    ]);
    for case in cases.as_array().unwrap() {
        let message = Scenario::from_json(preset("ill-conditioned", case[0].clone()).to_string())
            .unwrap_err()
            .to_string();
        assert!(message.contains(case[1].as_str().unwrap()), "{message}");
    }
}

#[test]
fn an_error_has_a_kind_and_a_place() {
    let crowd = json!({"kind": "preset", "name": "saddle", "agents": 10_000});
    for (change, kind, place) in [
        (json!({"version": 2}), ErrorKind::UnsupportedVersion, "version"),
        (json!({"stop": {"hold": 0}}), ErrorKind::InvalidInput, "stop.hold"),
        (json!({"problem": crowd, "faults": {"loss": 0.1}}), ErrorKind::MemoryLimit, "scenario"),
    ] {
        let error = Scenario::from_json(preset("saddle", change).to_string()).unwrap_err();
        assert_eq!((error.kind(), error.place()), (kind, place));
    }
    assert_eq!(
        Scenario::from_json(vec![b' '; 200_000_000]).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

/// Between them, most fields of the format.
fn samples() -> [Value; 2] {
    [
        include_str!("../../../../tests/formats/scenario-v1.json"),
        include_str!("../../../../tests/formats/scenario-v1-faults.json"),
    ]
    .map(|text| serde_json::from_str(text).unwrap())
}

#[test]
fn a_scenario_survives_being_written_and_read() {
    for sample in samples() {
        let written = json!(read(&sample));
        assert_eq!(json!(read(&written)), written);
        assert_eq!(run(&written), run(&sample));
    }
}

/// Whether every field that is given has that value in what is written, which also has the defaults.
fn is_kept(given: &Value, written: &Value) -> bool {
    match (given, written) {
        (Value::Object(fields), _) => fields.iter().all(|(name, own)| is_kept(own, &written[name])),
        (Value::Array(items), Value::Array(kept)) => {
            items.len() == kept.len()
                && items.iter().zip(kept).all(|(own, kept)| is_kept(own, kept))
        }
        _ => given == written,
    }
}

#[test]
fn a_stored_scenario_keeps_each_option_and_runs() {
    let stored = include_str!("../../../../tests/formats/scenarios-v1-options.json");
    for sample in serde_json::from_str::<Vec<Value>>(stored).unwrap() {
        let written = json!(read(&sample));
        assert!(is_kept(&sample, &written), "{written}");
        assert!(run(&written).runs.iter().all(|own| own.rounds > 0), "{written}");
    }
}

fn places(value: &Value, here: String, all: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, field)| places(field, format!("{here}/{name}"), all))
        }
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| places(item, format!("{here}/{index}"), all)),
        _ => {}
    }
    all.push(here);
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn a_mangled_scenario_is_refused_or_runs(sample in 0..2_usize, place: prop::sample::Index, value: prop::sample::Index) {
        let values = json!([null, true, 0, 1, 2, 3, -1, 0.5, 1e-300, 1e308, -1e308, "", "x", "ring", "1/0", [], [0], [[]], [1, 2], {}]);
        let (mut scenario, mut all) = (samples()[sample].clone(), Vec::new());
        places(&scenario, String::new(), &mut all);
        *scenario.pointer_mut(place.get::<String>(&all)).unwrap() = value.get(values.as_array().unwrap()).clone();
        match Scenario::from_json(scenario.to_string()) {
            Ok(scenario) => {
                let mut simulation = Simulation::new(&scenario);
                simulation.step(60);
                prop_assert!(simulation.snapshot().runs.iter().all(|run| run.states.len() == run.agents.len()));
            }
            Err(error) => prop_assert!(error.to_string().contains(": ")),
        }
    }
}
