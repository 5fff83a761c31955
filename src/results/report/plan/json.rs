//! The whole plan with names, for other programs.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::link_use::LinkUse;
use super::planning::{bill_json, cost_json};
use super::{Analysis, LowerBound};
use crate::check::Risk;
use crate::model::network::LinkId;
use crate::model::sites::Coordinates;
use crate::model::{NodeId, Path, Service};
use crate::results::report::network::METRES_PER_KM;

/// Rises only if a field changes its meaning. Fields may be added within a version.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    cost: Value,
    bound: LowerBound,
    new: Value,
    kept: Option<Value>,
    rules: Value,
    worst_cut: Value,
    channels: usize,
    reach: Value,
    coordinates: Option<Coordinates>,
    sites: Streamed<'a>,
    links: Streamed<'a>,
    services: Streamed<'a>,
}

/// An array whose items are made as they are written: a plan may hold millions of names.
struct Streamed<'a>(Box<dyn Fn() -> Box<dyn Iterator<Item = Value> + 'a> + 'a>);

impl<'a> Streamed<'a> {
    fn new<Items: Iterator<Item = Value> + 'a>(items: impl Fn() -> Items + 'a) -> Self {
        Self(Box::new(move || Box::new(items())))
    }
}

impl Serialize for Streamed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl Analysis<'_> {
    pub fn write_json(&self, bound: LowerBound, mut out: impl Write) -> io::Result<()> {
        let shortest = self.network.shortest_routes();
        let reach = self.instance.reach();
        let document = Document {
            version: VERSION,
            cost: cost_json(self.bill()),
            bound,
            new: bill_json(self.new_bill()),
            kept: self.kept.map(|_| bill_json(self.kept_bill())),
            rules: self.rules_json(),
            worst_cut: self.worst_cut_json(),
            channels: self.instance.channels(),
            reach: json!({ "distance": reach.distance, "hops": reach.hops }),
            coordinates: self.sites.map(|sites| sites.coordinates),
            sites: Streamed::new(|| self.links.graph.nodes().map(|node| self.site_json(node))),
            links: Streamed::new(|| self.links.iter().map(|(id, link)| self.link_json(id, link))),
            services: Streamed::new(|| {
                let services = self.services().enumerate();
                services.map(|(id, (one, paths))| self.service_json(id, one, paths, shortest[id]))
            }),
        };
        serde_json::to_writer(&mut out, &document)?;
        writeln!(out)
    }

    fn site_json(&self, node: NodeId) -> Value {
        let site = self.sites.map(|sites| &sites[node]);
        json!({
            "id": node.0,
            "name": self.network.name(node),
            "position": site.and_then(|site| site.position),
            "placed": site.is_some_and(|site| site.placed),
        })
    }

    fn link_json(&self, id: LinkId, link: &LinkUse) -> Value {
        let ends = self.links.graph.ends(id);
        let fibers = link.fibers.iter().map(|&edge| {
            let original = self.plan.original_of(edge, self.instance);
            let length = self.instance.edges()[original.index()].length;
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
            "fibers_before": link.before,
            "fibers_added": link.added().len(),
            "fibers": fibers.collect::<Value>(),
            "paths": link.paths,
            "utilization": link.utilization(self.instance.channels()),
            "set_by": link.cause(self.instance.channels()),
            "cables": link.cables,
            "bridge": link.bridge_floor.is_some(),
        })
    }

    fn service_json(
        &self,
        id: usize,
        service: &Service,
        paths: &[Path],
        shortest: Option<u64>,
    ) -> Value {
        let links = self.shared_links(id).into_iter();
        let links = links.map(|(link, paths)| json!({ "link": link.0, "paths": paths }));
        let ducts = self.shared(id).filter_map(|(risk, shared)| match risk {
            Risk::Duct(duct) => Some(json!({ "duct": duct, "paths": shared.paths })),
            Risk::Cable(_) | Risk::Site(_) => None,
        });
        json!({
            "id": id,
            "from": self.network.name(service.source),
            "to": self.network.name(service.target),
            "nodes": [service.source.0, service.target.0],
            "paths": paths.iter().map(|path| self.path_json(service.source, path)).collect::<Value>(),
            "shortest_distance": shortest.map(|metres| metres / METRES_PER_KM),
            "shared_links": links.collect::<Value>(),
            "shared_ducts": ducts.collect::<Value>(),
            "breaks_protection": self.breaks_protection(id),
            "kept": self.network.circuits[id].is_kept,
        })
    }

    fn path_json(&self, source: NodeId, path: &Path) -> Value {
        let nodes: Vec<NodeId> = self.links.walk(source, path).collect();
        let numbers = |nodes: &[NodeId]| nodes.iter().map(|node| node.0).collect::<Value>();
        let names = |nodes: &[NodeId]| -> Vec<Cow<str>> {
            nodes.iter().map(|&node| self.network.name(node)).collect()
        };
        json!({
            "channel": path.channel,
            "distance": path.edges.iter().map(|&edge| u64::from(self.distance(edge))).sum::<u64>(),
            "edges": path.edges.iter().map(|edge| edge.0).collect::<Value>(),
            "sites": names(&nodes),
            "nodes": numbers(&nodes),
            "amplifiers": names(&path.amplifiers),
            "amplifier_nodes": numbers(&path.amplifiers),
        })
    }
}
