//! Small files that would expand to a great deal are refused before they do.

use std::io::{Cursor, Write};

use super::workbooks::{ods, xlsx_of_xml, zipped};
use super::*;

const MOST_BYTES: u64 = 64 << 20;
const CELLS: &str = "past the limit of 2000000 cells";
const BYTES: &str = "past the limit of 64 MiB";

#[test]
fn archives() {
    job(zipped(&[("xl/workbook.xml", &vec![b' '; MOST_BYTES as usize + 1])])).fails(BYTES);
    job(zipped(&[("xl/styles.xml", "<xf/>".repeat(400_000).as_bytes())])).fails("tags of styles");
}

#[test]
fn far_cells_and_shared_strings_in_xlsx() {
    let far = (1..200).map(|row| format!("<row><c r='XFD{row}'><v>1</v></c></row>")).collect();
    job(xlsx_of_xml(&[("far", far)], "")).fails(CELLS);
    let shared = "<row><c t='s'><v>0</v></c></row>".repeat(100);
    job(xlsx_of_xml(&[("long", shared)], &"x".repeat(1 << 20))).fails(BYTES);
}

#[test]
fn repeats_in_ods() {
    let repeated = |rows, columns, text: &str| {
        let content = format!(
            "<table:table><table:table-row table:number-rows-repeated='{rows}'>\
             <table:table-cell office:value-type='string' table:number-columns-repeated='{columns}'>\
             {text}</table:table-cell></table:table-row></table:table>"
        );
        job(ods(content.as_bytes()))
    };
    repeated(10_000, 9_000, "x").fails(CELLS);
    repeated(1_000, 1_000, &"x".repeat(1000)).fails(BYTES);
    repeated(1_000, 1_000, "<text:s text:c='30000'/>").fails(BYTES);
}

#[test]
fn shared_strings_in_xls() {
    let record = |kind: u16, data: &[u8]| {
        [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
    };
    let letters = [b'x'; 8000];
    let stream = [
        record(0x809, &[0; 16]),
        record(0xfc, &[&[0; 8][..], &16_000u16.to_le_bytes(), &[0], &letters].concat()),
        record(0x3c, &[&[0][..], &letters].concat()),
        record(0xfd, &[0; 10]).repeat(5000),
    ];
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream.concat()).unwrap();
    job(file.into_inner().into_inner()).fails(BYTES);
}

#[test]
fn entities_and_defaults_in_xml() {
    job("<!DOCTYPE n [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><network>&b;</network>")
        .fails("entities");
    let key = format!("<key id='label'><default>{}</default></key>", "x".repeat(1 << 20));
    let nodes = "<node/>".repeat(300);
    job(format!("<graphml>{key}<graph>{nodes}</graph></graphml>")).fails("limit of 256 MiB");
}

#[test]
fn crowded_xml_elements() {
    let root = |name: &str| {
        let attributes: Vec<_> = (0..600).map(|number| format!("{name}{number}='x'")).collect();
        job(format!("<graphml {}/>", attributes.join(" ")))
    };
    root("a").fails("limit of 500 attributes");
    root("xmlns:a").fails("limit of 64 namespaces");
}

#[test]
fn maps_and_attributes() {
    job(zipped(&[("doc.kml", &vec![b' '; MOST_BYTES as usize + 1])])).fails(BYTES);
    job(GML.replace("dist 250", &"dist 250 ".repeat(50))).fails("limit of 40 attributes");
    let merged = "<row><c><v>1</v></c></row>".repeat(200)
        + "</sheetData><mergeCells><mergeCell ref='A1:XFD200'/></mergeCells><sheetData>";
    job(xlsx_of_xml(&[("wide", merged)], "")).fails(CELLS);
}
