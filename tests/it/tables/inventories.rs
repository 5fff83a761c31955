//! Small studies in the layouts of inventory tools. `expected.tsv` has the right figures of each,
//! and a word if a question that contains it is right too.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/inventories");

fn rows() -> Vec<Vec<&'static str>> {
    let rows = include_str!("../../fixtures/inventories/expected.tsv").lines().skip(1);
    rows.map(|row| row.split('\t').collect()).collect()
}

fn stored(name: &str) -> Case {
    let text =
        |file: &str| std::fs::read_to_string(format!("{FOLDER}/{name}/{file}")).unwrap_or_default();
    let mut case = case(&text("study.toml"));
    case.settings.remove("files");
    Case { tables: ["links.csv", "sites.csv", "demands.csv", "lit.csv"].map(text), ..case }
}

/// The first answer to a question gives the right figures.
fn assert_right(row: &[&str], case: &Case) {
    let (expected, word) = (&row[1..6], row[6]);
    let found = match case.read() {
        Err(_) if word.starts_with('#') => return case.fails(word),
        Err(error) if word == "-" => panic!("{}: {error}", row[0]),
        // These fibers are strands, which is the second answer.
        Err(error) if word == "Number" => case.answered(&error.faults[0].choices[1]).figures(),
        Err(error) => case
            .first_answer(if error.to_string().contains(word) { word } else { &word[1..2] })
            .figures(),
        Ok(_) if expected[0] == "-" => panic!("{} is planned on a guess", row[0]),
        Ok(_) => case.figures(),
    };
    for (expected, figure) in expected.iter().zip(found).filter(|(expected, _)| **expected != "-") {
        assert_eq!(expected.parse(), Ok(figure), "{}: {found:?}", row[0]);
    }
}

#[test]
fn each_is_read_right_or_asked_about() {
    for row in rows() {
        let case = stored(row[0]);
        if row[6] != "-" && case.read().is_err() {
            case.fails(row[6]);
        }
        assert_right(&row, &case);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// `asks` also pastes each suggested line, and plans.
    #[test]
    fn separators_case_titles_and_empty_rows_change_nothing(
        row in select(rows()),
        separator in select(&[b',', b';', b'\t', b'|'][..]),
        style in select(&[str::to_owned as fn(&str) -> String, str::to_uppercase, str::to_lowercase][..]),
        above in select(&["", "Export of 2027-01-04\n", "Network inventory\n\n"][..]),
        end in select(&["\n", "\r\n", "\n\n"][..]),
    ) {
        let mut case = stored(row[0]);
        for table in case.tables.iter_mut().filter(|table| !table.is_empty()) {
            let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
            let mut reader = csv::Reader::from_reader(table.as_bytes());
            writer.write_record(reader.headers().unwrap().iter().map(style)).unwrap();
            reader.records().for_each(|record| writer.write_record(&record.unwrap()).unwrap());
            *table = format!("{above}{}", String::from_utf8(writer.into_inner().unwrap()).unwrap().replace('\n', end));
        }
        assert_right(&row, &case);
    }
}
