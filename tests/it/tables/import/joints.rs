//! How the lines of a map are joined to its sites and to each other. A degree is 111.2 km.

use super::*;

const POINTS: &str = "name,lon,lat\nA,0,0\nB,1,0\nC,2,0\nD,1,1";

/// Lines in well-known text, with `POINTS` as a separate layer.
fn drawn(lines: &[&str]) -> Job {
    let kind = |line: &str| if line.starts_with('(') { "MULTILINESTRING" } else { "LINESTRING" };
    let rows: Vec<_> = lines.iter().map(|line| format!("{} ({line});x", kind(line))).collect();
    job(format!("wkt;owner\n{}", rows.join("\n"))).sites(POINTS)
}

#[test]
fn a_line_ends_at_the_nearest_site_within_the_tolerance() {
    let near = drawn(&["0 0.01, 1 0.01"]).done().noted("by 1112 m").noted("no line reaches");
    assert_eq!(near.edges(), ["A-B 112"]);
    let far = drawn(&["0 0, 1 0", "1 0, 1 0.97"]).done().warned("at no point");
    assert_eq!(far.edges(), ["A-B 112", "B-junction #3 108"]);
}

#[test]
fn a_short_line_keeps_the_long_ones_that_it_meets_from_its_site() {
    let done = drawn(&["0 0, 1 0.01", "1 0.01, 1 0", "1 1, 1 0.01"]).done();
    assert_eq!(done.edges(), ["A-junction #4 112", "junction #4-B 2", "D-junction #4 111"]);
}

#[test]
fn parts_are_joined_in_any_order_and_direction() {
    let done = drawn(&["(0.3 0, 0.6 0), (1 0, 0.8 0), (0 0, 0.3 0), (0.8 0, 0.60001 0)"]).done();
    assert_eq!(done.edges(), ["A-B 112"]);
}

#[test]
fn each_branch_is_a_link() {
    for lines in [
        &["(0 0, 0.5 0), (0.5 0, 1 0), (0.5 0, 1 1)"][..],
        &["(0 0, 1 0), (0.5 0, 1 1)"],
        &["0 0, 0.5 0, 1 0", "0.5 0, 1 1"],
        &["0 0, 1 0", "0.5 0.001, 1 1"],
    ] {
        let branches = ["A-junction #4 56", "junction #4-B 56", "junction #4-D 125"];
        assert_eq!(drawn(lines).done().edges(), branches, "{lines:?}");
    }
}

#[test]
fn a_line_stops_at_the_sites_on_it_unless_it_is_an_express() {
    assert_eq!(drawn(&["0 0, 2 0", "1 1, 1 0"]).done().edges(), ["A-B 112", "B-C 112", "D-B 112"]);
    let ring = drawn(&["0 0, 1 0, 1 1, 0 0"]).done();
    assert_eq!(ring.edges(), ["A-B 112", "B-D 112", "D-A 158"]);
    let express = drawn(&["0 0, 1 0", "1 0, 2 0", "0 0, 2 0"]).done();
    assert_eq!(express.edges(), ["A-B 112", "B-C 112", "A-C 223"]);
}

#[test]
fn lines_that_cross_do_not_meet() {
    assert_eq!(drawn(&["0 0, 1 1", "1 0, 0 1"]).done().distances(), [158, 158]);
}

#[test]
fn a_stated_length_is_shared_out() {
    let lines = "from;to;km;wkt\nA;B;200;LINESTRING (1 0, 0 0)\n;;150;LINESTRING (0.25 0, 1 1)";
    let done = job(lines).sites(POINTS).done().noted("shared out");
    assert_eq!(done.edges(), ["B-junction #4 150", "junction #4-A 50", "junction #4-D 150"]);
}

#[test]
fn lines_that_name_their_ends_are_not_cut_at_other_sites() {
    let lines = "from;to;wkt\nA;C;LINESTRING (0 0, 2 0)\nD;B;LINESTRING (1 1, 1 0)";
    assert_eq!(
        job(lines).sites(POINTS).demands("from,to\nA,C").done().edges(),
        ["A-C 223", "D-B 112"]
    );
}

#[test]
fn ids_of_a_layer_move_no_site() {
    let points = "id,name,lon,lat\n3,A,0,0\n1,B,1,0\n2,D,1,1";
    let done = drawn(&["0 0, 0.5 0", "0.5 0, 1 0", "0.5 0, 1 1"]).sites(points).done();
    assert_eq!(done.sites[NodeId(3)].position, Some([0.5, 0.0]));

    let named =
        |ends| job(format!("from;to;wkt\n{ends};LINESTRING (0 0, 1 0)")).sites(points).done();
    assert_eq!(named("1;2").warned("drawn to another site").edges(), ["B-D 112"]);
    assert_eq!(named(r#"{"id": 1, "name": "x"};{"id": 2, "name": "y"}"#).edges(), ["x-y 112"]);

    let list = "id,name,lon,lat\n20,Zürich,8,47\n10,Basel,7,47\n30,Chur,9,46\n40,Sion,7,46";
    let done = job(GML).sites(list).done();
    assert_eq!(done.sites[NodeId(0)].position, Some([8.0, 47.0]));
}

#[test]
fn a_list_gives_names_to_numbered_sites() {
    let sites = "Node_ID,Location Name,Latitude (deg),Longitude (deg)\n1,Bern,47,7\n2,Chur,47,9";
    let done = job("from,to,km\n1,2,200").sites(sites).demands("from,to\nChur,1").done();
    assert_eq!(done.services(), ["Chur-Bern 1"]);
    let coded = job("from,to,km\nBRN,CHR,200").sites("code,name,lat,lon\nBRN,Bern,47,7");
    assert_eq!(coded.demands("from,to\nCHR,Bern").done().services(), ["CHR-BRN 1"]);
}

#[test]
fn lines_that_end_together_beside_another_join_it() {
    for second in ["0.5 -1, 0.5 0.0005", "0.5 -1, 0.5 -0.0005"] {
        let done = drawn(&["0 0, 1 0", "1 1, 0.5 0.0005", second]).done();
        assert_eq!(done.distances()[..2], [56, 56], "{second}");
    }
    let side_by_side = drawn(&["0 0, 1 0", "0 0, 0.5 0.001", "0.5 0.001, 1 0"]).done();
    assert_eq!(side_by_side.distances(), [112, 56, 56]);
}

#[test]
fn a_site_in_the_street_beside_a_line_is_a_stop() {
    assert_eq!(drawn(&["0 0, 1 0.0005, 2 0"]).done().edges(), ["A-B 112", "B-C 112"]);
    assert_eq!(drawn(&["0 0, 1 0.005, 2 0"]).done().noted("no line reaches").edges(), ["A-C 223"]);
}

#[test]
fn one_length_closes_a_small_gap() {
    let parts = |x| job(format!("km;wkt\n120;MULTILINESTRING ((0 0, 0.5 0), ({x} 0, 1 0))"));
    assert_eq!(parts(0.5004).sites(POINTS).done().noted("gaps").edges(), ["A-B 120"]);
    parts(0.6).fails("parts that do not touch");
}

#[test]
fn ends_that_the_geometry_belies() {
    let lines = |ends| {
        job(format!("start;end;wkt\n{ends};LINESTRING (0 0, 1 0)\n{ends};LINESTRING (1 0, 1 1)"))
    };
    for dates in ["2020-01-01;2031-01-01T12:00", "1.1.2020;12/31/2031"] {
        assert_eq!(lines(dates).done().edges(), ["#1-#2 112", "#2-#3 112"]);
    }
    lines("2020;2031").done().warned("drawn to another site");
}

#[test]
fn cables_get_names_that_a_study_takes() {
    let rows =
        ["0 0, 1 0", "0 0, 1 0", "1 0, 2 0"].map(|line| format!("R | 1;LINESTRING ({line})"));
    let links = format!("cable;wkt\n{}", rows.join("\n"));
    let mut inputs = fiberplan::study::Inputs::from_toml("random_services = 1", ".").unwrap();
    (inputs.links, inputs.sites) = (Some(file("net", links)), Some(file("sites", POINTS)));
    let cables = inputs.read(drop).unwrap().cables;
    let cables: Vec<_> = cables.iter().map(|cable| (&*cable.name, cable.fibers)).collect();
    assert_eq!(cables, [("R / 1", 2), ("R / 1 (2)", 1)]);
}
