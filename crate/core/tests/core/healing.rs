//! Self-healing against SVL, on networks that fail.

use frodo_core::{RunReport, Simulation, Status};
use serde_json::{Value, json};

use crate::*;

fn lattice(fields: Value) -> Value {
    let problem = json!({"kind": "preset", "name": "random-quadratics", "agents": 7, "dimension": 3, "condition": 4});
    with(json!({"version": 1, "problem": problem, "network": {"kind": "lattice"}}), fields)
}

/// Self-healing and SVL, run until they stay within 10⁻⁸.
fn race(scenario: Value) -> [RunReport; 2] {
    let fields = json!({"methods": [{"kind": "self-healing"}, {"kind": "svl"}], "stop": {"tolerance": 1e-8, "hold": 200}});
    run(&with(scenario, fields)).runs.try_into().unwrap()
}

#[test]
fn without_faults_the_two_have_the_same_iterates() {
    let mut simulation = Simulation::new(&read(&fixture(
        false,
        json!({"methods": [{"kind": "self-healing"}, {"kind": "svl"}], "stop": exactly(50)}),
    )));
    for _ in 0..50 {
        simulation.step(1);
        let runs = simulation.snapshot().runs;
        assert_near(&runs[0].states.concat(), &runs[1].states.concat(), 1e-10);
    }
}

#[test]
fn the_papers_gains_diverge_on_a_directed_ring_of_five_where_the_recommended_ones_converge() {
    let agents = [1, 2, 3, 4, 5].map(|b| json!({"a": [1, 10], "b": [b, -b]}));
    let methods = json!([{"kind": "self-healing", "tuning": "paper", "alpha": 0.1}, {"kind": "self-healing"}]);
    let problem = json!({"kind": "quadratics", "agents": agents});
    let runs = run(&json!({"version": 1, "problem": problem, "network": {"kind": "directed-ring"}, "methods": methods})).runs;
    assert_eq!((runs[0].status, runs[1].status), (Status::Diverged, Status::Converged));
}

/// The same three outcomes as on the paper's chip data, on generated data like it.
#[test]
fn under_loss_the_papers_gains_diverge_on_logistic_regression() {
    let methods = json!([{"kind": "self-healing", "tuning": "paper-optimised"}, {"kind": "self-healing"}, {"kind": "svl"}]);
    for seed in 0..3 {
        let fields = json!({"seed": seed, "network": {"kind": "lattice"}, "faults": {"loss": 0.3}, "methods": methods, "stop": {"rounds": 4000, "tolerance": 1e-8}});
        let runs = run(&preset("two-score-ring", fields)).runs;
        assert_eq!((runs[0].status, runs[1].status), (Status::Diverged, Status::Converged));
        assert!(runs[2].error.unwrap() > 0.1, "seed {seed}");
    }
}

#[test]
fn without_loss_the_papers_gains_converge_with_the_step_that_has_their_best_worst_case_rate() {
    let scenario = |tuning: &str| {
        let methods = json!([{"kind": "self-healing", "tuning": tuning}]);
        preset(
            "two-score-ring",
            json!({"network": {"kind": "lattice"}, "methods": methods, "stop": {"tolerance": 1e-8}}),
        )
    };
    let [short, optimised] = ["paper", "paper-optimised"].map(|tuning| first(&scenario(tuning)));
    assert_eq!((short.status, optimised.status), (Status::Diverged, Status::Converged));
    // The short step is 1/L.
    let step = |parameters: &Value| {
        parameters["alpha"].as_f64().unwrap() / short.parameters["alpha"].as_f64().unwrap()
    };
    assert_near(&[step(&optimised.parameters)], &[1.93], 0.005);

    let least_rate = |method: Value| {
        let scenario = with(scenario("paper"), json!({"methods": [method]}));
        frodo_core::certify(&read(&scenario), Default::default()).unwrap().runs[0]
            .least_rate
            .unwrap()
    };
    let alpha = optimised.parameters["alpha"].as_f64().unwrap();
    let [below, best, above] = [0.9, 1.0, 1.1].map(|factor| {
        least_rate(json!({"kind": "self-healing", "tuning": "paper", "alpha": factor * alpha}))
    });
    assert!(best < below && best < above, "{below}, {best}, {above}");
}

#[test]
fn at_thirty_percent_loss_self_healing_converges_and_svl_stalls() {
    for seed in 0..10 {
        let lossy = json!({"seed": seed, "faults": {"loss": 0.3}});
        for [healing, svl] in [race(fixture(false, lossy.clone())), race(lattice(lossy))] {
            assert_eq!(
                (healing.status, svl.status),
                (Status::Converged, Status::Biased),
                "seed {seed}"
            );
            assert!(
                svl.error.unwrap() > 1e-4
                    && svl.explanation.unwrap().contains("nothing restores it")
            );
        }
    }
}

#[test]
fn it_recovers_from_each_event() {
    let cases = [
        (json!([{"round": 300, "kind": "corrupt", "agent": 2, "size": 10}]), Status::Biased),
        (
            json!([{"round": 300, "kind": "objective", "agent": 2, "formula": "(x - 4)^2 + 2y^2"}]),
            Status::Converged,
        ),
        (json!([{"round": 300, "kind": "leave", "agent": 5}]), Status::Biased),
        (
            json!([{"round": 300, "kind": "leave", "agent": 5}, {"round": 600, "kind": "join", "agent": 5}]),
            Status::Biased,
        ),
    ];
    for (events, fate_of_svl) in cases {
        let [healing, svl] = race(fixture(false, json!({"events": events})));
        assert_eq!((healing.status, svl.status), (Status::Converged, fate_of_svl), "{events}");
        assert_eq!(
            race(fixture(false, json!({"events": events, "faults": {"loss": 0.3}})))[0].status,
            Status::Converged,
            "{events}"
        );
    }
}

#[test]
fn extrapolation_and_patience_both_matter_under_loss() {
    let worst = |method: Value| {
        let mut simulation = Simulation::new(&read(&fixture(
            false,
            json!({"methods": [method], "faults": {"loss": 0.3}, "stop": exactly(3000)}),
        )));
        simulation.step(1000);
        let error = |_| {
            simulation.step(1);
            simulation.snapshot().runs[0].error.unwrap()
        };
        (0..2000).map(error).fold(0.0, f64::max)
    };
    assert!(worst(json!({"kind": "self-healing"})) < 1e-8);
    assert!(worst(json!({"kind": "self-healing", "algorithm": 1})) > 0.01);
    assert!(worst(json!({"kind": "self-healing", "forgetting": 5})) > 0.01);
}

#[test]
fn balancing_finds_the_optimum_after_an_agent_leaves_the_lattice() {
    for (seed, loss) in (0..5).flat_map(|seed| [(seed, 0.0), (seed, 0.3)]) {
        let runs = run(&lattice(json!({
            "seed": seed, "faults": {"loss": loss}, "events": [{"round": 200, "kind": "leave", "agent": 3}],
            "methods": [{"kind": "self-healing"}, {"kind": "self-healing", "balancing": "off"}], "stop": {"tolerance": 1e-8, "hold": 200},
        })))
        .runs;
        assert!(
            runs[0].status == Status::Converged && runs[0].warnings.is_empty(),
            "seed {seed}, loss {loss}"
        );
        assert!(
            runs[1].error.unwrap() > 1e-3
                && runs[1].warnings[0].contains("balanced graph, but from round 200")
        );
    }
}

#[test]
fn balancing_copes_with_graphs_that_were_never_balanced() {
    for seed in 0..10 {
        let network = json!({"kind": "random", "directed": true, "probability": 0.4});
        assert_eq!(
            race(lattice(json!({"seed": seed, "network": network})))[0].status,
            Status::Converged,
            "seed {seed}"
        );
    }
}

#[test]
fn the_study_of_the_papers_step_agrees_without_loss_and_differs_under_loss() {
    use frodo_core::study::{PAPERS, Tally};
    let verdicts = |name: &str, samples: usize| {
        let paper = PAPERS.iter().find(|paper| paper.name == name).unwrap();
        let study = paper.study().with("samples", json!(samples)).unwrap();
        let mut tally = Tally::new(study.clone());
        (0..study.trials()).for_each(|trial| tally.add(study.run(trial).unwrap()).unwrap());
        tally.summary(None).findings.iter().map(|finding| finding.agrees).collect::<Vec<_>>()
    };
    assert_eq!(verdicts("packet-loss-step", 3), [Some(true), Some(false), None]);
    // The step 1/L is not the paper's, so its failure is no verdict on the paper.
    assert_eq!(verdicts("packet-loss", 1)[0], None);
}
