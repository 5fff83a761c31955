//! SNDlib's two forms.

use super::*;

#[test]
fn both_forms_give_lengths_from_coordinates_and_services_from_volumes() {
    for text in [SNDLIB, SNDLIB_XML] {
        let done = job(text).own_demands().rate(100.0).done().noted("by the larger");
        assert_eq!(done.distances(), [75, 188, 131, 96]);
        assert_eq!(
            done.services(),
            ["Zürich-Genève 1", "Zürich-Genève 1", "Zürich-Genève 1", "Basel-Bern 1"]
        );
        assert_eq!(job(LINKS).demands(text).rate(100.0).done().services(), done.services());
        job(text).own_demands().fails("--channel-rate");
        let unitless = job(text.replace("unit", "time")).own_demands().rate(1e5).done();
        assert_eq!(unitless.noted("taken as Gb/s").services(), done.services());
    }
}

#[test]
fn pixels_give_no_lengths() {
    job(SNDLIB.replace("8.54", "854")).fails("has no length");
    job(SNDLIB_XML.replace("geographical", "pixel")).fails("has no length");
}

#[test]
fn damage_is_named_by_its_line() {
    job(SNDLIB.replace("( Bern Zürich )", "( Bern Chur )")).fails("line 20: target \"Chur\"");
    job(SNDLIB.replace("1 90000.00", "90000.00")).fails("line 25: the line ends");
    job(SNDLIB.replace("0.00 ( )", "0.00 (")).fails("line 20: (, expected the ) of a link");
    job(&SNDLIB[..SNDLIB.find("  D2").unwrap()]).fails("the file ends");
    job(SNDLIB.replace("type: network", "type: model")).fails("not of a network");
    job(SNDLIB_XML.replace("<y>46.2</y>", "")).fails("line 8: expected one <y>");
}

#[test]
fn net2plan_is_named() {
    let design = "<network version='5'><node id='2' name='x'/><layer id='1'/></network>";
    job(design).fails("Net2Plan");
    job(GML).demands(design).fails("Net2Plan");
}

#[test]
fn a_demand_counts_routing_units_and_its_limits_are_named() {
    let native = SNDLIB.replace("1 90000.00 UNLIMITED", "4 90000.00 3");
    let xml = SNDLIB_XML.replace(
        "<demandValue>90000",
        "<routingUnit>4</routingUnit><maxPathLength>3</maxPathLength><demandValue>90000",
    );
    for text in [native, xml] {
        let done =
            job(text).own_demands().rate(100.0).done().warned("left out: the maximum path length");
        assert_eq!(done.services().len(), 5);
    }
}

#[test]
fn whole_numbers_far_apart_are_a_drawing() {
    let network =
        |at| job(format!("NODES (\nA ( 10 50 )\nB ( {at} )\n)\nLINKS (\nL ( A B ) ( )\n)"));
    network("40 28").fails("has no length");
    network("30 25.5").fails("has no length");
    job("NODES (\nA ( 1 1 )\nB ( 3 1.2 )\n)\nLINKS (\nL ( A B ) ( )\n)").fails("has no length");
    assert_eq!(network("11 50").done().distances(), [72]);
}
