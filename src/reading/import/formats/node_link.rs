//! Node-link JSON, as NetworkX, TopoHub, D3 and many simulators write it.

use fxhash::FxHashMap;
use serde_json::Value;

use super::json::{add_members, items, json_text, member};
use super::record::Record;
use super::records::Records;
use super::requests::{Requests, traffic};
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::table::ENDS;
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::number::{self, DecimalMark};
use crate::reading::schema::{Field, Kind, Title};

pub(super) fn read(json: &Value, options: &Options, notes: &mut Notes) -> Result<Records, Refusal> {
    let graph = member(json, "graph");
    let holder = if member(json, "nodes").is_array() { json } else { graph };
    let list = |name: &'static str| Some((name, member(holder, name).as_array()?));
    let ((_, nodes), (name, links)) = match (list("nodes"), list("edges"), list("links")) {
        (_, Some(_), Some(_)) => return Err("both \"edges\" and \"links\", expected one".into()),
        (Some(nodes), Some(links), _) | (Some(nodes), _, Some(links)) => (nodes, links),
        _ => {
            return Err("expected the lists \"nodes\" and \"edges\" (or \"links\") of node-link \
                        JSON, \"elements\" and \"connections\" of GNPy, \"features\" of GeoJSON, \
                        or \"networks\" of the Open Fibre Data Standard"
                .into());
        }
    };
    let [source, target] = ENDS.map(|end| end_key(links, end, options));
    let end_keys = [source?, target?];

    // NetworkX 1 and D3 name a link's ends by their place in the list of nodes.
    let by_place = links.iter().all(|link| end_keys.iter().all(|end| member(link, end).is_u64()))
        && !nodes.iter().any(|node| is_numeral(own_id(node)));
    if by_place {
        notes.say("links name their ends by place in the list of nodes, from 0");
    }

    let mut records = Records::default();
    for object in [json, graph] {
        let is_plain = |name: &str| !member(object, name).is_array() && name != "graph";
        add_members(&mut records.graph, object, is_plain);
    }
    for (index, node) in nodes.iter().enumerate() {
        let mut record = Record::new(format!("nodes[{index}]"));
        let own_name = json_text(own_id(node)).or_else(|| json_text(member(node, "name")));
        record.add("id", &own_name.filter(|_| !by_place).unwrap_or_else(|| index.to_string()));
        add_members(&mut record, node, |name| Title::new(name).key != "id");
        if by_place {
            record.add("name", &json_text(own_id(node)).unwrap_or_default());
        }
        for axis in 0..2 {
            let value = json_text(&member(node, "pos")[axis]);
            record.add(&format!("pos{axis}"), &value.unwrap_or_default());
        }
        records.nodes.push(record);
    }
    for (index, link) in links.iter().enumerate() {
        let mut record = Record::new(format!("{name}[{index}]"));
        for (end, key) in ENDS.iter().zip(end_keys) {
            record.add(end.name(), &json_text(member(link, key)).unwrap_or_default());
        }
        let is_end = |name: &str| {
            end_keys.contains(&name) || ENDS.iter().any(|end| end.name() == Title::new(name).key)
        };
        add_members(&mut record, link, |name| !is_end(name));
        records.edges.push(record);
    }
    Ok(records)
}

/// TopoHub's demands: under `graph`, the traffic by the id of its source and then of its target.
pub(super) fn demands(json: &Value, notes: &mut Notes) -> Result<Option<Requests>, String> {
    let Some(matrix) = member(member(json, "graph"), "demands").as_object() else {
        return Ok(None);
    };
    // The file may give the demands of another, which has the same names but not the ids.
    let mut ids_of = FxHashMap::<_, Vec<_>>::default();
    for node in items(member(json, "nodes")) {
        if let Some((name, id)) = json_text(member(node, "name")).zip(json_text(own_id(node))) {
            ids_of.entry(name).or_default().push(id);
        }
    }
    let unique = ids_of.iter().filter(|(_, ids)| ids.len() == 1);
    let name_of: FxHashMap<_, _> = unique.map(|(name, ids)| (&ids[0], name)).collect();

    let mut requests = Requests::new("each TopoHub demand", true);
    for (source, row) in matrix {
        let origin = format!("demands[{}]", quoted(source));
        let row = row
            .as_object()
            .ok_or_else(|| format!("{origin}: expected targets with their traffic"))?;
        for (target, value) in row {
            let Some(value) = json_text(value) else { continue };
            let ends = [source, target].map(|id| name_of.get(id).copied().unwrap_or(id));
            let request = number::gbps(&value, Some(DecimalMark::Point), 1.0)
                .map(|gbps| traffic("", ends, gbps));
            requests.add(format!("{origin}[{}]", quoted(target)), request, notes);
        }
    }
    if !requests.list.is_empty() {
        notes.say("the demands' unit is taken as Gb/s");
    }
    Ok(Some(requests))
}

/// The member that holds one end of the links: the chosen one, `source`, or one such as `src`.
fn end_key<'a>(links: &'a [Value], end: Field, options: &Options) -> Result<&'a str, Refusal> {
    let Some(link) = links.first().and_then(Value::as_object) else { return Ok(end.name()) };
    let names: Vec<_> = link.keys().collect();
    let titles: Vec<_> = names.iter().map(|name| Title::new(name)).collect();
    let found = options.columns(Kind::Links).find(end, &titles);
    let exact = found.iter().find(|&&index| titles[index].key == end.name());
    match (exact, &found[..]) {
        (Some(&index), _) | (None, &[index]) => Ok(names[index]),
        _ => Err(Refusal::with(
            format!("the first link has no {}", end.name()),
            [Kind::Links.name_column(end)],
        )),
    }
}

/// A list of nodes may hold bare ids.
fn own_id(node: &Value) -> &Value {
    if node.is_object() { member(node, "id") } else { node }
}

fn is_numeral(value: &Value) -> bool {
    value.is_number() || value.as_str().is_some_and(|text| text.parse::<u64>().is_ok())
}
