use proptest::prelude::*;

use super::*;

fn numbers(text: &str, dialect: Dialect) -> Result<Vec<f64>> {
    let table = Table::read(text, dialect)?;
    let cells =
        (0..table.len()).flat_map(|row| (0..table.columns.len()).map(move |column| (row, column)));
    cells.map(|(row, column)| table.number(row, column)).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_numbers() {
    for text in [
        "a,b\n1.5,-2\n1234.5,0.001\n",
        "\u{feff}a,b\r\n1.5,-2\r\n1234.5,1E-03",
        "a,b\r1.5,-2\r1234.5,.001\r",
        "a;b\n1,5;-2\n1.234,5;0,001\n",
        "sep=;\na;b\n1,5;−2\n1\u{a0}234,5;1,0e-3\n",
        "a\tb\n1,5\t-2\n1234,5\t0,001\n",
        "Results of 3 May,\n\na,b\n\n1.5,-2\n,\n\"1,234.5\",0.001\n\n\n",
        "# made by hand\n1.5,-2\n1234.5,0.001\n",
        "1,5;-2\n1234,5;0,001\n",
        "\"a\", \"b\",\n 1.5 , \"-2\",\n+1234.5, 0.001,\n",
        "a,b\n\"1,5\",-2\n\"1234,5\",\"0,001\"\n",
        "  1.5   -2\n1234.5 \t 0.001  \n",
        "# made by NumPy\n# a b\n1.5e+00 -2e+00\n1.2345e+03 1e-03\n",
        "\"a 1\" \"b, 2\"\n1,5 -2\n1234,5 0,001\n",
    ] {
        assert_eq!(
            numbers(text, Dialect::default()),
            Ok(vec![1.5, -2.0, 1234.5, 0.001]),
            "{text:?}"
        );
    }
}

#[test]
fn the_separator_is_the_one_that_gives_even_rows() {
    for (text, columns) in [
        ("hours,tags,result\n1,a|b,x\n2,\"a;b\",y\n3,b|c,x\n", 3),
        ("1,a|b,x\n2,a|c,y\n", 3),
        ("1,a;b;c,x\n2,a;c;d,y\n", 3),
        ("name,note\nAnn Lee,was here\nBo Li,came late\n", 2),
        ("a;b;c\nx;y;1,5\nz;y;2,5\n", 3),
        ("Results, 3 May\nSite 4, north\na;b\n1,5;2\n2,5;3\n", 2),
        ("when,size\n2020-01-01 10:00,1\n2020-01-02 11:00,2\n", 2),
    ] {
        assert_eq!(
            Table::read(text, Dialect::default()).unwrap().columns.len(),
            columns,
            "{text:?}"
        );
    }
    let given = Dialect { delimiter: Some(b':'), ..Dialect::default() };
    assert_eq!(numbers("a,b:c\n1:2", given), Ok(vec![1.0, 2.0]));
}

#[test]
fn row_names_do_not_shift_the_columns() {
    for text in [
        "\"dose\"\t\"age\"\n\"1\"\t0.5\t31\n\"2\"\t1.0\t45\n",
        "\"dose\" \"age\"\n\"Mazda RX4\" 0.5 31\n\"Fiat 128\" 1.0 45\n",
        "\"\",\"dose\",\"age\"\n\"1\",0.5,31\n\"2\",1.0,45\n",
        ",dose,age\n7,0.5,31\n3,1.0,45\n",
        "   dose  age\n0   0.5   31\n1   1.0   45\n",
    ] {
        let table = Table::read(text, Dialect::default()).unwrap();
        let dose = table.number(0, table.column("dose").unwrap());
        assert!(table.has_row_names && dose == Ok(0.5), "{text:?}");
    }
}

#[test]
fn libsvm_has_its_zeros_written_out() {
    for text in [
        "+1 1:0.5 3:1\n-1\n-1 2:0.25 3:-1 \n",
        "# from scikit-learn\n1 qid:4 0:0.5 2:1 # first\r\n-1 qid:4\r\n-1\t2:-1e0\t1:.25",
    ] {
        let expected = [[1.0, 0.5, 0.0, 1.0], [-1.0, 0.0, 0.0, 0.0], [-1.0, 0.0, 0.25, -1.0]];
        assert_eq!(numbers(text, Dialect::default()), Ok(expected.concat()), "{text:?}");
    }
}

#[test]
fn a_time_of_day_is_no_entry_of_libsvm() {
    for (header, row) in [
        ("x,y,when\n", "7,2,1/2/2024 10:00\n"),
        ("x;y;when\n", "7;2;01.02.2024 10:00\n"),
        ("", "7,2,2024-02-01 10:30\n"),
        ("x\twhen\n", "7\t10:30\n"),
    ] {
        let table = Table::read(&(header.to_owned() + &row.repeat(9)), Dialect::default()).unwrap();
        assert!(table.columns.len() <= 3 && table.number(0, 0) == Ok(7.0), "{row}");
    }
}

#[test]
fn whatever_is_passed_over_is_noted() {
    let table = Table::read("My data;\n1,5;2\n\n;\n3;4\n", Dialect::default()).unwrap();
    let notes = table.notes.join(" ");
    for part in
        ["2 blank rows", "Row 1 is read as a title: \"My data\"", "read as data", "decimal marks"]
    {
        assert!(notes.contains(part), "{notes}");
    }
}

#[test]
fn a_bad_or_ambiguous_cell_is_named_by_row_and_column() {
    for (text, message) in [
        ("a,b\n\n1,2\n3,n/a\n4,5", "row 4, column 2 (\"b\"): expected a number, but found \"n/a\""),
        ("1,2\n3,\n4,5", "row 2, column 2: the cell is empty"),
        ("a,b\n1,2\n3,4,5\n6,7", "row 3, column 3: this row has 3 cells, and the others have 2"),
        (
            "a;b\n1.234;2\n",
            "row 2, column 1 (\"a\"): \"1.234\" could be 1.234 or 1234; say whether",
        ),
        (
            "a;b\n1,5;2,5\n3.5;1",
            "row 3, column 1 (\"a\"): \"3.5\" does not fit a file with decimal commas",
        ),
        ("x,2\n1,2\n3,4", "row 1, column 1: \"x\" could be a name or a bad cell"),
        ("0,1,2\n5,6,7", "row 1, column 1: 0, 1, 2, … could be names or data"),
        ("a,b\n1,2\n\"3,4\n5,6\n", "row 3: a quotation mark is never closed"),
        ("a,b\n1,inf\n2,3\n4,5", "row 2, column 2 (\"b\"): expected a number"),
        ("1 1:1 2:1 3:1\n1 1:1 2:x", "row 2: expected index:value, but found \"2:x\""),
        ("1 1:1 1:2", "row 1: feature 1 is given twice"),
        ("1,2 1:1", "row 1: expected one label"),
        ("1 4000000000:1", "row 1: expected an index below 65536"),
        ("a,b\n", "table: it has a header, but no rows"),
        ("\n\n", "table: it has no rows"),
    ] {
        let error = numbers(text, Dialect::default()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

#[test]
fn the_dialect_settles_what_the_file_leaves_open() {
    let with = |header, decimal| {
        numbers(
            "0;1;2\n1.234;6;7",
            Dialect { header: Some(header), decimal: Some(decimal), ..Dialect::default() },
        )
    };
    assert_eq!(with(true, Mark::Comma), Ok(vec![1234.0, 6.0, 7.0]));
    assert_eq!(with(false, Mark::Point), Ok(vec![0.0, 1.0, 2.0, 1.234, 6.0, 7.0]));
}

proptest! {
    #![proptest_config(crate::testing::seeded(1000))]

    #[test]
    fn no_text_panics(text in "[ab01:.,;\"\t\n\r é−#e-]{0,40}") {
        if let Err(error) = numbers(&text, Dialect::default()) {
            prop_assert!(error.to_string().starts_with("row ") || error.to_string().starts_with("table: "));
        }
    }

    #[test]
    fn any_numbers_come_back_exactly(values in prop::collection::vec(-1e9..1e9_f64, 6), is_european: bool) {
        let rows: Vec<String> = values.chunks(2).map(|pair| format!("{:e},{}", pair[0], pair[1])).collect();
        let text = rows.join("\n");
        let text = if is_european { text.replace(',', ";").replace('.', ",") } else { text };
        prop_assert_eq!(numbers(&text, Dialect::default()), Ok(values));
    }
}
