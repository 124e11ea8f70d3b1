//! FrODO and its baselines, against rounds worked by hand and against reference values.

use frodo_core::{Simulation, Status};
use serde_json::{Value, json};

use crate::*;

pub const KINDS: [&str; 7] =
    ["frodo", "frodo-tracking", "no-memory", "one-step-memory", "momentum", "nesterov", "adam"];

/// x after some rounds on ½x², from 1.
fn after(rounds: usize, method: Value) -> Vec<f64> {
    let fields =
        json!({"start": points(json!([[1]])), "methods": [method], "stop": exactly(rounds)});
    first(&formulas(&["x^2/2"], fields)).states.concat()
}

#[test]
fn each_rule_matches_rounds_worked_by_hand() {
    // x₁ = 0.9; x₂ = 0.81 − 0.2·1 = 0.61; x₃ = 0.549 − 0.2·(0.9 + μ(2)).
    let frodo = json!({"kind": "frodo", "alpha": 0.1, "beta": 0.2, "lambda": 0.5});
    assert_near(&after(3, frodo), &[0.549 - 0.2 * (0.9 + 0.5_f64.sqrt())], 1e-15);
    assert_near(
        &after(3, json!({"kind": "one-step-memory", "alpha": 0.1, "beta": 0.2})),
        &[0.369],
        1e-15,
    );
    assert_near(&after(3, json!({"kind": "no-memory", "alpha": 0.1})), &[0.729], 1e-15);
    // v₁ = 1, x₁ = 0.9; v₂ = 1.8.
    assert_near(&after(2, json!({"kind": "momentum", "alpha": 0.1})), &[0.72], 1e-15);
    // v₁ = 1, x₁ = 0.81; v₂ = 1.71.
    assert_near(
        &after(2, json!({"kind": "nesterov", "alpha": 0.1})),
        &[0.81 - 0.1 * (0.81 + 0.9 * 1.71)],
        1e-15,
    );
}

#[test]
fn adam_corrects_its_bias() {
    let adam = json!({"kind": "adam", "alpha": 0.1, "epsilon": 1e-100});
    assert_near(&after(1, adam.clone()), &[0.9], 1e-15);
    let (mean, square): (f64, f64) = ((0.09 + 0.09) / 0.19, (0.000_999 + 0.000_81) / 0.001_999);
    assert_near(&after(2, adam), &[0.9 - 0.1 * mean / square.sqrt()], 1e-14);
}

#[test]
fn alignment_comes_after_before_or_together_with_the_step() {
    // Round 0 takes a path of three from (6, 0, 0) to x = (3, 2, 0); R·x is (2.5, 5/3, 1).
    // With α = 0.1, agent i's step is 0.1·i times the point where it takes its gradient.
    let cases = [
        ("after", [(2.7 + 1.6) / 2.0, (2.7 + 1.6) / 3.0, 0.8]),
        ("before", [2.25, 0.8 * 5.0 / 3.0, 0.7]),
        ("together", [2.2, 5.0 / 3.0 - 0.4, 1.0]),
    ];
    for (alignment, expected) in cases {
        let fields = json!({
            "network": {"kind": "path"}, "start": points(json!([[6], [0], [0]])), "stop": exactly(1),
            "methods": [{"kind": "frodo", "alpha": 0.1, "alignment": alignment}],
        });
        assert_near(
            &first(&formulas(&["x^2/2", "x^2", "1.5x^2"], fields)).states.concat(),
            &expected,
            1e-14,
        );
    }
}

#[test]
fn steps_per_coordinate_act_as_separate_scalar_runs() {
    let method = |alpha: Value, beta: Value| json!({"kind": "frodo", "alpha": alpha, "beta": beta});
    let methods = [
        method(json!([0.1, 0.3]), json!([0.02, 0])),
        method(json!(0.1), json!(0.02)),
        method(json!(0.3), json!(0)),
    ];
    let fields = json!({"start": points(json!([[1, 1]])), "methods": methods, "stop": exactly(30)});
    let runs = run(&preset("ill-conditioned", fields)).runs;
    assert_eq!(runs[0].states[3], [runs[1].states[3][0], runs[2].states[3][1]]);
}

#[test]
fn defaults_follow_the_curvature_and_the_graph() {
    // L = 1, and a ring of four has σ = 1/3.
    let methods = json!([{"kind": "frodo"}, {"kind": "frodo-tracking"}, {"kind": "frodo", "alpha": [0.2, 1]}]);
    let runs =
        run(&preset("ill-conditioned", json!({"network": {"kind": "ring"}, "methods": methods})))
            .runs;
    let value = |index: usize, name: &str| runs[index].parameters[name].as_f64().unwrap();
    let found = [
        value(0, "alpha"),
        value(0, "beta"),
        value(0, "lambda"),
        value(0, "memory"),
        value(1, "alpha"),
    ];
    assert_near(&found, &[1.6 / 3.0, 0.8 / 3.0, 0.15, 90.0, 3.2 / 9.0], 1e-11);
    assert_eq!(runs[2].parameters["beta"], json!([0.1, 0.5]));
}

#[test]
fn the_defaults_do_not_diverge_on_the_standard_graphs() {
    for network in [
        "complete",
        "ring",
        "directed-ring",
        "path",
        "star",
        "grid",
        "exponential",
        "random",
        "geometric",
    ] {
        for agents in [4, 12] {
            let runs = run(&json!({
                "version": 1, "problem": {"kind": "preset", "name": "crossed-valleys", "agents": agents},
                "network": {"kind": network}, "methods": [{"kind": "frodo"}, {"kind": "frodo-tracking"}],
            }))
            .runs;
            assert_ne!(runs[0].status, Status::Diverged, "{network} of {agents}");
            assert_eq!(runs[1].status, Status::Converged, "{network} of {agents}");
        }
    }
}

#[test]
fn tracking_with_the_reference_parameters_diverges_on_the_directed_ring() {
    let methods = json!([{"kind": "frodo-tracking", "alpha": 0.8, "beta": 0.4}]);
    let report = first(&preset(
        "ill-conditioned",
        json!({"network": {"kind": "directed-ring"}, "methods": methods}),
    ));
    assert_eq!(report.status, Status::Diverged);
}

#[test]
fn the_thesis_problem_runs_alike_for_any_number_of_agents() {
    for agents in [1, 2, 3, 5, 7, 12] {
        let problem = json!({"kind": "preset", "name": "ill-conditioned", "agents": agents});
        let report = first(
            &json!({"version": 1, "problem": problem, "methods": [{"kind": "frodo", "alpha": 0.8}]}),
        );
        assert_eq!(report.rounds, 175, "{agents} agents");
    }
}

#[test]
fn a_run_depends_on_the_seed_but_not_on_the_other_methods() {
    let lossy = |seed: u32, kinds: &[&str]| {
        let methods: Vec<_> = kinds.iter().map(|kind| json!({"kind": kind})).collect();
        let fields = json!({
            "seed": seed, "network": {"kind": "random"}, "start": {"kind": "circle"}, "faults": {"loss": 0.3},
            "methods": methods, "stop": exactly(40),
        });
        run(&preset("crossed-valleys", fields)).runs.pop().unwrap()
    };
    assert_eq!(lossy(7, &KINDS), lossy(7, &["adam"]));
    assert_ne!(lossy(7, &["adam"]).states, lossy(8, &["adam"]).states);
}

#[test]
fn stepping_and_resetting_give_the_bits_of_a_single_run() {
    let scenario = preset("ill-conditioned", json!({"seed": 3, "start": {"kind": "box"}}));
    let mut simulation = Simulation::new(&read(&scenario));
    let at_start = simulation.snapshot();
    simulation.step(10);
    assert_eq!(
        (simulation.snapshot().runs[0].status, simulation.snapshot().runs[0].rounds),
        (Status::Running, 10)
    );
    simulation.reset();
    assert_eq!(simulation.snapshot(), at_start);
    (0..500).for_each(|_| simulation.step(7));
    assert_eq!(simulation.snapshot(), run(&scenario));
}

#[test]
fn numbers_sent_and_gradients_are_counted() {
    let methods = json!([{"kind": "frodo"}, {"kind": "frodo-tracking"}]);
    let runs = run(&preset(
        "ill-conditioned",
        json!({"network": {"kind": "ring"}, "methods": methods, "stop": exactly(10)}),
    ))
    .runs;
    // Eight links carry two numbers in each exchange, and round 0 has one exchange.
    assert_eq!((runs[0].sent, runs[1].sent, runs[0].gradients), (16 * 11, 16 * 21, 40));
}

#[test]
#[ignore = "needs ../shared/reference"]
fn the_authors_parameter_sets_give_their_mean_round_counts() {
    let table = reference("frodo-ill-conditioned-samples.csv");
    let mut means = [0.0; 3];
    for line in table.lines().skip(1) {
        let [alpha, beta, lambda, memory]: [f64; 4] =
            serde_json::from_str(&format!("[{line}]")).unwrap();
        let methods = json!([
            {"kind": "frodo", "alpha": alpha, "beta": beta, "lambda": lambda, "memory": memory},
            {"kind": "one-step-memory", "alpha": alpha, "beta": beta},
            {"kind": "no-memory", "alpha": alpha},
        ]);
        for (mean, run) in
            means.iter_mut().zip(run(&preset("ill-conditioned", json!({"methods": methods}))).runs)
        {
            *mean += run.rounds as f64 / 100.0;
        }
    }
    assert_near(&means, &[179.2, 529.2, 790.0], 0.051);
}

#[test]
fn compressed_memory_has_its_reference_round_counts() {
    let rounds = |name, start: [f64; 2], alpha: f64| {
        let methods =
            json!([{"kind": "frodo", "alpha": alpha, "kernel": "compressed", "memory": 90}]);
        first(&preset(name, json!({"start": points(json!([start])), "methods": methods}))).rounds
    };
    let counts = [[1.0, 0.0], [0.86, 0.5], [0.5, 0.86], [0.0, 1.0]]
        .map(|start| rounds("ill-conditioned", start, 0.8));
    assert_eq!((counts, rounds("rosenbrock", [-1.0, 1.0], 0.002)), ([35, 76, 322, 327], 1869));
}
