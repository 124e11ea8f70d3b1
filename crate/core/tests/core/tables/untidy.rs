//! Tables with totals, notes, units, times and several spellings. Each is compared with a plain table.

use super::*;

fn read(bytes: &[u8]) -> Result<Table, frodo_core::Error> {
    files::read_table(bytes, Dialect::default(), |_| panic!("the samples are Unicode"))
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../tests/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn regression(label: &str) -> Value {
    json!({"kind": "data", "label": label, "loss": "least-squares", "ridge": 0, "agents": 1})
}

/// The table that a scenario would hold, without its first line, and all the notes.
fn chosen(bytes: &[u8], problem: &Value, features: &[&str]) -> Result<(String, String), String> {
    let table = read(bytes).map_err(|error| error.to_string())?;
    let features: Vec<String> = features.iter().map(|&name| name.to_owned()).collect();
    let data = files::data_table(&table, problem, &features).map_err(|error| error.to_string())?;
    Ok((data.text.replace("sep=,\n", ""), [table.notes, data.notes].concat().join(" ")))
}

fn stored(problem: Value, table: &str) -> Report {
    let problem = with(problem, json!({"table": table}));
    run(&json!({"version": 1, "problem": problem, "stop": exactly(0)}))
}

#[track_caller]
fn assert_reads(text: &str, plain: &str, note: &str) {
    let (found, notes) = chosen(text.as_bytes(), &regression("y"), &[]).expect(text);
    assert_eq!(found, plain, "{text}\n{notes}");
    assert!(notes.contains(note), "{text}\n{notes}");
}

/// The numbers in a column `x` with these cells, and the notes.
fn column(cells: &[&str]) -> Result<(Vec<f64>, String), String> {
    let rows: String = cells.iter().map(|cell| format!("{cell}\t7\n")).collect();
    let (text, notes) = chosen(format!("x\ty\n{rows}").as_bytes(), &regression("y"), &["x"])?;
    let number = |line: &str| match line.strip_suffix(",7").unwrap() {
        "" => f64::INFINITY,
        cell => cell.parse().expect(&text),
    };
    Ok((text.lines().skip(1).map(number).collect(), notes))
}

#[test]
fn the_sample_files_give_the_lines_that_they_were_made_from() {
    for (file, label, line, note) in [
        ("totals.xlsx", "yield", &[3.0, 2.0][..], "other rows: row 14 (\"Total\")"),
        ("total-row.csv", "y", &[1.0, 2.0], "other rows: row 6 (\"Total\")"),
        ("notes-above.xlsx", "yield", &[3.0, 2.0], "above the header: row 2 (\"season\")"),
        ("units.csv", "y", &[1.0, 2.0, 0.001], "\"share\" (\"10%\" is 0.1)"),
        ("units.csv", "y", &[1.0, 2.0, 0.001], "\"price\" (\"$1,200.00\" is 1200)"),
        ("stata-dot.csv", "y", &[1.0, 2.0, 3.0], "Read as missing: \"b\" (\".\")"),
        // y = 1 + 2a + 3b, and the time is b minutes and a half.
        ("times.xlsx", "y", &[-0.5, 2.0, 0.05], "\"t\" (\"00:07:30\" is 450)"),
        ("merged.xlsx", "y", &[1.0, 0.0, 0.0, 2.0, 3.0], "each row that it spans: column A"),
        ("merged.xlsx", "y", &[1.0, 0.0, 0.0, 2.0, 3.0], "\"k\" counts the rows"),
    ] {
        let (table, notes) = chosen(&sample(file), &regression(label), &[]).expect(file);
        assert!(notes.contains(note), "{file}: {notes}");
        assert_near(&stored(regression(label), &table).optimum.unwrap(), line, 1e-8);
    }
    let (table, _) = chosen(&sample("merged.xlsx"), &regression("y"), &[]).unwrap();
    assert_eq!(["north,", "south,"].map(|site| table.matches(site).count()), [10, 10]);

    let by_city = json!({"kind": "data", "label": "pass", "shares": "column", "group": "city"});
    let (table, notes) = chosen(&sample("table-nbsp.csv"), &by_city, &[]).unwrap();
    assert_eq!(stored(by_city, &table).runs[0].agents.len(), 3);
    assert!(notes.contains("2 ways to write \"New"), "{notes}");
}

#[test]
fn workbooks_from_pandas_and_openpyxl_are_read() {
    let features = ["site", "dose am", "dose pm"];
    let (table, _) =
        chosen(&sample("pandas-levels.xlsx"), &regression("yield pm"), &features).unwrap();
    assert!(
        table.starts_with("site,dose am,dose pm,yield pm\nnorth,1,3,12\nnorth,4,1,12\n"),
        "{table}"
    );

    let features = ["day", "start", "length"];
    let (table, notes) =
        chosen(&sample("openpyxl-times.xlsx"), &regression("y"), &features).unwrap();
    let rows = "0,32400,1.25,1\n1,34200,0.25,2\n4,50400,0.5,5\n8,29700,2,9\n9,86340,0.75,10\n";
    assert_eq!(table, format!("day,start,length,y\n{rows}"));
    for part in ["Durations are read as days", "column C", "row 9 (\"Total\")", "Source: our log"] {
        assert!(notes.contains(part), "{notes}");
    }
}

const PLAIN: &str = "x,y\n2,5\n7,15\n1,3\n4,9\n";

#[test]
fn totals_and_other_summaries_are_skipped() {
    let rows = "name,x,y\nA,2,5\nB,7,15\nC,1,3\nD,4,9\n";
    for last in [
        "TOTAL:,14,32",
        "Grand Total,14,32",
        "Gesamtergebnis,14,32",
        "Итого,14,32",
        "合计,14,32",
        "All,14,32",
        "Total,,32",
        "Total,3.5,32",
        "Total,14.01,32",
        ",14,32",
        "count,4,4\nmean,3.5,8\nmin,1,3\n25%,1.75,4.5\n50%,3,7\n75%,4.75,10.5\nmax,7,15",
        "Sum,14,32\nMean,3.5,8\nMedian,3,7\nSD,2.65,5.29\nMin,1,3\nMax,7,15\nn,4,4",
    ] {
        assert_reads(&format!("{rows}{last}\n"), PLAIN, "Skipped as a total");
    }
    for text in [
        "name,x,y\nTotal,14,32\nA,2,5\nB,7,15\nC,1,3\nD,4,9\n",
        "name,x,y\nA,2,5\nB,7,15\nNorth Total,9,20\nC,1,3\nD,4,9\nSouth Total,5,12\nGrand Total,14,32",
        "name,x,y\nA,2,5\nSous-total,2,5\nB,7,15\nC,1,3\nD,4,9\nSous-total,12,27\nTotal,14,32\n",
        "x,y\n2,5\n7,15\n1,3\n4,9\nTotal,32\n",
        ",x,y\n0,2,5\n1,7,15\n2,1,3\n3,4,9\nmean,3.5,8\n25%,1.75,4.5\n50%,3,7\n",
        "name;x;y\nA;2,00 €;5\nB;7,00 €;15\nC;1,00 €;3\nD;4,00 €;9\nSumme;14,00 €;32\n",
    ] {
        assert_reads(text, PLAIN, "Skipped as a total");
    }
    // Rows of data can have the name of a statistic too.
    for [first, last] in [["Max", "Min"], ["Total Energies", "All Saints"]] {
        let text = format!("name,x,y\n{first},2,5\nB,7,15\nC,1,3\n{last},4,9\nTotal,14,32\n");
        assert_reads(&text, PLAIN, "other rows: row 6");
    }
    let answers = "paid,x,y\nN,2,5\nY,7,15\nN,1,3\nN,4,9\n";
    assert_reads(&format!("{answers}Total,14,32\n"), answers, "other rows: row 6");
    let longer = format!("{PLAIN}3,7\n");
    assert_reads(&format!("{longer}17,39\n"), &longer, "sum of the rows above it: row 7");
}

#[test]
fn a_row_that_only_looks_like_a_total_is_kept() {
    let companies = "name,x,y\nBP,2,5\nShell,7,15\nEni,1,3\nTotal,4,9\n";
    assert_reads(companies, PLAIN, "do not sum up other rows: row 5 (\"Total\")");
    assert_reads("name,x,y\nAnn,2,5\nBo,1,3\nMax,7,15\n", "x,y\n2,5\n1,3\n7,15\n", "");
    let chance = "x,y\n1,2\n2,4\n3,6\n6,12\n";
    assert_reads(chance, chance, "Row 5 equals the sum of the rows above it, and is used as data");
    let knees =
        "kind,x,y\npartial,1,2\npartial,2,1\ntotal,3,3\npartial,5,1\ntotal,2,8\ntotal,9,4\n";
    assert_reads(knees, knees, "");
}

#[test]
fn notes_around_the_table_are_skipped() {
    let body = &PLAIN[4..];
    for (text, note) in [
        (format!("season,spring\n\n{PLAIN}"), "above the header: row 1"),
        (format!("Trial\nYear:,2024\nSite:,north\n{PLAIN}"), "row 2 (\"Year:\") and row 3"),
        (format!("year,2024\n\n{PLAIN}"), "above the header: row 1"),
        (format!("# by Ann, Bo\n{PLAIN}"), "above the header: row 1"),
        (format!("x,y\n(mg),(kg)\n{body}"), "below the header: row 2"),
        (format!("x,y\nmg,kg\n{body}"), "below the header: row 2"),
        (format!("{PLAIN}Source: a survey, 2024, page 3\n"), "below the table: row 6"),
        (format!("{PLAIN}\nchecked by,Ann\n"), "below the table: row 7"),
        (" x | y\n---+---\n 2 | 5\n 7 | 15\n 1 | 3\n 4 | 9\n(4 rows)\n".to_owned(), "(4 rows)"),
        ("| x | y |\n|--:|--:|\n|2|5|\n|7|15|\n|1|3|\n|4|9|\n".to_owned(), "across the table"),
        ("x,y\n2,5\n7,15\nx,y\n1,3\n4,9\n".to_owned(), "copies of the header: row 4"),
        ("x,y\n2,5\n7,15\n# after lunch\n1,3\n4,9\n".to_owned(), "comments: row 4"),
        ("made by,Ann\nid,x,y\n1,2,5\n2,7,15\n3,1,3\n4,4,9\n".to_owned(), "above the header"),
    ] {
        assert_reads(&text, PLAIN, note);
    }
    let two = chosen(format!("{PLAIN}\nu,v\n1,2\n3,4\n").as_bytes(), &regression("y"), &[]);
    assert!(two.unwrap_err().starts_with("row 7: a second table"));
    // A mistake in the first row of data is no note and no header.
    let error = chosen(b"name,x,y\nA,oops,5\nB,7,15\nC,1,3\n", &regression("y"), &[]).unwrap_err();
    assert!(error.starts_with("row 2, column 2"), "{error}");
}

#[test]
fn amounts_times_and_dates_are_numbers() {
    const GAP: f64 = f64::INFINITY;
    for (cells, numbers, note) in [
        (&["0.7%", "-5 %", "0", "120%"][..], &[0.007, -0.05, 0.0, 1.2][..], "fractions"),
        (&["12,5 %", "%3"], &[0.125, 0.03], "fractions"),
        (
            &["$1,234.50", "-$5", "$-6", "($7.25)", "$ -", "$.50", "8"],
            &[1234.5, -5.0, -6.0, -7.25, 0.0, 0.5, 8.0],
            "currency",
        ),
        (&["1.234,50 €", "-2\u{a0}€"], &[1234.5, -2.0], "currency"),
        (&["CHF 1'200.50", "CHF 3"], &[1200.5, 3.0], "currency"),
        (&["(1,200.5)", "3.50-", "4"], &[-1200.5, -3.5, 4.0], "negative"),
        (&["5 kg", "7.5kg"], &[5.0, 7.5], "unit"),
        (
            &["1", "None", ".", ".b", "-", "#DIV/0!", "2"],
            &[1.0, GAP, GAP, GAP, GAP, GAP, 2.0],
            "Read as missing",
        ),
        (
            &["7:30", "07:30:15.5", "12:05 AM", "1:00 pm", "36:00:00", "1:02.5"],
            &[27e3, 27015.5, 300.0, 46800.0, 129600.0, 62.5],
            "seconds",
        ),
        (
            &["0 days 00:07:30", "-1 days +23:59:00", "1 day, 0:00:01", "2 days", "PT1H30M", "NaT"],
            &[450.0, -60.0, 86401.0, 172800.0, 5400.0, GAP],
            "seconds",
        ),
        (
            &["2024-02-28", "2024-03-01", "2025/02/28 12:00", "2024-02-29T08:00:00+02:00"],
            &[0.0, 2.0, 366.5, 1.25],
            "days since",
        ),
        (&["01/02/2024", "13/02/2024"], &[0.0, 12.0], "days since"),
        (&["1/2/2024", "2/13/2024"], &[0.0, 42.0], "days since"),
        (&["01.02.2024", "01.03.2024"], &[0.0, 29.0], "days since"),
        (&["31 Dec 1899", "March 1, 1900", "02jan1900"], &[0.0, 60.0, 2.0], "days since"),
    ] {
        let (found, notes) = column(cells).unwrap();
        assert_eq!(found, numbers, "{cells:?}");
        assert!(notes.contains(note), "{cells:?}: {notes}");
    }
}

#[test]
fn a_column_that_could_be_read_in_two_ways_is_refused_when_it_is_used() {
    for (cells, cause) in [
        (&["$5", "€6"][..], "row 3, column 1 (\"x\"): \"€6\" and \"$5\" are not in the same unit"),
        (&["52%", "30"], "not in the same unit"),
        (&["5 kg", "700 g"], "not in the same unit"),
        (&["1.8", "1.7", "150 cm"], "\"1.8\" and \"150 cm\" are not in the same unit"),
        (&["$1,234", "$5"], "could be 1234 or 1.234"),
        (&["01/02/2024", "03/04/2024"], "could have its day or its month first"),
        (&["7:30", "8:15", "9"], "not written as a time"),
        (&["5%", "6%", "about 7"], "row 4, column 1 (\"x\"): expected a number"),
    ] {
        let error = column(cells).unwrap_err();
        assert!(error.contains(cause), "{cells:?}: {error}");
    }
    let dated = "day,x,y\n01/02/2024,2,5\n01/02/2024,7,15\n03/04/2024,1,3\n03/04/2024,4,9\n";
    assert_reads(dated, PLAIN, "\"day\" holds dates");
}

#[test]
fn spellings_of_one_name_count_as_one_value() {
    for (usual, other) in [
        ("São Paulo", "Sa\u{303}o Paulo"),
        ("New York", "NEW  YORK"),
        ("Straße", "STRASSE"),
        ("l'Aquila", "L’Aquila"),
        ("Tokyo", "Ｔｏｋｙｏ"),
        ("Berlin", "Ber\u{ad}lin\u{200e}"),
    ] {
        let table =
            |last: &str| format!("city,y\n{usual},1\nRome,2\n{usual},3\nRome,5\n{last},9\n");
        assert_reads(&table(other), &table(usual), "count as one value");
    }
    let accents = "city,y\nZürich,1\nZurich,2\nZürich,3\nZurich,5\n";
    assert_reads(accents, accents, "look alike, but count as different values");
    let drugs = "drug,y\nNone,1\naspirin,2\nNone,3\naspirin,5\n";
    assert_reads(drugs, drugs, "read as a value, and not as missing");
    assert_reads(
        "ok,y\nTrue,1\nNone,2\nFalse,3\nTrue,5\n",
        "ok,y\nTrue,1\n,2\nFalse,3\nTrue,5\n",
        "as missing",
    );

    // The names in the problem find their column and their class, however those are spelt.
    let text = "x,home\u{a0}town\n1,New\u{a0}York\n2,Rome\n3,New\u{a0}York\n4,New York\n";
    let problem =
        json!({"kind": "data", "label": "home town", "positive": "New York", "agents": 1});
    let (table, _) = chosen(text.as_bytes(), &problem, &[]).unwrap();
    assert!(
        stored(problem, &table).notes.join(" ").contains("(3 rows), against \"Rome\" (1 row).")
    );
}

#[test]
fn classes_keep_their_text_where_the_problem_names_it() {
    for (low, high) in [("50%", "100%"), ("1", "None"), ("9:00", "17:00")] {
        let text = format!("x,y\n1,{low}\n5,{high}\n2,{low}\n");
        let problem = json!({"kind": "data", "label": "y", "positive": high, "agents": 1});
        assert_eq!(chosen(text.as_bytes(), &problem, &[]).unwrap().0, text);
    }
}

#[test]
fn a_column_that_may_be_no_measurement_is_named() {
    for (name, cells, doubt) in [
        ("k", [0, 1, 2, 3], "may be an index"),
        ("sample_weight", [2, 1, 1, 4], "may be a weight"),
        ("Freq", [2, 1, 1, 4], "how often each row occurs"),
        ("at", [1_700_000_000, 1_700_000_600, 1_700_000_900, 1_700_003_000], "the time"),
        ("age", [31, -999, 45, 27], "a missing value"),
    ] {
        let rows: String = cells.iter().map(|cell| format!("{cell},7\n")).collect();
        let text = format!("{name},y\n{rows}");
        let notes = |features| chosen(text.as_bytes(), &regression("y"), features).unwrap().1;
        assert!(
            notes(&[]).contains(&format!("\"{name}\" ")) && notes(&[]).contains(doubt),
            "{name}"
        );
        assert_eq!(notes(&[name]), "");
    }
    assert_eq!(chosen(PLAIN.as_bytes(), &regression("y"), &[]).unwrap().1, "");
}

#[test]
fn a_file_that_is_no_table_is_refused() {
    for (file, cause) in [
        (&b"[{\"x\": 1, \"y\": 2},\n {\"x\": 2, \"y\": 3}]"[..], "JSON"),
        (b"{\"x\":1,\"y\":2}\n{\"x\":2,\"y\":3}\n", "JSON"),
        (b"<table>\n<tr><td>1,2</td></tr>\n</table>", "HTML"),
        (b"%PDF-1.7\n1,2\n", "PDF"),
        (b"ab\x01\x02\x00\x03,1\n2,3\n", "binary"),
        (
            b"Dear Ann,\nthe data follow next week.\nThey are late, I know, and I am sorry.\nBo\n",
            "no table",
        ),
    ] {
        let error = read(file).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
    for header in ["[mm],[kg]", "<OPEN>,<CLOSE>"] {
        assert!(read(format!("{header}\n1,2\n3,5\n").as_bytes()).is_ok(), "{header}");
    }
}

#[test]
fn a_stored_table_keeps_its_rows_and_features_and_says_what_is_doubtful() {
    // A constant, and one feature for each text but the first.
    for cells in
        [["10%", "20%", "30%"], ["1:00", "2:00", "3:00"], ["New York", "New\u{a0}York", "Rome"]]
    {
        let rows: String = cells.iter().zip([1, 2, 9]).map(|(x, y)| format!("{x},{y}\n")).collect();
        let problem = with(regression("y"), json!({"table": format!("sep=,\nx,y\n{rows}")}));
        let start = points(json!([[0, 0, 0]]));
        let report =
            run(&json!({"version": 1, "problem": problem, "start": start, "stop": exactly(0)}));
        assert!(report.notes.join(" ").contains("each different text in \"x\""), "{cells:?}");
    }
    // By the normal equations, the line through all five rows is (4 + 59x)/25.
    let report = stored(regression("y"), "sep=,\nx,y\n1,3\n2,5\n3,7\n4,9\n10,24\n");
    assert!(report.notes.join(" ").contains("Row 7 equals the sum"), "{:?}", report.notes);
    assert_near(&report.optimum.unwrap(), &[0.16, 2.36], 1e-9);
}
