//! The Train view's problems, through the one engine.

use frodo_core::files::{Dialect, Table};
use frodo_core::{Simulation, Status};
use serde_json::{Value, json};

use crate::*;

/// A `data` problem from a file's text, as the page and the command line make it.
pub fn from_file(text: &str, options: Value) -> Value {
    let mut problem = with(json!({"kind": "data"}), options);
    problem["table"] = frodo_core::files::data_table(
        &Table::read(text, Dialect::default()).unwrap(),
        &problem,
        &[],
    )
    .unwrap()
    .text
    .into();
    json!({"version": 1, "problem": problem})
}

fn chips(fields: Value) -> Value {
    let scenario = from_file(
        &reference("chip-data.csv"),
        json!({"label": "column 3", "degree": 6, "agents": 7}),
    );
    with(with(scenario, json!({"network": {"kind": "lattice"}})), fields)
}

/// The first round in which every agent is within 10⁻⁸ in the reference's Euclidean norm.
fn rounds_to_converge(scenario: &Value) -> Option<usize> {
    let mut simulation =
        Simulation::new(&read(&with(scenario.clone(), json!({"stop": exactly(3000)}))));
    (1..=3000).find(|_| {
        simulation.step(1);
        let report = simulation.snapshot();
        let optimum = report.optimum.unwrap();
        let square =
            |row: &Vec<f64>| row.iter().zip(&optimum).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
        report.runs[0].states.iter().all(|row| square(row) <= 1e-16)
    })
}

#[test]
fn logistic_regression_on_a_table_ends_where_its_own_gradient_vanishes() {
    let row = |index: i32| {
        let [u, v] = [(index % 6) as f64 / 3.0 - 0.8, (index / 6) as f64 / 2.0 - 1.1];
        (u, v, if u * u + v * v < 0.7 || index == 29 { 1.0 } else { -1.0 })
    };
    let text: String = (0..30).map(row).map(|(u, v, label)| format!("{u},{v},{label}\n")).collect();
    let scenario = from_file(&text, json!({"label": "column 3", "degree": 2, "agents": 7}));
    let fields = json!({"network": {"kind": "lattice"}, "methods": [{"kind": "svl"}], "stop": {"tolerance": 1e-9}});
    let svl = first(&with(scenario, fields));
    let x = &svl.states[0];
    let mut value: f64 = x.iter().map(|x| x * x).sum();
    let mut gradient: Vec<f64> = x.iter().map(|x| 2.0 * x).collect();
    for (u, v, label) in (0..30).map(row) {
        let features = [1.0, u, v, u * u, u * v, v * v];
        let margin = label * features.iter().zip(x).map(|(a, b)| a * b).sum::<f64>();
        value += (-margin).exp().ln_1p();
        for (slope, feature) in gradient.iter_mut().zip(features) {
            *slope -= label * feature / (1.0 + margin.exp());
        }
    }
    assert_near(&gradient, &[0.0; 6], 1e-7);
    assert_near(&[svl.objective], &[value], 1e-9);
}

#[test]
#[ignore = "needs ../shared/reference"]
fn the_chip_data_has_the_reference_optimum_and_design() {
    let scenario = chips(json!({"methods": [{"kind": "svl"}], "stop": {"tolerance": 1e-9}}));
    let report = run(&scenario);
    let (svl, length) =
        (&report.runs[0], report.optimum.unwrap().iter().map(|x| x * x).sum::<f64>().sqrt());
    assert_near(
        &[svl.objective, length, 118.0 * svl.accuracy.unwrap()],
        &[68.35615079, 2.64805481, 97.0],
        1e-8,
    );
    assert_near(
        &["alpha", "beta"].map(|name| svl.parameters[name].as_f64().unwrap()),
        &[0.250198, 0.370982],
        1e-6,
    );
}

#[test]
#[ignore = "needs ../shared/reference"]
fn the_chip_data_gives_the_reference_loss_table() {
    let base = chips(json!({}));
    let recommended = json!({"kind": "self-healing", "forgetting": 0, "balancing": "off"});
    let paper = with(
        recommended.clone(),
        json!({"tuning": "paper", "alpha": 2.0 / (2.0 / 7.0 + 7.679536)}),
    );
    let svl = json!({"kind": "svl"});
    let alone = |method: &Value, fields: Value| {
        with(with(base.clone(), json!({"methods": [method]})), fields)
    };
    for (method, rounds) in [(&recommended, 225), (&paper, 1630), (&svl, 225)] {
        let found = rounds_to_converge(&alone(method, json!({}))).unwrap();
        assert!(found.abs_diff(rounds) <= 2, "{method}: {found}");
    }
    let median = |figure: &dyn Fn(u64) -> f64| {
        let mut figures: Vec<f64> = (0..9).map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[4]
    };
    let random = |seed: u64, loss: f64| json!({"seed": seed, "start": {"kind": "box", "low": 0, "high": 1}, "faults": {"loss": loss}});
    for (method, loss, range) in [
        (&recommended, 0.0, 243.0..=248.0),
        (&recommended, 0.3, 323.0..=336.0),
        (&paper, 0.0, 2103.0..=2148.0),
    ] {
        let found =
            median(&|seed| rounds_to_converge(&alone(method, random(seed, loss))).unwrap() as f64);
        assert!(range.contains(&found), "{method} at the loss {loss}: {found}");
    }
    assert!(
        (0..20).all(|seed| first(&alone(&paper, random(seed, 0.3))).status == Status::Diverged)
    );
    let stall = median(&|seed| {
        let report = run(&alone(&svl, json!({"seed": seed, "faults": {"loss": 0.3}})));
        report.runs[0].states[0]
            .iter()
            .zip(report.optimum.unwrap())
            .map(|(a, b)| (a - b) * (a - b))
            .sum::<f64>()
            .sqrt()
    });
    assert!((1.03..=1.58).contains(&stall), "{stall}");
}

#[test]
fn least_squares_finds_the_line_through_its_points_however_they_are_shared() {
    let text = "Readings;;\nsite;t;y\nb;0;1\na;1;3,5\nb;2;6\n\nc;4;11\n";
    for (shares, agents) in [("even", 4), ("skewed", 4), ("column", 3)] {
        let options = json!({"label": "y", "group": "site", "loss": "least-squares", "ridge": 0, "shares": shares});
        let report = run(&with(from_file(text, options), json!({"methods": [{"kind": "ecado"}]})));
        assert_near(&report.optimum.unwrap(), &[1.0, 2.5], 1e-9);
        assert_eq!(
            (report.runs[0].status, report.runs[0].agents.len()),
            (Status::Converged, agents)
        );
    }
}

#[test]
fn text_labels_give_the_same_fit_as_numbers() {
    let optimum = |text: &str, options: Value| {
        run(&with(
            from_file(text, with(json!({"label": "y"}), options)),
            json!({"stop": exactly(0)}),
        ))
        .optimum
    };
    let plain = optimum("x,y\n1,0\n2,1\n3,0\n4,1", json!({}));
    assert_eq!(optimum("x,y\n1,-1\n2,1.0\n3,-1\n4,+1", json!({})), plain);
    assert_eq!(optimum("y;x\nno;1\nyes;2\nno;3\nyes;4", json!({})), plain);
    assert_eq!(
        optimum(
            "x\ty\n1\tc\n2\ta, \"b\"; c\n3\td\n4\ta, \"b\"; c",
            json!({"positive": "a, \"b\"; c"})
        ),
        plain
    );
}

#[test]
fn a_bad_workload_names_the_place_and_the_cause() {
    let data = |table: &str, options: Value| {
        with(json!({"kind": "data", "table": table, "label": "y"}), options)
    };
    let case = include_str!("../../data/power-grid-14.m");
    for (problem, message) in [
        (
            data("x,y\n1,a\n2,b\n3,c", json!({})),
            "problem.table: row 4, column 2 (\"y\"): \"c\" is a third class",
        ),
        (data("x,y\n1,a\n2,a", json!({})), "every row has the same class"),
        (data("x,y\n1,a\n2,b", json!({"positive": "c"})), "no row has the class \"c\""),
        (data("x,z\n1,a\n2,b", json!({})), "no column is called \"y\""),
        (data("x,y\n1,a\nq,b", json!({})), "row 3, column 1 (\"x\"): expected a number"),
        (data("x,y\n1,a\n2,b", json!({"shares": "column"})), "\"group\" must name one"),
        (
            data("a,b,c,d,e,f,y\n1,1,1,1,1,1,a\n2,1,1,1,1,1,b", json!({"degree": 12})),
            "more than 10000 products",
        ),
        (
            json!({"kind": "power-grid", "case": case, "outages": [14]}),
            "outage 1: without branch 14, bus 8 is cut off",
        ),
        (json!({"kind": "power-grid", "case": case, "outages": [2, 2]}), "branch 2 is out already"),
        (
            json!({"kind": "preset", "name": "mnist", "model": "thesis", "agents": 5}),
            "a shorter or compressed memory",
        ),
    ] {
        let error = Scenario::from_json(json!({"version": 1, "problem": problem}).to_string())
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn ecado_reaches_the_grids_reference_optimum_within_forty_rounds() {
    let report =
        run(&serde_json::from_str(include_str!("../../../../tests/scenarios/power-grid-14.json"))
            .unwrap());
    let reference =
        [0.389430, 0.519243, 0.228883, 0.355753, 0.583694, 0.407679, 0.231095, 0.526732, 0.579414];
    assert_near(&report.optimum.unwrap(), &reference, 1e-6);
    let ecado = &report.runs[0];
    assert!(ecado.status == Status::Converged && ecado.rounds <= 40, "{}", ecado.verdict);
    assert_near(&[ecado.objective], &[169.885488942], 1e-7);
}

#[test]
fn moving_robots_reach_the_centralized_estimate() {
    for seed in 0..4 {
        let fields = json!({"seed": seed, "methods": [{"kind": "c-admm"}], "faults": {"speed": 0.012, "range": 0.45}});
        assert_eq!(
            first(&preset("target-tracking", fields)).status,
            Status::Converged,
            "seed {seed}"
        );
    }
}

#[test]
fn without_its_images_mnist_says_so() {
    let run = first(&preset("mnist", json!({"methods": [{"kind": "no-memory"}]})));
    assert_eq!(
        (run.status, run.explanation.as_deref()),
        (Status::Unsupported, Some("The MNIST images have not been loaded."))
    );
}
