//! What GML, GraphML, node-link JSON and SNDlib have in common: nodes, and edges between their ids.

use fxhash::FxHashMap;

use super::link::{LINK_FIELDS, LinkReader};
use super::positions;
use super::record::{Record, is_true};
use crate::model::sites::Site;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::choices::Choices;
use crate::reading::import::names::tidy;
use crate::reading::import::table::{ENDS, Table};
use crate::reading::import::topology::{Direction, Link, Node, Topology};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::units::LengthUnit;
use crate::reading::schema::{Field, Kind};

/// The key of a node's second id, such as the attribute `id` that igraph writes beside its own.
pub(super) const OWN_ID: &str = "ownid";

#[derive(Default)]
pub(crate) struct Records {
    /// The attributes of the whole graph.
    pub graph: Record,
    pub nodes: Vec<Record>,
    pub edges: Vec<Record>,
}

impl Records {
    pub fn topology(&self, options: &Options, notes: &mut Notes) -> Result<Topology, Refusal> {
        let choices = options.columns(Kind::Sites);
        let (positions, coordinates) = positions::read(&self.nodes, choices, notes)?;
        let nodes = self.nodes.iter().zip(positions);
        let nodes =
            nodes.map(|(record, at)| node(record, at, choices).map_err(|why| record.blame(why)));
        let mut nodes: Vec<_> = nodes.collect::<Result<_, _>>()?;
        let mut sites = Table::of_records(&self.nodes, Kind::Sites, &[], options)?;
        for (node, status) in sites.site_statuses(notes) {
            nodes[node].status = Some(status);
        }

        let mut by_id = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            if let Some(first) = by_id.insert(node.id.as_str(), index) {
                let why = format!(
                    "the id {} is taken, at {}",
                    quoted(&node.id),
                    self.nodes[first].origin
                );
                return Err(self.nodes[index].blame(why).into());
            }
        }
        let mut table = Table::of_records(&self.edges, Kind::Links, &LINK_FIELDS, options)?;
        ENDS.iter().for_each(|end| _ = table.titled(end.name()));
        table.usual_unit = table.length_unit(None, self.length_unit(options))?;
        let mut reader = LinkReader::new(&mut table, notes)?;
        reader.direction = self.direction();
        let links = table.parse(&[], notes, |cells, notes| {
            let ends = ends(&self.edges[cells.row.number], &by_id)?;
            Ok(reader.link(cells, notes).map(|link| Link { ends, ..link }))
        });
        let topology = Topology::new(nodes, links.into_iter().flatten().collect());
        Ok(Topology { coordinates, lengths: reader.lengths, ..topology })
    }

    /// The unit that the graph names for all its lengths.
    fn length_unit(&self, options: &Options) -> Option<&str> {
        let name = self.graph.ranked(Field::Unit, options.columns(Kind::Links)).first().copied();
        // A graph's bare `unit` may be that of anything.
        let is_bare = self.graph.get(&["unit", "units"]).is_some();
        name.filter(|name| !is_bare || LengthUnit::named(name).is_some())
    }

    fn direction(&self) -> Direction {
        let is_multigraph = self.graph.get(&["multigraph"]).is_some_and(is_true);
        match self.graph.get(&["directed"]).map(is_true) {
            Some(true) => Direction::OneWay,
            None if !is_multigraph => Direction::Unstated,
            _ => Direction::TwoWay,
        }
    }
}

fn node(record: &Record, position: Option<[f64; 2]>, choices: &Choices) -> Result<Node, String> {
    // The Topology Zoo labels its junctions "None".
    let is_junction = record.get(&["hyperedge"]).is_some_and(is_true);
    let own_id = record.get(&[OWN_ID]).map(tidy);
    let label = record.label(choices).or(own_id.clone());
    let label = label.filter(|label| !(is_junction && label == "None"));
    let numbered = record.get(&["label"]).filter(|text| text.parse::<i64>().is_ok()).map(tidy);
    let alias = numbered.or(own_id).filter(|alias| Some(alias) != label.as_ref());
    Ok(Node {
        id: record.require("id")?.into(),
        label,
        aliases: alias.into_iter().collect(),
        site: Site { position, ..Site::default() },
        status: None,
    })
}

fn ends(edge: &Record, by_id: &FxHashMap<&str, usize>) -> Result<[usize; 2], String> {
    let end = |key| {
        let id = edge.require(key)?;
        by_id.get(id).copied().ok_or_else(|| format!("{key} {} is no node's id", quoted(id)))
    };
    Ok([end("source")?, end("target")?])
}
