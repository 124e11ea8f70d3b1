//! Tuning, and the races that it makes fair.

use serde_json::{Value, json};

use crate::studies::{means, study, tally};
use crate::*;

fn tuned(scenario: &Value, budget: usize) -> (Value, usize) {
    let mut runs = 0;
    (
        json!(frodo_core::tuning::tune(
            &read(scenario),
            0,
            frodo_core::tuning::Effort::Rounds,
            budget,
            &mut || runs += 1
        )),
        runs,
    )
}

#[test]
fn tuning_finds_the_best_step_of_plain_descent_within_its_budget() {
    // On curvatures 1 and 0.1, the best step is 2/1.1, and its rate is 9/11.
    let fields = json!({"methods": [{"kind": "no-memory", "alpha": 0.01}], "start": points(json!([[1, 1]])), "stop": {"tolerance": 1e-9}});
    let (found, runs) = tuned(&formulas(&["0.5x^2 + 0.05y^2"], fields), 60);
    let least = (1e-9_f64).ln() / (9.0_f64 / 11.0).ln();
    assert!(
        runs == 60 && found["after"]["counts"]["rounds"].as_f64().unwrap() < 1.05 * least,
        "{found}"
    );
    assert_near(&[found["method"]["alpha"].as_f64().unwrap()], &[2.0 / 1.1], 0.08);
}

#[test]
fn tuning_scores_staying_and_not_the_first_touch() {
    let fields = json!({"methods": [{"kind": "frodo", "alpha": 0.8, "beta": 0.4}]});
    let (found, _) = tuned(&preset("ill-conditioned", fields), 60);
    let [before, after] =
        ["before", "after"].map(|when| found[when]["counts"]["rounds"].as_u64().unwrap() as usize);
    assert!(before.abs_diff(260) <= 1 && after < before, "{found}");
    let held = first(&preset(
        "ill-conditioned",
        json!({"methods": [found["method"]], "stop": {"hold": 200}}),
    ));
    assert_eq!(held.rounds, after + 199);
}

fn settles(found: &Value) -> u64 {
    found["after"]["counts"]["rounds"].as_u64().unwrap_or(u64::MAX)
}

fn thesis(method: Value) -> Value {
    preset("ill-conditioned", json!({"start": points(json!([[0.5, 0.86]])), "methods": [method]}))
}

fn ring(method: Value) -> Value {
    json!({
        "version": 1, "problem": {"kind": "preset", "name": "crossed-valleys", "agents": 12},
        "network": {"kind": "ring"}, "start": {"kind": "circle", "radius": 2.5}, "methods": [method],
    })
}

/// A parameter, the ends of its range, and how many values are spread evenly over their logarithms.
type Axis = (&'static str, f64, f64, i32);
type WithMethod = fn(Value) -> Value;

#[test]
fn two_hundred_runs_come_within_a_tenth_of_a_fine_grid() {
    let cases: [(WithMethod, &str, &[Axis]); 6] = [
        (thesis, "momentum", &[("alpha", 1.0, 4.0, 40), ("momentum", 0.5, 0.9, 40)]),
        (thesis, "nesterov", &[("alpha", 0.7, 2.0, 40), ("momentum", 0.6, 0.95, 40)]),
        (thesis, "one-step-memory", &[("alpha", 1.5, 3.5, 40), ("beta", 0.3, 1.2, 40)]),
        (
            thesis,
            "adam",
            &[("alpha", 0.3, 3.0, 20), ("beta1", 0.5, 0.9, 20), ("beta2", 0.99, 0.9999, 4)],
        ),
        (ring, "self-healing", &[("alpha", 0.5, 2.5, 30), ("eta", 0.4, 1.6, 30)]),
        (ring, "pi", &[("alpha", 0.2, 1.2, 12), ("kp", 0.8, 2.2, 14), ("ki", 0.5, 1.8, 14)]),
    ];
    for (scenario, kind, axes) in cases {
        let ours = settles(&tuned(&scenario(json!({"kind": kind})), 200).0);
        let grid =
            axes.iter().fold(vec![json!({"kind": kind})], |grid, &(name, low, high, count)| {
                let value = |step| low * (high / low).powf(f64::from(step) / f64::from(count - 1));
                let along = |method: &Value| {
                    (0..count)
                        .map(|step| with(method.clone(), json!({name: value(step)})))
                        .collect::<Vec<_>>()
                };
                grid.iter().flat_map(along).collect()
            });
        // A run that settles after the round limit does not count as settled.
        let stop = json!({"rounds": ours * 5 / 4});
        let runs = grid.chunks(500).flat_map(|methods| {
            let mut simulation = frodo_core::Simulation::new(&read(&with(
                scenario(json!({})),
                json!({"methods": methods, "stop": stop}),
            )));
            simulation.step(usize::MAX);
            simulation.snapshot().runs
        });
        let best =
            runs.filter_map(|run| run.settled).min().expect("the grid is fine enough to come near");
        assert!(ours as f64 <= 1.1 * best as f64, "{kind}: {ours} against {best}");
    }
}

#[test]
fn more_budget_is_never_worse() {
    for method in
        [json!({"kind": "frodo", "kernel": "constant", "alpha": 0.8}), json!({"kind": "adam"})]
    {
        let rounds = [1, 5, 20, 59, 60, 61, 150, 400]
            .map(|runs| settles(&tuned(&thesis(method.clone()), runs).0));
        assert!(rounds.is_sorted_by(|a, b| a >= b) && rounds[7] < rounds[0], "{rounds:?}");
    }
}

#[test]
fn a_step_that_is_far_too_small_is_found_all_the_same() {
    // Its default follows from L, which one steep agent sets, though that agent leaves at once.
    let fields = json!({"methods": [{"kind": "no-memory"}], "start": points(json!([[1]])), "events": [{"round": 1, "kind": "leave", "agent": 2}], "stop": {"rounds": 600}});
    assert!(settles(&tuned(&formulas(&["x^2", "1e18x^2"], fields), 80).0) <= 2);
}

#[test]
fn a_study_tunes_for_its_own_score() {
    let problem = json!({"kind": "preset", "name": "random-quadratics", "agents": 8, "dimension": 3, "condition": 10});
    let on_a_ring = |kind, stop| json!({"version": 1, "problem": problem, "network": {"kind": "ring"}, "methods": [{"kind": kind}], "stop": stop});
    let figure = |scenario: &Value, goal: &str, shown| {
        let tuned = tally(study(json!({"scenario": scenario, "score": goal, "tune": 60})).unwrap());
        means(&tuned.summary(Some(shown)))[0]
    };
    assert!(figure(&on_a_ring("esom", json!({"tolerance": 1e-6})), "sent", "sent") <= 6432.0);
    // After 15 rounds, the least error and the least objective are had with different steps.
    let short = on_a_ring("dgd", exactly(15));
    for (own, other) in [("error", "objective"), ("objective", "error")] {
        assert!(figure(&short, own, own) < figure(&short, other, own), "{own}");
    }
}

#[test]
fn tuned_methods_must_fit_the_events() {
    use frodo_core::tuning::{Effort, tune, with_tuned};
    let event = json!({"round": 2, "kind": "parameters", "method": 2, "set": {"alpha": 0.1}});
    let scenario = read(&fixture(
        false,
        json!({"methods": [{"kind": "nids"}, {"kind": "extra"}], "events": [event]}),
    ));
    let both = [0, 1].map(|method| tune(&scenario, method, Effort::Rounds, 2, &mut || {}).unwrap());
    assert!(with_tuned(&scenario, &both).is_ok());
    assert_eq!(with_tuned(&scenario, &both[..1]).unwrap_err().place(), "methods");
}
