//! A certificate that says it covers its scenario is true of that scenario's run.

use std::cell::Cell;

use frodo_core::{Certificate, CertificateRequest, Status, certify};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::BOWLS;
use crate::rules::DIGING;
use crate::*;

fn own_certificate(scenario: &Value) -> Certificate {
    certify(&read(scenario), CertificateRequest::default()).unwrap().runs.remove(0)
}

/// Three bowls with the optimum −1 on a path, whose agents all start at 2.
fn bowls(method: Value) -> Value {
    let fields = json!({"network": {"kind": "path"}, "start": points(json!([[2]])), "methods": [method], "stop": exactly(3000)});
    formulas(&BOWLS, fields)
}

fn mean(scenario: &Value) -> f64 {
    let states = first(scenario).states.concat();
    states.iter().sum::<f64>() / states.len() as f64
}

#[track_caller]
fn assert_unmet(found: &Certificate, words: &str) {
    let says_so = |text: &String| text.contains(words);
    assert!(
        found.rate.is_some()
            && !found.covers_scenario
            && found.unmet_assumptions.iter().any(says_so),
        "{words}: {}",
        found.explanation
    );
    assert!(says_so(&found.explanation));
}

#[test]
fn a_parameter_that_switches_off_the_correction_or_the_step_ends_the_claim_of_the_optimum() {
    for method in [
        json!({"kind": "svl", "alpha": 0.3, "beta": 0}),
        json!({"kind": "self-healing", "alpha": 0.3, "eta": 0}),
        json!({"kind": "self-healing", "alpha": 0}),
        json!({"kind": "aug-dgm", "alpha": 0}),
        json!({"kind": "diging", "alpha": 0}),
    ] {
        let scenario = bowls(method);
        let found = own_certificate(&scenario);
        assert!(first(&scenario).error.unwrap() > 0.1, "{scenario}");
        assert!(
            found.covers_scenario && !found.rests_at_optimum,
            "{scenario}: {}",
            found.explanation
        );
        assert!(!found.explanation.contains("rests at the optimum"));
    }
}

#[test]
fn the_exact_methods_are_proved_to_rest_at_the_optimum_and_the_others_only_on_a_complete_graph() {
    let rests = |kind: &str, network: &str| {
        let network = json!({"network": {"kind": network, "weights": "metropolis"}});
        let method = match kind {
            "nids" | "apapc" | "svl" | "self-healing" => json!({"kind": kind}),
            _ => json!({"kind": kind, "alpha": 0.02}),
        };
        let found = own_certificate(&with(bowls(method), network));
        assert!(found.covers_scenario, "{kind}: {}", found.explanation);
        found.rests_at_optimum
    };
    for kind in
        "nids exact-diffusion extra diging aug-dgm push-pull pi svl self-healing apapc".split(' ')
    {
        assert!(rests(kind, "complete"), "{kind}");
    }
    for kind in ["nids", "diging", "svl", "self-healing"] {
        assert!(rests(kind, "path"), "{kind}");
    }
    for kind in ["no-memory", "one-step-memory"] {
        assert!(rests(kind, "complete") && !rests(kind, "path"), "{kind}");
    }
    assert!(!rests("dgd", "complete"));
}

#[test]
fn a_start_that_moves_a_conserved_sum_ends_the_claim_of_the_optimum() {
    // Tracking conserves the mean of y − g, and rests where the mean gradient x + 1 cancels that.
    for (start, early, rest) in [
        ("y = g", "", -1.0),
        ("y = grad(x)", "", -1.0),
        ("y = mix(g)", "", -1.0),
        ("y = 0", "if k == 1: y = g", -1.0),
        ("y = 0", "", 2.0),
        ("y = g + x", "", -3.0),
        ("y = g + 1", "", -2.0),
        ("y = g", "if k == 1: y = 2*y", -4.0),
    ] {
        let text = format!(
            "start:\n g = grad(x)\n {start}\nround:\n {early}\n x = mix(x) - 0.02*y\n h = grad(x)\n y = mix(y) + h - g\n g = h"
        );
        let (scenario, found) = (bowls(rule(&text)), own_certificate(&bowls(rule(&text))));
        assert_near(&[mean(&scenario)], &[rest], 1e-9);
        assert!(found.covers_scenario, "{text}: {}", found.explanation);
        assert_eq!(found.rests_at_optimum, rest == -1.0, "{text}");
    }
}

#[test]
fn a_number_that_differs_from_run_to_run_is_not_taken_for_a_constant() {
    for (start, reason) in [
        ("if chance(0.99): a = 5", "chance(0.99) sets a number at random"),
        ("if not chance(0.5) and k == 0:\n  repeat 2: a = 9*a", "at random"),
        ("if chance(0.5): b = 1\n if b == 1: a = 5", "at random"),
        ("a = norm(x)", "is not linear"),
        ("a = mean(dot(x, x))", "is not linear"),
    ] {
        let text = format!("start:\n a = 0.1\n {start}\nround:\n x = mix(x) - a*grad(x)");
        let found = own_certificate(&bowls(rule(&text)));
        assert!(
            found.rate.is_none() && found.explanation.contains(reason),
            "{}",
            found.explanation
        );
    }
    // A random starting point changes no coefficient.
    let text = "start:\n if chance(0.5): x = 2*x\nround:\n x = mix(x) - 0.1*grad(x)";
    assert!(own_certificate(&bowls(rule(text))).covers_scenario);
}

#[test]
fn a_rule_that_is_stable_only_in_its_late_rounds_is_not_covered() {
    let text = "round:\n if k < 100: x = 10*x\n x = mix(x) - 0.1*grad(x)";
    assert_eq!(first(&bowls(rule(text))).status, Status::Diverged);
    assert_unmet(&own_certificate(&bowls(rule(text))), "after round 100");
}

/// Least squares whose rows differ greatly in size, so that one row's gradient can be far too steep.
fn table(batch: usize) -> Value {
    let row = |at: i32| format!("\n{},{}", if at % 20 == 0 { 30 } else { 1 }, at % 3);
    let table = format!("a,y{}", (0..80).map(row).collect::<String>());
    json!({"kind": "data", "table": table, "label": "y", "loss": "least-squares", "agents": 2, "batch": batch})
}

#[test]
fn minibatches_are_not_covered() {
    let scenario =
        |batch| json!({"version": 1, "problem": table(batch), "methods": [{"kind": "nids"}]});
    assert_unmet(&own_certificate(&scenario(1)), "minibatches");
    assert_eq!(first(&scenario(1)).status, Status::Diverged);
    // A minibatch of an agent's 40 rows or more is all of its data.
    for batch in [0, 40] {
        let found = own_certificate(&scenario(batch));
        assert!(found.covers_scenario, "{}", found.explanation);
    }
}

#[test]
fn each_broken_assumption_is_named() {
    let of = |agents: &[&str]| json!({"problem": {"kind": "formulas", "agents": agents}});
    // Uniform weights are doubly stochastic here, but an agent that splits its value uses thirds.
    let edges = [[2, 1], [1, 2], [3, 2], [4, 2], [4, 3], [1, 4], [2, 4], [3, 4]];
    let lopsided = json!({
        "problem": {"kind": "formulas", "agents": vec![BOWLS[0]; 4]}, "methods": [{"kind": "push-pull", "alpha": 0.002}],
        "network": {"kind": "edges", "directed": true, "edges": edges},
    });
    let mut cases = vec![
        (json!({"constraints": [{"kind": "box", "low": [0], "high": [1]}]}), "constraints"),
        (json!({"regularizer": {"kind": "l1", "weight": 1}}), "regularizer"),
        (json!({"events": [{"round": 9, "kind": "cut", "from": 1, "to": 2}]}), "events"),
        (json!({"events": [{"round": 0, "kind": "corrupt", "agent": 1}]}), "events"),
        (json!({"network": {"kind": "edges", "edges": [[1, 2]]}}), "does not mix"),
        (json!({"network": {"kind": "star", "weights": "uniform"}}), "not balanced"),
        (json!({"methods": [{"kind": "self-healing", "balancing": "on"}]}), "Balancing"),
        (json!({"methods": [{"kind": "nids"}]}), "other parameters"),
        (lopsided, "push uses other weights"),
        (of(&["x^2/2", "abs(x)", "x^2/2"]), "kinks"),
        (of(&["x^2/2", "cosh(x)", "x^2/2"]), "estimates"),
        (of(&["x^2/2", "x", "x^2/2"]), "not strongly convex"),
        (of(&["x^2/2", "-x^2/4", "x^2/2"]), "not strongly convex"),
        (of(&["x^2/2", "x^2/4", "x^2/2"]), "0.5, which is below m = 1"),
        (of(&["x^2/2", "2x^2", "x^2/2"]), "4, which is above L = 2"),
        (
            json!({"problem": {"kind": "formulas", "agents": vec![BOWLS[0]; 9]}}),
            "which is above 0.8",
        ),
    ];
    for fault in
        "loss link_failure sleep quantization noise gradient_noise speed delay jitter".split(' ')
    {
        cases.push((json!({"faults": {fault: 1}}), "The run has faults"));
    }
    let mut request = CertificateRequest::default();
    (request.condition, request.sigma) = (Some(2.0), Some(0.8));
    let base = bowls(json!({"kind": "nids", "alpha": 0.5}));
    let certified = |scenario: &Value| certify(&read(scenario), request).unwrap().runs.remove(0);
    let plain = certified(&base);
    assert!(plain.covers_scenario && plain.assumptions[0].contains("m = 1 and L = 2"));
    for (fields, words) in cases {
        assert_unmet(&certified(&with(base.clone(), fields)), words);
    }
}

#[test]
fn a_stated_m_does_not_hide_a_flat_objective_and_a_ridge_gives_logistic_regression_its_m() {
    let nids = json!({"methods": [{"kind": "nids"}]});
    assert_unmet(&own_certificate(&preset("formation", nids.clone())), "not strongly convex");
    assert!(own_certificate(&preset("two-score-ring", nids)).covers_scenario);
}

/// Each method with the parameters that are varied.
const METHODS: [(&str, &[&str]); 19] = [
    ("dgd", &["alpha"]),
    ("extra", &["alpha"]),
    ("nids", &["alpha"]),
    ("exact-diffusion", &["alpha"]),
    ("diging", &["alpha"]),
    ("aug-dgm", &["alpha"]),
    ("push-pull", &["alpha"]),
    ("pi", &["alpha", "kp", "ki"]),
    ("svl", &["alpha", "beta", "gamma", "delta"]),
    ("self-healing", &["alpha", "eta", "delta", "zeta"]),
    ("no-memory", &["alpha"]),
    ("one-step-memory", &["alpha", "beta"]),
    ("momentum", &["alpha", "momentum"]),
    ("nesterov", &["alpha", "momentum"]),
    ("frodo-tracking", &["alpha", "beta"]),
    ("frodo-diffusion", &["alpha", "beta"]),
    ("apapc", &["eta", "theta"]),
    ("led", &["alpha"]),
    ("rule", &["alpha"]),
];

fn any_method() -> impl Strategy<Value = Value> {
    let value = prop::option::of(select(&[0.0, 0.0, 1e-12, 0.05, 0.1, 0.3, 0.5, 1.0][..]));
    let start = select(&["y = g", "y = 0", "y = g + x", "y = mean(g)"][..]);
    (select(&METHODS[..]), prop::array::uniform4(value), start, any::<bool>()).prop_map(
        |((kind, names), values, start, balances)| {
            let mut method = match kind {
                "rule" => rule(&DIGING.replace("y = g", start)),
                "frodo-tracking" => json!({"kind": kind, "memory": 2}),
                "frodo-diffusion" => json!({"kind": kind, "T": 2}),
                "led" => json!({"kind": kind, "K": 2}),
                "self-healing" if balances => json!({"kind": kind, "balancing": "on"}),
                _ => json!({"kind": kind}),
            };
            for (name, value) in names.iter().zip(values).filter(|(_, value)| value.is_some()) {
                method[name] = json!(value);
            }
            method
        },
    )
}

fn any_scenario() -> impl Strategy<Value = Value> {
    let network =
        select(&["complete", "ring", "star", "exponential", "directed-ring", "lattice"][..]);
    let weights = select(&["metropolis", "metropolis", "auto", "fastest"][..]);
    (any_method(), network, weights, 2..6, 1.0..4.0, 0..1000).prop_map(
        |(method, network, weights, agents, condition, seed)| {
            json!({
                "version": 1, "seed": seed, "start": {"kind": "box"}, "methods": [method],
                "problem": {"kind": "preset", "name": "random-quadratics", "agents": agents, "dimension": 2, "condition": condition},
                "network": {"kind": network, "weights": weights},
            })
        },
    )
}

#[test]
fn every_certificate_whose_assumptions_hold_is_true_of_its_own_run() {
    let (exact, inexact) = (Cell::new(0), Cell::new(0));
    let check = |scenario: Value| {
        let found = own_certificate(&scenario);
        let Some(rate) = found.rate.filter(|&rate| found.covers_scenario && rate < 0.999) else {
            return Ok(());
        };
        // The certificate allows a constant factor, for which this leaves a thousand.
        let rounds = (1e-11_f64.ln() / rate.ln()) as usize + 5;
        let [early, late] = [rounds, 2 * rounds + 1]
            .map(|rounds| first(&with(scenario.clone(), json!({"stop": exactly(rounds)}))));
        assert_eq!(late.rounds, 2 * rounds + 1);
        assert_near(&early.states.concat(), &late.states.concat(), 1e-8);
        prop_assert!(!found.rests_at_optimum || late.error.unwrap() < 1e-8, "{:?}", late.error);
        (if found.rests_at_optimum { &exact } else { &inexact }).update(|count| count + 1);
        Ok(())
    };
    TestRunner::new(seeded(500)).run(&any_scenario(), check).unwrap();
    assert!(exact.get() >= 50 && inexact.get() >= 50, "{exact:?}, {inexact:?}");
}
