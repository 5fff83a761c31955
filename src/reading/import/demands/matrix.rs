//! A matrix of demands, with a row and a column for each site.

use fxhash::FxHashSet;

use super::both_ways;
use super::frame::Frame;
use super::volume::Measure;
use crate::model::fault::Choice;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Service};
use crate::reading::import::directory::Directory;
use crate::reading::import::table::{Grid, decimal_choices};
use crate::reading::import::workbook::require_calculated;
use crate::reading::import::{Options, Refusal, names};
use crate::reading::schema::{Field, Notation, Title, Value};
use crate::reading::schema::{number, units};

pub(super) fn read(
    frame: &Frame,
    directory: &Directory,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Service>, Refusal> {
    notes.say("read as a matrix of demands");
    for row in &frame.skipped {
        notes.case("rows around the matrix, skipped", row.blame(&row.quoted()));
    }
    let unused = frame.unused_columns.iter().map(|title| quoted(title));
    notes.list("columns not used", unused.collect());
    let (measure, scale) = measure(&frame.captions, options, notes)?;
    let names = frame.columns.iter().map(|name| (frame.origin.clone(), name));
    let targets = sites(names, frame.has_split_columns, directory, notes)?;
    let names = frame.lines.iter().map(|line| (line.row.origin(), &line.name));
    let sources = sites(names, frame.has_split_rows, directory, notes)?;

    let cells = frame.lines.iter().flat_map(|line| line.values).map(String::as_str);
    let mark = options.decimal.or_else(|| Grid::decimal_mark(frame.separator, cells));
    let (mut demands, notation) = (Vec::new(), Notation { mark, scale, ..Notation::PLAIN });
    for (line, source) in frame.lines.iter().zip(sources) {
        let cells = line.values.iter().zip(&targets[line.first_column..]);
        for (text, &target) in cells.filter(|(text, _)| !is_blank(text)) {
            match require_calculated(text).and_then(|()| measure.grammar().read(text, notation)) {
                Ok(Value::Number(figure)) if figure > 0.0 => {
                    let origin =
                        notes.origin(format!("{}, column {}", line.row.origin(), quoted(target)));
                    let demand = Service {
                        paths: options.paths,
                        origin,
                        ..Service::new("", [source, target], 0)
                    };
                    demands.push(measure.applied(measure.rounded(figure), demand));
                }
                Err(why) if source != target => {
                    let mut choices = decimal_choices(text, mark);
                    if measure == Measure::Circuits && number::is_traffic(text) {
                        choices.push(Choice::give(&["channel_rate"], "if the cells are Gb/s"));
                    }
                    notes
                        .refuse(line.row.origin(), Refusal { column: target.into(), why, choices });
                }
                _ => {}
            }
        }
    }
    Ok(both_ways::of_matrix(demands, notes))
}

/// The sites along one side, from the place and the name of each. Only a split side may repeat one.
fn sites<'a, 'n>(
    names: impl Iterator<Item = (String, &'n String)>,
    is_split: bool,
    directory: &Directory<'a>,
    notes: &mut Notes,
) -> Result<Vec<&'a str>, String> {
    let (mut sites, mut listed) = (Vec::new(), FxHashSet::default());
    for (place, name) in names {
        let site = directory.site(name, notes).map_err(|why| format!("{place}: {why}"))?;
        match listed.insert(site) {
            true => {}
            false if is_split => {
                notes.case("sites that a second key splits, added up", quoted(name))
            }
            false => return Err(format!("{place}: the matrix has {} twice", quoted(name))),
        }
        sites.push(site);
    }
    Ok(sites)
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
