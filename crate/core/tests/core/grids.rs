//! MATPOWER cases as people bring them. Each is a change to a case of three buses, whose costs were
//! found with PYPOWER or SciPy.

use super::*;

const TRIANGLE: &str = include_str!("../../../../tests/triangle.m");
const LAST_BRANCH: &str = "1 3 0.01 0.10 0 0 0 0 0 0 1 -360 360;";
/// In thousands of $/h.
const PLAIN_COST: f64 = 1.731;

fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(TRIANGLE.to_owned(), |case, (old, new)| {
        assert!(case.contains(old), "{old}");
        case.replace(old, new)
    })
}

fn scenario(case: &str, fields: Value) -> Value {
    let problem = with(json!({"kind": "power-grid", "case": case, "outages": []}), fields);
    json!({"version": 1, "problem": problem, "methods": [{"kind": "ecado"}], "stop": {"rounds": 500, "tolerance": 1e-6}})
}

#[track_caller]
fn assert_costs(case: &str, fields: Value, cost: f64) -> Report {
    let report = run(&scenario(case, fields));
    let RunReport { objective, settled, .. } = report.runs[0];
    assert!(settled.is_some() && (objective / cost - 1.0).abs() < 1e-3, "{objective}\n{case}");
    report
}

fn refusal(case: &str) -> String {
    Scenario::from_json(scenario(case, json!({})).to_string()).unwrap_err().to_string()
}

#[test]
fn comments_strings_and_layout_change_nothing() {
    let weak = "1 3 0.01 0.10 0 20 0 0 0 0 1 -360 360;";
    for case in [
        changed(&[(LAST_BRANCH, &format!("{LAST_BRANCH}\n%{{\n{weak}\n%}}"))]),
        changed(&[(LAST_BRANCH, &format!("{LAST_BRANCH}\n  %{{\n%{{\n%}}\n{weak}\n  %}}"))]),
        changed(&[(LAST_BRANCH, &format!("%{{ only this line\n{LAST_BRANCH}"))]),
        changed(&[("'2';\n", "'2'; "), ("0.01 0.10", "0.01, ... r\n0.10")]),
        changed(&[("mpc", "grid")]),
        changed(&[("mpc.", ""), ("mpc", "[baseMVA, bus, gen, branch, areas, gencost]")]),
        format!(
            "{TRIANGLE}mpc.bus_name = {{\n'50% [A';\n'mpc.bus = 1'\n}};\nmpc.dcline = [];\nend"
        ),
        format!("{TRIANGLE}return;\nmpc = scale_load(1.5, mpc);"),
    ] {
        assert_costs(&case, json!({}), PLAIN_COST);
    }
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name_and_line() {
    for (more, cause) in [
        ("mpc = scale_load(1.5, mpc);", "changes the case with code"),
        ("[mpc, ok] = runopf(mpc);", "changes the case with code"),
        ("x = 2; mpc.bus(:, 3) = x;", "changes mpc.bus with code"),
        ("for k = 1:2", "changes the case with code"),
        ("mpc.dcline = [1 3 1 50 40 0 0 1 1 50 50 0 0 0 0 10 0];", "mpc.dcline has a DC line"),
        ("mpc.A = [1 0 0];", "mpc.A adds linear constraints"),
        ("%{", "block comment is never closed"),
    ] {
        let error = refusal(&format!("{TRIANGLE}{more}\n"));
        assert!(error.contains("line 22: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn what_is_passed_over_is_noted() {
    let case = format!("{TRIANGLE}mpc.reserves.req = 25;\ndisp('loaded');");
    let notes = assert_costs(&case, json!({}), PLAIN_COST).notes.join(" ");
    assert!(notes.contains("\"reserves\" are not used") && notes.contains("line 23"), "{notes}");
}

#[test]
fn an_isolated_bus_is_left_out_with_all_that_stands_at_it() {
    for status in [0, 1] {
        let case = changed(&[
            ("mpc.bus = [", "mpc.bus = [4 4 60 10 0 0 1 1 0 110 1 1.1 0.9;"),
            ("mpc.gen = [", "mpc.gen = [4 0 0 9 -9 1 100 1 90 0;"),
            ("mpc.gencost = [", "mpc.gencost = [2 0 0 3 0 1 0;"),
            ("mpc.branch = [", &format!("mpc.branch = [3 4 0.01 0.1 0 0 0 0 0 0 {status} 0 0;")),
        ]);
        assert!(assert_costs(&case, json!({}), PLAIN_COST).notes.join(" ").contains("type 4"));
    }
}

#[test]
fn a_slack_bus_without_a_generator_hands_over() {
    let case = changed(&[("1 3 0 0 0", "1 2 0 0 0"), ("3 1 150", "3 3 150")]);
    assert!(
        assert_costs(&case, json!({}), PLAIN_COST)
            .notes
            .join(" ")
            .contains("bus 1 takes its place")
    );
}

#[test]
fn a_rating_holds_whichever_way_its_branch_is_listed() {
    let [forward, reversed] = ["1 3", "3 1"].map(|ends| {
        let case = changed(&[("1 3 0.01 0.10 0 0", &format!("{ends} 0.08 0.10 0 70"))]);
        first(&scenario(&case, json!({}))).objective
    });
    assert!(forward > 3.0 && (forward - reversed).abs() < 1e-9, "{forward}, {reversed}");
}

fn hard() -> Value {
    json!({"limits": "hard"})
}

const COSTS: &str = "2 0 0 3 0.01 10 0;\n  2 0 0 3 0.01 30 0;";

#[test]
fn hard_limits_give_the_constrained_optimum() {
    let squares = "2 0 0 3 1 0 0;";
    let rated = |ends: &str| changed(&[("1 3 0.01 0.10 0 0", &format!("{ends} 0.08 0.10 0 70"))]);
    for (case, cost) in [
        (changed(&[]), 1.742),
        (changed(&[(LAST_BRANCH, "1 3 0.01 0.10 0 0 0 0 0 0 1 -3.5 3.5;")]), 3.206),
        (changed(&[(LAST_BRANCH, "3 1 0.01 0.10 0 0 0 0 0 0 1 -3.5 360;")]), 3.206),
        (changed(&[(LAST_BRANCH, "1 3 0.01 0.10 0 0 0 0 0 0 1 0 0;")]), 1.742),
        (changed(&[(COSTS, &format!("{COSTS}{squares}{squares}"))]), 2.681),
        (rated("1 3"), 3.388),
        (rated("3 1"), 3.388),
        (changed(&[("2 50 0 200 -200 1 100 1 300", "2 2000 0 200 -200 1 100 1 4000")]), 1.742),
        (changed(&[(COSTS, "1 0 0 2 0 0 300 3000; 1 0 0 2 0 0 300 9000;")]), 1.513),
        // Two generators that each cost 2q² share q as one that costs q².
        (
            changed(&[
                ("mpc.gen = [", "mpc.gen = [2 0 0 200 -200 1 100 1 0 0;"),
                (COSTS, &format!("2 0 0 3 0 0 0; {COSTS} 2 0 0 3 2 0 0; {squares} 2 0 0 3 2 0 0;")),
            ]),
            2.681,
        ),
    ] {
        let notes = assert_costs(&case, hard(), cost).notes.join(" ");
        assert!(!notes.contains("breaks"), "{notes}");
    }
}

#[test]
fn the_optimum_can_lie_on_a_corner_of_a_cost() {
    // Without losses, the first generator runs up to its corner at 100 MW: 100·10 + 50·30 $/h.
    let costs = "1 0 0 3 0 0 100 1000 300 11000; 1 0 0 2 0 0 300 9000 0 0;";
    assert_costs(&changed(&[(COSTS, costs), ("0.01 0.10", "0 0.10")]), hard(), 2.5);
}

#[test]
fn a_note_names_the_limits_that_are_broken() {
    let small =
        [("2 50 0 200 -200 1 100 1 300", "2 0 0 200 -200 1 100 1 20"), ("0.01 30 0", "0.01 130 0")];
    let notes = assert_costs(&changed(&small), json!({}), 1.062).notes.join(" ");
    assert!(notes.contains("soft") && notes.contains("output at bus 2 is -11.6"), "{notes}");
    assert_costs(&changed(&small), hard(), 1.742);
    let overloaded = run(&scenario(&changed(&[("1 300 0", "1 50 0")]), hard())).notes.join(" ");
    assert!(
        overloaded.contains("No dispatch was found") && overloaded.contains("above 50"),
        "{overloaded}"
    );
}

#[test]
fn agents_with_outages_agree_on_a_dispatch_within_hard_limits() {
    // Without losses, bus 1 can send only 60 MW over branch 1–2 once 1–3 is out. Three agents then
    // each pay for 60 MW at 10 $/MWh and 90 MW at 30 $/MWh, and a little for the reactive flow.
    let case = changed(&[
        ("1 2 0.01 0.10 0 0", "1 2 0.01 0.10 0 60"),
        ("0.01 0.10", "0 0.001"),
        ("3 0.01", "3 0"),
    ]);
    assert_costs(&case, json!({"limits": "hard", "outages": [1, 3]}), 3.0 * 3.3);
}

#[test]
fn a_start_that_was_stored_for_a_miscounted_case_gives_way() {
    let case = changed(&[("mpc.gen = [", "mpc.gen = [\n%{\n3 0 0 9 -9 1 100 1 90 0;\n%}")]);
    let stored =
        with(scenario(&case, json!({})), json!({"start": points(json!([[0, 0.5, 0, 0, 0]]))}));
    assert_near(&[first(&stored).objective], &[PLAIN_COST], 1e-3);
}

#[test]
fn an_outage_costs_what_a_file_without_that_part_costs() {
    let case = include_str!("../../data/power-grid-14.m");
    let x = [0.5, 0.3, 0.2, 0.35, 0.4, 0.3, 0.1, 0.5, 0.6];
    let cost = |case: &str, fields: Value, x: &[f64]| {
        first(&with(
            scenario(case, fields),
            json!({"start": points(json!([x])), "stop": exactly(0)}),
        ))
        .objective
    };
    let whole = cost(case, json!({}), &x);
    // The third generator sets the second power and the third voltage.
    let without_generator = case.replace("3 40 0 40 0 1 100 1", "3 40 0 40 0 1 100 0");
    let of_generator = cost(&without_generator, json!({}), &[&x[..1], &x[2..6], &x[7..]].concat());
    let without_branches = (case.replace("0.0492 110 0 0 0 0 1", "0.0492 110 0 0 0 0 0"))
        .replace("0.034 110 0 0 0 0 1", "0.034 110 0 0 0 0 0");
    let of_branches = cost(&without_branches, json!({}), &x);
    assert!(of_generator != whole && of_branches > whole);
    for agents in 1..=3 {
        let all = cost(case, json!({"outages": [{"generator": 3}, [4, 2]], "agents": agents}), &x);
        assert_near(&[all], &[whole + of_generator + of_branches], 1e-9);
    }

    for (fields, cause) in [
        (json!({"outages": [{"generator": 1}]}), "outage 1: generator 1 is the slack"),
        (json!({"outages": [{"generator": 6}]}), "there is no generator 6 in service"),
        (json!({"outages": [[2, 1]]}), "without branches 1 and 2, bus 2 is cut off"),
        (json!({"outages": [[3, 3]]}), "it needs two different branches"),
        (json!({"outages": [[3, 4, 5]]}), "expected two branches"),
        (json!({"outages": [[3, 4], [4, 3]]}), "outage 2: it is listed twice"),
        (json!({"outages": [3], "agents": 3}), "from 1 to 2"),
    ] {
        let error =
            Scenario::from_json(scenario(case, fields).to_string()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
