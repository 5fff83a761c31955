//! The table of coordinates that `--sites` names.

use super::directory::Directory;
use super::fields::{LATITUDE, LONGITUDE};
use super::notes::Notes;
use super::table::{Shape, Table};
use super::topology::Topology;
use super::{Options, Source};
use crate::sites::Coordinates;

const NAME: &[&str] = &["name", "site", "sitename", "node", "nodename", "city", "label", "id"];

const SHAPE: Shape = Shape {
    is_header: &|keys| {
        let has = |names: &[&str]| keys.iter().any(|key| names.contains(&key.as_str()));
        has(NAME) && has(LATITUDE) && has(LONGITUDE)
    },
    usual_header: &[],
    // Nothing but a header tells latitude from longitude.
    is_plain_data: &|_| false,
    expected: "a header such as name,latitude,longitude",
};

/// Puts the listed sites on the globe.
pub(super) fn apply(
    file: &Source,
    topology: &mut Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), String> {
    let positions = read(&file.text(options.encoding, notes)?, topology, options, notes)?;
    let was_planar = topology.coordinates == Coordinates::Planar;
    topology.coordinates = Coordinates::Geographic;
    for (index, position) in positions.into_iter().enumerate() {
        if position.is_some() || was_planar {
            let old = std::mem::replace(&mut topology.nodes[index].site.position, position);
            if old.is_some() && old != position {
                notes.case(
                    "positions of the topology that this list replaces",
                    topology.name(index),
                );
            }
        }
    }
    Ok(())
}

fn read(
    text: &str,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Option<[f64; 2]>>, String> {
    let mut table = Table::read(text, &SHAPE, options.decimal, notes)?;
    // A list may have both a name and a city: the first of NAME that it has is the name.
    let name = NAME.iter().find_map(|&key| table.named(&[key]).transpose()).transpose()?;
    let (Some(name), Some(longitude), Some(latitude)) =
        (name, table.named(LONGITUDE)?, table.named(LATITUDE)?)
    else {
        return Err(format!("expected {}", SHAPE.expected));
    };

    let mut directory = Directory::new(topology);
    let mut positions = vec![None; topology.nodes.len()];
    table.parse(std::slice::from_ref(&name), notes, |row, notes| {
        let node = match directory.find(name.text(row), notes) {
            Err(why) if !directory.knows(name.text(row)) => {
                notes.case("rows that name no site of the network, skipped", row.blame(&why));
                return Ok(());
            }
            found => found?,
        };
        let position = match (longitude.coordinate(row)?, latitude.coordinate(row)?) {
            (Some(x), Some(y)) if Coordinates::Geographic.admit([x, y]) => [x, y],
            (Some(x), Some(y)) => {
                return Err(format!("latitude {y}, longitude {x} is off the globe"));
            }
            (None, None) => return Ok(()),
            _ => return Err("expected both a latitude and a longitude, or neither".into()),
        };
        match positions[node].replace(position) {
            Some(old) if old != position => {
                Err(format!("a second position for {}", topology.name(node)))
            }
            _ => Ok(()),
        }
    })?;
    if positions.iter().all(Option::is_none) {
        return Err("the table has no position for any site of the network".into());
    }
    Ok(positions)
}
