//! Every way in which a run can end.

use frodo_core::{RunReport, Status};
use serde_json::{Value, json};

use crate::*;

fn descend(formula: &str, start: Value, alpha: f64) -> RunReport {
    first(&formulas(
        &[formula],
        json!({"start": points(json!([start])), "methods": [{"kind": "no-memory", "alpha": alpha}]}),
    ))
}

#[test]
fn convergence_needs_hold_rounds_in_a_row() {
    // x halves each round, and 2⁻⁹ is the first power within 0.002.
    for (hold, rounds) in [(1, 9), (2, 10), (500, 508)] {
        let fields = json!({"start": points(json!([[1]])), "methods": [{"kind": "no-memory", "alpha": 0.25}], "stop": {"hold": hold}});
        assert_eq!(
            first(&formulas(&["x^2"], fields)).verdict,
            format!("converged in {rounds} rounds")
        );
    }
}

#[test]
fn a_stationary_verdict_names_the_kind_of_point() {
    let cases = [
        ("(x^2 - 1)^2 + y^2", json!([0, 1]), "a saddle"),
        ("(x^2 - 1)^2 + 0.3x + y^2", json!([1.5, 1]), "a local minimum"),
        ("(x^2 - 1)^2 + (y^2 - 1)^2", json!([0, 0]), "a local maximum"),
        ("x^2 - y^2", json!([1, 0]), "a saddle"),
    ];
    for (formula, start, kind) in cases {
        let run = descend(formula, start, 0.05);
        assert!(
            run.status == Status::Stationary && run.verdict.contains(kind),
            "{formula}: {}",
            run.verdict
        );
    }
}

#[test]
fn divergence_says_when_and_what_to_try() {
    // |x| doubles each round, and 2⁴⁰ is the first power above 10¹².
    let run = descend("x^2", json!([1]), 1.5);
    assert_eq!(run.verdict, "diverged at round 40");
    assert!(run.explanation.unwrap().contains("smaller steps"));
}

#[test]
fn a_run_that_leaves_the_domain_stops_and_says_so() {
    for formula in ["x^2 - log(x)", "x^2 - 2sqrt(x)"] {
        let run = descend(formula, json!([4]), 1.0);
        assert_eq!((run.status, run.rounds), (Status::Diverged, 2));
        assert!(run.verdict.contains("undefined") && run.explanation.unwrap().contains("Agent 1"));
    }
}

#[test]
fn slow_and_chattering_runs_reach_the_round_limit() {
    assert_eq!(descend("x^2", json!([1]), 1e-9).status, Status::RoundLimit);
    assert_eq!(descend("abs(x)", json!([1]), 0.3).status, Status::RoundLimit);
}

#[test]
fn a_tolerance_of_zero_runs_every_round_and_then_judges() {
    let on = |network| {
        first(&preset(
            "crossed-valleys",
            json!({"network": {"kind": network}, "stop": exactly(9000)}),
        ))
    };
    assert_eq!((on("ring").status, on("ring").rounds), (Status::Biased, 9000));
    assert!(on("complete").rounds == 9000 && on("complete").error.unwrap() < 1e-12);
    assert!(matches!(on("complete").status, Status::Converged | Status::RoundLimit));
}

#[test]
fn lone_agents_and_broken_graphs_run_with_a_note() {
    assert!(run(&formulas(&["x^2"], json!({}))).notes[0].contains("only one agent"));
    let network = json!({"kind": "edges", "edges": [[1, 2]]});
    let report = run(&formulas(&["(x-1)^2", "(x-3)^2", "(x-8)^2"], json!({"network": network})));
    assert!(
        report.notes[0].contains("2 groups")
            && report.notes[1].contains("Agent 3 has no neighbours")
    );
    assert_eq!(report.runs[0].status, Status::Biased);
    assert_near(&report.runs[0].states.concat(), &[2.0, 2.0, 8.0], 1e-9);
}
