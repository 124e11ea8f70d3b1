//! The centralized solve, against closed forms.

use frodo_core::Status;
use serde_json::json;

use crate::*;

fn optimum(agents: &[&str]) -> Option<Vec<f64>> {
    run(&formulas(agents, json!({"stop": exactly(0)}))).optimum
}

#[test]
fn minima_are_found_to_many_digits() {
    let cases: [(&[&str], &[f64], f64); 13] = [
        (&["(1-x)^2", "100(y-x^2)^2"], &[1.0, 1.0], 1e-12),
        (&["(1.5-x+xy)^2", "(2.25-x+xy^2)^2", "(2.625-x+xy^3)^2"], &[3.0, 0.5], 1e-12),
        (&["(x-1e6)^2 + 1e-8(y-2)^2"], &[1e6, 2.0], 1e-9),
        (&["cosh(x - 40) + (y + 500)^4 + (y + 500)^2"], &[40.0, -500.0], 1e-9),
        (&["x - 2log(x)"], &[2.0], 1e-12),
        (&["exp(x) - 3x + 1000000"], &[3.0_f64.ln()], 1e-12),
        (&["(x-1)^4 + (y+1)^4"], &[1.0, -1.0], 1e-6),
        (&["abs(x-1) + abs(y)", "abs(x-2) + abs(y-5)", "abs(x-7) + abs(y+3)"], &[2.0, 0.0], 1e-8),
        (&["max(abs(x+y-3), abs(x-y-1))"], &[2.0, 1.0], 1e-8),
        (&["sqrt((x-1)^2 + (y-2)^2)"], &[1.0, 2.0], 1e-8),
        (&["(x-2)^2 - 10cos(2pi x)", "(y+1)^2 - 10cos(2pi y)"], &[2.0, -1.0], 1e-12),
        (&["-exp(-(x-3)^2 - (y-2)^2)"], &[3.0, 2.0], 1e-12),
        (&["1e-12(x-1)^2 + 1e-12(x-1)^4"], &[1.0], 1e-12),
    ];
    for (agents, expected, tolerance) in cases {
        assert_near(
            &optimum(agents).unwrap_or_else(|| panic!("none for {agents:?}")),
            expected,
            tolerance,
        );
    }
}

#[test]
fn a_sum_without_a_minimum_has_no_optimum_and_no_error() {
    for formula in [
        "x",
        "x^2 + y",
        "x^2 - y^2",
        "x^3 - x",
        "-x^2",
        "exp(x)",
        "exp(-x^2)",
        "log(x)",
        "1/x",
        "1/(1+x^2)",
        "log(-1)",
    ] {
        let report = run(&formulas(&[formula], json!({"stop": exactly(3)})));
        assert_eq!((report.optimum, report.runs[0].error), (None, None), "{formula}");
    }
}

#[test]
fn any_global_minimum_counts() {
    let cases = [
        ("(x^2 - 1)^2 + y^2", json!([-2, 1])),
        ("(x^2 - 1)^2 + y^2", json!([2, 1])),
        ("(x + y - 1)^2", json!([4, -1])),
        ("(x^2 + y^2 - 1)^2", json!([1.3, 0.4])),
        ("sin(x) + cos(y)", json!([100, -70])),
        ("abs(x - 1) + abs(x + 1) + y^2", json!([3, 1])),
        ("(x - 1)^2", json!([0, 5])),
    ];
    for (formula, start) in cases {
        let fields = json!({"start": points(json!([start])), "methods": [{"kind": "no-memory", "alpha": 0.02}]});
        let report = run(&formulas(&[formula], fields));
        assert_eq!(report.runs[0].status, Status::Converged, "{formula}");
        assert_near(&report.runs[0].states[0], &report.optimum.unwrap(), 0.002);
    }
}

#[test]
fn a_matrix_means_its_symmetric_part() {
    let problem = json!({"kind": "quadratics", "agents": [{"a": [[2, 2], [0, 2]], "b": [3, 0]}]});
    let report = run(&json!({"version": 1, "problem": problem}));
    assert_near(&report.optimum.unwrap(), &[2.0, -1.0], 1e-14);
    assert_eq!(report.runs[0].status, Status::Converged);
}

#[test]
fn a_large_quadratic_has_its_exact_optimum_and_smoothness() {
    // The second-difference matrix: its solution is a parabola, and L = 2 + 2cos(π/(n+1)).
    let n = 100_usize;
    let a: Vec<Vec<i32>> = (0..n)
        .map(|i| (0..n).map(|j| *[2, -1].get(i.abs_diff(j)).unwrap_or(&0)).collect())
        .collect();
    let problem = json!({"kind": "quadratics", "agents": [{"a": a, "b": vec![2; n]}]});
    let report = run(&json!({"version": 1, "problem": problem, "stop": exactly(0)}));
    assert_near(
        &report.optimum.unwrap(),
        &(1..=n).map(|i| (i * (n + 1 - i)) as f64).collect::<Vec<_>>(),
        1e-8,
    );
    let smoothness = 2.0 + 2.0 * (std::f64::consts::PI / 101.0).cos();
    assert_near(&[report.runs[0].parameters["alpha"].as_f64().unwrap()], &[0.8 / smoothness], 1e-9);
}

#[test]
fn the_gallery_has_its_known_minima_for_any_number_of_agents() {
    let known = [
        ("ill-conditioned", [0.0, 0.0]),
        ("rosenbrock", [1.0, 1.0]),
        ("ripples", [0.0, 0.0]),
        ("rotated-valley", [0.0, 0.0]),
        ("himmelblau", [3.0, 2.0]),
        ("saddle", [1.0, 0.0]),
        ("localization", [0.8, 1.4]),
    ];
    for (name, expected) in known {
        for agents in [3, 4, 9, 50] {
            let problem = json!({"kind": "preset", "name": name, "agents": agents});
            let report = run(
                &json!({"version": 1, "problem": problem, "start": points(json!([[2, 2]])), "stop": exactly(0)}),
            );
            assert_near(&report.optimum.unwrap(), &expected, 2e-3);
        }
    }
}
