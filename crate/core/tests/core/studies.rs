//! Studies and tuning.

use frodo_core::files::{Dialect, Table};
use frodo_core::study::{LARGE_PAPERS, PAPERS, Study, Summary, Tally};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::*;

pub fn study(fields: Value) -> Result<Study, frodo_core::Error> {
    let methods = json!([{"kind": "frodo", "alpha": 0.8}, {"kind": "no-memory"}]);
    let scenario = preset("ill-conditioned", json!({"methods": methods}));
    Study::from_json(
        with(json!({"version": 1, "scenario": scenario}), fields).to_string().as_bytes(),
    )
}

fn paper(name: &str) -> Study {
    PAPERS.iter().find(|paper| paper.name == name).unwrap().study()
}

pub fn tally(study: Study) -> Tally {
    let mut tally = Tally::new(study.clone());
    (0..study.trials()).for_each(|trial| tally.add(study.run(trial).unwrap()).unwrap());
    tally
}

pub fn means(summary: &Summary) -> Vec<f64> {
    summary.groups.iter().map(|group| group.spread.unwrap().mean).collect()
}

fn with_authors_samples(name: &str, file: &str) -> Summary {
    let table = Table::read(&reference(file), Dialect::default()).unwrap();
    tally(paper(name).with_table(&table).unwrap()).summary(None)
}

#[test]
#[ignore = "needs ../shared/reference"]
fn the_authors_rosenbrock_samples_give_the_printed_means() {
    let summary = with_authors_samples("frodo-rosenbrock", "frodo-rosenbrock-samples.csv");
    assert_near(&means(&summary), &[3056.0, 9993.9, 15058.0], 0.1);
    assert!(
        summary.findings.len() == 4
            && summary.findings.iter().all(|finding| finding.agrees == Some(true))
    );
}

#[test]
#[ignore = "needs ../shared/reference"]
fn the_authors_samples_refute_that_the_start_does_not_matter() {
    let summary = with_authors_samples("frodo-starts", "frodo-ill-conditioned-samples.csv");
    let means = means(&summary);
    assert_near(&[&means[..3], &means[9..]].concat(), &[33.4, 14.6, 5.4, 179.2, 529.2, 790.0], 0.1);
    assert!(summary.groups[0].against(&summary.groups[9]).unwrap().two_sided.p < 1e-58);
    assert!(summary.findings[0].agrees == Some(false) && summary.findings[0].reason.is_some());
}

#[test]
fn any_samples_refute_that_the_start_does_not_matter() {
    let summary = tally(paper("frodo-starts")).summary(None);
    // With the authors' 100 samples, FrODO's means from the first and last start are 33.4 and 179.2.
    for (group, theirs) in [(&summary.groups[0], 33.4), (&summary.groups[9], 179.2)] {
        let spread = group.spread.unwrap();
        assert_near(&[spread.mean], &[theirs], 3.0 * spread.deviation * (2.0_f64 / 100.0).sqrt());
    }
    assert_eq!(summary.findings[0].agrees, Some(false));
}

#[test]
fn our_own_samples_are_within_three_standard_errors_of_the_printed_means() {
    for (name, printed) in [
        ("frodo-rosenbrock", [(3056.0, 1125.0), (9993.0, 3116.0), (15057.0, 4663.0)]),
        ("frodo-circle", [(427.0, 145.0), (1538.0, 400.0), (1864.0, 312.0)]),
    ] {
        for (ours, (mean, deviation)) in
            means(&tally(paper(name)).summary(None)).into_iter().zip(printed)
        {
            assert_near(&[ours], &[mean], 3.0 * deviation / 10.0);
        }
    }
}

#[test]
fn every_built_in_study_has_findings_until_its_protocol_changes() {
    for paper in PAPERS {
        let study = paper.study().with("samples", json!(1)).unwrap();
        assert!(
            frodo_core::study::Paper::of(&study.with("scenario.seed", json!(5)).unwrap()).is_some()
        );
        assert!(
            frodo_core::study::Paper::of(&study.with("scenario.stop.hold", json!(7)).unwrap())
                .is_none()
        );
        // Tuning takes minutes for ECADO's figures, whose findings have a test of their own.
        if !paper.name.ends_with("-small") {
            assert!(!tally(study).summary(None).findings.is_empty(), "{}", paper.name);
        } else if !study.needs_images() {
            let runs = &json!(study.run(0).unwrap())["runs"];
            let loss = |method: usize| runs[method]["objective"].as_f64().unwrap_or(f64::INFINITY);
            assert!((2..5).all(|baseline| loss(0) < loss(baseline)), "{runs}");
        }
    }
}

#[test]
fn a_trial_is_a_scenario_that_gives_the_same_runs_alone() {
    let draws = json!([
        {"set": "alpha", "low": 0.5, "high": 1.5, "times": "alpha"},
        {"set": "beta", "low": 2, "high": 2, "divides": "alpha"},
        {"set": "method1.memory", "kind": "integers", "low": 3, "high": 4},
        {"set": "agent2_y", "kind": "log-uniform", "low": 1, "high": 100},
    ]);
    let sweeps =
        json!([{"kind": "range", "set": "problem.agents", "low": 2, "high": 4, "steps": 3}]);
    let tally = tally(study(json!({"samples": 8, "draws": draws, "sweeps": sweeps})).unwrap());
    let (trials, mut lengths) = (&json!(tally)["trials"], Vec::new());
    for trial in 0..24 {
        let scenario = json!(tally.scenario_of(trial + 1).unwrap());
        let [frodo, plain] = [0, 1].map(|method| &scenario["methods"][method]);
        let alpha = frodo["alpha"].as_f64().unwrap();
        assert!(
            (0.4..=1.2).contains(&alpha) && frodo["beta"] == alpha / 2.0 && plain["beta"].is_null()
        );
        assert_eq!(
            (&scenario["seed"], &scenario["problem"]["agents"]),
            (&json!(trial / 3), &json!(2 + trial % 3))
        );
        // Each condition has the same sample.
        assert_eq!(
            frodo["alpha"],
            json!(tally.scenario_of(trial / 3 * 3 + 1).unwrap())["methods"][0]["alpha"]
        );
        lengths.push(frodo["memory"].as_u64().unwrap());
        for (index, run) in run(&scenario).runs.iter().enumerate() {
            assert_eq!(trials[trial]["runs"][index]["rounds"], run.rounds);
        }
    }
    assert_eq!((lengths.iter().min(), lengths.iter().max()), (Some(&3), Some(&4)));
}

#[test]
fn a_relative_draw_changes_nothing_but_the_number_that_it_names() {
    let schema = frodo_core::files::schema();
    for method in schema["properties"]["methods"]["items"]["oneOf"].as_array().unwrap() {
        let kind = &method["properties"]["kind"]["const"];
        let method =
            if kind == "rule" { rule(crate::rules::TRACKING) } else { json!({"kind": kind}) };
        let fields = json!({"network": {"kind": "ring"}, "methods": [method], "stop": exactly(0)});
        let scenario = preset("crossed-valleys", fields);
        let defaults = first(&scenario).parameters;
        for (name, value) in defaults.as_object().unwrap() {
            let Some(value) = value.as_f64() else { continue };
            let draws = json!([{"set": name, "times": name, "low": 0.95, "high": 0.95}]);
            let drawn = tally(study(json!({"scenario": scenario, "draws": draws})).unwrap());
            let mut found = first(&json!(drawn.scenario_of(1).unwrap())).parameters;
            let less = if defaults[name].is_u64() { (value * 0.95).round() } else { value * 0.95 };
            assert_eq!(found[name].as_f64(), Some(less), "{name} of {kind}");
            found[name] = defaults[name].clone();
            assert_eq!(found, defaults, "{name} of {kind}");
        }
    }
}

#[test]
fn failed_runs_are_counted_at_the_round_limit_and_a_rebound_delays_settling() {
    let sweeps = json!([{"kind": "values", "set": "alpha", "values": [0.8, 500, 1e-6]}]);
    let tally = tally(study(json!({"sweeps": sweeps})).unwrap());
    let summary = tally.summary(None);
    assert_eq!(means(&summary), [175.0, 775.0, 20_000.0, 20_000.0, 20_000.0, 20_000.0]);
    let counts: Vec<_> = summary.groups.iter().step_by(2).map(|group| group.counts).collect();
    assert_eq!(counts, [[1, 0, 0], [0, 1, 0], [0, 0, 1]]);
    assert_near(&means(&tally.summary(Some("settled")))[..2], &[260.0, 774.0], 1.0);
    assert_eq!(means(&tally.summary(Some("lasting")))[..2], [260.0, 775.0]);
    let mut released = json!(tally);
    for trial in released["trials"].as_array_mut().unwrap() {
        trial["runs"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|run| _ = run.as_object_mut().unwrap().remove("lasting"));
    }
    assert_eq!(json!(Tally::from_json(released.to_string().as_bytes()).unwrap()), json!(tally));
    assert_eq!(means(&tally.summary(Some("error")))[2], f64::INFINITY);
}

#[test]
fn a_bad_study_names_the_place_and_the_cause() {
    let values = |set: &str, values: Value| json!({"sweeps": [{"kind": "values", "set": set, "values": values}]});
    let range = json!({"kind": "range", "set": "alpha", "low": 0, "high": 1, "steps": 200});
    for (fields, message) in [
        (json!({"sample": 3}), "study: unknown field \"sample\""),
        (
            json!({"draws": [{"set": "alpha", "low": 2, "high": 1}]}),
            "study, draw 1: low (2) is above high (1)",
        ),
        (
            json!({"draws": [{"set": "lambda", "low": 0, "high": 3}]}),
            "(lambda): expected a number from 0 to 2",
        ),
        (json!({"draws": [{"set": "alpha", "low": 1, "high": 2, "times": "rho"}]}), "has no rho"),
        (values("alfa", json!([1])), "alfa: no such method has this parameter"),
        (
            values("faults.loss", json!([0, 2])),
            "study, faults.loss 2: faults.loss: expected a number from 0 to 1",
        ),
        (values("events.round", json!([1])), "events has no fields"),
        (values("agent9_x", json!([1])), "no such agent"),
        (json!({"sweeps": [range, range]}), "10000 conditions"),
        (
            json!({"table": {"columns": ["alpha"], "rows": [[1], [-1]]}}),
            "study, sample 2: method 1, step size (alpha)",
        ),
        (json!({"labels": ["one"]}), "a name for each method"),
    ] {
        let error = study(fields).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_tuned_study_leaves_alone_what_it_varies_and_opens_with_what_it_found() {
    let sweeps = json!([{"kind": "values", "set": "lambda", "values": [0.4]}]);
    let tally = tally(study(json!({"sweeps": sweeps, "tune": 20})).unwrap());
    let scenario = json!(tally.scenario_of(1).unwrap());
    assert!(scenario["methods"][0]["lambda"] == 0.4 && scenario["methods"][1]["alpha"] != 0.8);
    let alone: Vec<f64> = run(&scenario).runs.iter().map(|run| run.rounds as f64).collect();
    assert_eq!(means(&tally.summary(None)), alone);
}

/// A run as a file may claim it, however unlikely.
fn claimed_run() -> impl Strategy<Value = Value> {
    let status = select(&["converged", "biased", "diverged", "round-limit", "unsupported"]);
    let figure = || select(&[0.0, -1.0, 0.5, 1e308, -1e308]);
    let (rounds, unknown) = ([0..3, 0..3], [(); 3].map(|()| proptest::option::of(figure())));
    (status, rounds, unknown, figure()).prop_map(
        |(status, [rounds, limit], [settled, error, objective], sent)| {
            json!({
                "status": status, "rounds": rounds, "limit": limit, "settled": settled,
                "error": error, "objective": objective, "sent": sent, "gradients": sent,
            })
        },
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn saved_results_with_any_figures_are_all_counted(
        paper in 0..PAPERS.len(),
        runs in proptest::collection::vec(claimed_run(), 1..40),
    ) {
        let study = PAPERS[paper].study().with("samples", json!(2)).unwrap();
        let (count, methods) = (study.trials(), Tally::new(study.clone()).summary(None).methods.len());
        let mut runs = runs.iter().cycle();
        let trial = |trial| json!({"trial": trial, "runs": runs.by_ref().take(methods).collect::<Vec<_>>()});
        let file = json!({"study": study, "trials": (1..=count).map(trial).collect::<Vec<_>>()});
        let tally = Tally::from_json(file.to_string().as_bytes()).unwrap();
        for score in ["rounds", "settled", "error", "objective", "accuracy", "sent"] {
            let summary = tally.summary(Some(score));
            prop_assert!(!summary.findings.is_empty());
            for group in &summary.groups {
                prop_assert_eq!(group.counts.iter().sum::<usize>(), 2);
            }
        }
    }
}

#[test]
fn the_packet_loss_study_of_the_first_release_keeps_its_claims() {
    let pins = std::fs::read_to_string("../../tests/pins/9b8f737/studies.jsonl").unwrap();
    let mut pins =
        pins.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let released = pins.find(|pin| pin["name"] == "packet-loss").unwrap();
    let study = Study::from_json(released["study"].to_string().as_bytes()).unwrap();
    assert_eq!(frodo_core::study::Paper::of(&study).map(|paper| paper.name), Some("packet-loss"));
}

#[test]
fn a_figure_of_ecados_agrees_only_where_it_beats_every_baseline() {
    // Refreshed and frozen ECADO, and the three baselines. None is a run that diverges.
    let scores = [
        [Some(30), Some(40), None, Some(150), None],
        [Some(19), Some(25), Some(25), Some(20), None],
    ];
    let run = |score: Option<u32>| {
        json!({
            "status": if score.is_some() { "converged" } else { "diverged" }, "rounds": 160, "limit": 200,
            "settled": score, "objective": score, "error": null, "sent": 0, "gradients": 0,
        })
    };
    let trials = [0, 1].map(|trial| json!({"trial": trial + 1, "runs": scores[trial].map(run)}));
    for paper in LARGE_PAPERS {
        let mut study = json!(paper.study());
        if let Some(file) = study.pointer_mut("/scenario/problem/file") {
            *file = json!({"rows": 70, "features": 9, "crc32": 1});
        }
        let results = json!({"study": study, "trials": trials}).to_string();
        let findings = Tally::from_json(results.as_bytes()).unwrap().summary(None).findings;
        let verdicts: Vec<_> = findings.iter().map(|finding| finding.agrees.unwrap()).collect();
        assert_eq!(verdicts, [true, true, false, true], "{}", paper.name);
        let ours =
            ["40 rounds (CGD: does not settle; ADMM: 150 rounds;", "40 (CGD: diverges; ADMM: 150;"];
        assert!(findings[0].ours.starts_with(ours[usize::from(paper.name != "ecado-logistic")]));
    }
}

fn swept(scenario: Value, set: &str, values: Value) -> Result<Study, frodo_core::Error> {
    let sweeps = json!([{"kind": "values", "set": set, "values": values}]);
    study(
        json!({"scenario": with(scenario, json!({"stop": exactly(3)})), "samples": 1, "sweeps": sweeps}),
    )
}

/// Each trial ends as the scenario does that has its value written in.
fn assert_sweeps(scenario: Value, part: &str, field: &str, wholes: Value) {
    let wholes = wholes.as_array().unwrap();
    let values = wholes.iter().map(|whole| whole[field].clone()).collect();
    let study = swept(scenario.clone(), &format!("{part}.{field}"), values).unwrap();
    for (trial, whole) in wholes.iter().enumerate() {
        let alone = first(&with(scenario.clone(), json!({part: whole, "stop": exactly(3)})));
        assert_eq!(
            json!(study.run(trial).unwrap())["runs"][0]["objective"],
            alone.objective,
            "{whole}"
        );
    }
}

#[test]
fn the_default_start_follows_a_swept_dimension() {
    for (name, field) in
        [("random-quadratics", "dimension"), ("curve-fit", "degree"), ("formation", "agents")]
    {
        let wholes = json!([3, 5].map(|size| json!({"kind": "preset", "name": name, field: size})));
        assert_sweeps(preset(name, json!({})), "problem", field, wholes);
    }
    let started = preset("random-quadratics", json!({"start": points(json!([vec![7; 10]]))}));
    assert!(
        swept(started, "problem.dimension", json!([3])).unwrap_err().to_string().contains("start")
    );
}

#[test]
fn a_swept_graph_keeps_only_the_options_that_it_has() {
    let [random, small] =
        ["random", "small-world"].map(|kind| json!({"kind": kind, "probability": 0.6}));
    let scenario = preset("crossed-valleys", json!({"network": random}));
    assert_sweeps(scenario, "network", "kind", json!([{"kind": "ring"}, small, random]));
}

#[test]
fn near_values_of_a_sweep_have_different_labels() {
    let study = swept(preset("saddle", json!({})), "seed", json!([10001, 10002])).unwrap();
    let groups = tally(study).summary(None).groups;
    assert_eq!([&groups[0].condition[0], &groups[1].condition[0]], ["10001", "10002"]);
}

#[test]
fn a_path_or_a_trial_that_does_not_exist_is_an_error() {
    let study = swept(preset("saddle", json!({})), "seed", json!([1, 2])).unwrap();
    for path in ["sweeps.0.low", "title.x", "scenario.seed.x"] {
        assert!(study.with(path, json!(1)).is_err(), "{path}");
    }
    assert!(study.run(1).is_ok() && study.run(2).is_err());
}

/// The swept values as the CSV and the JSON give them, which must agree.
fn exported_values(sweep: Value) -> Vec<String> {
    let scenario = preset("saddle", json!({"methods": [{"kind": "dgd"}], "stop": exactly(1)}));
    let tally = tally(study(json!({"scenario": scenario, "sweeps": [sweep]})).unwrap());
    let cell = |row: &str| row.split(',').nth(2).unwrap().to_owned();
    let values: Vec<String> = tally.csv().lines().skip(1).map(cell).collect();
    for (group, value) in values.iter().enumerate() {
        assert_eq!(tally.report()["groups"][group]["condition"], json!([value]));
    }
    values
}

#[test]
fn exports_give_a_swept_value_exactly() {
    for (set, values) in [
        ("seed", ["12345", "20240131", "4294967295"]),
        ("alpha", ["0.3", "0.30000000000000004", "1.23456789e-7"]),
    ] {
        let numbers = values.map(|value| value.parse::<f64>().unwrap());
        assert_eq!(
            exported_values(json!({"kind": "values", "set": set, "values": numbers})),
            values
        );
    }
    let thirds = json!({"kind": "range", "set": "alpha", "low": 1, "high": 2, "steps": 4});
    assert_eq!(exported_values(thirds), ["1", "1.33333", "1.66667", "2"]);
}

#[test]
fn a_narrow_range_keeps_its_steps_apart() {
    let days =
        json!({"kind": "range", "set": "seed", "low": 20240101, "high": 20240103, "steps": 3});
    assert_eq!(exported_values(days), ["20240101", "20240102", "20240103"]);
}
