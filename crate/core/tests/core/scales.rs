//! Optima that rounding could hide or invent, and the work that finding them takes.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use frodo_core::{Objective, Scenario, Status};
use serde_json::{Value, json};

use crate::*;

fn solved(problem: Value) -> frodo_core::Report {
    run(
        &json!({"version": 1, "problem": problem, "methods": [{"kind": "nids"}], "stop": {"rounds": 300}}),
    )
}

fn quadratic(a: Value, b: Value) -> frodo_core::Report {
    solved(json!({"kind": "quadratics", "agents": vec![json!({"a": a, "b": b}); 2]}))
}

#[test]
fn coordinates_of_very_different_scales_have_their_exact_optimum() {
    let steps: Vec<f64> = (0..60).map(|at| 0.5_f64.powi(at)).collect();
    for (report, optimum) in [
        (quadratic(json!([1, 1e-14]), json!([1, 1e-14])), vec![1.0, 1.0]),
        (quadratic(json!([[2, 1e-10], [1e-10, 2e-20]]), json!([3, 3e-10])), vec![1.0, 1e10]),
        (quadratic(json!(steps), json!(steps)), vec![1.0; 60]),
        (solved(json!({"kind": "formulas", "agents": ["x^2", "1e-15*(y - 2)^2"]})), vec![0.0, 2.0]),
    ] {
        let size = optimum.iter().copied().fold(1.0, f64::max);
        assert_near(&report.optimum.unwrap(), &optimum, 1e-12 * size);
        assert_ne!(report.runs[0].status, Status::Converged, "its step is far too small");
    }
    assert_eq!(quadratic(json!([1, -1e-14]), json!([1, 0])).optimum, None);
}

#[test]
fn a_note_says_where_rounding_may_hide_the_optimum() {
    let report = quadratic(json!([[1, 1], [1, 1.0 + 1e-15]]), json!([1, 1]));
    assert!(report.notes.iter().any(|note| note.contains("rounding hides")), "{:?}", report.notes);
}

fn logistic(table: &str, ridge: f64) -> Option<Vec<f64>> {
    let report =
        solved(json!({"kind": "data", "table": table, "label": "y", "ridge": ridge, "agents": 2}));
    assert_eq!(
        report.optimum.is_none(),
        report.notes.iter().any(|note| note.contains("A ridge above 0"))
    );
    report.optimum
}

#[test]
fn classes_that_a_plane_separates_in_part_have_no_optimum_without_a_ridge() {
    for table in [
        "a,y\n-2,0\n-1,0\n0,0\n0,1\n1,1\n2,1\n",
        "a,y\n1000,0\n2000,0\n3000,0\n3000,1\n3000,1\n5000,1\n",
        // Everyone from the west passes.
        "a,site,y\n1,north,0\n2,north,1\n3,north,0\n4,north,1\n1,west,1\n3,west,1\n",
        "a,b,y\n1,-1,0\n1,-1,1\n-2,2,1\n-2,2,0\n0,0,1\n0,0,0\n1,1,1\n-3,1,0\n",
    ] {
        assert_eq!(logistic(table, 0.0), None, "{table}");
        assert!(logistic(table, 1e-3).is_some(), "{table}");
    }
    // The chance of passing is 1/3 at 0 and 2/3 at 1. A far row on its own side hardly counts.
    let overlapping = "a,y\n0,0\n0,0\n0,1\n1,0\n1,1\n1,1\n500,1\n";
    assert_near(&logistic(overlapping, 0.0).unwrap(), &[-(2_f64.ln()), 4_f64.ln()], 1e-9);
}

#[test]
fn a_formula_that_levels_off_has_no_optimum_but_one_with_a_flat_floor_has() {
    let optimum = |formula: &str| solved(json!({"kind": "formulas", "agents": [formula]})).optimum;
    for formula in [
        "5 + exp(-x)",
        "1 + exp(x + y) + (x - y - 1)^2",
        "log(1 + exp(x)) + cosh(y)",
        "2 + tanh(x)",
    ] {
        assert_eq!(optimum(formula), None, "{formula}");
    }
    for formula in
        ["1 + x^8", "1 + max(0, 3 - x)^4", "5 + cosh(x - y)", "3 - exp(-(x - 2)^2)", "sin(x)"]
    {
        assert!(optimum(formula).is_some(), "{formula}");
    }
}

/// The sum of cosh(x_k − centre), which counts its calls.
struct Cosh(f64, Arc<AtomicUsize>);

impl Objective for Cosh {
    fn value(&self, x: &[f64]) -> f64 {
        self.1.fetch_add(1, Relaxed);
        x.iter().map(|x| (x - self.0).cosh()).sum()
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        self.1.fetch_add(1, Relaxed);
        out.iter_mut().zip(x).for_each(|(out, x)| *out = (x - self.0).sinh());
    }
}

fn with_objectives(
    dimension: usize,
    objectives: Vec<Box<dyn Objective>>,
    rounds: usize,
) -> frodo_core::Report {
    let methods = json!([{"kind": "nids"}, {"kind": "c-admm"}]);
    let rest = json!({"version": 1, "methods": methods, "stop": {"rounds": rounds}});
    frodo_core::run(&Scenario::from_objectives(dimension, objectives, rest.to_string()).unwrap())
}

#[test]
fn a_separable_problem_takes_no_more_evaluations_in_more_dimensions() {
    let calls = |dimension| {
        let count = Arc::new(AtomicUsize::new(0));
        let own = |centre| Box::new(Cosh(centre, count.clone())) as Box<dyn Objective>;
        let report = with_objectives(dimension, vec![own(1.0), own(4.0)], 0);
        assert_near(&report.optimum.unwrap(), &vec![2.5; dimension], 1e-9);
        count.load(Relaxed)
    };
    let (few, many) = (calls(100), calls(1000));
    assert!(2 * many <= 3 * few, "{few} calls, and then {many}");
}

/// (x − 1)², with a value or a gradient that is NaN.
struct Broken([f64; 2]);

impl Objective for Broken {
    fn value(&self, x: &[f64]) -> f64 {
        (x[0] - 1.0).powi(2) + self.0[0]
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out[0] = 2.0 * (x[0] - 1.0) + self.0[1];
    }
}

#[test]
fn a_function_that_returns_nan_is_named() {
    for (flaws, part) in [([f64::NAN, 0.0], "objective"), ([0.0, f64::NAN], "gradient")] {
        let report =
            with_objectives(1, vec![Box::new(Broken([0.0; 2])), Box::new(Broken(flaws))], 500);
        let wanted = format!("Agent 2's {part} is not a number");
        assert!(report.notes.iter().any(|note| note.starts_with(&wanted)), "{:?}", report.notes);
        for run in report.runs {
            assert!(run.verdict.contains("undefined"), "{part}, {}: {}", run.kind, run.verdict);
            assert!(run.explanation.unwrap().starts_with("Agent 2"));
        }
    }
}
