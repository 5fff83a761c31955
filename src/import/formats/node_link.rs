//! Node-link JSON, as NetworkX, TopoHub and D3 write it.

use serde_json::Value;

use super::json::json_text;
use super::records::{Record, Records};
use crate::import::notes::Notes;

const ENDS: [&str; 2] = ["source", "target"];

pub(super) fn read(json: &Value, notes: &mut Notes) -> Result<Records, String> {
    let list = |name: &'static str| Some((name, json[name].as_array()?));
    let ((_, nodes), (name, links)) = match (list("nodes"), list("edges"), list("links")) {
        (_, Some(_), Some(_)) => return Err("both \"edges\" and \"links\", expected one".into()),
        (Some(nodes), Some(links), _) | (Some(nodes), _, Some(links)) => (nodes, links),
        _ => {
            return Err(
                "expected the lists \"nodes\" and \"edges\" (or \"links\") of node-link JSON, \
                        or \"elements\" and \"connections\" of GNPy"
                    .into(),
            );
        }
    };

    // NetworkX 1 and D3 name a link's ends by their place in the list of nodes.
    let by_place = links.iter().all(|link| ENDS.iter().all(|end| link[end].is_u64()))
        && !nodes.iter().any(|node| node["id"].is_number() || is_numeral(&node["id"]));
    if by_place {
        notes.say("links name their ends by place in the list of nodes, from 0");
    }

    let mut records = Records { directed: json["directed"] == true, ..Records::default() };
    for (index, node) in nodes.iter().enumerate() {
        let mut record = Record::new(format!("nodes[{index}]"));
        let own_name = json_text(&node["id"]).or_else(|| json_text(&node["name"]));
        record.add("id", &own_name.filter(|_| !by_place).unwrap_or_else(|| index.to_string()));
        add_members(&mut record, node);
        if by_place {
            record.add("name", &json_text(&node["id"]).unwrap_or_default());
        }
        for axis in 0..2 {
            record.add(&format!("pos{axis}"), &json_text(&node["pos"][axis]).unwrap_or_default());
        }
        records.nodes.push(record);
    }
    for (index, link) in links.iter().enumerate() {
        let mut record = Record::new(format!("{name}[{index}]"));
        for end in ENDS {
            record.add(end, &json_text(&link[end]).unwrap_or_default());
        }
        add_members(&mut record, link);
        records.edges.push(record);
    }
    Ok(records)
}

fn is_numeral(value: &Value) -> bool {
    value.as_str().is_some_and(|text| text.parse::<u64>().is_ok())
}

fn add_members(record: &mut Record, object: &Value) {
    for (name, value) in object.as_object().into_iter().flatten() {
        record.add(name, &json_text(value).unwrap_or_default());
    }
}
