//! The links to build, as a table for a spreadsheet.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::Analysis;
use crate::model::NodeId;
use crate::reading::format::spreadsheet::text_cell;

const COLUMNS: [&str; 15] = [
    "link",
    "from",
    "to",
    "from_node",
    "to_node",
    "distance",
    "fibers_before",
    "fibers_added",
    "fibers_after",
    "added_distance",
    "paths",
    "utilization",
    "set_by",
    "bridge",
    "copied_edges",
];

impl Analysis<'_> {
    /// One row for each link that gets fibers, those with the most first.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        let mut to_build: Vec<_> =
            self.links.iter().filter(|(_, link)| !link.added().is_empty()).collect();
        to_build.sort_by_key(|(_, link)| Reverse(link.added().len()));
        let mut named = to_build.iter().flat_map(|&(id, _)| self.links.graph.ends(id));
        if named.any(|node| !self.network.name(node).is_ascii()) {
            // Without the mark, Excel reads UTF-8 in the local code page.
            out.write_all("\u{feff}".as_bytes())?;
        }
        let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
        table.write_record(COLUMNS)?;
        for (id, link) in to_build {
            let ends = self.links.graph.ends(id);
            let original = |&edge| self.plan.original_of(edge, self.instance).0;
            let copied: Vec<u32> = link.added().iter().map(original).collect();
            table.serialize((
                id.0,
                ends.map(|node| self.name_cell(node)),
                ends.map(|node| node.0),
                link.distance,
                [link.before, link.added().len(), link.fibers.len()],
                link.added().iter().map(|&edge| u64::from(self.distance(edge))).sum::<u64>(),
                link.paths,
                format!("{:.4}", link.utilization(self.instance.channels())),
                link.cause(self.instance.channels()),
                link.bridge_floor.is_some(),
                copied.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
            ))?;
        }
        table.flush()
    }

    fn name_cell(&self, node: NodeId) -> String {
        self.sites.map_or_else(|| node.to_string(), |sites| text_cell(&sites[node].name).into())
    }
}
