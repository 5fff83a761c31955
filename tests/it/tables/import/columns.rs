//! Which column is read as what.

use super::*;

#[test]
fn an_unknown_header_is_answered_with_the_flags_that_read_it() {
    let links = || job("Netz 2030;;\nOrt 1;Ort 2;Trasse\nx;y;5");
    links().fails(r#"--column "source=Ort 1" --column "target=Ort 2""#);
    let ends = || links().column("source", "ort 1").column("target", "Ort 2");
    ends().fails(r#"--column "km=Trasse""#);
    ends().column("km", "Trase").fails(r#"choose one of "Ort 1", "Ort 2", "Trasse""#);
    let done = ends().column("km", "Trasse").demands("from,to\ny,x").done();
    assert_eq!((done.edges(), done.services()), (vec!["x-y 5".into()], vec!["y-x 1".into()]));
    job(LINKS)
        .sites("name,N,E\nBern,47,7")
        .fails(r#"--column "latitude=N" --column "longitude=E""#);
}

#[test]
fn a_chosen_length_keeps_the_unit_in_the_row_below() {
    for table in ["from,to,Trasse\n,,m\nx,y,3000", "Trasse,from,to\n[m],,\n3000,x,y"] {
        for name in
            ["Trasse", "Trasse (m)"].into_iter().take(1 + usize::from(table.starts_with('f')))
        {
            assert_eq!(job(table).column("km", name).done().distances(), [3], "{table}");
        }
    }
}

#[test]
fn columns_with_no_header_are_chosen_by_number() {
    let links = || job("7 x y 5\n8 y z 6");
    links().fails("--column \"source=2\"");
    let chosen = links().column("source", "2").column("target", "3").column("km", "4");
    assert_eq!(chosen.done().edges(), ["x-y 5", "y-z 6"]);
    assert_eq!(job(GML).demands("Bern Basel 2").column("count", "3").done().services().len(), 2);
}

#[test]
fn units_and_strands_have_columns() {
    let done = job("from,to,length,unit,strands\nx,y,3000,m,4\ny,z,7,km,1").done();
    assert_eq!(done.noted("4 as 2").distances(), [3, 3, 7]);
}

fn services(title: &str, value: &str) -> Job {
    job(GML).demands(format!("from;to;{title}\nBern;Basel;{value}"))
}

#[test]
fn channels_are_services() {
    for title in
        ["channels", "Wavelengths", "LAMBDAS", "No. of channels", "lambda_count", "# waves"]
    {
        assert_eq!(services(title, "3").done().services().len(), 3, "{title}");
    }
    assert_eq!(services("channels;Gbps", "3;1200").rate(100.0).done().services().len(), 3);
    assert_eq!(services("channel", "31").done().services().len(), 1);
    services("Stück", "31").done().warned("--column \"count=Stück\"");
}

#[test]
fn traffic_needs_a_rate_and_is_rounded_up() {
    for (title, value) in [
        ("Gbps", "801"),
        ("Traffic (Gb/s)", "1200"),
        ("bandwidth_mbps", "900000"),
        ("Tbit/s", "1,2"),
        ("demand", "1000"),
        ("rate", "1T"),
        ("volume;unit", "1;Tb/s"),
    ] {
        services(title, value).fails("--channel-rate 400");
        assert_eq!(services(title, value).rate(400.0).done().services().len(), 3, "{title}");
    }
    assert_eq!(services("qty;Gbps", "3;500").rate(400.0).done().services().len(), 6);
    assert_eq!(services("demand", "3").column("count", "demand").done().services().len(), 3);
    services("Gbps;note", ";x").rate(400.0).fails("\"Gbps\": it is empty");
    services("Gbps", "1e300").rate(400.0).fails("expected at most");
}

#[test]
fn every_unused_column_is_listed() {
    let long = "l".repeat(60);
    let done = services(&format!("p;q;r;;{long}"), "u;v;;w;x").done();
    done.noted(&format!(r#"not used (5): "p"; "q"; "r"; "column 6"; "{long}""#));
}

#[test]
fn unknown_protection_has_ways_out() {
    let stated = services("paths;protection", "1;restoration").done().warned("restoration");
    assert_eq!(stated.services(), ["Bern-Basel 1"]);
    let gold = || services("protection", "gold");
    gold().fails("--column \"unread=protection\"");
    assert_eq!(gold().column("protection", "none").done().services(), ["Bern-Basel 1"]);
}
