//! What the command prints beside its table and its JSON.
#![allow(clippy::unwrap_used)]

use std::process::Command;

use serde_json::Value;

fn frodo(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_frodo"));
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/scenarios");
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn csv_has_a_row_for_every_round_of_every_method() {
    let text = frodo(&["run", "ill-conditioned-from-1-0.json", "--csv"]);
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..4], ["method", "round", "error", "gap"]);
    assert_eq!(rows.len(), 1 + 36 + 16 + 6, "the runs end at 35, 15 and 5");
    // Plain descent multiplies x by 1 − α in each round.
    for row in rows.iter().filter(|row| row[0] == "No memory") {
        let [round, error] = [row[1], row[2]].map(|cell| cell.parse::<f64>().unwrap());
        assert!((error - 0.2_f64.powf(round)).abs() < 1e-12, "{row:?}");
    }
}

#[test]
fn svg_has_a_line_and_a_name_for_each_method() {
    let svg = frodo(&["run", "ill-conditioned-from-0-1.json", "--svg"]);
    assert!(svg.starts_with("<svg") && svg.contains("FrODO") && svg.contains("No memory"));
    assert_eq!(svg.matches("<polyline").count(), 3);
}

#[test]
fn a_printed_link_runs_as_its_scenario_does() {
    let link = frodo(&["link", "ring-bias.json", "--site", "https://example.org/frodo/"]);
    assert!(link.starts_with("https://example.org/frodo/#v1="));
    assert_eq!(frodo(&["run", link.trim(), "--json"]), frodo(&["run", "ring-bias.json", "--json"]));
    // As PowerShell's `>` saves it.
    let path = format!("{}/link.txt", env!("CARGO_TARGET_TMPDIR"));
    let units = "\u{feff}".encode_utf16().chain(link.encode_utf16());
    std::fs::write(&path, units.flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    assert_eq!(frodo(&["run", &path]), frodo(&["run", "ring-bias.json"]));
}

#[test]
fn a_studys_csv_has_its_runs_and_keeps_labels_as_text() {
    let path = format!("{}/labels.json", env!("CARGO_TARGET_TMPDIR"));
    let scenario: Value = serde_json::from_str(include_str!(
        "../../../tests/scenarios/ill-conditioned-from-0-1.json"
    ))
    .unwrap();
    let study =
        serde_json::json!({"version": 1, "scenario": scenario, "labels": ["=1+1", "b", "c"]});
    std::fs::write(&path, study.to_string()).unwrap();
    let text = frodo(&["study", &path, "--csv"]);
    let starts = [
        "trial,sample,method,status,rounds,",
        "1,1,'=1+1,converged,175,",
        "1,1,b,converged,515,",
        "1,1,c,converged,775,",
    ];
    assert!(
        text.lines().count() == 4
            && text.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{text}"
    );
}
