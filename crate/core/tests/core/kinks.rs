//! Local solves on objectives that are not smooth.

use frodo_core::Status;
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::*;

/// The methods with a local solve that is exact all reach `optimum`.
#[track_caller]
fn assert_solved(agents: &[&str], constraints: Value, optimum: &[f64]) {
    let kinds = if constraints == json!([]) { &["c-admm", "admm"][..] } else { &["c-admm"] };
    let methods: Vec<_> = kinds.iter().map(|kind| json!({"kind": kind, "rho": 2})).collect();
    let fields =
        json!({"methods": methods, "constraints": constraints, "stop": {"tolerance": 1e-8}});
    let report = run(&formulas(agents, fields));
    assert_near(&report.optimum.unwrap(), optimum, 1e-9);
    for run in report.runs {
        assert_eq!(run.status, Status::Converged, "{}: {} on {agents:?}", run.kind, run.verdict);
        assert_near(&run.states[0], optimum, 2e-8);
    }
}

#[test]
fn c_admm_takes_the_reference_rounds_on_a_lasso() {
    let agents =
        ["(x-2)^2+(x+3)^2+2*abs(x)+2*abs(y)", "(x-2*y-1)^2+(3*x-2*y+1)^2+2*abs(x)+2*abs(y)"];
    assert_solved(&agents, json!([]), &[-1.0 / 12.0, 0.0]);
    let fields = json!({"methods": [{"kind": "c-admm"}], "stop": {"hold": 1}});
    assert_eq!(first(&formulas(&agents, fields)).rounds, 39);
}

#[test]
fn every_kind_of_kink_is_solved_exactly() {
    let cases: [(&[&str], &[f64]); 6] = [
        // A fused lasso: the kink x = y runs askew.
        (&["(x-1)^2 + 3abs(x-y)", "(y-2)^2"], &[1.5, 1.5]),
        // A hinge, which holds x + y at 1.
        (&["5max(0, 1-x-y)", "x^2 + 2y^2"], &[2.0 / 3.0, 1.0 / 3.0]),
        (&["-5min(0, x+y-1)", "x^2 + 2y^2"], &[2.0 / 3.0, 1.0 / 3.0]),
        // The largest coordinate, with kinks inside a kink.
        (&["2max(abs(x), abs(y))", "(x-2)^2 + (y+2.5)^2"], &[1.75, -1.75]),
        // A group lasso, whose tip holds (x, y) and leaves z free; and one whose tip must be left.
        (&["12sqrt(x^2+y^2) + z^2", "(x-3)^2 + (y-4)^2 + (z-2)^2"], &[0.0, 0.0, 1.0]),
        (&["5(x^2+y^2)^0.5", "(x-3)^2 + (y-4)^2"], &[1.5, 2.0]),
    ];
    for (agents, optimum) in cases {
        assert_solved(agents, json!([]), optimum);
    }
    let ball = json!([{"kind": "ball", "centre": [0, 0], "radius": 1}]);
    assert_solved(&["(x-4)^2 + 3abs(y)", "(y-1)^2 + abs(x)"], ball, &[1.0, 0.0]);
}

/// Minimises Σ (a·x − b)² + weight·‖x‖₁ by coordinate descent with soft thresholds.
fn lasso(rows: &[(Vec<f64>, f64)], weight: f64) -> Vec<f64> {
    let mut x = vec![0.0; rows[0].0.len()];
    for j in (0..x.len()).cycle().take(5000 * x.len()) {
        x[j] = 0.0;
        let residual =
            |(a, b): &(Vec<f64>, f64)| b - a.iter().zip(&x).map(|(a, x)| a * x).sum::<f64>();
        let pull: f64 = rows.iter().map(|row| row.0[j] * residual(row)).sum();
        let curvature: f64 = rows.iter().map(|(a, _)| a[j] * a[j]).sum();
        x[j] = pull.signum() * (pull.abs() - weight / 2.0).max(0.0) / curvature;
    }
    x
}

/// Random rows, and a unit row for each coordinate, which makes the minimum unique.
fn check_lasso(mut rows: Vec<(Vec<f64>, f64)>, agents: usize, weight: f64) {
    let size = rows[0].0.len();
    rows.extend((0..size).map(|j| ((0..size).map(|i| f64::from(i == j)).collect(), 0.0)));
    let square = |(a, b): &(Vec<f64>, f64)| {
        let terms: String = a.iter().zip(1..).map(|(a, j)| format!("({a})*x{j} + ")).collect();
        format!("({terms}({}))^2 + ", -b)
    };
    let norm = (1..=size).map(|j| format!("abs(x{j})")).collect::<Vec<_>>().join("+");
    let own = |agent| {
        let squares: String = rows.iter().skip(agent).step_by(agents).map(square).collect();
        format!("{squares}{weight}*({norm})")
    };
    let texts: Vec<String> = (0..agents).map(own).collect();
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    assert_solved(&texts, json!([]), &lasso(&rows, weight * agents as f64));
}

#[test]
fn a_lasso_too_large_for_whole_hessians_is_solved_too() {
    let entry = |row: usize, j: usize| ((row * 7 + j * j * 3 + row * j) % 5) as f64 / 2.0 - 1.0;
    let rows = (0..6).map(|row| ((0..26).map(|j| entry(row, j)).collect(), row as f64 - 2.0));
    check_lasso(rows.collect(), 2, 0.5);
}

fn rows() -> impl Strategy<Value = Vec<(Vec<f64>, f64)>> {
    let halves = || (-6..=6).prop_map(|count| f64::from(count) / 2.0);
    (1..=5_usize).prop_flat_map(move |size| vec((vec(halves(), size), halves()), 2..8))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn admm_agrees_with_coordinate_descent_on_random_lassos(
        rows in rows(),
        agents in 2..=4_usize,
        weight in 0.05..3.0,
    ) {
        check_lasso(rows, agents, weight);
    }
}
