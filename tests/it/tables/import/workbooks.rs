//! Excel and OpenDocument workbooks.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;

use super::*;

/// The network of `ring.gnpy.json`, with places inside its links.
pub(super) const GNPY_SHEETS: [&str; 2] = [
    "\n\n\n\nCity,State,Latitude,Longitude,Type\nZürich,,47.38,8.54,ROADM\nGenève,,46.2,6.14,ROADM\n\
     Basel,,47.56,7.59,ROADM\nBiel,,47.1,7.2,ILA\nOlten,,,,FUSED\nThun\nBern,,0,0,ROADM",
    "\n\n\n,,east cable,,west\nNode A,Node Z,Distance (km),Fiber type,Distance (km),Fiber type\n\
     Zürich,Basel,86.5\nBern,Olten,60,,65\nOlten,Zürich,62,SSMF,60\n\
     Basel,Biel,,SSMF\nGenève,Biel,170\nGenève,Thun,100\nThun,Bern,60",
];

pub(super) fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file(*name, options).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn part(archive: &[u8], name: &str) -> Vec<u8> {
    let mut content = Vec::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    archive.by_name(name).unwrap().read_to_end(&mut content).unwrap();
    content
}

pub(super) fn ods(content: &[u8]) -> Vec<u8> {
    let [kind, manifest] =
        ["mimetype", "META-INF/manifest.xml"].map(|name| (name, part(ODS, name)));
    zipped(&[(kind.0, &kind.1), (manifest.0, &manifest.1), ("content.xml", content)])
}

/// A workbook of sheets that are given as the XML of their rows, with one shared string.
pub(super) fn xlsx_of_xml(sheets: &[(&str, String)], shared: &str) -> Vec<u8> {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        let state = if name.starts_with('_') { "hidden" } else { "visible" };
        list += &format!("<sheet name='{name}' state='{state}' r:id='{id}'/>");
        links += &format!(
            "<Relationship Id='{id}' Type='{KIND}/worksheet' Target='worksheets/{id}.xml'/>"
        );
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{id}.xml"), sheet));
    }
    let book = format!("<workbook xmlns:r='{KIND}'><sheets>{list}</sheets></workbook>");
    parts.push(("xl/workbook.xml".into(), book));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{links}</Relationships>"),
    ));
    parts.push(("xl/sharedStrings.xml".into(), format!("<sst><si><t>{shared}</t></si></sst>")));
    parts.push(("_rels/.rels".into(), String::from_utf8(part(XLSX, "_rels/.rels")).unwrap()));
    zipped(&parts.iter().map(|(name, xml)| (&**name, xml.as_bytes())).collect::<Vec<_>>())
}

/// A workbook of sheets that are given as CSV.
pub(super) fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match text {
        "=" => "<c><f>1+1</f></c>".into(),
        _ if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{}</t></is></c>", html_escape::encode_text(text)),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
    let sheets: Vec<_> =
        sheets.iter().map(|&(name, csv)| (name, csv.lines().map(row).collect())).collect();
    xlsx_of_xml(&sheets, "")
}

#[test]
fn each_kind_gives_links_sites_and_demands() {
    let expected = job(LINKS).sites(SITES).demands(DEMANDS).done();
    for book in [XLSX, XLS, ODS] {
        let apart = job(LINKS).sites(book).demands(book);
        for job in [job(book).own_demands(), job(book).sites(book).demands(book), apart] {
            let done = job.done();
            assert_eq!((&done.instance, &done.sites), (&expected.instance, &expected.sites));
        }
    }
}

#[test]
fn a_sheet_is_chosen_by_name_then_by_header_or_else_by_flag() {
    let other = "from,to,km\nx,y,1";
    for sheets in [
        [("Old", other), ("Links 2030", LINKS)],
        [("Sheet1", DEMANDS), ("Sheet2", LINKS)],
        [("_Links", other), ("Sheet2", LINKS)],
    ] {
        assert_eq!(job(xlsx(&sheets)).done().edges(), RING, "{sheets:?}");
    }
    let twins = || job(xlsx(&[("2025", other), ("2030", LINKS)]));
    twins().fails(r#"the sheets "2025", "2030" could each hold the links; give --sheet 2025"#);
    let chosen = |job: Job, name: &str| job.with(|options| options.sheet = Some(name.into()));
    assert_eq!(chosen(twins(), "2030").done().edges(), RING);
    chosen(twins(), "2040").fails("no sheet is named \"2040\"");
    chosen(job(LINKS), "2030").fails("no workbook");

    job(xlsx(&[("Sheet1", LINKS)])).own_demands().fails("give --demands or --random-services");
    let with_matrix = job(xlsx(&[("Sheet1", LINKS), ("Sheet2", MATRIX)])).own_demands();
    assert_eq!(with_matrix.done().services().len(), 3);
}

#[test]
fn faults_name_the_sheet_and_the_row() {
    job(xlsx(&[("Net", "\nfrom,to,km\nx,y,=")]))
        .fails("sheet \"Net\", row 3, column \"km\": the formula in C3");
    job(xlsx(&[("Net", "Hier,Dort,km\nx,y,1")])).fails("--column \"source=Hier\"");
    job(zipped(&[("links.csv", LINKS.as_bytes())])).fails("unpack it");
}

#[test]
fn gnpy_workbook_gives_the_network_of_its_json() {
    let [nodes, links] = GNPY_SHEETS;
    let services =
        "\n\n\n\nSource,Destination,System: nb of channels,path bandwidth\nBern,Basel,80,250";
    let book = xlsx(&[("Nodes", nodes), ("Links", links), ("Eqpt", links), ("Service", services)]);
    let done = job(book).own_demands().rate(100.0).done().noted("inside a link (3)").noted("80 km");
    let json = job(GNPY).done();
    assert_eq!((done.edges(), &done.sites), (json.edges(), &json.sites));
    assert_eq!(done.services(), ["Bern-Basel 1"; 3]);

    let with = |links: &str| job(xlsx(&[("Nodes", nodes), ("Links", links)]));
    assert_eq!(with(&format!("{links}\nBiel,Bern,30")).done().sites.names().len(), 5);
    with(&links.replace("Thun,Bern", "Thun,Chur")).fails("row 12: \"Chur\" is no city");
}

#[test]
fn an_array_formula_with_no_result_spoils_its_whole_range() {
    let matrix = |book| job("A,B,1").demands(book);
    let text = |name| format!("<c t='inlineStr'><is><t>{name}</t></is></c>");
    let [corner, a, b] = ["from", "A", "B"].map(text);
    let book = |range| {
        let rows = format!(
            "<row>{corner}{a}{b}</row><row>{a}<c><f t='array' ref='{range}'>X</f></c><c><v>0</v></c></row>\
             <row>{b}<c><v>4</v></c></row>"
        );
        xlsx_of_xml(&[("Sheet1", rows)], "")
    };
    matrix(book("B2:C2")).fails("the formula in B2 was never calculated");
    matrix(book("B2:XFD1048576")).fails("past the limit");

    let text = |name| {
        format!(
            "<table:table-cell office:value-type='string'><text:p>{name}</text:p></table:table-cell>"
        )
    };
    let number = |value, more| {
        format!("<table:table-cell office:value-type='float' office:value='{value}' {more}/>")
    };
    let [corner, a, b] = ["from", "A", "B"].map(text);
    let array = number(0, "table:formula='of:=X' table:number-matrix-columns-spanned='2'");
    let rows = [format!("{corner}{a}{b}"), a + &array + &number(0, ""), b + &number(4, "")];
    let rows = rows.map(|cells| format!("<table:table-row>{cells}</table:table-row>")).concat();
    let content = format!("<table:table table:name='Sheet1'>{rows}</table:table>");
    matrix(ods(content.as_bytes())).fails("the formula in B2 was never calculated");
}
