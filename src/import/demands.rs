//! The table of demands.

use fxhash::FxHashSet;

use super::directory::Directory;
use super::names::key;
use super::notes::{Notes, refuse};
use super::table::{Shape, Table, names_both_ends, whole_or};
use super::topology::Topology;
use super::{Options, Source};
use crate::model::{NodeId, Service, limits};

const PATHS: &[&str] = &["paths", "k", "pathsk", "disjointpaths", "pathcount", "numberofpaths"];
const COUNT: &[&str] = &["count", "quantity", "qty", "services", "wavelengths", "anzahl"];

const SHAPE: Shape = Shape {
    is_header: &names_both_ends,
    usual_header: &["source", "target"],
    // A third column could be paths or count.
    is_plain_data: &|row| row.cells.len() == 2,
    expected: "a header such as source,target,paths,count",
};

/// A row: `count` equal services.
pub(super) struct Demand {
    origin: String,
    service: Service,
    count: usize,
}

pub(super) fn read(
    file: &Source,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    let text = file.text(options.encoding, notes)?;
    // With sites named A and B, the row `A,B` is a demand.
    let sites: FxHashSet<_> = topology.nodes.iter().map(|node| key(&node.site.name)).collect();
    let is_header =
        |keys: &[String]| names_both_ends(keys) && !keys.iter().all(|key| sites.contains(key));
    let shape = Shape { is_header: &is_header, ..SHAPE };
    let mut table = Table::read(&text, &shape, options.decimal, notes)?;
    let (ends, paths, count) = (table.ends()?, table.named(PATHS)?, table.named(COUNT)?);
    let mut directory = Directory::new(topology);

    let mut demands = table.parse(&ends, notes, |row, notes| {
        let (source, target) = match ends.each_ref().map(|end| directory.find(end.text(row), notes))
        {
            [Ok(source), Ok(target)] => (source, target),
            [Err(first), Err(second)] => return Err(format!("{first}; also {second}")),
            [Err(why), _] | [_, Err(why)] => return Err(why),
        };
        let paths =
            whole_or(options.paths, &paths, row, [1, limits::MAX_PATHS_PER_SERVICE], notes)?;
        let count = whole_or(1, &count, row, [0, limits::MAX_SERVICES as u32], notes)? as usize;
        if count == 0 {
            notes.case("rows with a count of 0, which add no service", row.origin());
        } else if source == target {
            return Err(format!("a demand from {} to itself", topology.name(source)));
        }
        let service = Service { source: NodeId::at(source), target: NodeId::at(target), paths };
        Ok(Demand { origin: row.origin(), service, count })
    })?;
    demands.retain(|demand| demand.count > 0);
    require_size(&demands)?;
    Ok(demands)
}

/// Counts before anything is allocated: one short row can ask for a great many services.
fn require_size(demands: &[Demand]) -> Result<(), String> {
    let (mut services, mut paths) = (0, 0);
    for Demand { origin, service, count } in demands {
        services += count;
        paths += count * service.paths as usize;
        if services > limits::MAX_SERVICES || paths > limits::MAX_PATHS {
            return Err(format!(
                "{origin}: {services} services with {paths} paths so far, expected at most {} and {}",
                limits::MAX_SERVICES,
                limits::MAX_PATHS
            ));
        }
    }
    if services == 0 { Err("the table has no demands".into()) } else { Ok(()) }
}

pub(super) fn require_routes(demands: &[Demand], topology: &Topology) -> Result<(), String> {
    let parts = topology.parts();
    let faults = demands.iter().filter_map(|Demand { origin, service, .. }| {
        let [a, b] = [service.source, service.target].map(NodeId::index);
        (parts[a] != parts[b]).then(|| {
            format!("{origin}: no route from {} to {}", topology.name(a), topology.name(b))
        })
    });
    refuse(faults, "A plan adds fibers only along existing links, so none can exist.")
}

pub(super) fn services(demands: &[Demand]) -> Vec<Service> {
    demands.iter().flat_map(|demand| std::iter::repeat_n(demand.service, demand.count)).collect()
}
