//! Tables as people bring them.

mod untidy;

use frodo_core::files::{self, Dialect, Table};

use super::workloads::from_file;
use super::*;

fn fitted(text: &str, options: Value) -> Report {
    run(&with(from_file(text, options), json!({"stop": exactly(0)})))
}

fn optimum(text: &str, options: Value) -> Vec<f64> {
    fitted(text, options).optimum.unwrap()
}

fn notes(text: &str, problem: Value) -> String {
    files::data_table(&Table::read(text, Dialect::default()).unwrap(), &problem, &[])
        .unwrap()
        .notes
        .join(" ")
}

fn line() -> Value {
    json!({"label": "response", "loss": "least-squares", "ridge": 0})
}

fn passing() -> Value {
    json!({"label": "result", "positive": "pass"})
}

#[test]
fn row_names_and_identifiers_are_no_features() {
    let rows = [(2.0, 1.9), (0.5, 2.2), (3.0, 6.2), (1.0, 6.8), (2.5, 9.1), (1.5, 12.0)];
    for (header, prefix) in
        [(",", ""), ("", ""), ("Unnamed: 0,", ""), ("PatientId,", "10"), ("name,", "P-")]
    {
        let body: String =
            rows.iter().zip(0..).map(|((x, y), row)| format!("{prefix}{row},{x},{y}\n")).collect();
        assert_near(
            &optimum(&format!("{header}dose,response\n{body}"), line()),
            &[4.687, 0.96],
            1e-3,
        );
    }
    assert!(
        notes("id,x,response\n1,1,1\n2,1,2\n3,2,3", line()).contains("\"id\" is an identifier")
    );
}

#[test]
fn labels_ignore_case_and_a_near_miss_is_named() {
    let text = "hours,result\n1,fail\n2,fail\n3,FAIL\n4,pass\n5, pass \n6,Pass\n7,NA\n8,pass.\n";
    let plain = "hours,result\n1,0\n2,0\n3,0\n4,1\n5,1\n6,1\n8,0\n";
    assert_eq!(optimum(text, passing()), optimum(plain, json!({"label": "result"})));
    let notes = notes(text, passing());
    for part in [
        "Skipped 1 row of 8",
        "\"pass\" (3 rows), against \"fail\" (3 rows) and \"pass.\" (1 row)",
        "\"pass.\" looks like",
    ] {
        assert!(notes.contains(part), "{notes}");
    }
    // Here NA is a class: North America.
    let regions = optimum("x,y\n1,EU\n2,NA\n3,NA", json!({"label": "y"}));
    assert_eq!(regions, optimum("x,y\n1,0\n2,1\n3,1", json!({"label": "y"})));
}

#[test]
fn groups_ignore_case_unless_a_stored_scenario_counts_them_apart() {
    let text =
        "hours,site,result\n1,north,fail\n2,south,fail\n3,North,pass\n4,south,pass\n5,north,pass";
    let by_site = json!({"label": "result", "shares": "column", "group": "site"});
    assert_eq!(fitted(text, by_site.clone()).runs[0].agents.len(), 2);
    assert_eq!(fitted(text, with(by_site, json!({"agents": 3}))).runs[0].agents.len(), 3);
}

#[test]
fn a_missing_cell_is_skipped_or_filled_with_the_mean() {
    let with_cell = |cell: &str| format!("hours,result\n1,fail\n{cell},fail\n3,pass\n5,pass\n");
    for mark in ["", "NA", "n/a", "?", "NaN"] {
        assert_eq!(
            optimum(&with_cell(mark), passing()),
            optimum("hours,result\n1,fail\n3,pass\n5,pass", passing())
        );
        assert_eq!(
            optimum(&with_cell(mark), with(passing(), json!({"missing": "mean"}))),
            optimum(&with_cell("3"), passing())
        );
    }
}

#[test]
fn words_and_truth_values_are_encoded() {
    let words = "hours,group,tutored,result\n1,day,False,fail\n2,night,True,fail\n3,Day,TRUE,pass\n4,evening,False,pass";
    let numbers = "hours,evening,night,tutored,result\n1,0,0,0,fail\n2,0,1,1,fail\n3,0,0,1,pass\n4,1,0,0,pass";
    assert_eq!(optimum(words, passing()), optimum(numbers, passing()));
    assert!(notes(words, passing()).contains("\"group\" (against \"day\")"));
}

#[test]
fn a_badly_scaled_regression_has_its_one_optimum() {
    let values = [
        74.5, 68.5, 63.7, 60.5, 58.1, 55.8, 53.2, 50.7, 49.3, 49.4, 50.7, 52.2, 53.4, 54.6, 56.6,
        60.0, 64.8, 70.1, 75.2, 80.0,
    ];
    let rows: String =
        values.iter().zip(2001..).map(|(value, year)| format!("{year},{value}\n")).collect();
    // From the normal equations, solved in exact fractions.
    for (degree, ridge, exact) in [
        (2, 1, &[0.00038574384728075665, -0.2679788794673291, 0.00014814815774126603][..]),
        (
            3,
            1,
            &[
                0.0019518725080442253,
                1.3080801965856461,
                -0.0014220414835095382,
                3.91081192931589e-07,
            ],
        ),
        (2, 0, &[1214171.8072009569, -1208.1054716336296, 0.30052973342447026]),
    ] {
        let report = fitted(
            &format!("year,response\n{rows}"),
            with(line(), json!({"degree": degree, "ridge": ridge})),
        );
        let ratios: Vec<f64> =
            report.optimum.unwrap().iter().zip(exact).map(|(found, exact)| found / exact).collect();
        assert_near(&ratios, &vec![1.0; exact.len()], 1e-6);
        assert!(!report.notes.join(" ").contains("minimum"), "{:?}", report.notes);
    }
    // Without a ridge, a logistic weight shrinks by the factor by which its feature grows.
    let scaled = |unit: f64| {
        let rows: String = [0, 0, 1, 0, 1, 1]
            .iter()
            .zip(1..)
            .map(|(y, x)| format!("{},{y}\n", unit * f64::from(x)))
            .collect();
        let x = optimum(&format!("x,y\n{rows}"), json!({"label": "y", "ridge": 0}));
        [x[0], x[1] * unit]
    };
    assert_near(&scaled(1e9), &scaled(1.0), 1e-6);
}

/// A hundred rows on a line, and the same with two classes.
fn hundred(target: fn(i32) -> i32) -> String {
    (0..100).fold("x,response\n".to_owned(), |text, x| format!("{text}{x},{}\n", target(x)))
}

#[test]
fn held_out_rows_are_tested_and_not_trained_on() {
    // At the start, x = 0, every row has the loss log 2.
    let classes = json!({"label": "response", "held_out": 0.2});
    assert_near(
        &[fitted(&hundred(|x| x % 2), classes).runs[0].objective],
        &[80.0 * 2_f64.ln()],
        1e-12,
    );
    let at = |point: Value, text: &str, options: Value| {
        first(&with(
            from_file(text, options),
            json!({"start": points(json!([point])), "stop": exactly(0)}),
        ))
    };
    let off_by_three =
        at(json!([4, 2]), &hundred(|x| 2 * x + 1), with(line(), json!({"held_out": 0.3})));
    assert_near(
        &[off_by_three.test_error.unwrap(), off_by_three.objective],
        &[3.0, 70.0 * 4.5],
        1e-9,
    );
    // This model gets one row wrong, so of ten it gets nine or all right, and never 99%.
    let classes = json!({"label": "response", "held_out": 0.1});
    let accuracy =
        at(json!([-50.5, 1]), &hundred(|x| i32::from(x >= 50)), classes).accuracy.unwrap();
    assert!([0.9, 1.0].contains(&accuracy), "{accuracy}");
}

#[test]
fn minibatch_gradients_vary_around_the_full_gradient() {
    let step = |batch: usize, seed: u64| {
        let scenario =
            from_file(&hundred(|x| x % 7), with(line(), json!({"batch": batch, "agents": 1})));
        let fields =
            json!({"seed": seed, "methods": [{"kind": "cgd", "alpha": 1e-3}], "stop": exactly(1)});
        first(&with(scenario, fields)).states[0][0]
    };
    // The targets add up to 295.
    assert_near(&[step(0, 0)], &[0.295], 1e-12);
    let steps: Vec<f64> = (0..200).map(|seed| step(8, seed)).collect();
    assert_near(&[steps.iter().sum::<f64>() / 200.0], &[0.295], 0.015);
    assert!(steps.iter().any(|step| (step - 0.295).abs() > 0.1));
}

#[test]
fn dirichlet_shares_leave_the_sum_as_it_is() {
    let options = |shares: &str| json!({"label": "response", "shares": shares, "concentration": 0.05, "agents": 9});
    let text = hundred(|x| i32::from(x % 3 == 0));
    assert_near(&optimum(&text, options("dirichlet")), &optimum(&text, options("even")), 1e-9);
}

#[test]
#[ignore = "needs ../shared/reference"]
fn public_data_sets_have_scikit_learns_optima() {
    // LogisticRegression(C=0.5, fit_intercept=False) with a column of ones, after pandas' dropna and
    // get_dummies(drop_first=True): the size, the constant, the norm and the accuracy.
    for (file, label, expected) in [
        ("heart_scale", "label", [14.0, 0.787536863, 2.399600136, 0.840740741]),
        ("a9a", "label", [124.0, -0.603154791, 5.663739057, 0.849052548]),
        ("penguins.csv", "sex", [9.0, -0.825883152, 1.489020509, 0.834834835]),
        ("titanic.csv", "survived", [17.0, 2.423500125, 3.26426946, 0.814606742]),
    ] {
        let scenario = from_file(&reference(&format!("data/{file}")), json!({"label": label}));
        let x = run(&with(scenario.clone(), json!({"stop": exactly(0)}))).optimum.unwrap();
        let there =
            first(&with(scenario, json!({"start": points(json!([x])), "stop": exactly(0)})));
        let norm = x.iter().map(|weight| weight * weight).sum::<f64>().sqrt();
        assert_near(&[x.len() as f64, x[0], norm, there.accuracy.unwrap()], &expected, 1e-6);
    }
}

/// Rows with three values each among the given features, whose labels follow the first value's sign.
fn sparse_rows(rows: usize, features: usize) -> String {
    let line = |row: usize| {
        let (sign, third) = (["-", "+"][row % 2], features / 3);
        let [a, b, c] = [1, 7, 11].map(|step| row * step % third);
        format!(
            "{sign}1 {}:{sign}0.{row}5 {}:1 {}:-2.5e-3\n",
            1 + a,
            1 + third + b,
            1 + 2 * third + c
        )
    };
    (0..rows).map(line).collect()
}

fn chosen_from(text: &str, features: &[String]) -> Result<Report, frodo_core::Error> {
    let mut problem = json!({"kind": "data", "label": "label"});
    let table = Table::read(text, Dialect::default())?;
    problem["table"] = files::data_table(&table, &problem, features)?.text.into();
    Ok(run(&json!({"version": 1, "problem": problem, "stop": exactly(1)})))
}

#[test]
fn libsvm_gives_what_the_same_rows_give_in_csv() {
    let csv = "label,feature 0,feature 1,feature 2,feature 3\n1,0,2,0,0\n-1,0,0,0,0\n-1,0,0.5,1,0\n1,0,0,-3,0\n";
    let libsvm = "1 1:2\n-1 0:0\n-1 2:1 1:.5\nNA 1:7\n1 2:-3 3:0\n";
    let with_gap = format!("{libsvm}1 1:nan\n");
    for chosen in [&[][..], &["feature 2", "feature 1"]] {
        let chosen: Vec<String> = chosen.iter().map(|&name| name.to_owned()).collect();
        let expected = chosen_from(csv, &chosen).unwrap().optimum.unwrap();
        assert_eq!(expected.len(), if chosen.is_empty() { 5 } else { 3 });
        for text in [libsvm, &with_gap] {
            assert_near(&chosen_from(text, &chosen).unwrap().optimum.unwrap(), &expected, 1e-12);
        }
    }
}

#[test]
fn the_zeros_of_libsvm_do_not_count_as_cells() {
    let text = sparse_rows(2000, 9000);
    assert!(chosen_from(&text, &[]).unwrap().optimum.unwrap().len() > 8000);
    let most: Vec<String> = (1..5000).map(|index| format!("feature {index}")).collect();
    assert!(chosen_from(&text, &most).unwrap_err().to_string().contains("5 million cells"));
    for (line, cause) in [
        ("1 65536:1", "row 2001: expected an index below 65536, but found \"65536:1\""),
        ("1 5:1e999", "row 2001: expected a finite value, but found \"5:1e999\""),
        ("1 5:1 2:1 5:0", "row 2001: feature 5 is given twice"),
    ] {
        assert_eq!(chosen_from(&(text.clone() + line), &[]).unwrap_err().to_string(), cause);
    }
}

#[test]
fn a_name_is_quoted_as_it_is_written() {
    for name in ["patient's id", "ชื่อ", "मूल्य"] {
        let problem = json!({"kind": "data", "table": "x,y\n1,2", "label": name});
        let error =
            Scenario::from_json(json!({"version": 1, "problem": problem}).to_string()).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
}
