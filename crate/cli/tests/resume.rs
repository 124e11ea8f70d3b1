//! Resume files on a full disk and when they are merged, and packed or oddly encoded JSON files.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Output};

const FRODO: &str = env!("CARGO_BIN_EXE_frodo");
const SCENARIO: &str = r#"{"version": 1, "problem": {"kind": "preset", "name": "saddle"},
    "methods": [{"kind": "dgd"}], "stop": {"rounds": 5}}"#;

/// Writes a file, and returns its path.
fn file(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/resume-{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

fn study_text(title: &str) -> String {
    format!(r#"{{"version": 1, "title": "{title}", "samples": 40, "scenario": {SCENARIO}}}"#)
}

fn frodo(words: &[&str]) -> Output {
    Command::new(FRODO).args(words).output().unwrap()
}

fn errors(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// What a command prints, which must succeed.
fn printed(words: &[&str]) -> String {
    let output = frodo(words);
    assert!(output.status.success(), "{words:?}: {}", errors(&output));
    String::from_utf8(output.stdout).unwrap()
}

/// The resume file that a shard of a study leaves.
fn resume_file(study: &str, shard: &str, name: &str) -> String {
    let path = file(name, "");
    printed(&["study", study, "--shard", shard, "--resume", &path]);
    std::fs::read_to_string(path).unwrap()
}

#[cfg(unix)]
#[test]
fn results_are_printed_though_the_disk_stays_full() {
    let study = file("full.json", study_text(""));
    let whole = printed(&["study", &study, "--json"]);
    // A limit on the size of files, in blocks of 512 bytes, fails a write just as a full disk does.
    for (blocks, has_trials) in [(0, false), (6, true)] {
        let saved = file("full.jsonl", "");
        let words = ["study", &study, "--json", "--resume", &saved];
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" \"$@\"");
        let output = Command::new("sh").args(["-c", &script, FRODO]).args(words).output().unwrap();
        assert!(
            output.status.success() && output.stdout == whole.as_bytes(),
            "{}",
            errors(&output)
        );

        let kept = std::fs::read_to_string(&saved).unwrap().lines().skip(1).count();
        let warning = format!("{} trials could not be saved", 40 - kept);
        assert!(errors(&output).contains(&warning), "{}", errors(&output));
        assert_eq!(kept > 0, has_trials);
        assert_eq!(printed(&words), whole);
        assert_eq!(std::fs::read_to_string(&saved).unwrap().lines().count(), 41);
    }
}

#[test]
fn trials_after_a_line_that_was_cut_short_are_kept() {
    let study = file("cut.json", study_text(""));
    let saved = resume_file(&study, "1/1", "cut.jsonl");
    let lines: Vec<&str> = saved.split_inclusive('\n').collect();
    // At each length, a part of one trial is followed by the next trials, and at last by itself.
    let mut stranded = lines[0].to_owned();
    let shortest = lines[1..].iter().map(|line| line.len()).min().unwrap();
    for length in 1..shortest - 1 {
        stranded += &lines[1][..length];
        stranded += lines[2 + length % 39];
    }
    stranded += lines[1];
    let (whole, path) = (printed(&["study", &study, "--csv"]), file("cut.jsonl", &stranded));
    assert_eq!(printed(&["merge", &path, "--csv"]), whole);
    assert!(errors(&frodo(&["merge", &path])).contains("cut short"));
    assert_eq!(printed(&["study", &study, "--csv", "--resume", &path]), whole);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), stranded);

    // So was the study itself, when the file was new.
    let path = file("cut.jsonl", &lines[0][..50]);
    assert_eq!(printed(&["study", &study, "--csv", "--resume", &path]), whole);
}

#[test]
fn resume_files_are_merged_or_joined_end_to_end() {
    let study = file("merged.json", study_text(""));
    let whole = printed(&["study", &study, "--json"]);
    let [first, middle, last] =
        ["1/2", "2/3", "2/2"].map(|shard| resume_file(&study, shard, "merged.jsonl"));
    let paths = [("a", &first), ("b", &middle), ("c", &last)].map(|(name, text)| file(name, text));
    assert_eq!(printed(&["merge", "--json", &paths[0], &paths[1], &paths[2]]), whole);
    let shard = file("shard.json", printed(&["study", &study, "--shard", "2/2"]));
    assert_eq!(printed(&["merge", "--json", &paths[0], &paths[1], &shard]), whole);

    let joined = [&middle[..middle.len() - 30], &first, &last].concat();
    let path = file("joined.jsonl", &joined);
    assert_eq!(printed(&["merge", "--json", &path]), whole);
    assert_eq!(printed(&["study", &study, "--json", "--resume", &path]), whole);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), joined);

    let other = resume_file(&file("other.json", study_text("other")), "2/2", "merged.jsonl");
    for (second, cause) in [
        (other, "line 22: study: it differs"),
        (first.replace("\"limit\":5", "\"limit\":6"), "given twice, with different results"),
        ("my notes\n".to_owned(), "line 22, column 1: not valid JSON"),
    ] {
        let path = file("joined.jsonl", first.clone() + &second);
        for words in [&["merge", &path][..], &["study", &study, "--resume", &path]] {
            assert!(errors(&frodo(words)).contains(cause), "{}", errors(&frodo(words)));
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), first.clone() + &second);
    }
}

#[test]
fn scenarios_studies_and_results_can_be_gzipped_or_in_a_code_page() {
    let study = study_text("Café");
    let results = printed(&["study", &file("plain.json", &study), "--json"]);
    for (command, text) in [("run", SCENARIO), ("study", &study), ("merge", &results)] {
        let expected = printed(&[command, "--json", &file("plain", text)]);
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(text.as_bytes()).unwrap();
        assert_eq!(
            printed(&[command, "--json", &file("packed", packer.finish().unwrap())]),
            expected
        );

        let latin: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
        let output = frodo(&[command, "--json", &file("latin", latin)]);
        assert_eq!(output.stdout, expected.as_bytes());
        assert_eq!(errors(&output).contains("read as windows-1252"), !text.is_ascii());
    }
}
