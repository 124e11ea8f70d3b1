//! What a report says of a run, and that it is true.

use frodo_core::Status;
use serde_json::{Value, json};

use crate::*;

fn mentions(sentences: &[String], words: &str) -> bool {
    sentences.iter().any(|sentence| sentence.contains(words))
}

#[test]
fn a_relative_tolerance_asks_the_same_at_every_scale() {
    // The error halves each round, and 2⁻⁹ is the first power within 0.002.
    for optimum in [1e-6, 1.0, 1e6] {
        let on = |stop| {
            let fields = json!({"methods": [{"kind": "no-memory", "alpha": 0.25}], "stop": stop});
            first(&formulas(&[&format!("(x - {optimum})^2")], fields))
        };
        let (relative, absolute) = (on(json!({"relative": true})), on(json!({})));
        assert_eq!((relative.rounds, relative.warnings.len()), (10, 0));
        assert_eq!(mentions(&absolute.warnings, "relative tolerance"), optimum < 0.002);
    }
    let at_optimum = run(&formulas(&["(x-1)^2", "(x+1)^2"], json!({"stop": {"relative": true}})));
    assert!(
        at_optimum.runs[0].status == Status::Converged && mentions(&at_optimum.notes, "absolute")
    );
}

#[test]
fn automatic_weights_get_a_note_where_they_differ() {
    let methods = json!([{"kind": "diging"}, {"kind": "push-pull"}]);
    for (network, differ) in [
        (json!({"kind": "star"}), true),
        (json!({"kind": "path"}), true),
        (json!({"kind": "ring"}), false),
        (json!({"kind": "star", "weights": "metropolis"}), false),
    ] {
        let fields = json!({"network": network, "methods": methods, "stop": exactly(0)});
        let notes = run(&fixture(false, fields)).notes;
        assert_eq!(mentions(&notes, "uniform for Push-pull"), differ, "{network}");
    }
}

#[test]
fn a_method_with_a_hub_says_that_it_ignores_the_graph() {
    let on = |network: Value| {
        run(&fixture(
            false,
            json!({"network": network, "methods": [{"kind": "cgd"}, {"kind": "nids"}]}),
        ))
    };
    let broken = on(json!({"kind": "edges", "edges": [[1, 2]]}));
    assert!(mentions(&broken.runs[0].warnings, "a star of its own"));
    assert!(broken.runs[1].warnings.is_empty());
    assert!(mentions(&on(json!({"kind": "ring"})).notes, "a star of their own"));
    assert!(!mentions(&on(json!({})).notes, "a star"));
}

#[test]
fn self_healing_is_warned_of_links_that_come_and_go() {
    for faults in [json!({"link_failure": 0.1}), json!({"speed": 0.05, "range": 0.7})] {
        let methods = json!([{"kind": "self-healing"}, {"kind": "svl"}]);
        let fields = json!({"faults": faults, "methods": methods, "stop": {"tolerance": 1e-8, "rounds": 3000}});
        let runs = run(&fixture(false, fields.clone())).runs;
        assert!(runs[0].error > Some(1e-4) && mentions(&runs[0].warnings, "Its correction"));
        assert!(runs[1].status == Status::Converged && runs[1].warnings.is_empty());
        // The cause that the warning gives: agents with one minimum need no correction, and arrive.
        let alike = ["(x-1)^2", "3(x-1)^2", "2(x-1)^2", "5(x-1)^2", "4(x-1)^2"];
        assert_eq!(first(&formulas(&alike, fields)).status, Status::Converged);
    }
}

#[test]
fn the_report_says_whether_the_optimum_comes_from_a_search() {
    let ball = json!({"constraints": [{"kind": "ball", "centre": [2], "radius": 1}]});
    for (scenario, searched) in [
        (formulas(&["x^2"], json!({})), false),
        (formulas(&["x^2"], ball.clone()), false),
        (preset("curve-fit", json!({})), false),
        (formulas(&["-x^2"], ball), true),
        (formulas(&["x^2 + sin(9x)"], json!({})), true),
        (preset("ripples", json!({})), true),
    ] {
        let report = run(&with(scenario, json!({"stop": exactly(0)})));
        assert_eq!((report.searched, mentions(&report.notes, "search")), (searched, searched));
    }
}
