//! The files that `--data` and `--graph` take.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

/// The exit code, what is printed, and the notes or the error. `name` keeps tests' files apart.
fn frodo(name: &str, words: &[&str], problem: Value, file: &[u8]) -> (i32, String, String) {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let scenario = json!({"version": 1, "problem": problem, "stop": {"rounds": 0}});
    std::fs::write(format!("{path}.json"), scenario.to_string()).unwrap();
    std::fs::write(&path, file).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_frodo"));
    let output = command.args(words).arg(&path).arg(format!("{path}.json")).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn line() -> Value {
    json!({"kind": "data", "label": "label", "loss": "least-squares", "ridge": 0})
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// A workbook whose second sheet has these rows, and then some megabytes of spaces.
fn workbook(rows: &str, megabytes: usize) -> Vec<u8> {
    let sheet = |id: u8| format!(r#"<sheet name="S{id}" sheetId="{id}" r:id="r{id}"/>"#);
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: u8| {
        format!(
            r#"<Relationship Id="r{id}" Type="{kind}/worksheet" Target="worksheets/{id}.xml"/>"#
        )
    };
    let root =
        format!(r#"<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>"#);
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, xml) in [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns:r="{kind}"><sheets>{}{}</sheets></workbook>"#,
                sheet(1),
                sheet(2)
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{}{}</Relationships>", link(1), link(2)),
        ),
        ("xl/worksheets/1.xml", "<worksheet><sheetData/></worksheet>".to_owned()),
        ("xl/worksheets/2.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    (0..megabytes).for_each(|_| archive.write_all(&vec![b' '; 1_000_000]).unwrap());
    archive.finish().unwrap().into_inner()
}

#[test]
fn every_format_of_a_table_gives_the_same_line() {
    let name =
        |at: &str, text: &str| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let row = |row: u8, x: u8, y: f64| {
        format!(
            r#"<row><c r="C{row}"><v>{x}</v></c><c r="D{row}"><f>1+2.5*C{row}</f><v>{y}</v></c></row>"#
        )
    };
    let rows = format!(
        "<row>{}{}</row>{}{}",
        name("C2", "x"),
        name("D2", "label"),
        row(3, 0, 1.0),
        row(4, 1, 3.5)
    );
    let formats =
        [b"1\n3.5 1:1\n".to_vec(), b"x   label\n0  1\n1 3.5\n".to_vec(), workbook(&rows, 0)];
    for (file, note) in formats.iter().zip(["as LIBSVM", "by spaces", "number 2 is read: \"S2\""]) {
        for bytes in [file.clone(), gzipped(file)] {
            let (_, out, notes) = frodo("table", &["run", "--json", "--data"], line(), &bytes);
            assert!(notes.contains(note), "{notes}");
            let x: [f64; 2] = serde_json::from_value(
                serde_json::from_str::<Value>(&out).unwrap()["optimum"].take(),
            )
            .unwrap();
            assert!((x[0] - 1.0).abs() + (x[1] - 2.5).abs() < 1e-12, "{x:?}");
        }
    }
    assert_eq!(
        frodo("table", &["run", "--delimiter", ":", "--data"], line(), b"x:label\n0:1\n1:3").0,
        0
    );
}

#[test]
fn a_decimal_comma_is_for_a_workbooks_text_alone() {
    let text = |own: &str| format!(r#"<c t="inlineStr"><is><t>{own}</t></is></c>"#);
    let rows = format!(
        "<row>{}{}</row><row><c><v>0</v></c><c><v>1.125</v></c></row><row><c><v>1</v></c>{}</row>",
        text("x"),
        text("label"),
        text("3,625")
    );
    let words = ["run", "--json", "--decimal", "comma", "--data"];
    let (_, out, notes) = frodo("comma", &words, line(), &workbook(&rows, 0));
    let x = serde_json::from_str::<Value>(&out).expect(&notes)["optimum"].take();
    let [a, b]: [f64; 2] = serde_json::from_value(x).unwrap();
    assert!((a - 1.125).abs() + (b - 2.5).abs() < 1e-12, "{a}, {b}");
}

#[test]
fn what_unpacks_too_far_or_is_not_read_is_refused_by_name() {
    let far: String =
        (1..400).map(|row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#)).collect();
    for (file, cause) in [
        // Each part of a gzip file stands alone, so these unpack to 4 GB.
        (gzipped(&vec![b'0'; 1_000_000]).repeat(4000), "can unpack to 100 MB at most"),
        (workbook("", 301), "can unpack to 300 MB at most"),
        (workbook(&far, 0), "5 million cells at most"),
        (gzipped(b"x,label\n1,2")[..20].to_vec(), "damaged gzip"),
        (workbook("", 0)[..100].to_vec(), "no xlsx workbook"),
        (b"BZh91AY&SY".to_vec(), "packed with bzip2"),
    ] {
        let (code, _, error) = frodo("refused", &["run", "--data"], line(), &file);
        assert!(code == 2 && error.contains(cause), "{error}");
    }
}

#[test]
fn a_graph_file_sets_the_agents_and_can_be_printed() {
    let (shared, file) =
        (json!({"kind": "formula", "formula": "(x - i)^2", "agents": 9}), b"from,to\nb,a\na,c\n");
    let (_, out, notes) = frodo("graph", &["run", "--json", "--graph"], shared.clone(), file);
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(json!([report["names"], report["optimum"]]), json!([["b", "a", "c"], [2.0]]));
    assert!(
        notes.contains("3 nodes and 2 two-way links") && notes.contains("in place of its 9"),
        "{notes}"
    );
    let (_, out, _) = frodo("graph", &["graph", "--directed", "yes", "--graph"], shared, file);
    assert_eq!(out, "source,target,type\n1,2,directed\n2,3,directed\n");
    let (code, _, error) =
        frodo("graph", &["run", "--graph"], json!({"kind": "formulas", "agents": ["x^2"]}), file);
    assert!(code == 2 && error.contains("it has 3 nodes, and the problem has 1"), "{error}");
}

#[test]
fn a_long_libsvm_file_is_streamed_and_results_only_name_it() {
    // The rows lie on a plane, and comments make the file long.
    let row = |row: usize| {
        let (a, b) = (row % 7, row % 5);
        format!("{} 3:{b} 1:{a} #{}\r\n", 1 + 2 * a + 3 * b, " ".repeat(1000))
    };
    let text = "\u{feff}".to_owned() + &(0..9000).map(row).collect::<String>();
    let problem = json!({"kind": "data", "label": "label", "loss": "least-squares", "ridge": 1e-9});
    for file in [text.clone().into_bytes(), gzipped(text.as_bytes())] {
        let (_, out, _) = frodo("long", &["run", "--json", "--data"], problem.clone(), &file);
        let found: Vec<f64> =
            serde_json::from_value(serde_json::from_str::<Value>(&out).unwrap()["optimum"].take())
                .unwrap();
        assert!(
            found.len() == 4
                && found.iter().zip([1.0, 2.0, 0.0, 3.0]).all(|(a, b)| (a - b).abs() < 1e-6),
            "{found:?}"
        );
    }
    let packed = gzipped(text.as_bytes());
    for (command, file, cause) in [
        ("run", (text.clone() + "1 2:x").as_bytes(), "row 9001: expected index:value"),
        (
            "run",
            (text.clone() + &"1".repeat(8_000_001)).as_bytes(),
            "row 9001: a line can hold 8 MB",
        ),
        ("run", &packed[..packed.len() - 20], "it cannot be read"),
        ("link", text.as_bytes(), "too long for a link"),
    ] {
        let (code, _, error) = frodo("long", &[command, "--data"], problem.clone(), file);
        assert!(code == 2 && error.contains(cause), "{error}");
    }

    let path = format!("{}/long", env!("CARGO_TARGET_TMPDIR"));
    let command = |words: [&str; 2], json: &[u8], more: &[&str]| {
        std::fs::write(words[1], json).unwrap();
        Command::new(env!("CARGO_BIN_EXE_frodo")).args(words).args(more).output().unwrap()
    };
    let (json, scenario) =
        (format!("{path}.json"), json!({"version": 1, "problem": problem, "stop": {"rounds": 1}}));
    let study = json!({"version": 1, "scenario": scenario}).to_string();
    let results = command(["study", &json], study.as_bytes(), &["--json", "--data", &path]).stdout;
    let saved: Value = serde_json::from_slice(&results).unwrap();
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    assert_eq!(
        saved["study"]["scenario"]["problem"]["file"],
        json!({"rows": 9000, "features": 3, "crc32": crc.sum()})
    );
    // They open without the file, but nothing runs without it.
    assert!(results.len() < 5000 && command(["merge", &json], &results, &[]).status.success());
    for (word, again) in [("study", &saved["study"]), ("run", &saved["study"]["scenario"])] {
        let refusal = command([word, &json], again.to_string().as_bytes(), &[]).stderr;
        assert!(String::from_utf8_lossy(&refusal).contains("give that file to --data"));
    }
}

#[test]
fn the_gisette_study_runs_on_a_users_own_file() {
    let path = format!("{}/own.libsvm", env!("CARGO_TARGET_TMPDIR"));
    let row =
        |row: usize| format!("{} 1:{} 2:{}\n", ["-1", "1"][row % 2], row % 2 + row % 3, row % 7);
    std::fs::write(&path, (0..60).map(row).collect::<String>()).unwrap();
    let words = ["study", "ecado-gisette", "--json", "--data", &path];
    let output = Command::new(env!("CARGO_BIN_EXE_frodo")).args(words).output().unwrap();
    let results: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(results["findings"].as_array().unwrap().len(), 4);
    // At the paper's step, descent has hardly left the start, where each row's loss is log 2.
    let loss = results["trials"][0]["runs"][2]["objective"].as_f64().unwrap();
    assert!((0.999..1.0).contains(&(loss / (60.0 * std::f64::consts::LN_2))), "{loss}");
}

#[test]
fn features_that_a_grid_cannot_use_get_a_note() {
    let (grid, case) = (json!({"kind": "power-grid"}), include_bytes!("../../../tests/triangle.m"));
    let (code, _, notes) = frodo("features.m", &["run", "--features", "a", "--data"], grid, case);
    assert!(code == 0 && notes.contains("--features is ignored"), "{notes}");
}
