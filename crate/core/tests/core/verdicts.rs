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

#[test]
fn settled_is_the_round_from_which_a_run_stays() {
    let fields = json!({"methods": [{"kind": "frodo"}, {"kind": "no-memory"}]});
    let runs = run(&preset("ill-conditioned", fields)).runs;
    assert!(runs[0].rounds == 175 && runs[0].settled.unwrap().abs_diff(260) <= 1);
    assert!(runs[0].headline().contains("overshoots") && runs[1].headline() == runs[1].verdict);
    // 0.992ᵏ is within 0.002 from k = 774 on, and four agents take a gradient in each round.
    assert_eq!((runs[1].settled, runs[1].to_settle.unwrap().gradients), (Some(774), 4 * 774));
}

#[test]
fn the_headline_and_tuning_count_the_same_rounds() {
    // 0.992ᵏ is within 0.002 from k = 774 on. The reference has 260 for FrODO's lasting convergence.
    let late = json!([{"round": 900, "kind": "faults", "set": {"loss": 0}}]);
    for (kind, fields, rounds) in [
        ("no-memory", json!({}), 775),
        ("no-memory", json!({"stop": {"hold": 1}}), 774),
        ("no-memory", json!({"stop": {"hold": 30}}), 803),
        ("no-memory", json!({"events": late}), 901),
        ("frodo", json!({}), 260),
    ] {
        let scenario =
            preset("ill-conditioned", with(fields, json!({"methods": [{"kind": kind}]})));
        let run = first(&scenario);
        assert!(run.headline.ends_with(&format!(" in {rounds} rounds")), "{}", run.headline);
        assert_eq!(
            run.lasting.map(|own| [own.rounds, own.gradients as usize]),
            Some([rounds, 4 * rounds])
        );
        // With a budget of one run, tuning keeps the parameters.
        let tuned =
            frodo_core::tuning::tune(&read(&scenario), 0, Default::default(), 1, &mut || {});
        assert_eq!(tuned.unwrap().rounds(), Some(rounds));
    }
}

#[test]
fn a_huge_error_at_the_limit_is_called_what_it_is() {
    // Each round multiplies the error by 1 − α.
    let after = |alpha: f64, events: Value| {
        let methods = json!([{"kind": "no-memory", "alpha": alpha}]);
        let fields = json!({"methods": methods, "start": points(json!([[1]])), "events": events, "stop": {"rounds": 100}});
        first(&formulas(&["0.5x^2"], fields))
    };
    let growing = after(2.2, json!([]));
    assert!(
        growing.verdict.starts_with("diverging: 82800000 from the optimum"),
        "{}",
        growing.verdict
    );
    assert!(growing.explanation.unwrap().contains("smaller steps"));
    let slowly = after(2.05, json!([]));
    assert_eq!(slowly.verdict, "stopped at the limit of 100 rounds, 132 from the optimum");
    assert!(slowly.explanation.unwrap().starts_with("Its error is growing. Try smaller steps"));
    let thrown = after(0.01, json!([{"round": 80, "kind": "move", "point": [1e8]}]));
    assert!(thrown.verdict.starts_with("far off: 81000000 from"), "{}", thrown.verdict);
    assert!(after(0.01, json!([])).verdict.starts_with("stopped at the limit"));
}

#[test]
fn a_run_that_does_not_stay_is_not_called_converged() {
    // With the smaller step, passing through the optimum takes far longer than 200 rounds.
    let passing = |alpha: f64| {
        // The weights favour agent 2, so the agents rest 0.02 beyond the optimum, at 0.
        let network = json!({"kind": "edges", "directed": true, "weights": "custom", "edges": [[1, 2, 0.49], [2, 1, 0.51]]});
        let fields = json!({"network": network, "start": points(json!([[-0.1]])), "methods": [{"kind": "no-memory", "alpha": alpha}], "stop": {"rounds": 400_000}});
        formulas(&["(x+1)^2", "(x-1)^2"], fields)
    };
    // The steep direction is barely stirred, and unstable.
    let fields = json!({"start": points(json!([[1e-12, 1]])), "methods": [{"kind": "no-memory", "alpha": 2.1}]});
    let unstable = formulas(&["0.5x^2 + 0.25y^2"], fields);
    let noisy =
        preset("crossed-valleys", json!({"faults": {"noise": 0.002}, "stop": {"rounds": 3000}}));
    let cut_short = preset("ill-conditioned", json!({"stop": {"rounds": 200}}));
    for (scenario, fate) in [
        (passing(0.01), "comes to rest 0.02 from"),
        (passing(1e-4), "comes to rest 0.02 from"),
        (unstable, "diverges at round"),
        (noisy, "from the optimum"),
        (cut_short, "In round 200"),
    ] {
        let run = first(&scenario);
        assert_eq!((run.status, run.settled), (Status::Converged, None), "{scenario}");
        assert!(run.verdict.contains("did not stay") && !run.headline().contains("converged"));
        assert!(run.explanation.as_ref().unwrap().contains(fate), "{:?}", run.explanation);
    }
}

#[test]
fn a_step_too_small_to_move_is_no_bias() {
    for (method, start) in [
        (json!({"kind": "diging", "alpha": 3e-16}), points(json!([[0, 0]]))),
        (json!({"kind": "dgd", "alpha": 1e-30}), json!({"kind": "circle", "radius": 5})),
        (json!({"kind": "frodo", "alpha": 1e-9}), points(json!([[2, 2]]))),
        (json!({"kind": "c-admm", "rho": 1e18}), points(json!([[2, 2]]))),
        (json!({"kind": "next", "tau": 1e20}), points(json!([[2, 2]]))),
    ] {
        let run = first(&fixture(
            false,
            json!({"methods": [method], "start": start, "stop": {"rounds": 2000}}),
        ));
        assert_eq!((run.status, run.rounds), (Status::RoundLimit, 2000), "{method}");
        assert!(run.explanation.unwrap().contains("too small to move"), "{method}");
    }
    // Adam's steps are not small, but do cancel: each agent's is its gradient's sign.
    let fields = json!({"methods": [{"kind": "adam", "alpha": 0.1, "epsilon": 1e-30, "beta2": 0, "beta1": 0}]});
    let adam = first(&formulas(&["(x+1)^2", "9(x-1)^2"], fields));
    assert!(adam.status == Status::Biased && adam.explanation.unwrap().contains("steps cancel"));
    // Nor is the floor of a very flat valley a stationary point.
    let fields = json!({"methods": [{"kind": "no-memory", "alpha": 0.001}], "start": points(json!([[0, 1]])), "stop": {"rounds": 2000}});
    assert_eq!(first(&formulas(&["x^2 + 1e-12y^2"], fields)).status, Status::RoundLimit);
}

fn explanation(method: Value, fields: Value) -> String {
    let fields = with(json!({"methods": [method], "stop": {"tolerance": 1e-6}}), fields);
    first(&fixture(false, fields)).explanation.unwrap_or_default()
}

#[test]
fn a_bias_is_put_down_only_to_what_causes_it() {
    for (kind, faults, says, never) in [
        ("self-healing", json!({"delay": 1}), "Without delay it converges", "sum"),
        ("svl", json!({"loss": 0.2}), "nothing restores it", "catch-up"),
        ("diging", json!({"jitter": 2}), "nothing restores it", "catch-up"),
        ("push-diging", json!({"jitter": 2}), "catch-up", "nothing restores it"),
        ("sonata", json!({"loss": 0.1}), "dropped", "nothing restores it"),
        ("push-pull", json!({"sleep": 0.1}), "catch-up", "nothing restores it"),
        // These are biased without any fault too.
        ("dgd", json!({"delay": 1}), "constant step", "delay"),
        ("no-memory", json!({"loss": 0.1}), "sparse graph", "memory"),
    ] {
        let text = explanation(json!({"kind": kind}), json!({"faults": faults}));
        assert!(text.contains(says) && !text.contains(never), "{kind} with {faults}: {text}");
    }
}

#[test]
fn smaller_steps_are_advised_only_where_they_help() {
    let large = json!({"kind": "frodo", "alpha": 0.6});
    assert!(explanation(large.clone(), json!({})).contains("smaller steps"));
    assert!(!explanation(large, json!({"faults": {"loss": 0.01}})).contains("Without"));
    assert!(explanation(json!({"kind": "nids", "alpha": 1000}), json!({})).contains("default"));
    // Two agents that keep nothing of their own swap places for ever, and diverge at any step.
    let network = json!({"kind": "edges", "weights": "custom", "edges": [[1, 2, 1]]});
    let fields = json!({"network": network, "methods": [{"kind": "dgd", "alpha": 0.1}]});
    let swapping = first(&formulas(&["(x-1)^2", "(x-3)^2"], fields));
    assert_eq!(swapping.status, Status::Diverged);
    assert!(swapping.explanation.unwrap().contains("smaller steps cannot mend"));
}

#[test]
fn a_rest_on_a_kink_that_is_a_local_minimum_is_stationary() {
    let fields = json!({"start": points(json!([[5]])), "methods": [{"kind": "c-admm", "rho": 2}]});
    let run = first(&formulas(&["min(3abs(x-5) + 1, abs(x))", "0.01x^2"], fields));
    assert_eq!(run.verdict, "stationary at a local minimum");
}

#[test]
fn a_lower_point_that_a_run_finds_becomes_the_optimum_for_every_run() {
    // No search sees this narrow well, but the second method's first step lands in it.
    let needle = "0.5x^2 - 100exp(-((x+7.3)/0.00001)^2)";
    let methods =
        json!([{"kind": "no-memory", "alpha": 0.5}, {"kind": "no-memory", "alpha": 1.73}]);
    let scenario = formulas(&[needle], json!({"start": points(json!([[10]])), "methods": methods}));
    let mut simulation = frodo_core::Simulation::new(&read(&scenario));
    assert_near(&simulation.snapshot().optimum.unwrap(), &[0.0], 1e-9);
    (0..2000).for_each(|_| simulation.step(1));
    for report in [simulation.snapshot(), run(&scenario)] {
        assert_near(&report.optimum.unwrap(), &[-7.3], 1e-9);
        assert_eq!(report.runs[0].status, Status::Stationary);
    }
}

#[test]
fn dual_averaging_is_warned_of_starts_that_differ() {
    let from = |starts| {
        first(&formulas(
            &["(x-1)^2", "(x-3)^2"],
            json!({"methods": [{"kind": "dda"}], "start": points(starts)}),
        ))
    };
    let (together, apart) = (from(json!([[5]])), from(json!([[5], [-5]])));
    assert!(together.error < Some(0.1) && together.warnings.is_empty());
    assert!(apart.error > Some(4.0) && mentions(&apart.warnings, "the starts differ"));
}
