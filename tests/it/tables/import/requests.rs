//! The demands of GNPy and TopoHub.

use super::workbooks::{GNPY_SHEETS, xlsx};
use super::*;

/// Each with its id, its ends and its Gb/s, and then the ids that are disjoint.
pub(super) fn requests(list: &[(&str, &str, &str, u32)], disjoint: &str) -> String {
    let request = |(id, source, target, gbps): &(&str, &str, &str, u32)| {
        format!(
            r#"{{"request-id": "{id}", "source": "trx {source}", "destination": "trx {target}",
            "path-constraints": {{"te-bandwidth": {{"path_bandwidth": {gbps}e9}}}}}}"#
        )
    };
    let list: Vec<_> = list.iter().map(request).collect();
    let vector = format!(r#"{{"svec": {{"request-id-number": [{disjoint}]}}}}"#);
    format!(r#"{{"path-request": [{}], "synchronization": [{vector}]}}"#, list.join(","))
}

pub(super) fn topohub() -> String {
    r#"{"graph": {"demands": {"0": {"1": 250.0}, "1": {"0": 90}}},
    "nodes": [{"id": 0, "name": "1"}, {"id": 1, "name": "x"}],
    "edges": [{"source": 0, "target": 1, "dist": 5}]}"#
        .into()
}

#[test]
fn disjoint_requests_are_one_protected_service_if_they_are_alike() {
    let with = |list: &[_]| job(GNPY).demands(requests(list, "\"a\", \"b\"")).rate(100.0).done();
    let first = ("a", "Bern", "Basel", 150);
    assert_eq!(with(&[first, ("b", "Basel", "Bern", 200)]).services(), ["Bern-Basel 2"; 2]);
    let unlike = with(&[first, ("b", "Bern", "Genève", 100)])
        .warned("\"disjoint from\" (1): path-request[0]");
    assert_eq!(unlike.services(), ["Bern-Basel 1", "Bern-Basel 1", "Bern-Genève 1"]);
}

#[test]
fn a_request_names_any_transceiver_of_its_site() {
    let network = r#"{"elements": [{"uid": "trx 9", "type": "Transceiver"}, {"uid": "x", "type": "Roadm"},
        {"uid": "y", "type": "Roadm"}], "connections": [{"from_node": "trx 9", "to_node": "x"},
        {"from_node": "x", "to_node": "y"}]}"#;
    let with = |source| job(network).demands(requests(&[("a", source, "y", 1)], "")).rate(1.0);
    assert_eq!(with("9").done().services(), ["x-y 1"]);
    with("8").fails("path-request[0]: unknown site");
}

#[test]
fn the_workbook_is_read_as_gnpy_reads_it() {
    let [nodes, links] = GNPY_SHEETS;
    let services = "route id,Source,Destination,routing: disjoint from,routing: path,path bandwidth\n\
        1,Bern,Basel,2,,100\n2,Bern,Basel,1,Zürich,100\n,Bern,Genève,,,100";
    let book = |nodes| job(xlsx(&[("Nodes", nodes), ("Links", links), ("Service", services)]));
    let done = book(nodes).own_demands().rate(100.0).done();
    assert_eq!(done.warned("no route id").warned("explicit route").services(), ["Bern-Basel 2"]);
    let lower = nodes.replace("6.14,ROADM", "6.14,roadm");
    assert_eq!(book(&lower).done().warned("\"roadm\"").sites.names().len(), 3);
}

#[test]
fn topohub_names_the_ends_of_its_demands_by_id() {
    assert_eq!(job(topohub()).own_demands().rate(100.0).done().services(), ["1-x 1"; 3]);
    job(topohub()).own_demands().fails("--channel-rate");
    job(topohub().replace("90", "-9"))
        .own_demands()
        .fails("demands[\"1\"][\"0\"]: \"-9\" is negative");
}
