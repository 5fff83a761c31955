use super::*;

#[test]
fn links_as_spreadsheets_save_them() {
    let semicolons = LINKS.replace(',', ";").replace('.', ",");
    let forms = [
        LINKS.replace(',', "\t").replace('\n', "\r"),
        LINKS.replace(',', " | "),
        LINKS.replace("Basel", " \"Basel\"").replace("Zürich,B", "Zu\u{308}rich,B"),
        LINKS.replace("source,target,km\n", ""),
        LINKS.replace("source,target,km\n", "# the ring\n"),
        semicolons.replace("source;target;km\n", "sep=;\n"),
        LINKS.replace("source,target,km", "Site A,Z-End,LENGTH [km]"),
        LINKS.replace("Genève,Bern", "\n,,\n# later\nsource,target,km\nGenève,Bern"),
        format!("\u{feff}sep=;\r\n{semicolons}"),
        format!("Links, 2030;;\n;;\n{semicolons};;\nGrand total;;621,5\n"),
    ];
    for text in forms {
        assert_eq!(job(&text).done().edges(), RING, "{text}");
    }
}

#[test]
fn encodings() {
    let utf16: Vec<u8> = LINKS.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(job(utf16).done().edges(), RING);
    let western = encoding_rs::WINDOWS_1252.encode(LINKS).0;
    assert_eq!(job(western).done().noted("read as windows-1252").edges(), RING);
    let chinese = job(encoding_rs::GBK.encode("from,to,km\n北京,上海,900").0);
    let chinese = chinese.with(|options| options.encoding = Some("gbk".into()));
    assert_eq!(chinese.done().edges(), ["北京-上海 900"]);
    job([LINKS.as_bytes(), b"Z\xfcrich,Bern,1"].concat()).fails("line 6: not UTF-8");
}

#[test]
fn a_number_with_two_readings_is_told_or_refused() {
    let far = |text: &str| job(text).with(|options| options.reach = 9999);
    far("from;to;km\nx;y;1.234").fails("\"1.234\" may be 1.234 or 1234");
    far("from,to,km\nx,y,\"1,234\"").fails("--decimal");
    let told = far("from;to;km\nx;y;1.234").with(|options| options.decimal = Some("comma".into()));
    assert_eq!(told.done().distances(), [1234]);
    assert_eq!(far("from;to;km\nx;y;1.234\ny;z;2,5").done().distances(), [1234, 3]);
    assert_eq!(far("from;to;km\nx;y;1.234\ny;z;2.5").done().distances(), [2, 3]);
    assert_eq!(far("from,to,km\nx,y,1.234").done().distances(), [2]);
    assert_eq!(far("from;to;km\nx;y;1\u{a0}234,5\ny;z;1'000").done().distances(), [1235, 1000]);
}

#[test]
fn units_in_the_header_under_it_or_in_the_cell() {
    assert_eq!(job("from,to,Length (m)\nx,y,3000\ny,z,100 mi").done().distances(), [3, 161]);
    assert_eq!(job("from,to,length\n,,[m]\nx,y,3000").done().distances(), [3]);
    assert_eq!(job("length,from,to\nm,,\n3000,x,y").done().distances(), [3]);
    job("from,to,length\nx,y,km").fails("\"km\" is not a number");
}

#[test]
fn damaged_rows_are_never_misread() {
    job("from,to,km\n\nx,y,12,5").fails("row 3: 4 cells under 3 columns");
    job("from,to,km,note\nx,y,1,\"a\ny,z,2,b\n").fails("row 2: a quote is opened and never closed");
    job("from,to,km\nx,,1").fails("row 2, column \"to\": it is empty");
    job("from,to,km\n#N/A,y,1").fails("a formula's error");
    job("from,to,km\nx,y,NaN").fails("\"NaN\" is not a number");
    job("from,to,km,miles\nx,y,1,1").fails("\"km\" and \"miles\" hold the lengths");
}

#[test]
fn sites_that_look_like_a_header_or_a_total_are_sites() {
    assert_eq!(job("A,B,5\nB,Total,6").done().edges(), ["A-B 5", "B-Total 6"]);
    assert_eq!(
        job("A,B,5\nTotal,B,6").demands("A,B\nTotal,A").done().services(),
        ["A-B 1", "Total-A 1"]
    );
    job("A,B\nB,C").fails("the first row may be a link or a header");
}

#[test]
fn spellings_of_a_site_in_links() {
    let done = job("from,to,km\nBern,Zürich,1\nBERN,Zurich,2").done();
    assert_eq!(
        done.noted("only in case").noted("look alike").edges(),
        ["Bern-Zürich 1", "Bern-Zurich 2"]
    );
}

#[test]
fn demands_have_paths_and_counts() {
    let done = job(GML).demands(DEMANDS).done();
    assert_eq!(
        done.services(),
        ["Zürich-Genève 2", "Basel-Bern 1", "Basel-Bern 1", "Basel-Bern 1"]
    );
    let loose = job(GML).demands("Qty;To;From;K;Owner\n;ZURICH;20;;me\n0;Bern;Bern;1;");
    let done = loose.with(|options| options.paths = 3).done();
    assert_eq!(done.services(), ["Genève-Zürich 3"]);
    done.noted("not used (1): \"Owner\"")
        .noted("by their id")
        .noted("count of 0")
        .noted("read as 3");
}

#[test]
fn all_wrong_demands_are_listed_by_row() {
    let wrong = job(GML).demands(
        "Title\n\nfrom,to,paths\nBasle,Bern,1\nBern,Bern,1\nBern,Basel,11\nBern,Basel,1.5",
    );
    wrong.fails("demands: row 4, column \"from\": unknown site \"Basle\"; nearest: \"Basel\"");
    wrong.fails("row 5: a demand from \"Bern\" to itself");
    wrong.fails("row 6, column \"paths\": \"11\", expected a whole number from 1 to 10");
    wrong.fails("row 7, column \"paths\": \"1.5\"");
    job(GML).demands("Bern,Basel,2").fails("expected a header");
    job(GML).demands("from,to\n").fails("no demands");
}

#[test]
fn a_repeated_label_needs_its_id() {
    let twins = GML.replace("\"Bern\"", "\"Basel\"");
    let ambiguous = job(&twins).demands("from,to\nBasel,Genève");
    ambiguous.fails(
        "\"Basel\" is ambiguous; write one of \"Basel (30)\" at 47.56°/7.59°, \"Basel (40)\"",
    );
    let done = job(&twins).demands("from,to\nBasel (40),30").done();
    assert_eq!(done.services(), ["Basel (40)-Basel (30) 1"]);
}

#[test]
fn a_site_list_gives_positions() {
    let listed = job(LINKS).sites(format!("{SITES}Lima,12.05 S,77.04 W")).done().noted("\"Lima\"");
    assert_eq!(listed.sites[NodeId(1)].position, Some([7.59, 47.56]));
    let south = job(LINKS).sites("site;lon;lat\nZürich;77,040° W;12,05 S").done();
    assert_eq!(south.sites[NodeId(0)].position, Some([-77.04, -12.05]));
    job(LINKS).sites("name,lat,lon\nBern,147,7").fails("sites: row 2: latitude 147");
    job(LINKS).sites(format!("{SITES}Basel,1,1")).fails("row 5: a second position");
    job(LINKS).sites("name,lat,lon").fails("no position for any site");
}

#[test]
fn a_cable_column_may_name_directions_or_kinds() {
    let links = |rows| job(format!("from,to,km,Cable ID\n{rows}")).done();
    let both_ways = links("x,y,5,F1\ny,x,5,F2\ny,z,6,F3\nz,y,6,F4");
    assert_eq!(both_ways.noted("both directions").distances(), [5, 6]);
    assert_eq!(links("x,y,5,F1\ny,x,5,F2\ny,z,6,F3").distances(), [5, 5, 6]);
    assert_eq!(links("x,y,120,buried\nx,y,200,buried").warned("separate").distances(), [120, 200]);
    assert_eq!(links("x,y,120,K1\nx,y,123,K1").distances(), [123, 123]);
}

#[test]
fn a_request_with_no_bandwidth_is_one_channel() {
    let requests = "route id,Source,Destination,path bandwidth\n0,Bern,Basel,";
    let done = job(GML).demands(requests).rate(100.0).done().warned("one channel");
    assert_eq!(done.services(), ["Bern-Basel 1"]);
}
