//! A matrix of demands, with a row and a column for each site.

use super::frame::Frame;
use super::{Demand, larger_sides, volume};
use crate::model::limits;
use crate::model::study::notes::{Notes, quoted, refuse};
use crate::reading::import::directory::Directory;
use crate::reading::import::fields::{Field, Title};
use crate::reading::import::number::{self, DecimalMark};
use crate::reading::import::table::Grid;
use crate::reading::import::topology::Topology;
use crate::reading::import::{Options, names, units};

/// What a cell's number stands for.
enum Measure {
    Services,
    Traffic { gbps_per_unit: f64, rate: f64 },
}

pub(super) fn read(
    frame: &Frame,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    notes.say("read as a matrix of demands");
    for row in &frame.skipped {
        notes.case("rows around the matrix, skipped", row.blame(&row.quoted()));
    }
    let unused = frame.unused_columns.iter().map(|title| quoted(title));
    notes.list("columns not used", unused.collect());
    let measure = measure(&frame.captions, options, notes)?;
    let mut directory = Directory::new(topology);
    let mut sites = |names: Vec<(String, &String)>, is_split: bool| {
        let mut is_listed = vec![false; topology.nodes.len()];
        let site = |(origin, name): (String, &String)| {
            let site = directory.find(name, notes).map_err(|why| format!("{origin}: {why}"))?;
            match std::mem::replace(&mut is_listed[site], true) {
                true if is_split => {
                    notes.case("sites that a second key splits, added up", quoted(name));
                    Ok(site)
                }
                true => Err(format!("{origin}: the matrix has {} twice", quoted(name))),
                false => Ok(site),
            }
        };
        names.into_iter().map(site).collect::<Result<Vec<_>, _>>()
    };
    let targets = sites(
        frame.columns.iter().map(|name| (frame.origin.clone(), name)).collect(),
        frame.is_split[1],
    )?;
    let sources = sites(
        frame.lines.iter().map(|line| (line.row.origin(), &line.name)).collect(),
        frame.is_split[0],
    )?;

    let cells = frame.lines.iter().flat_map(|line| line.values).map(String::as_str);
    let mark = options.decimal.or_else(|| Grid::decimal_mark(frame.separator, cells));
    let (mut demands, mut faults) = (Vec::new(), Vec::new());
    for (line, source) in frame.lines.iter().zip(sources) {
        for (text, &target) in line.values.iter().zip(&targets[line.first_column..]) {
            let origin = || format!("{}, column {}", line.row.origin(), topology.name(target));
            match measure.services(text, mark) {
                Ok(0) => {}
                Err(_) if source == target => {}
                Ok(count) => {
                    let (origin, ends) = (origin(), [source, target]);
                    demands.push(Demand::new(origin, ends, options.paths, count));
                }
                Err(why) => faults.push(format!("{}: {why}", origin())),
            }
        }
    }
    refuse(
        faults.into_iter(),
        "A cell counts services, or holds Gb/s if you give --channel-rate.",
    )?;
    Ok(larger_sides(demands, topology, notes))
}

/// What the captions say, and else what the presence of a rate does.
fn measure(captions: &[&str], options: &Options, notes: &mut Notes) -> Result<Measure, String> {
    let words: Vec<_> = captions.iter().flat_map(|text| text.split([' ', '(', '[', '_'])).collect();
    let unit = words.iter().filter(|word| units::is_unit(word)).find_map(|word| units::rate(word));
    let counts = words.iter().any(|word| Field::Count.is_usual(&Title::new(word)));
    if counts && unit.is_none() || options.channel_rate.is_none() && (counts || unit.is_none()) {
        return Ok(Measure::Services);
    }
    let rate = volume::rate(options, "the matrix", notes)?;
    Ok(Measure::Traffic { gbps_per_unit: unit.unwrap_or(1.0), rate })
}

impl Measure {
    fn services(&self, text: &str, mark: Option<DecimalMark>) -> Result<usize, String> {
        if is_blank(text) {
            return Ok(0);
        }
        Ok(match *self {
            Self::Services => number::whole(text, mark, [0, limits::MAX_SERVICES as u32])? as usize,
            Self::Traffic { gbps_per_unit, rate } => {
                volume::services(number::gbps(text, mark, gbps_per_unit)?, rate)
            }
        })
    }
}

/// Empty, struck out, or what pandas and R write for a missing value.
pub(super) fn is_blank(text: &str) -> bool {
    ["NaN", "nan", "NA", "<NA>"].contains(&text)
        || text.chars().count() <= 3 && names::key(text).is_empty() && !text.contains(['?', '#'])
}
