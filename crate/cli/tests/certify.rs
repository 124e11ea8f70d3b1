//! What `frodo certify` prints about a certificate's assumptions.
#![allow(clippy::unwrap_used)]

use std::process::Command;

#[test]
fn the_table_says_whether_a_proof_covers_the_run_and_lists_what_it_assumes() {
    for (loss, is_covered) in [(0.0, true), (0.1, false)] {
        let path = format!("{}/certify-{loss}.json", env!("CARGO_TARGET_TMPDIR"));
        let scenario = serde_json::json!({
            "version": 1, "problem": {"kind": "preset", "name": "crossed-valleys"}, "faults": {"loss": loss},
            "methods": [{"kind": "nids"}, {"kind": "svl"}, {"kind": "adam"}],
        });
        std::fs::write(&path, scenario.to_string()).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_frodo")).args(["certify", &path]).output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        let column: Vec<_> =
            text.lines().take(4).flat_map(|row| row.rsplit("  ").next()).map(str::trim).collect();
        let answer = if is_covered { "yes" } else { "no" };
        assert_eq!(column, ["covers this run", answer, answer, "-"], "{text}");
        assert_eq!(text.contains("The run has faults: packet loss."), !is_covered, "{text}");
        assert!(text.contains("Assumed for nids, svl:\n- Every agent's objective"), "{text}");
    }
}
