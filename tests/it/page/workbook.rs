//! `plan.xlsx`, on screen and on paper.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xlsx};

use crate::common::Folder;

/// The workbook of a chain of `sites` with one service from end to end, and these own columns.
fn workbook(sites: usize, own_columns: usize) -> Vec<u8> {
    let link = |at: usize| format!("K{at},Somewhere {at},Somewhere {},100\n", at + 1);
    let links = format!("cable,source,target,km\n{}", String::from_iter((1..sites).map(link)));
    let titles = String::from_iter((0..own_columns).map(|at| format!(",comment {at}")));
    let cells = ",a remark that takes some room".repeat(own_columns);
    let demands = format!(
        "id,source,target,count,year{titles}\nlong,Somewhere 1,Somewhere {sites},3,2030{cells}\n"
    );
    let study = "version = 1\nchannels = 2\nprices.fiber = 700.25\n\
                 files = { links = 'links.csv', demands = 'demands.csv' }";
    let folder =
        Folder::with(&[("study.toml", study), ("links.csv", &links), ("demands.csv", &demands)]);
    folder.run("plan study.toml -o result --iterations 10 --threads 1").exits(0);
    std::fs::read(folder.path("result/plan.xlsx")).unwrap()
}

fn route_sheet(workbook: &[u8]) -> String {
    let mut text = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook)).unwrap();
    archive.by_name("xl/worksheets/sheet3.xml").unwrap().read_to_string(&mut text).unwrap();
    text
}

/// The pages across that the route sheet asks for, and the width of its columns in characters.
fn route_pages(workbook: &[u8]) -> (f64, f64) {
    let text = route_sheet(workbook);
    let sheet = roxmltree::Document::parse(&text).unwrap();
    let all = |tag| sheet.descendants().filter(move |node| node.has_tag_name(tag));
    let number = |node: roxmltree::Node, name| {
        node.attribute(name).map_or(1.0, |text: &str| text.parse::<f64>().unwrap())
    };
    let width = |run| number(run, "width") * (number(run, "max") - number(run, "min") + 1.0);
    (number(all("pageSetup").next().unwrap(), "fitToWidth"), all("col").map(width).sum())
}

#[test]
fn the_workbook_has_every_table_and_totals_what_to_buy() {
    let mut book = Xlsx::new(Cursor::new(workbook(4, 0))).unwrap();
    for sheet in ["summary", "build", "routes", "equipment", "failures", "sections", "years"] {
        assert!(book.sheet_names().iter().any(|name| name == sheet), "{sheet}");
    }
    let build = book.worksheet_range("build").unwrap();
    let [_, _, _, _, gap, total] = build.rows().collect::<Vec<_>>()[..] else {
        panic!("{build:?}")
    };
    assert!(gap.iter().all(|cell| *cell == Data::Empty));
    assert_eq!(total[0], Data::String("total".into()));
    assert_eq!(total[5..], [Data::Float(3.0), Data::Float(2100.75)]);
}

#[test]
fn routes_print_on_one_page_across_or_go_on_to_more_rather_than_shrink() {
    // So many characters of 10 pt fill a Letter page in landscape when they are printed at 7 pt.
    const LEGIBLE: f64 = 189.0;
    for (own_columns, expected) in [(0, 1.0), (8, 2.0)] {
        let (pages, width) = route_pages(&workbook(20, own_columns));
        assert_eq!(pages, expected);
        assert!(width < pages * LEGIBLE, "{width}");
    }
}

#[test]
fn a_row_is_as_high_as_its_wrapped_route() {
    let height = |sites| {
        let text = route_sheet(&workbook(sites, 0));
        let sheet = roxmltree::Document::parse(&text).unwrap();
        let row = sheet.descendants().find(|node| node.attribute("r") == Some("2")).unwrap();
        row.attribute("ht").map(|points| points.parse::<f64>().unwrap())
    };
    assert_eq!(height(2), None);
    // Twenty names of twelve letters take four lines at least, even in the widest column.
    assert!(height(20).unwrap() > 4.0 * 12.0);
}
