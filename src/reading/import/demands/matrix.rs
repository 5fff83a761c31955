//! A matrix of demands, with a row and a column for each site.

use super::frame::Frame;
use super::volume::Measure;
use super::{Demand, both_ways};
use crate::model::study::error::Choice;
use crate::model::study::notes::{Notes, quoted, refuse};
use crate::reading::import::directory::Directory;
use crate::reading::import::table::{Grid, decimal_choices};
use crate::reading::import::topology::Topology;
use crate::reading::import::workbook::require_calculated;
use crate::reading::import::{Options, Refusal, names};
use crate::reading::schema::units;
use crate::reading::schema::{Field, Notation, Title, Value};

pub(super) fn read(
    frame: &Frame,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, Refusal> {
    notes.say("read as a matrix of demands");
    for row in &frame.skipped {
        notes.case("rows around the matrix, skipped", row.blame(&row.quoted()));
    }
    let unused = frame.unused_columns.iter().map(|title| quoted(title));
    notes.list("columns not used", unused.collect());
    let (measure, scale) = measure(&frame.captions, options, notes)?;
    let directory = Directory::new(topology);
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
    let (mut demands, mut faults, mut choices) = (Vec::new(), Vec::new(), Vec::new());
    let notation = Notation { mark, scale, ..Notation::PLAIN };
    for (line, source) in frame.lines.iter().zip(sources) {
        for (text, &target) in line.values.iter().zip(&targets[line.first_column..]) {
            let origin = || format!("{}, column {}", line.row.origin(), topology.name(target));
            match Some(text).filter(|text| !is_blank(text)).map(|text| {
                require_calculated(text).and_then(|()| measure.grammar().read(text, notation))
            }) {
                Some(Ok(Value::Number(figure))) if figure > 0.0 => {
                    let demand = Demand::new(origin(), [source, target], options.paths, 0);
                    demands.push(measure.applied(measure.rounded(figure), demand));
                }
                Some(Err(why)) if source != target => {
                    faults.push(format!("{}: {why}", origin()));
                    choices = decimal_choices(text, mark);
                }
                _ => {}
            }
        }
    }
    choices.extend(
        (measure == Measure::Circuits)
            .then(|| Choice::give(&["channel_rate"], "if the cells are Gb/s")),
    );
    let advice = "A cell counts services, or holds traffic";
    refuse(faults.into_iter(), advice).map_err(|why| Refusal::with(why, choices))?;
    Ok(both_ways::of_matrix(demands, topology, notes))
}

/// What the captions say, and else what the presence of a rate does, with the Gb/s of a bare 1.
fn measure(
    captions: &[&str],
    options: &Options,
    notes: &mut Notes,
) -> Result<(Measure, f64), Refusal> {
    let words: Vec<_> = captions.iter().flat_map(|text| text.split([' ', '(', '[', '_'])).collect();
    let unit = words.iter().filter(|word| units::is_unit(word)).find_map(|word| units::rate(word));
    let counts = words.iter().any(|word| Field::Count.rank(&Title::new(word)).is_some());
    if counts && unit.is_none() || options.channel_rate.is_none() && (counts || unit.is_none()) {
        return Ok((Measure::Circuits, 1.0));
    }
    Ok((Measure::of_traffic(options, "the matrix", notes)?, unit.unwrap_or(1.0)))
}

/// Empty, struck out, or what pandas and R write for a missing value.
pub(super) fn is_blank(text: &str) -> bool {
    ["NaN", "nan", "NA", "<NA>"].contains(&text)
        || text.chars().count() <= 3 && names::key(text).is_empty() && !text.contains(['?', '#'])
}
