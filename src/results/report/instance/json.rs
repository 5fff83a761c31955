//! The whole plan with names, for other programs.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Analysis, Run, Subject};
use crate::check::{Cut, Risk, Violation};
use crate::model::network::LinkId;
use crate::model::{Bill, Cost, Duct, NodeId, Path};
use crate::results::report::network::{self, METRES_PER_KM};

/// Rises only if a field changes its meaning. Fields may be added within a version.
const VERSION: u32 = 1;

/// An array whose items are made as they are written: a plan may hold millions of names.
struct Streamed<Items>(Items);

impl<Items: Iterator<Item = Value> + Clone> Serialize for Streamed<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

impl Analysis<'_> {
    pub fn write_json(&self, run: &Run, mut out: impl Write) -> io::Result<()> {
        let Subject { instance, plan, sites, rules, kept, .. } = self.of;
        let (graph, reach) = (&self.network.graph, instance.reach());
        let part = |bill: Bill| {
            let mut part = cost_json(bill);
            part["distance"] = bill.km.into();
            part
        };
        let duct = |Duct { name, links }: &Duct| {
            let links = links.iter().filter_map(|&ends| self.link_between(ends));
            json!({ "name": name, "links": links.collect::<Value>() })
        };
        let ducts: Value = rules.ducts.iter().map(duct).collect();
        let head = [
            ("version", json!(VERSION)),
            ("cost", cost_json(rules.bill(instance, plan))),
            ("bound", json!({ "cost": run.bound, "fibers": run.bound_fibers })),
            ("new", part(self.bought)),
            ("kept", json!(kept.map(|_| part(self.kept)))),
            (
                "rules",
                json!({ "prices": rules.prices, "disjoint": rules.disjoint, "ducts": ducts }),
            ),
            ("worst_cut", json!(self.worst_cut_json())),
            ("channels", json!(instance.channels())),
            ("reach", json!({ "distance": reach.distance, "hops": reach.hops })),
            ("coordinates", json!(sites.map(|sites| sites.coordinates))),
        ];
        let (shortest, paths) =
            (self.network.shortest_routes(), Vec::from_iter(instance.path_ranges()));
        let site = |node| self.site_json(NodeId::at(node));
        let link = |link| self.link_json(LinkId::at(link));
        let service =
            |id: usize| self.service_json(id, &plan.paths[paths[id].clone()], shortest[id]);

        let mut serializer = serde_json::Serializer::new(&mut out);
        let mut object = serializer.serialize_map(None)?;
        head.iter().try_for_each(|(key, value)| object.serialize_entry(key, value))?;
        object.serialize_entry("sites", &Streamed((0..graph.node_count()).map(site)))?;
        object.serialize_entry("links", &Streamed((0..graph.link_count()).map(link)))?;
        object.serialize_entry("services", &Streamed((0..paths.len()).map(service)))?;
        object.end()?;
        writeln!(out)
    }

    /// The cut that takes down the most services; among equals, the one that takes the most paths.
    fn worst_cut_json(&self) -> Option<Value> {
        let worst = self.exposure.worst(|cut| (cut.services, cut.paths));
        let &Cut { risk, paths, services, protected, .. } = worst.filter(|cut| cut.paths > 0)?;
        let (link, distance, duct) = match risk {
            Risk::Cable(cable) => (self.link_between(cable.ends), Some(cable.distance), None),
            Risk::Duct(duct) => (None, None, Some(duct)),
            Risk::Site(_) => (None, None, None),
        };
        Some(json!({
            "link": link,
            "distance": distance,
            "duct": duct,
            "paths": paths,
            "services": services,
            "protected_services": protected,
        }))
    }

    fn link_between(&self, [from, to]: [NodeId; 2]) -> Option<u32> {
        self.network.graph.arcs(from).iter().find(|arc| arc.to == to).map(|arc| arc.link.0)
    }

    fn site_json(&self, node: NodeId) -> Value {
        let site = self.of.sites.map(|sites| &sites[node]);
        json!({
            "id": node.0,
            "name": self.network.name(node),
            "position": site.and_then(|site| site.position),
            "placed": site.is_some_and(|site| site.placed),
        })
    }

    fn link_json(&self, id: LinkId) -> Value {
        let (ends, link) = (self.network.graph.ends(id), &self.uses[id.index()]);
        let before = self.network.links[id.index()].before;
        let fibers = link.edges.iter().map(|&edge| {
            let original = self.original(edge);
            let length = self.of.instance.edges()[original.index()].length;
            json!({
                "edge": edge.0,
                "copy_of": (edge != original).then_some(original.0),
                "distance": length.distance,
                "hops": length.hops,
            })
        });
        json!({
            "id": id.0,
            "from": self.network.name(ends[0]),
            "to": self.network.name(ends[1]),
            "nodes": ends.map(|node| node.0),
            "fibers_before": before,
            "fibers_added": link.edges.len() - before,
            "fibers": fibers.collect::<Value>(),
            "paths": link.paths,
            "utilization": link.utilization,
            "set_by": link.cause,
            "cables": link.cables,
            "bridge": link.bridge_floor.is_some(),
        })
    }

    fn service_json(&self, id: usize, paths: &[Path], shortest: Option<u64>) -> Value {
        let circuit = &self.network.circuits[id];
        // For each link with a shared cable, the most paths in one of its cables.
        let (mut links, mut ducts) = (BTreeMap::<_, u8>::new(), Vec::new());
        for shared in self.exposure.all_shared(id) {
            match self.exposure.risk(&shared) {
                Risk::Cable(_) => {
                    let link = self.network.cables[shared.cut as usize].link;
                    let most = links.entry(link.0).or_default();
                    *most = shared.paths.max(*most);
                }
                Risk::Duct(duct) => ducts.push(json!({ "duct": duct, "paths": shared.paths })),
                Risk::Site(_) => {}
            }
        }
        let links = links.into_iter().map(|(link, paths)| json!({ "link": link, "paths": paths }));
        let paths = paths.iter().zip(&circuit.paths).map(|(path, drawn)| {
            let nodes = network::walk(&self.network.graph, circuit.ends[0], &drawn.steps);
            self.path_json(path, &Vec::from_iter(nodes))
        });
        let breach = self.unprotected.binary_search_by_key(&Some(id), Violation::service);
        json!({
            "id": id,
            "from": self.network.name(circuit.ends[0]),
            "to": self.network.name(circuit.ends[1]),
            "nodes": circuit.ends.map(|node| node.0),
            "paths": paths.collect::<Value>(),
            "shortest_distance": shortest.map(|metres| metres / METRES_PER_KM),
            "shared_links": links.collect::<Value>(),
            "shared_ducts": ducts,
            "breaks_protection": breach.is_ok(),
            "kept": circuit.is_kept,
        })
    }

    fn path_json(&self, path: &Path, nodes: &[NodeId]) -> Value {
        let numbers = |nodes: &[NodeId]| Value::from_iter(nodes.iter().map(|node| node.0));
        let names =
            |nodes: &[NodeId]| Value::from_iter(nodes.iter().map(|&at| self.network.name(at)));
        json!({
            "channel": path.channel,
            "distance": self.distance(&path.edges),
            "edges": path.edges.iter().map(|edge| edge.0).collect::<Value>(),
            "sites": names(nodes),
            "nodes": numbers(nodes),
            "amplifiers": names(&path.amplifiers),
            "amplifier_nodes": numbers(&path.amplifiers),
        })
    }
}

fn cost_json(Bill { total, amounts, .. }: Bill) -> Value {
    let Cost { fibers, amplifiers, edges } = amounts;
    json!({ "total": total, "fibers": fibers, "amplifiers": amplifiers, "edges": edges })
}
