use super::*;

#[test]
fn every_format_gives_the_same_ring() {
    assert_eq!(job(LINKS).done().edges(), RING);
    let gml = job(GML).done();
    for text in [GML, GRAPHML, NODE_LINK] {
        let done = job(text).done().noted("placed from their neighbors (1): \"Bern\"");
        assert_eq!(done.edges(), RING);
        assert_eq!(done.sites, gml.sites);
    }
    assert_eq!(gml.sites[NodeId(0)].position, Some([8.54, 47.38]));
}

#[test]
fn gnpy_chains_add_up_and_pair_up() {
    let done = job(GNPY).done().noted("amplifiers, left out").noted("directions differ");
    assert_eq!(
        done.edges(),
        ["Zürich-Basel 87", "Zürich-Bern 125", "Genève-Basel 250", "Genève-Bern 160"]
    );
    assert_eq!(done.sites, job(GML).done().sites);
    let yang = format!("{{\"gnpy-network-topology:topology\": {GNPY}}}");
    assert_eq!(job(yang).done().instance, done.instance);
}

#[test]
fn broken_gnpy_names_the_element() {
    let with = |old, new| job(GNPY.replace(old, new));
    with("\"m\"", "\"yards\"").fails("element \"f1\": length_units \"yards\"");
    with("\"to_node\": \"f4\"", "\"to_node\": \"f3\"").fails("\"f3\": lines fork or join");
    with("\"to_node\": \"f4\"", "\"to_node\": \"f0\"").fails("to_node \"f0\" is no element");
    let cut = with("{\"from_node\": \"amp\", \"to_node\": \"f4\"},", "").done();
    cut.noted("end at no site, left out (1): \"amp\"").noted("one-way links").noted("\"f4\"");
}

#[test]
fn broken_gml_names_the_line() {
    job(GML.replace("target 30", "target 31")).fails("net: line 8: target \"31\" is no node's id");
    job(GML.replace("id 20", "id 10")).fails("line 5: the id \"10\" is taken, at line 4");
    job(GML.replace("dist 250", "dist -250")).fails("line 9: dist: \"-250\" is negative");
    job(GML.replace("\"Bern\"", "\"Bern")).fails("line 7: a quote that is never closed");
    job(&GML[..GML.len() - 2]).fails("the file ends inside \"graph\"");
    job(GML.repeat(2)).fails("line 14: a second graph");
}

#[test]
fn graphml_in_a_declared_code_page_with_yed_labels() {
    let node = |id, label, y| {
        format!(
            "<node id='{id}'><data key='g'><y:ShapeNode><y:Geometry x='1' y='{y}'/>\
             <y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode></data></node>"
        )
    };
    let text = format!(
        "<?xml version='1.0' encoding='ISO-8859-2'?><graphml xmlns:y='http://www.yworks.com/xml/graphml'><graph>{}{}\
         <edge source='a' target='b'><data key='km'>7</data></edge></graph></graphml>",
        node("a", "Łódź", 10),
        node("b", "A &amp; B", 20)
    );
    let done = job(encoding_rs::ISO_8859_2.encode(&text).0).done();
    assert_eq!(done.edges(), ["Łódź-A & B 7"]);
    assert!(!done.sites.is_geographic());
    assert_eq!(done.sites[NodeId(1)].position, Some([1.0, -20.0]));
}

#[test]
fn graphml_that_is_not_a_plain_graph_is_refused() {
    job(GRAPHML.replace("</graph>", "<hyperedge/></graph>")).fails("line 17: a hyperedge");
    job("<svg/>").fails("expected graphml");
    job("<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>").fails("declares entities");
}

#[test]
fn node_link_of_every_age() {
    let by_place = r#"{"nodes": [{"id": "x"}, {"id": "y"}], "links": [{"source": 1, "target": 0, "length": 5}]}"#;
    assert_eq!(job(by_place).done().noted("by place").edges(), ["y-x 5"]);
    let tuples = r#"{"nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "edges": [{"source": [0, 1], "target": [1, 1], "km": 5}]}"#;
    assert_eq!(job(tuples).done().edges(), ["[0,1]-[1,1] 5"]);
    let nan = NODE_LINK.replace("\"Bern\"", r#""a \"NaN\\", "pos": [NaN, NaN]"#);
    assert_eq!(job(nan).done().sites[NodeId(3)].name, r#"a "NaN\"#);
}

#[test]
fn a_drawing_is_not_the_globe() {
    let drawing = job(NODE_LINK.replace("47.38", "473.8")).done().noted("x and y of a drawing");
    assert!(!drawing.sites.is_geographic());
    let off_globe = GML.replace("47.38", "473.8");
    assert!(!job(&off_globe).done().sites.is_geographic());
    job(off_globe.replace("dist 250", "")).fails("\"Zürich\" is off the globe");
}

#[test]
fn lengths_under_other_names() {
    let weights = NODE_LINK.replace("dist", "weight");
    let field = |name: &str| job(&weights).column("km", name);
    assert_eq!(field("Weight").done().edges(), RING);
    field("cost").fails("no column is named \"cost\"");
    job(GML.replace("dist 250", "dist 250 length 3")).fails("both \"dist\" and \"length\"");
}

#[test]
fn two_lengths_are_compared_in_km() {
    assert_eq!(job(GML.replace("dist 250", "dist 250 length_m 250000")).done().edges(), RING);
    job(GML.replace("dist 250", "length_m 250 dist 250")).fails("both \"dist\" and \"length_m\"");
}

#[test]
fn broken_workbooks_and_archives_are_named_as_such() {
    job(b"PK\x03\x04\x14\0").fails("a broken workbook");
    job(b"\x1f\x8b\x08").fails("compressed");
}
