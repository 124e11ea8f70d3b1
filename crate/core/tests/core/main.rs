//! The engine through its public surface.
#![allow(clippy::unwrap_used)]

mod allocation;
mod certificates;
mod constraints;
mod counts;
mod custom;
mod ecado;
mod events;
mod formulas;
mod frodo;
mod graphs;
mod grids;
mod healing;
mod input;
mod interrupts;
mod kinks;
mod layers;
mod library;
mod lies;
mod messages;
mod needs;
mod optimum;
mod reference;
mod regularizer;
mod rule_mistakes;
mod rules;
mod scales;
mod statuses;
mod studies;
mod survey;
mod tables;
mod threads;
mod tuning;
mod verdicts;
mod workloads;

use frodo_core::{Report, RunReport, Scenario};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

/// `base` with some of its fields replaced.
fn with(mut base: Value, fields: Value) -> Value {
    base.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    base
}

fn preset(name: &str, fields: Value) -> Value {
    with(json!({"version": 1, "problem": {"kind": "preset", "name": name}}), fields)
}

fn formulas(agents: &[&str], fields: Value) -> Value {
    with(json!({"version": 1, "problem": {"kind": "formulas", "agents": agents}}), fields)
}

fn points(points: Value) -> Value {
    json!({"kind": "points", "points": points})
}

fn exactly(rounds: usize) -> Value {
    json!({"rounds": rounds, "tolerance": 0})
}

fn read(scenario: &Value) -> Scenario {
    Scenario::from_json(scenario.to_string()).unwrap()
}

fn run(scenario: &Value) -> Report {
    frodo_core::run(&read(scenario))
}

fn rule(text: &str) -> Value {
    json!({"kind": "rule", "text": text})
}

fn first(scenario: &Value) -> RunReport {
    run(scenario).runs.remove(0)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}

/// The five quadratics of the reference fixture, on its graph.
fn fixture(directed: bool, fields: Value) -> Value {
    let rows =
        [(1, 0, 4, 1, 2), (3, 1, 2, -3, 1), (10, 0, 2, 5, -4), (5, -2, 5, 0, 6), (2, 1, 6, 4, -1)];
    let agents =
        rows.map(|(a11, a12, a22, b1, b2)| json!({"a": [[a11, a12], [a12, a22]], "b": [b1, b2]}));
    let network = json!({"kind": "edges", "directed": directed, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1], [1, 3]]});
    with(
        json!({"version": 1, "problem": {"kind": "quadratics", "agents": agents}, "network": network}),
        fields,
    )
}

const FIXTURE_OPTIMUM: [f64; 2] = [1.0 / 3.0, 4.0 / 19.0];

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Other people's data, which is not part of the project. A test that needs it is marked `ignore`, and
/// `cargo xtask test` includes those where the folder exists.
fn reference(name: &str) -> String {
    let path = format!("{}/../../../shared/reference/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}
