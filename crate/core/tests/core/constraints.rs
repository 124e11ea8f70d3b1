//! Constrained optima, against closed forms, and the methods that reach them.

use frodo_core::Status;
use serde_json::{Value, json};

use crate::*;

/// Their sum is 3·‖x − (3, 4)‖² and a constant, so the optimum is the point nearest to (3, 4).
const AGENTS: [&str; 3] = ["(x-1)^2 + (y-4)^2", "(x-5)^2 + (y-1)^2", "(x-3)^2 + (y-7)^2"];

fn cases() -> [(Value, [f64; 2]); 5] {
    let ball = json!({"kind": "ball", "centre": [0, 0], "radius": 1});
    [
        (json!([{"kind": "box", "low": [-1, -1], "high": [1, 9]}]), [1.0, 4.0]),
        (json!([ball]), [0.6, 0.8]),
        (json!([{"kind": "half-space", "normal": [1, 1], "offset": 1}]), [0.0, 1.0]),
        (json!([ball, {"kind": "half-space", "normal": [0, 2], "offset": 1.2}]), [0.8, 0.6]),
        (json!([{"kind": "ball", "centre": [3, 3], "radius": 5}]), [3.0, 4.0]),
    ]
}

fn on_a_path(constraints: &Value, methods: Value, tolerance: f64) -> frodo_core::Report {
    let stop = json!({"tolerance": tolerance, "hold": 20});
    run(&formulas(
        &AGENTS,
        json!({"constraints": constraints, "network": {"kind": "path"}, "methods": methods, "stop": stop}),
    ))
}

#[test]
fn a_common_set_holds_the_methods_that_heed_it() {
    for (constraints, optimum) in cases() {
        let methods = json!([{"kind": "next"}, {"kind": "next", "surrogate": "newton"}, {"kind": "sonata"}, {"kind": "c-admm"}, {"kind": "sova"}]);
        let (exact, slow) = (
            on_a_path(&constraints, methods, 1e-7),
            on_a_path(&constraints, json!([{"kind": "dda"}]), 0.1),
        );
        assert_near(&exact.optimum.unwrap(), &optimum, 1e-10);
        for run in exact.runs.iter().chain(&slow.runs) {
            assert!(
                run.status == Status::Converged && run.warnings.is_empty(),
                "{}, {constraints}: {}",
                run.kind,
                run.verdict
            );
        }
    }
}

#[test]
fn private_sets_need_admm_and_the_others_say_so() {
    let constraints = json!([{"kind": "ball", "centre": [0, 0], "radius": 1, "agent": 1}, {"kind": "half-space", "normal": [0, 1], "offset": 0.6, "agent": 3}]);
    let report = on_a_path(
        &constraints,
        json!([{"kind": "c-admm"}, {"kind": "sova"}, {"kind": "next"}, {"kind": "nids"}]),
        1e-7,
    );
    assert_near(&report.optimum.unwrap(), &[0.8, 0.6], 1e-10);
    assert_eq!(
        report.runs.iter().map(|run| run.status).collect::<Vec<_>>(),
        [Status::Converged, Status::Converged, Status::Biased, Status::Biased]
    );
    assert!(
        report.runs[2].warnings[0].contains("one is private")
            && report.runs[3].warnings[0].contains("ignores")
    );
    assert_near(&report.runs[3].states[0], &[3.0, 4.0], 1e-9);
}

#[test]
fn a_private_set_leaves_with_its_agent() {
    let constraints = json!([{"kind": "box", "low": [0, 0], "high": [1, 1], "agent": 3}]);
    let fields = json!({"constraints": constraints, "events": [{"round": 5, "kind": "leave", "agent": 3}], "stop": exactly(5)});
    assert_near(&run(&formulas(&AGENTS, fields)).optimum.unwrap(), &[3.0, 2.5], 1e-12);
}

#[test]
fn a_set_gives_an_unbounded_objective_a_minimum_unless_it_is_empty() {
    let solve = |formula, constraints: Value| {
        run(&formulas(&[formula], json!({"constraints": constraints, "stop": exactly(0)})))
    };
    let ball = |x: f64| json!({"kind": "ball", "centre": [x, 0], "radius": 5});
    assert_near(&solve("3x + 4y", json!([ball(0.0)])).optimum.unwrap(), &[-3.0, -4.0], 1e-9);
    assert_near(&solve("y^2 - x^2", json!([ball(1.0)])).optimum.unwrap(), &[6.0, 0.0], 1e-9);
    assert_eq!(
        solve("x + y", json!([{"kind": "half-space", "normal": [-1, 0], "offset": 0}])).optimum,
        None
    );
    let empty = solve("x^2 + y^2", json!([ball(0.0), ball(11.0)]));
    assert!(
        empty.optimum.is_none() && empty.notes.iter().any(|note| note.contains("No point meets"))
    );
}

#[test]
fn badly_scaled_polyhedra_have_scipys_optimum_and_projection() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/scipy-polyhedra.json")).unwrap();
    for (number, case) in cases.iter().enumerate() {
        let numbers =
            |name| serde_json::from_value::<Option<Vec<f64>>>(case[name].clone()).unwrap();
        let [weights, target] = ["weights", "target"].map(|name| numbers(name).unwrap());
        let b: Vec<f64> = weights.iter().zip(&target).map(|(weight, x)| weight * x).collect();
        // With one agent, this rule is projected gradient descent.
        let descent = rule("round:\n    x = prox(x - grad(x)/L, 1/L)");
        let report = run(&json!({
            "version": 1,
            "problem": {"kind": "quadratics", "agents": [{"a": weights, "b": b}]},
            "constraints": case["constraints"], "methods": [descent], "stop": exactly(300),
        }));
        let Some(expected) = numbers("optimum") else {
            assert!(
                report.optimum.is_none() && report.runs[0].verdict.contains("exclude each other"),
                "{number}"
            );
            continue;
        };
        assert_near(&report.optimum.expect("an optimum"), &expected, 1e-8);
        assert_near(&report.runs[0].states[0], &expected, 1e-8);
    }
}

/// Their sum is 2·‖x − (3, 0)‖² and a constant.
const PAIR: [&str; 2] = ["(x-2)^2+y^2", "(x-4)^2+y^2"];

#[test]
fn methods_reach_the_tip_of_a_sharp_corner() {
    for (slope, offset) in [(20.0, 1.0), (20.0, -1.0), (100.0, 1.0), (1e6, 1.0)] {
        let constraints = json!([
            {"kind": "half-space", "normal": [1, slope], "offset": offset},
            {"kind": "half-space", "normal": [0, -1], "offset": 0},
        ]);
        let methods = json!([{"kind": "c-admm"}, {"kind": "pg-extra"}, {"kind": "sonata"}]);
        let report = run(&formulas(&PAIR, json!({"constraints": constraints, "methods": methods})));
        assert_near(&report.optimum.unwrap(), &[offset, 0.0], 1e-9);
        assert!(report.runs.iter().all(|run| run.status == Status::Converged), "{slope}");
    }
}

#[test]
fn a_plane_holds_the_optimum_from_either_side() {
    let plane = |offset| json!({"kind": "plane", "normal": [1, 1], "offset": offset});
    let ball = json!({"kind": "ball", "centre": [0, 0], "radius": 1});
    for (constraints, optimum) in [
        (json!([plane(1)]), [0.0, 1.0]),
        (json!([plane(9)]), [4.0, 5.0]),
        (json!([plane(9), plane(9), {"kind": "box", "low": [0, 0], "high": [9, 2]}]), [7.0, 2.0]),
        (json!([plane(-1), ball]), [-1.0, 0.0]),
    ] {
        let methods = json!([{"kind": "c-admm"}, {"kind": "prox-nids"}, {"kind": "next"}]);
        let report = on_a_path(&constraints, methods, 1e-7);
        assert_near(&report.optimum.unwrap(), &optimum, 1e-9);
        assert!(report.runs.iter().all(|run| run.status == Status::Converged), "{constraints}");
    }
}

#[test]
fn an_l1_term_keeps_its_exact_zeros_in_a_sharp_corner() {
    // On the edge x + 100y = −1 the weight of 1000 pays for y, and not for x.
    let constraints = json!([
        {"kind": "half-space", "normal": [1, 100], "offset": -1},
        {"kind": "half-space", "normal": [0, -1], "offset": 1},
    ]);
    let fields = json!({"constraints": constraints, "regularizer": {"kind": "l1", "weight": 1000}, "methods": [{"kind": "pg-extra"}]});
    let report = run(&formulas(&PAIR, fields));
    for found in [&report.optimum.unwrap(), &report.runs[0].states[0]] {
        assert_near(found, &[0.0, -0.01], 1e-12);
        assert_eq!(found[0], 0.0);
    }
}

#[test]
fn the_verdict_says_that_constraints_exclude_each_other_and_a_note_says_which() {
    let square =
        |low: f64| json!({"kind": "box", "low": [low, low], "high": [low + 1.0, low + 1.0]});
    let private = |low, agent| with(square(low), json!({"agent": agent}));
    let wide = json!({"kind": "ball", "centre": [0, 0], "radius": 99});
    let methods = json!([{"kind": "c-admm"}, {"kind": "pg-extra"}, {"kind": "nids"}]);
    for constraints in [
        json!([square(0.0), wide, square(2.0)]),
        json!([private(0.0, 1), wide, private(2.0, 2)]),
        json!([square(0.0), wide, {"kind": "plane", "normal": [1, 1], "offset": 2.000001}]),
    ] {
        let fields =
            json!({"constraints": constraints, "methods": methods, "stop": {"rounds": 500}});
        let report = run(&formulas(&PAIR, fields));
        assert!(report.notes.iter().any(|note| note.contains("numbers 1 and 3")), "{constraints}");
        for run in report.runs {
            assert!(run.verdict.contains("the constraints exclude each other"), "{}", run.verdict);
            assert!(!matches!(run.status, Status::Stationary | Status::Converged), "{}", run.kind);
        }
    }
}
