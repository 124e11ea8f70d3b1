//! Objectives that a Rust program supplies.

use frodo_core::{Objective, Status};

use crate::*;

/// ½·(a·x² + y²) − b·x − y
struct Bowl(f64, f64);

impl Objective for Bowl {
    fn value(&self, x: &[f64]) -> f64 {
        0.5 * (self.0 * x[0] * x[0] + x[1] * x[1]) - self.1 * x[0] - x[1]
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out[0] += self.0 * x[0] - self.1;
        out[1] += x[1] - 1.0;
    }
}

fn bowls(dimension: usize, fields: Value) -> Result<Scenario, frodo_core::Error> {
    let bowls = [Bowl(1.0, 2.0), Bowl(3.0, -1.0), Bowl(6.0, 4.0)];
    let objectives = bowls.into_iter().map(|bowl| Box::new(bowl) as _).collect();
    Scenario::from_objectives(
        dimension,
        objectives,
        with(json!({"version": 1}), fields).to_string(),
    )
}

#[test]
fn gradients_hessians_and_local_solves_all_reach_the_closed_form() {
    let methods = ["nids", "esom", "c-admm", "ecado"].map(|kind| json!({"kind": kind}));
    let fields =
        json!({"network": {"kind": "path"}, "methods": methods, "stop": {"tolerance": 1e-8}});
    let report = frodo_core::run(&bowls(2, fields).unwrap());
    assert_near(&report.optimum.unwrap(), &[0.5, 1.0], 1e-9);
    assert!(report.runs.iter().all(|run| run.status == Status::Converged));
    // NIDS steps by 1/L, and L comes from the differences that stand in for Hessians.
    assert_near(&[report.runs[0].parameters["alpha"].as_f64().unwrap()], &[1.0 / 6.0], 1e-8);
}

#[test]
fn what_does_not_fit_them_is_refused() {
    let place =
        |result: Result<Scenario, frodo_core::Error>| result.unwrap_err().place().to_owned();
    assert_eq!(place(bowls(0, json!({}))), "dimension");
    assert_eq!(place(bowls(2, json!({"start": points(json!([[1]]))}))), "start, point 1");
    assert_eq!(place(bowls(2, preset("saddle", json!({})))), "scenario");
    assert_eq!(place(Scenario::from_objectives(1, Vec::new(), "{}")), "the number of objectives");
    assert_eq!(
        frodo_core::link::encode(&bowls(2, json!({})).unwrap()).unwrap_err().place(),
        "problem.kind"
    );
}
