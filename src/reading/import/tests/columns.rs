//! Which column is read as what.

use super::*;

#[test]
fn an_unknown_header_is_answered_with_the_flags_that_read_it() {
    let links = || job("Netz 2030;;\nStandort 1;Standort 2;Trasse\nx;y;5");
    links().fails(r#"--column "source=Standort 1" --column "target=Standort 2""#);
    let ends = || links().column(Field::Source, "standort 1").column(Field::Target, "Standort 2");
    ends().fails(r#"--column "km=Trasse""#);
    ends()
        .column(Field::Km, "Trase")
        .fails(r#"choose one of "Standort 1", "Standort 2", "Trasse""#);
    let done = ends().column(Field::Km, "Trasse").demands("from,to\ny,x").done();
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
            assert_eq!(job(table).column(Field::Km, name).done().distances(), [3], "{table}");
        }
    }
}

#[test]
fn columns_with_no_header_are_chosen_by_number() {
    let links = || job("7 x y 5\n8 y z 6");
    links().fails("--column source=2");
    let chosen =
        links().column(Field::Source, "2").column(Field::Target, "3").column(Field::Km, "4");
    assert_eq!(chosen.done().edges(), ["x-y 5", "y-z 6"]);
    assert_eq!(
        job(GML).demands("Bern Basel 2").column(Field::Count, "3").done().services().len(),
        2
    );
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
    services("channel", "31").done().warned("--column \"count=channel\"");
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
    assert_eq!(services("demand", "3").column(Field::Count, "demand").done().services().len(), 3);
    services("Gbps;note", ";x").rate(400.0).fails("nothing under \"Gbps\"");
    services("Gbps", "1e300").rate(400.0).fails("expected at most");
}

#[test]
fn every_unused_column_is_listed() {
    let long = "l".repeat(60);
    let done = services(&format!("p;q;r;;{long}"), "u;v;;w;x").done();
    done.noted(&format!(r#"not used (5): "p"; "q"; "r"; column 6; "{long}""#));
}

#[test]
fn a_title_near_a_limit_is_named_with_its_flag() {
    for (title, value, field) in [
        ("Protection level", "gold", "protection"),
        ("SLA", "1+1", "protection"),
        ("protecton", "yes", "protection"),
        ("max_latency", "5", "max_ms"),
        ("avoid sites", "Bern", "avoid"),
        ("Start year", "2028", "year"),
    ] {
        let study = services(title, value).with(|options| options.is_for_study = true);
        study.done().warned(&format!("--column \"{field}={title}\""));
    }
    assert!(!services("protocol", "OTN").done().notes.contains("warning"));
}

fn terms(titles: &str, values: &str) -> (Vec<topology::LinkTerms>, Notes) {
    let Job { inputs, mut options } = job(format!("from,to,km,{titles}\nx,y,1,{values}"));
    options.is_for_study = true;
    let mut notes = Notes::default();
    let links = read(&inputs, &options, &mut notes).map(|network| network.topology.links);
    (links.into_iter().flatten().map(|link| link.terms).collect(), notes)
}

#[test]
fn a_currency_or_a_plural_changes_no_title() {
    let (usual, _) = terms("max_fibers,reserved,risks,build_price,price", "1,2,d,7,9");
    let varied = "max_fibre,reserved_channel,risk,build price (EUR),price_usd";
    assert_eq!((terms(varied, "1,2,d,7,9").0, usual[0].price), (usual.clone(), Some(9.0)));
    assert_eq!(terms("price (EUR/km)", "9").0[0].price, None);
}

#[test]
fn a_price_that_may_be_thousands_is_refused() {
    assert!(!terms("price", "47.250").1.faults.is_empty());
    assert_eq!(terms("price", "47.250\ny,z,1,3.5").0[0].price, Some(47.25));
}

#[test]
fn unknown_protection_has_ways_out() {
    let stated = services("paths;protection", "1;restoration").done().warned("restoration");
    assert_eq!(stated.services(), ["Bern-Basel 1"]);
    let gold = || services("protection", "gold");
    gold().fails("--column \"protection=none\"");
    assert_eq!(gold().column(Field::Protection, "none").done().services(), ["Bern-Basel 1"]);
}
