//! Certificates, against the reference tables and against real runs.

mod own_runs;

use frodo_core::{Certificate, CertificateRequest, certify};
use nalgebra::DMatrix;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::rules::{DIGING, TRACKING};
use crate::*;

const BOWLS: [&str; 3] = ["x^2/2", "(x-1)^2/2", "(x+4)^2/2"];

fn certificate(method: Value, condition: f64, sigma: f64, best_step: bool) -> Certificate {
    let mut request = CertificateRequest::default();
    (request.condition, request.sigma, request.best_step) =
        (Some(condition), Some(sigma), best_step);
    certify(&read(&fixture(false, json!({"methods": [method]}))), request).unwrap().runs.remove(0)
}

#[test]
fn the_rates_of_the_reference_table_are_found_for_kinds_and_for_texts() {
    let tracking = |length: usize| {
        [
            with(rule(TRACKING), json!({"alpha": 0.04, "beta": 0.02, "T": length})),
            json!({"kind": "frodo-tracking", "alpha": 0.04, "beta": 0.02, "memory": length}),
        ]
    };
    let diging = |alpha: f64| {
        [with(rule(DIGING), json!({"alpha": alpha})), json!({"kind": "diging", "alpha": alpha})]
    };
    let kinds = |kinds: [&str; 2]| kinds.map(|kind| json!({"kind": kind, "alpha": 0.1}));
    for (methods, rates) in [
        (diging(0.01), &[0.99, 0.99, 1.1653][..]),
        (diging(0.02), &[0.98, 1.1568, 1.3916]),
        (kinds(["aug-dgm"; 2]), &[0.9, 1.25, 2.0]),
        (kinds(["exact-diffusion", "nids"]), &[0.9, 0.9597, 1.1038]),
        (tracking(3), &[0.9414, 0.9414]),
        (tracking(8), &[1.013]),
    ] {
        for (method, (&expected, sigma)) in methods
            .iter()
            .flat_map(|one| rates.iter().zip([0.3, 0.5, 0.7]).map(move |pair| (one, pair)))
        {
            let found = certificate(method.clone(), 10.0, sigma, false);
            assert!(
                (found.least_rate.unwrap_or(2.0) - expected).abs() < 1e-3,
                "{method}, σ = {sigma}: {:?}",
                found.least_rate
            );
            assert_eq!(
                (found.rate.is_some(), found.proof.is_object()),
                (expected < 1.0, expected < 1.0)
            );
        }
    }
}

#[test]
fn svl_and_self_healing_give_the_table_of_their_paper() {
    let paper = json!({"kind": "self-healing", "tuning": "paper", "alpha": 2.0 / 11.0});
    for (sigma, with_papers_gains, designed) in [
        (0.1, 0.81818, 0.81818),
        (0.3, 0.81818, 0.81818),
        (0.5, 0.92801, 0.83467),
        (0.7, 1.0636, 0.91012),
        (0.9, 1.2132, 0.97269),
    ] {
        let found = [paper.clone(), json!({"kind": "self-healing"}), json!({"kind": "svl"})]
            .map(|method| certificate(method, 10.0, sigma, false).least_rate.unwrap());
        assert_near(&found, &[with_papers_gains, designed, designed], 1e-4);
    }
    let searched = certificate(json!({"kind": "self-healing", "tuning": "paper"}), 10.0, 0.3, true);
    assert_near(
        &[searched.rate.unwrap(), searched.parameters["alpha"].as_f64().unwrap()],
        &[0.81818, 0.18182],
        1e-4,
    );
}

#[test]
fn the_designed_rate_of_svl_is_certified_over_the_whole_range() {
    for (condition, sigma) in
        [1.2, 4.0, 100.0, 1000.0].into_iter().flat_map(|k| [0.0, 0.05, 0.6, 0.97].map(|s| (k, s)))
    {
        for kind in ["svl", "self-healing"] {
            let found = certificate(json!({"kind": kind}), condition, sigma, false);
            // Its design is α = (1 − ρ)/m.
            let designed = 1.0 - found.parameters["alpha"].as_f64().unwrap();
            assert!(
                (found.least_rate.unwrap() - designed).abs() < 1e-3,
                "{kind}, κ = {condition}, σ = {sigma}: {:?}",
                found.least_rate
            );
        }
    }
}

#[test]
fn the_search_finds_a_step_where_the_given_one_has_no_certificate() {
    let method = json!({"kind": "diging", "alpha": 0.02});
    let best = certificate(method, 10.0, 0.5, true);
    let alpha = best.parameters["alpha"].as_f64().unwrap();
    // The table has a proof at 0.01 and none at 0.02, and the mean alone allows no rate below 1 − α·m.
    assert!(
        (0.01..0.02).contains(&alpha) && (1.0 - alpha - 1e-6..0.99).contains(&best.rate.unwrap()),
        "{alpha}"
    );
}

#[test]
fn a_certificate_does_not_depend_on_the_units_of_the_objectives() {
    for scale in [1e-6, 1.0, 1e7] {
        let agents = vec![json!({"a": [scale, 10.0 * scale], "b": [0, 0]}); 3];
        let methods =
            json!([{"kind": "diging", "alpha": 0.02 / scale}, {"kind": "exact-diffusion"}]);
        let mut request = CertificateRequest::default();
        request.sigma = Some(0.5);
        let found = certify(&read(&json!({"version": 1, "problem": {"kind": "quadratics", "agents": agents}, "methods": methods})), request).unwrap();
        assert_near(
            &[0, 1].map(|index| found.runs[index].least_rate.unwrap()),
            &[1.1568, 0.9597],
            1e-3,
        );
    }
}

#[test]
fn what_is_out_of_reach_says_why() {
    for (method, reason) in [
        (json!({"kind": "frodo"}), "more than 90 states"),
        (json!({"kind": "frodo", "memory": 20}), "It has 21 states"),
        (json!({"kind": "frodo", "memory": 3, "kernel": "linear"}), "With kernel linear"),
        (json!({"kind": "choco"}), "top(x - public, keep) is not linear"),
        (json!({"kind": "push-diging"}), "phi*x is not linear"),
        (json!({"kind": "fedavg"}), "hub"),
        (json!({"kind": "pg-extra"}), "proximal step"),
        (json!({"kind": "dgd", "schedule": "diminishing"}), "k differs from round to round"),
        (
            rule("round:\n c = c + 1\n x = mix(x) - grad(x) / c"),
            "c + 1 differs from round to round",
        ),
        (rule("round:\n repeat 900: x = mix(x - grad(x))"), "more than 8 gradients"),
        (json!({"kind": "c-admm"}), "cannot be written as a rule"),
    ] {
        let found = certificate(method, 10.0, 0.5, false);
        assert!(
            found.rate.is_none() && found.explanation.contains(reason),
            "{}",
            found.explanation
        );
    }
    let unbalanced = certify(
        &read(&fixture(true, json!({"methods": [{"kind": "push-pull"}]}))),
        Default::default(),
    )
    .unwrap();
    assert!(unbalanced.runs[0].explanation.contains("not balanced"));
}

#[test]
fn the_matrices_alone_are_enough_to_check_a_proof() {
    let proof = certificate(rule(DIGING), 10.0, 0.3, false).proof;
    let matrix = |rows: &Value, width: usize| {
        let cells = rows
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|row| row.as_array().unwrap())
            .map(|cell| cell.as_f64().unwrap());
        DMatrix::from_row_iterator(rows.as_array().unwrap().len(), width, cells)
    };
    let [rate, m, sigma, lambda] =
        [&proof["rate"], &proof["m"], &proof["sigma"], &proof["lambda"][0]]
            .map(|one| one.as_f64().unwrap());
    for (part, sends) in [(&proof["mean"], 0), (&proof["disagreement"], 2)] {
        let states = part["next"].as_array().unwrap().len();
        let width = states + 1 + sends;
        let ([next, y, z], p, unit) = (
            ["next", "y", "z"].map(|name| matrix(&part[name], width)),
            matrix(&part["lyapunov"], states),
            DMatrix::<f64>::identity(width, width),
        );
        let (now, u, heard) =
            (unit.rows(0, states), unit.rows(states, 1), &z - unit.rows(states + 1, sends));
        let mut form = next.transpose() * &p * &next - now.transpose() * &p * now * rate * rate
            + (u - &y * m).transpose() * (&y - u) * 2.0 * lambda;
        if sends > 0 {
            let r = matrix(&proof["r"], 2);
            form += z.transpose() * &r * &z * sigma * sigma - heard.transpose() * &r * &heard;
            assert!(r.cholesky().is_some());
        }
        assert!(
            lambda > 0.0
                && p.cholesky().is_some()
                && (-(form.transpose() + form)).cholesky().is_some()
        );
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_run_is_slower_than_its_certificate(
        kind in prop::sample::select(vec!["dgd", "extra", "nids", "diging", "aug-dgm", "pi", "svl", "self-healing", "momentum", "one-step-memory", "mudag", "apapc", "led"]),
        network in prop::sample::select(vec!["complete", "ring", "exponential"]), agents in 3..6, condition in 1.5..6.0, seed in 0..1000,
    ) {
        let problem = json!({"kind": "preset", "name": "random-quadratics", "agents": agents, "dimension": 2, "condition": condition});
        let scenario = json!({"version": 1, "seed": seed, "problem": problem, "network": {"kind": network, "weights": "metropolis"}, "start": {"kind": "box"}, "methods": [{"kind": kind}]});
        let Some(rate) = certify(&read(&scenario), Default::default()).unwrap().runs[0].rate else { return Ok(()) };
        let rounds = (1e-11_f64.ln() / rate.ln()) as usize + 3;
        let [early, late] = [rounds, 2 * rounds].map(|rounds| first(&with(scenario.clone(), json!({"stop": exactly(rounds)}))).states.concat());
        assert_near(&early, &late, 1e-8);
    }
}

#[test]
fn a_graph_that_mixes_only_in_the_long_run_has_no_certificate() {
    // Agent 1 takes all from agent 2, so a disagreement of theirs can pass on whole. The eigenvalues are 1, 0 and −½.
    let edges = json!([[2, 1, 1], [1, 2, 0.5], [3, 2, 0.5], [1, 3, 0.5]]);
    let network = json!({"kind": "edges", "directed": true, "weights": "custom", "edges": edges});
    let fields = json!({"network": network, "start": {"kind": "box"}, "methods": [{"kind": "dgd", "alpha": 0.9}]});
    let scenario = formulas(&BOWLS, fields);
    let found = certify(&read(&scenario), CertificateRequest::default()).unwrap().runs.remove(0);
    assert_eq!((found.rate, found.sigma), (None, None), "{}", found.explanation);
    assert_eq!(first(&scenario).status, frodo_core::Status::Diverged);
}

#[test]
fn a_length_that_is_whole_but_for_rounding_is_certified_as_it_runs() {
    let least_rate = |length: &str| {
        let text =
            format!("round:\n g = grad(x)\n x = mix(x - 0.5*g - 0.45*memory(g, 1, {length}))");
        let scenario = read(&formulas(&BOWLS, json!({"methods": [rule(&text)]})));
        certify(&scenario, CertificateRequest::default()).unwrap().runs[0].least_rate.unwrap()
    };
    assert!(least_rate("2") < 1.0 && least_rate("3") > 1.0);
    assert_eq!(least_rate("0.3/0.1"), least_rate("3"));
    assert_eq!(least_rate("0.3/0.1 - 2"), least_rate("1"));
}
