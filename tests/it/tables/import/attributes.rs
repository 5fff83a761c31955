//! Values in GraphML, GML and JSON that are easy to misread.

use super::*;

fn graphml(keys: &str, graph: &str) -> Job {
    job(format!(
        "<graphml xmlns='http://graphml.graphdrawing.org/xmlns' xmlns:x='urn:x' \
         xmlns:y='http://www.yworks.com/xml/graphml'>{keys}<graph>{graph}</graph></graphml>"
    ))
}

/// Sites a and b, and a link with this content.
fn one_link(keys: &str, content: &str) -> Job {
    graphml(
        keys,
        &format!("<node id='a'/><node id='b'/><edge source='a' target='b'>{content}</edge>"),
    )
}

fn json_link(members: &str) -> Job {
    job(format!(
        r#"{{"nodes": ["a", "b"], "links": [{{"source": "a", "target": "b", {members}}}]}}"#
    ))
}

#[test]
fn comments_do_not_cut_a_value() {
    for value in ["<!-- a -->120", "1<!-- a -->20", "<?pi a?>12<![CDATA[0]]>", "120<x:by>7</x:by>"]
    {
        let link = one_link("", &format!("<data key='km'>{value}</data>"));
        assert_eq!(link.done().distances(), [120], "{value}");
    }
    let default = "<key id='km'><default>1<!-- a -->20</default></key>";
    assert_eq!(one_link(default, "").done().distances(), [120]);
}

#[test]
fn other_namespaces_are_extensions() {
    let graph = "<node x:id='c' id='a'><data key='d'><x:s><x:NodeLabel>no</x:NodeLabel></x:s></data></node>\
        <node id='b'><data key='d'><graph><node id='inner'/></graph></data></node>\
        <x:node id='c'/><x:edge source='a' target='b'/><x:hyperedge/>\
        <edge x:target='a' source='a' target='b'><x:data key='km'>1</x:data><data key='km'>5</data></edge>";
    let done = graphml("<x:key id='km' attr.name='cost'/><x:graph/>", graph).done();
    assert_eq!((done.edges(), done.sites.names().len()), (vec!["a-b 5".into()], 2));
}

#[test]
fn yed_labels_its_edges_and_groups_its_nodes() {
    let label = |text| {
        format!("<data key='g'><y:Line><y:EdgeLabel>{text}<y:M/></y:EdgeLabel></y:Line></data>")
    };
    let default = "<key id='km' for='edge'><default>50</default></key>";
    assert_eq!(one_link(default, &label("12 mi")).done().noted("as lengths").distances(), [20]);
    assert_eq!(one_link(default, &label("10G")).done().noted("not read").distances(), [50]);
    assert_eq!(one_link("", &(label("9") + "<data key='km'>5</data>")).done().distances(), [5]);

    let grouped = "<node id='g' yfiles.foldertype='group'><graph><node id='g::a'/></graph></node>\
        <node id='b'/><edge source='g::a' target='b'><data key='km'>5</data></edge>";
    assert_eq!(graphml("", grouped).done().noted("groups, left out").sites.names().len(), 2);
    graphml("", &grouped.replace("source='g::a'", "source='g'")).done().warned("groups at which");
}

#[test]
fn igraph_keeps_a_sites_own_id_in_a_key() {
    let node = |id, own| format!("<node id='{id}'><data key='v_id'>{own}</data></node>");
    let edge = "<edge source='n0' target='n1'><data key='km'>5</data></edge>";
    let graph = node("n0", "Bern") + &node("n1", "Basel") + edge;
    let done = graphml("<key id='v_id' for='node' attr.name='id'/>", &graph).done();
    assert_eq!(done.edges(), ["Bern-Basel 5"]);
}

#[test]
fn numbered_labels_are_never_mixed_with_ids() {
    let nodes = r#"node [ id 0 label "1" ] node [ id 1 label "2" ] node [ id 2 label "3" ]"#;
    let gml = format!(
        "graph [ {nodes} edge [ source 0 target 1 km 5 ] edge [ source 1 target 2 km 5 ] ]"
    );
    assert_eq!(
        job(&gml).demands("from,to\n1,3").done().warned("ids name no").services(),
        ["1-3 1"]
    );
    job(&gml).demands("from,to\n0,2").fails("unknown site \"0\"");

    let named = gml.replace("\"1\"", "\"1\" name \"x\"").replace("\"3\"", "\"3\" name \"z\"");
    assert_eq!(job(named).demands("from,to\nx,z\n1,3").done().services(), ["x-z 1"; 2]);
}

#[test]
fn a_field_with_two_values_is_refused() {
    job(GML.replace("dist 250", "dist 250 dist 25")).fails("line 9: dist: it is given twice");
    job(GML.replace("dist 250", "dist 250 fibers 1 fibres 2")).fails("given twice");
    job(GML.replace("source 40", "source 40 source 30")).fails("source is both");
    assert_eq!(job(GML.replace("dist 250", "dist 250 dist 250.0")).done().edges(), RING);
    one_link("", "<data key='km'>5</data><data key='km'>6</data>").fails("given twice");
    assert_eq!(job(GML.replace("dist 250", "dist 250 Source \"map\"")).done().edges(), RING);
    json_link(r#""km": 5, "km": 6"#).fails("\"km\" is given twice");
}

#[test]
fn a_unit_beside_the_length() {
    for members in [
        r#""length": 16000, "length_units": "m""#,
        r#""distance": 9.9, "unit": "Miles""#,
        r#""length": "16000", "lengthUnit": "gnpy-network-topology:m""#,
        r#""length": {"value": 16000, "unit": "m"}"#,
        r#""params": {"length": 16000, "length_units": "m"}"#,
        r#""km": 16, "capacity": 400, "unit": "Gbps""#,
    ] {
        assert_eq!(json_link(members).done().distances(), [16], "{members}");
    }
    json_link(r#""length": 5, "length_units": "yd""#).fails("the unit \"yd\"");
    json_link(r#""km": 5, "length_units": "m""#).fails("contradicts");
    let in_meters = job(GML.replace("graph [", "graph [ length_unit \"m\"")).done();
    assert_eq!(in_meters.distances(), [1; 4]);
    let yang = GNPY.replace("\"m\"", "\"gnpy-network-topology:m\"").replace("\"Fiber", "\"g:Fiber");
    assert_eq!(job(yang).done().instance, job(GNPY).done().instance);
}

#[test]
fn counts_of_fibers_and_numbers_that_are_none() {
    for count in ["num_fibers", "fiberCount", "number of fibres", "n_fibers"] {
        assert_eq!(json_link(&format!(r#""km": 5, "{count}": 2"#)).done().distances(), [5, 5]);
    }
    let elsewhere = json_link(r#""km": 5, "a": -Infinity, "b": [NaN, Infinity], "fiber": "SSMF""#);
    assert_eq!(elsewhere.done().distances(), [5]);
    json_link(r#""km": Infinity"#).fails("\"Infinity\" is not a number");
    job(format!("// a comment\n{NODE_LINK}")).fails("broken JSON");
    json_link(r#""km": NaN"#).fails("has no length");
}

#[test]
fn json_ends_under_other_names() {
    let json = NODE_LINK.replace("source", "src").replace("target", "dst");
    assert_eq!(job(&json).done().edges(), RING);
    let odd = json.replace("src", "tail");
    job(&odd).fails("the column of source");
    assert_eq!(job(odd).column("source", "tail").done().edges(), RING);
}

#[test]
fn nodes_have_their_attributes_chosen_as_columns_are() {
    let node = |id, name, x| {
        format!(
            "<node id='{id}'><data key='Location Name'>{name}</data>\
             <data key='Longitude (deg)'>{x}</data><data key='Latitude (deg)'>0</data></node>"
        )
    };
    let graph = node("0", "Bern", 7) + &node("BSL", "Basel", 8) + "<edge source='0' target='BSL'/>";
    assert_eq!(graphml("", &graph.replace("BSL", "1")).done().edges(), ["Bern-Basel 112"]);
    assert_eq!(graphml("", &graph.replace("'0'", "'BRN'")).done().edges(), ["BRN-BSL 112"]);
}
