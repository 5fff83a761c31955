use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use crate::model::sites::Site;
use crate::model::study::{Cable, Outcome, Purchase, Route, State, Study, Tables};

/// One cable across the antimeridian, which gets a fiber in the second year, and a candidate to a
/// site without a position.
fn outcome() -> Outcome {
    let candidate = Cable { fibers: 0, ..Cable::new("spur", ["007", "far"], 5.0) };
    let mut study =
        Study::new(vec![Cable::new("K1", ["007", "=1+1"], 80.25), candidate], Vec::new());
    let site = |name: &str, position| Site { name: name.into(), position, placed: false };
    study.sites = vec![
        site("007", Some([170.0, 10.0])),
        site("=1+1", Some([-150.0, 50.0])),
        site("far", None),
    ];
    let route = |service: &str, year, fiber| Route {
        service: service.into(),
        circuit: 1,
        state: State::New,
        year: Some(year),
        channel: 3,
        km: 80.25,
        sites: ["007", "=1+1"].iter().collect(),
        cables: ["K1"].iter().collect(),
        fibers: vec![fiber],
        own: ["</script><b>".into()].into(),
        ..Route::default()
    };
    let year = |fibers: u32, paths: u32| json!({ "fibers": fibers, "paths": paths, "fill": 0.25 });
    let summary = json!({
        "cost": 900.5,
        "years": [{ "year": 2027 }, { "year": 2028, "fibers": 1, "spent": 1000.0, "cost": 900.5 }],
        "sites": [{ "site": "007", "transponders": 2 }],
        "cables": [
            { "cable": "K1", "source": "007", "target": "=1+1", "km": 80.25, "old_fibers": 1,
              "new_fibers": 1, "years": [year(1, 1), year(2, 2)] },
            { "cable": "spur", "source": "007", "target": "far", "years": [year(0, 0), year(0, 0)] },
        ],
    });
    let tables = Tables {
        moves: Vec::new(),
        is_edited: false,
        columns: vec!["=customer".into()],
        routes: vec![route("007", 2027, 1), route("=1+1", 2028, 2)],
        build: vec![Purchase {
            year: Some(2028),
            cable: "K1".into(),
            fibers: 1,
            price: 1000.0,
            ..Purchase::default()
        }],
        summary: serde_json::from_value(summary).unwrap(),
    };
    Outcome { study, tables, history: Vec::new(), trace: Vec::new(), remarks: Vec::new() }
}

fn workbook(outcome: &Outcome) -> Vec<u8> {
    let mut bytes = Vec::new();
    outcome.write_xlsx(&mut bytes).unwrap();
    bytes
}

fn rows(outcome: &Outcome, sheet: &str) -> Vec<Vec<Data>> {
    let mut book = Xlsx::new(Cursor::new(workbook(outcome))).unwrap();
    assert!(book.worksheet_formula(sheet).unwrap().is_empty());
    book.worksheet_range(sheet).unwrap().rows().map(<[Data]>::to_vec).collect()
}

fn text(text: &str) -> Data {
    Data::String(text.into())
}

#[test]
fn in_the_workbook_numbers_are_numbers_and_names_are_text() {
    let routes = rows(&outcome(), "routes");
    assert_eq!(routes[0].last(), Some(&text("=customer")));
    assert_eq!([&routes[1][0], &routes[2][0]], [&text("007"), &text("=1+1")]);
    assert_eq!(routes[1][4..7], [2027.0, 3.0, 80.25].map(Data::Float));
    assert_eq!(rows(&outcome(), "summary")[2], [text("cost"), Data::Float(900.5)]);
}

#[test]
fn the_workbook_goes_by_year() {
    let years = rows(&outcome(), "years");
    assert_eq!(
        [&years[2][0], years[2].last().unwrap()],
        [&Data::Float(2028.0), &Data::Float(900.5)]
    );
    let cables = rows(&outcome(), "cables");
    assert_eq!(cables[0][8..], ["fibers_2027", "fill_2027", "fibers_2028", "fill_2028"].map(text));
    assert_eq!(cables[1][8..], [1.0, 0.25, 2.0, 0.25].map(Data::Float));
}

#[test]
fn a_table_has_a_frozen_header_and_a_filter_and_is_the_same_every_time() {
    let (bytes, mut sheet) = (workbook(&outcome()), String::new());
    let mut archive = zip::ZipArchive::new(Cursor::new(&bytes)).unwrap();
    archive.by_name("xl/worksheets/sheet3.xml").unwrap().read_to_string(&mut sheet).unwrap();
    assert!(sheet.contains(r#"state="frozen""#) && sheet.contains(r#"<autoFilter ref="A1:T3""#));
    assert!(bytes == workbook(&outcome()));
}

#[test]
fn a_text_that_no_cell_can_hold_is_marked_as_cut() {
    let mut outcome = outcome();
    outcome.tables.routes[0].own = ["𝄞".repeat(20_000)].into();
    let expected = "𝄞".repeat(16_383) + "…";
    assert!(rows(&outcome, "routes")[1].last() == Some(&text(&expected)));
}

#[test]
fn geojson_has_the_figures_and_goes_the_short_way_around() {
    let mut bytes = Vec::new();
    outcome().write_geojson(&mut bytes).unwrap();
    let features = &serde_json::from_slice::<Value>(&bytes).unwrap()["features"];
    assert_eq!(features[0]["geometry"]["coordinates"], json!([170.0, 10.0]));
    assert_eq!(features[0]["properties"]["transponders"], 2);
    let parts = json!([[[170.0, 10.0], [180.0, 20.0]], [[-180.0, 20.0], [-150.0, 50.0]]]);
    assert_eq!(features[3]["geometry"]["coordinates"], parts);
    let cable = &features[3]["properties"];
    assert_eq!(
        json!([cable["target"], cable["km"], cable["fibers_2028"]]),
        json!(["=1+1", 80.25, 2])
    );
    assert!(features[2]["geometry"].is_null() && features[4]["geometry"].is_null());
}

#[test]
fn the_map_has_only_the_cables_that_are_built() {
    let mut map = Vec::new();
    outcome().write_svg(&mut map).unwrap();
    let map = String::from_utf8(map).unwrap();
    assert!(map.contains("Added fibers: 1, on 1 of") && map.contains("007 – =1+1: fibers 1 → 2"));
    assert!(!map.contains("007 – far"));
}

#[test]
fn the_page_holds_no_cell_as_markup_and_refuses_tables_of_another_network() {
    let (mut outcome, mut page) = (outcome(), Vec::new());
    outcome.write_html(&mut page).unwrap();
    assert!(!String::from_utf8(page).unwrap().contains("</script><b>"));
    outcome.tables.routes[0].fibers[0] = 3;
    let error = outcome.write_html(std::io::sink()).unwrap_err();
    assert_eq!(error.to_string(), r#"cable "K1" has no fiber 3"#);
}
