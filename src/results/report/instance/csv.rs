//! The links to build, as a table for a spreadsheet.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::Analysis;
use crate::model::network::LinkId;
use crate::reading::format::spreadsheet::text_cell;
use crate::results::report::network::METRES_PER_KM;

const HEADER: &str = "link,from,to,from_node,to_node,distance,fibers_before,fibers_added,\
    fibers_after,added_distance,paths,utilization,set_by,bridge,copied_edges";

impl Analysis<'_> {
    /// One row for each link that gets fibers, those with the most first.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        let network = &self.network;
        let added = |id: &LinkId| network.links[id.index()].added();
        let mut to_build: Vec<_> = network.graph.links().filter(|id| added(id) > 0).collect();
        to_build.sort_by_key(|id| Reverse(added(id)));
        let mut named = to_build.iter().flat_map(|&id| network.graph.ends(id));
        if named.any(|node| !network.name(node).is_ascii()) {
            // Without the mark, Excel reads UTF-8 in the local code page.
            out.write_all("\u{feff}".as_bytes())?;
        }
        writeln!(out, "{HEADER}")?;
        let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
        for id in to_build {
            let (ends, link) = (network.graph.ends(id), &self.uses[id.index()]);
            let (old, new) = link.edges.split_at(network.links[id.index()].before);
            let copied = new.iter().map(|&edge| self.original(edge).0.to_string());
            table.serialize((
                id.0,
                ends.map(|node| text_cell(&network.name(node)).into_owned()),
                ends.map(|node| node.0),
                network.links[id.index()].metres / METRES_PER_KM,
                [old.len(), new.len(), link.edges.len()],
                self.distance(new),
                link.paths,
                format!("{:.4}", link.utilization),
                link.cause,
                link.bridge_floor.is_some(),
                copied.collect::<Vec<_>>().join(" "),
            ))?;
        }
        table.flush()
    }
}
