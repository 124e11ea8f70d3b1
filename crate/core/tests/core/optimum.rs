//! The centralized solve, against closed forms.

use frodo_core::Status;
use serde_json::json;

use crate::*;

fn optimum(agents: &[&str]) -> Option<Vec<f64>> {
    run(&formulas(agents, json!({"stop": exactly(0)}))).optimum
}

#[test]
fn minima_are_found_to_many_digits() {
    let cases: [(&[&str], &[f64], f64); 13] = [
        (&["(1-x)^2", "100(y-x^2)^2"], &[1.0, 1.0], 1e-12),
        (&["(1.5-x+xy)^2", "(2.25-x+xy^2)^2", "(2.625-x+xy^3)^2"], &[3.0, 0.5], 1e-12),
        (&["(x-1e6)^2 + 1e-8(y-2)^2"], &[1e6, 2.0], 1e-9),
        (&["cosh(x - 40) + (y + 500)^4 + (y + 500)^2"], &[40.0, -500.0], 1e-9),
        (&["x - 2log(x)"], &[2.0], 1e-12),
        (&["exp(x) - 3x + 1000000"], &[3.0_f64.ln()], 1e-12),
        (&["(x-1)^4 + (y+1)^4"], &[1.0, -1.0], 1e-6),
        (&["abs(x-1) + abs(y)", "abs(x-2) + abs(y-5)", "abs(x-7) + abs(y+3)"], &[2.0, 0.0], 1e-8),
        (&["max(abs(x+y-3), abs(x-y-1))"], &[2.0, 1.0], 1e-8),
        (&["sqrt((x-1)^2 + (y-2)^2)"], &[1.0, 2.0], 1e-8),
        (&["(x-2)^2 - 10cos(2pi x)", "(y+1)^2 - 10cos(2pi y)"], &[2.0, -1.0], 1e-12),
        (&["-exp(-(x-3)^2 - (y-2)^2)"], &[3.0, 2.0], 1e-12),
        (&["1e-12(x-1)^2 + 1e-12(x-1)^4"], &[1.0], 1e-12),
    ];
    for (agents, expected, tolerance) in cases {
        assert_near(
            &optimum(agents).unwrap_or_else(|| panic!("none for {agents:?}")),
            expected,
            tolerance,
        );
    }
}

#[test]
fn a_sum_without_a_minimum_has_no_optimum_and_no_error() {
    for formula in [
        "x",
        "x^2 + y",
        "x^2 - y^2",
        "x^3 - x",
        "-x^2",
        "exp(x)",
        "exp(-x^2)",
        "log(x)",
        "1/x",
        "1/(1+x^2)",
        "log(-1)",
    ] {
        let report = run(&formulas(&[formula], json!({"stop": exactly(3)})));
        assert_eq!((report.optimum, report.runs[0].error), (None, None), "{formula}");
    }
}

#[test]
fn any_global_minimum_counts() {
    let cases = [
        ("(x^2 - 1)^2 + y^2", json!([-2, 1])),
        ("(x^2 - 1)^2 + y^2", json!([2, 1])),
        ("(x + y - 1)^2", json!([4, -1])),
        ("(x^2 + y^2 - 1)^2", json!([1.3, 0.4])),
        ("sin(x) + cos(y)", json!([100, -70])),
        ("abs(x - 1) + abs(x + 1) + y^2", json!([3, 1])),
        ("(x - 1)^2", json!([0, 5])),
    ];
    for (formula, start) in cases {
        let fields = json!({"start": points(json!([start])), "methods": [{"kind": "no-memory", "alpha": 0.02}]});
        let report = run(&formulas(&[formula], fields));
        assert_eq!(report.runs[0].status, Status::Converged, "{formula}");
        assert_near(&report.runs[0].states[0], &report.optimum.unwrap(), 0.002);
    }
}

#[test]
fn a_matrix_means_its_symmetric_part() {
    let problem = json!({"kind": "quadratics", "agents": [{"a": [[2, 2], [0, 2]], "b": [3, 0]}]});
    let report = run(&json!({"version": 1, "problem": problem}));
    assert_near(&report.optimum.unwrap(), &[2.0, -1.0], 1e-14);
    assert_eq!(report.runs[0].status, Status::Converged);
}

#[test]
fn a_large_quadratic_has_its_exact_optimum_and_smoothness() {
    // The second-difference matrix: its solution is a parabola, and L = 2 + 2cos(π/(n+1)).
    let n = 100_usize;
    let a: Vec<Vec<i32>> = (0..n)
        .map(|i| (0..n).map(|j| *[2, -1].get(i.abs_diff(j)).unwrap_or(&0)).collect())
        .collect();
    let problem = json!({"kind": "quadratics", "agents": [{"a": a, "b": vec![2; n]}]});
    let report = run(&json!({"version": 1, "problem": problem, "stop": exactly(0)}));
    assert_near(
        &report.optimum.unwrap(),
        &(1..=n).map(|i| (i * (n + 1 - i)) as f64).collect::<Vec<_>>(),
        1e-8,
    );
    let smoothness = 2.0 + 2.0 * (std::f64::consts::PI / 101.0).cos();
    assert_near(&[report.runs[0].parameters["alpha"].as_f64().unwrap()], &[0.8 / smoothness], 1e-9);
}

#[test]
fn the_gallery_has_its_known_minima_for_any_number_of_agents() {
    let known = [
        ("ill-conditioned", [0.0, 0.0]),
        ("rosenbrock", [1.0, 1.0]),
        ("ripples", [0.0, 0.0]),
        ("rotated-valley", [0.0, 0.0]),
        ("himmelblau", [3.0, 2.0]),
        ("saddle", [1.0, 0.0]),
        ("localization", [0.8, 1.4]),
    ];
    for (name, expected) in known {
        for agents in [3, 4, 9, 50] {
            let problem = json!({"kind": "preset", "name": name, "agents": agents});
            let report = run(
                &json!({"version": 1, "problem": problem, "start": points(json!([[2, 2]])), "stop": exactly(0)}),
            );
            assert_near(&report.optimum.unwrap(), &expected, 2e-3);
        }
    }
}

/// The optimum and its value, in a box from `low` to `high`, from one of its corners.
fn in_box(agents: &[&str], low: &[f64], high: &[f64]) -> (Vec<f64>, f64) {
    let constraints = json!([{"kind": "box", "low": low, "high": high}]);
    let at = |start: &[f64]| {
        let fields = json!({"constraints": constraints, "start": points(json!([start])), "methods": [{"kind": "dgd"}], "stop": exactly(0)});
        run(&formulas(agents, fields))
    };
    let optimum = at(low).optimum.unwrap_or_else(|| panic!("none for {agents:?}"));
    let value = at(&optimum).runs[0].objective;
    (optimum, value)
}

/// Name, formula, the box's sides, the least value, and one point that has it, up to the signs.
type Published = (&'static str, &'static str, [[f64; 2]; 2], f64, [f64; 2]);

const fn square(low: f64, high: f64) -> [[f64; 2]; 2] {
    [[low; 2], [high; 2]]
}

#[rustfmt::skip]
const TEST_FUNCTIONS: [Published; 17] = [
    ("Eggholder", "-(y+47)sin(sqrt(abs(x/2+y+47))) - x sin(sqrt(abs(x-y-47)))", square(-512.0, 512.0), -959.6407, [512.0, 404.2319]),
    ("Schwefel", "837.9658 - x sin(sqrt(abs(x))) - y sin(sqrt(abs(y)))", square(-500.0, 500.0), 0.0, [420.9687; 2]),
    ("Hölder table", "-abs(sin(x)cos(y)exp(abs(1-sqrt(x^2+y^2)/pi)))", square(-10.0, 10.0), -19.2085, [8.05502, 9.66459]),
    ("Rastrigin", "20 + x^2 - 10cos(2pi x) + y^2 - 10cos(2pi y)", square(-5.12, 5.12), 0.0, [0.0; 2]),
    ("Ackley", "-20exp(-0.2sqrt(0.5(x^2+y^2))) - exp(0.5(cos(2pi x)+cos(2pi y))) + e + 20", square(-32.768, 32.768), 0.0, [0.0; 2]),
    ("Bukin 6", "100sqrt(abs(y-0.01x^2)) + 0.01abs(x+10)", [[-15.0, -3.0], [-5.0, 3.0]], 0.0, [10.0, 1.0]),
    ("Griewank", "1 + (x^2+y^2)/4000 - cos(x)cos(y/sqrt(2))", square(-600.0, 600.0), 0.0, [0.0; 2]),
    ("Cross-in-tray", "-0.0001(abs(sin(x)sin(y)exp(abs(100-sqrt(x^2+y^2)/pi)))+1)^0.1", square(-10.0, 10.0), -2.06261, [1.34941; 2]),
    ("Drop-wave", "-(1+cos(12sqrt(x^2+y^2)))/(0.5(x^2+y^2)+2)", square(-5.12, 5.12), -1.0, [0.0; 2]),
    ("Easom", "-cos(x)cos(y)exp(-(x-pi)^2-(y-pi)^2)", square(-100.0, 100.0), -1.0, [std::f64::consts::PI; 2]),
    ("Lévi 13", "sin(3pi x)^2 + (x-1)^2(1+sin(3pi y)^2) + (y-1)^2(1+sin(2pi y)^2)", square(-10.0, 10.0), 0.0, [1.0; 2]),
    ("Schaffer 2", "0.5 + (sin(x^2-y^2)^2-0.5)/(1+0.001(x^2+y^2))^2", square(-100.0, 100.0), 0.0, [0.0; 2]),
    ("Michalewicz", "-sin(x)sin(x^2/pi)^20 - sin(y)sin(2y^2/pi)^20", square(0.0, std::f64::consts::PI), -1.8013, [2.2029, std::f64::consts::FRAC_PI_2]),
    ("Goldstein–Price", "(1+(x+y+1)^2(19-14x+3x^2-14y+6xy+3y^2))(30+(2x-3y)^2(18-32x+12x^2+48y-36xy+27y^2))", square(-2.0, 2.0), 3.0, [0.0, 1.0]),
    ("Six-hump camel", "(4-2.1x^2+x^4/3)x^2 + xy + (4y^2-4)y^2", [[-3.0, -2.0], [3.0, 2.0]], -1.0316, [0.0898, 0.7126]),
    ("McCormick", "sin(x+y) + (x-y)^2 - 1.5x + 2.5y + 1", [[-1.5, -3.0], [4.0, 4.0]], -1.9133, [0.54719, 1.54719]),
    ("Styblinski–Tang", "(x^4-16x^2+5x+y^4-16y^2+5y)/2", square(-5.0, 5.0), -78.3323, [2.903534; 2]),
];

#[test]
fn the_standard_test_functions_have_their_published_minima_wherever_their_box_lies() {
    let mut missed = Vec::new();
    for (name, formula, sides, least, point) in TEST_FUNCTIONS {
        // The shift keeps the origin, which every search tries, from giving the answer away.
        for shift in [0.0, 37.3, -210.9] {
            let moved = formula.replace("exp", "EXP").replace('x', &format!("(x-({shift}))"));
            let [low, high] = sides.map(|[x, y]| [x + shift, y]);
            let (found, value) = in_box(&[&moved], &low, &high);
            let miss =
                ((found[0] - shift).abs() - point[0]).abs() + (found[1].abs() - point[1]).abs();
            if miss > 1e-3 || (value - least).abs() > 1e-4 {
                missed.push(format!("{name} shifted by {shift}: {value} at {found:?}"));
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn the_search_covers_the_constraints_and_the_picture() {
    let wells = ["-exp(-(x/40)^2)", "-3*exp(-((x-400)/40)^2)"];
    assert_near(&in_box(&wells, &[-500.0], &[500.0]).0, &[400.0], 1e-6);
    assert_near(&optimum(&wells).unwrap(), &[400.0], 1e-6);
    let (found, value) = in_box(&["sin(10*pi*x)/(2*x)", "(x-1)^4"], &[0.5], &[2.5]);
    assert_near(&[found[0], value], &[0.548_563, -0.869_011], 1e-6);
    let schwefel: Vec<_> = (1..=6).map(|j| format!("-x{j} sin(sqrt(abs(x{j})))")).collect();
    assert_near(&in_box(&[&schwefel.join("")], &[-500.0; 6], &[500.0; 6]).0, &[420.9687; 6], 1e-3);

    let agents = ["-exp(-x^2-y^2) - 2exp(-((x-300)^2+(y+200)^2)/400)"; 2];
    for fields in [
        json!({"constraints": [{"kind": "ball", "centre": [100, 0], "radius": 400}]}),
        json!({"start": points(json!([[-500, -500], [500, 500]]))}),
    ] {
        let report = run(&formulas(&agents, with(fields, json!({"stop": exactly(0)}))));
        assert_near(&report.optimum.unwrap(), &[300.0, -200.0], 1e-6);
    }
}
