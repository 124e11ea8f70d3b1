//! Graphs as people bring them.

use super::*;

const FOUR: [&str; 4] = ["x^2", "(x-1)^2", "(x-2)^2", "(x-3)^2"];

#[test]
fn a_link_from_an_agent_to_itself_is_passed_over() {
    let on = |edges: Value| {
        run(&formulas(&FOUR[..3], json!({"network": {"kind": "edges", "edges": edges}})))
    };
    let looped = on(json!([[1, 2], [2, 2], [2, 3]]));
    assert_eq!(looped.runs, on(json!([[1, 2], [2, 3]])).runs);
    assert!(looped.notes[0].contains("agent 2, is passed over"), "{:?}", looped.notes);
}

#[test]
fn weights_that_oscillate_are_named_and_the_step_is_not_blamed() {
    let on = |weight: f64| {
        let edges = [(1, 2), (2, 3), (3, 4), (4, 1)].map(|(from, to)| json!([from, to, weight]));
        let network = json!({"kind": "edges", "weights": "custom", "edges": edges});
        let methods =
            ["frodo", "frodo-tracking", "dgd", "diging"].map(|kind| json!({"kind": kind}));
        run(&formulas(&FOUR, json!({"network": network, "methods": methods})))
    };
    let report = on(0.5);
    assert!(
        report.notes[0].contains("oscillate") && report.notes[0].contains("Halve every weight")
    );
    for run in report.runs {
        assert!(run.explanation.unwrap().starts_with("The weights oscillate"), "{}", run.kind);
    }
    assert!(on(0.25).runs.iter().all(|run| run.status != frodo_core::Status::Diverged));
}
