//! GeoJSON and the Open Fibre Data Standard.

use super::*;

fn map(features: &[(&str, &str, &str)]) -> Job {
    let feature = |(kind, coordinates, properties): &(&str, &str, &str)| {
        let geometry = format!(r#"{{"type": "{kind}", "coordinates": {coordinates}}}"#);
        format!(r#"{{"type": "Feature", "geometry": {geometry}, "properties": {{{properties}}}}}"#)
    };
    let features: Vec<_> = features.iter().map(feature).collect();
    job(format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(",")))
}

#[test]
fn both_forms_give_the_ring() {
    for text in [GEOJSON, OFDS] {
        assert_eq!(job(text).done().edges(), RING);
        assert_eq!(job(LINKS).sites(text).done().sites, job(text).done().sites);
    }
}

#[test]
fn a_line_is_as_long_as_it_is_drawn() {
    // A degree of a great circle is 111.195 km.
    let points = [("Point", "[0, 0]", r#""name": "x""#), ("Point", "[1, 1, 30]", r#""name": "y""#)];
    for line in [
        ("LineString", "[[0, 0], [1, 0], [1, 1]]", ""),
        ("LineString", "[[0.001, 0], [1, 0], [1, 1]]", r#""source": "survey""#),
        ("MultiLineString", "[[[0, 0], [1, 0]], [[1, 1], [1, 0]]]", ""),
        ("LineString", "[[1, 1], [1, 0], [0, 0]]", r#""from": "X", "to": "y""#),
    ] {
        assert_eq!(map(&[points[0], points[1], line]).done().edges(), ["x-y 223"], "{line:?}");
    }
    let stray = ("LineString", "[[0, 0], [2, 0]]", "");
    map(&[points[0], points[1], stray]).done().warned("made junctions");
    map(&[points[0], (stray.0, stray.1, r#""from": "x", "to": "z""#)]).fails("\"z\" is no point's");
    map(&[("LineString", "[[2600000, 1200000], [0, 0]]", "")]).fails("WGS 84");
}

#[test]
fn lines_alone_meet_at_their_ends() {
    let lines = [("LineString", "[[0, 0], [1, 0]]", ""), ("LineString", "[[2, 0], [1, 0]]", "")];
    assert_eq!(map(&lines).done().edges(), ["#1-#2 112", "#3-#2 112"]);
    let node = |id, name| format!(r#"{{"id": "{id}", "name": "{name}"}}"#);
    let ends = format!(r#""start": {}, "end": {}"#, node(1, "x"), node(2, "y"));
    assert_eq!(map(&[(lines[0].0, lines[0].1, &ends)]).done().edges(), ["x-y 112"]);
}

#[test]
fn two_strands_make_a_fiber() {
    let done = job(OFDS.replacen("\"fibreCount\": 2", "\"fibreCount\": 7", 1)).done();
    assert_eq!(done.noted("7 as 3").distances(), [87, 87, 87, 250, 160, 125]);
}

#[test]
fn the_geometry_shows_lengths_to_be_meters() {
    let line = |length| map(&[("LineString", "[[0, 0], [1, 0]]", length)]);
    assert_eq!(line(r#""fibreLength": 130000"#).done().warned("as metres").distances(), [130]);
    line(r#""length_km": 130000"#).fails("beyond the reach");
    let insisted = line(r#""length": 130000"#);
    insisted.with(|options| options.length_unit = Some("km".into())).fails("130000 km");
}

#[test]
fn each_network_has_ids_of_its_own() {
    let network = OFDS.trim().strip_prefix("{\"networks\": [").unwrap().strip_suffix("]}").unwrap();
    let other =
        network.replace("\"ring\"", "\"other\"").replace("\"name\": \"", "\"name\": \"New ");
    let done = job(format!("{{\"networks\": [{network}, {other}]}}")).done();
    assert_eq!(done.edges()[4], "New Zürich-New Basel 87");
}

#[test]
fn kml_and_wkt_give_the_ring() {
    let kmz = workbooks::zipped(&[("files/pin.png", b"png"), ("doc.kml", KML.as_bytes())]);
    for map in [KML.as_bytes(), &kmz, WKT.as_bytes()] {
        let done = job(map).done();
        assert_eq!(done.edges(), RING);
        assert_eq!(job(LINKS).sites(map).done().sites, done.sites);
    }
    job(KML.replace("6.14,46.2<", "6.14,x<")).fails("line 8: coordinates");
    job(KML.replace("<Folder>", "<Folder><NetworkLink/>")).done().warned("not followed");
}

#[test]
fn a_repeated_point_is_one_site() {
    let point = ("Point", "[0, 0]", r#""name": "x""#);
    let [unnamed, other] = [(point.0, point.1, ""), ("Point", "[1, 0]", r#""name": "y""#)];
    let done = map(&[unnamed, point, other, point, ("LineString", "[[0, 0], [1, 0]]", "")]).done();
    assert_eq!((done.edges(), done.sites.names().len()), (vec!["x-y 112".into()], 2));
}

const SPANS: &str = "id,spans/0/id,spans/0/start,spans/0/end,spans/0/fibreLength,spans/0/status,\
    spans/0/transmissionMedium,spans/0/directed\nn,1,1,2,50,operational,fibre;microwave,False";

#[test]
fn only_spans_of_fiber_that_are_in_service_are_lit() {
    for (rest, note) in [
        ("operational,microwave", "no fiber, left out"),
        ("decommissioned,fibre", "out of service, left out"),
        ("Out of service,fibre", "out of service, left out"),
        ("retired 2019,fibre", "out of service, left out"),
        ("Planned (2028),fibre", "candidate cables, left out"),
        ("underConstruction,fibre", "candidate cables, left out"),
        ("planned,fibre", "candidate cables, left out"),
        ("inactive,fibre", "candidate cables, left out"),
    ] {
        assert_eq!(
            job(format!("{SPANS}\nn,2,1,2,70,{rest},")).done().noted(note).distances(),
            [50]
        );
    }
    let radio =
        OFDS.replacen("\"fibreCount\"", "\"transmissionMedium\": [\"microwave\"], \"x\"", 1);
    assert_eq!(job(radio).done().edges(), RING[1..]);
}

#[test]
fn opposite_spans_are_one_fiber_only_if_they_are_directed() {
    let both = format!("{SPANS}\nn,2,2,1,50,,,False");
    assert_eq!(job(&both).done().distances(), [50, 50]);
    assert_eq!(job(both.replace("False", "")).done().distances(), [50, 50]);
    assert_eq!(job(both.replace("False", "True")).done().distances(), [50]);
}

#[test]
fn the_tables_of_ofds_keep_networks_apart() {
    let spans = format!("{SPANS}\nm,1,1,2,70,,,");
    assert_eq!(job(&spans).done().sites.names().len(), 4);
    assert_eq!(job(spans.to_uppercase()).done().sites.names().len(), 4);
    let nodes = "id,nodes/0/id,nodes/0/name,nodes/0/location\nn,1,a,POINT (0 0)\nn,2,b,POINT (0.1 0)\n\
        m,1,c,POINT (0 0)\nm,2,d,POINT (0.2 0)";
    let unplaced = "id,nodes/0/id,nodes/0/name,nodes/0/location\nn,1,a,\nn,2,b,\nm,1,c,\nm,2,d,";
    assert_eq!(job(&spans).sites(unplaced).done().edges(), ["a-b 50", "c-d 70"]);
    assert_eq!(job(spans).sites(nodes).done().edges(), ["a-b 50", "c-d 70"]);
}

#[test]
fn a_status_that_is_not_followed_is_named() {
    let with = |status| job(format!("from;to;km;status\nx;y;5;{status}")).done();
    assert_eq!(with("Active, upgrade planned").warned("may mean").distances(), [5]);
    assert_eq!(with("amber").warned("\"amber\"").distances(), [5]);
    let point = ("Point", "[0, 0]", r#""name": "x", "status": "decommissioned""#);
    let done = map(&[point, ("LineString", "[[0, 0], [1, 0]]", "")]).done();
    done.warned("not in service though their links are");
}

#[test]
fn a_placemark_states_its_length_in_many_ways() {
    let placemark = |content: &str| {
        job(format!(
            "<kml><Schema><SimpleField name='f2'><displayName>Length (m)</displayName></SimpleField>\
             </Schema><Placemark>{content}<LineString><coordinates>0,0 1,0</coordinates></LineString>\
             </Placemark></kml>"
        ))
    };
    let data = |inner| format!("<ExtendedData>{inner}</ExtendedData>");
    let described = |text| format!("<description>{text}</description>");
    for content in [
        described("130 km"),
        described("Length: 130 km, buried"),
        described("Length: 130 km") + &data("<Data name='owner'><value>x</value></Data>"),
        described("Length: 129 km") + &data("<Data name='km'><value>130</value></Data>"),
        data("<Data name='f1'><displayName>Length (km)</displayName><value>130</value></Data>"),
        data("<Data name='km'><displayName>Strecke</displayName><value>130</value></Data>"),
        data("<SimpleData name='f2'>130000</SimpleData>"),
    ] {
        assert_eq!(placemark(&content).done().distances(), [130], "{content}");
    }
    let prose = placemark(&described("some 130 km of old cable")).done();
    assert_eq!(prose.noted("not used (1): \"description\"").distances(), [112]);
}
