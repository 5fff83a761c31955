//! A table with one demand a row.

use fxhash::FxHashSet;

use super::amounts::Amounts;
use super::forecast::Forecast;
use super::volume::Measure;
use super::{Demands, both_ways};
use crate::model::quote::quoted;
use crate::model::study::{Notes, Service};
use crate::reading::import::directory::Directory;
use crate::reading::import::table::{Cells, Column, ENDS, Grid, Row, Shape, Table, split_list};
use crate::reading::import::{Options, Refusal};
use crate::reading::schema::number;
use crate::reading::schema::{Field, Grammar, Kind, Notation, Word};

/// That of a list between the sites of `directory`.
pub(super) fn shape<'a>(directory: &'a Directory, options: &Options) -> Shape<'a> {
    Shape {
        kind: Kind::Demands,
        required: &ENDS,
        own: &[Field::Count, Field::Gbps, Field::Paths],
        directory: Some(directory),
        // With no rate to tell, a third column could be paths, a count or traffic.
        usual_header: if options.channel_rate.is_some() { ends_or_traffic } else { ends },
        expected: "a header such as source,target,paths,count, or a matrix of sites",
    }
}

fn ends(rows: &[Row], shape: &Shape) -> Option<&'static [&'static str]> {
    matches!(&rows[0].cells[..], [a, b] if shape.is_site(a) || shape.is_site(b))
        .then_some(&["source", "target"])
}

fn ends_or_traffic(rows: &[Row], shape: &Shape) -> Option<&'static [&'static str]> {
    match &rows[0].cells[..] {
        [_, _, third] if number::is_traffic(third) => Some(&["source", "target", "Gb/s"]),
        _ => ends(rows, shape),
    }
}

pub(super) fn read(
    readings: Vec<Grid>,
    directory: &Directory,
    options: &Options,
    notes: &mut Notes,
) -> Result<Demands, Refusal> {
    let mut table = Table::read(readings, &shape(directory, options), options, notes)?;
    table.find_namesakes(|name| directory.knows(name));
    let unwanted = options.unwanted();
    table.bind(unwanted, notes);
    Amounts::bind(&mut table, notes);
    let forecast = Forecast::take(&mut table, notes)?;
    let ids: FxHashSet<_> = table.columns(Field::Service).flat_map(|id| table.filled(id)).collect();
    let may_hold = |column: &Column, field| match field {
        Field::Diverse => {
            let is_own = |row: &Row| {
                table.columns(Field::Service).any(|id| id.text(row) == column.text(row))
            };
            !table.holds_numbers(column)
                && table.filled(column).all(|cell| ids.contains(cell))
                && !table.rows().any(is_own)
        }
        _ => forecast.is_none() && Amounts::may_be_in(&table, column, field),
    };
    // Where no setting speaks of rates, a column `mode` is the user's own.
    let is_wanted = |column: &Column, field| {
        !unwanted.contains(&field) && (options.reads_traffic() || column.title.key != "mode")
    };
    table.review(is_wanted, may_hold, notes);
    let amounts = Amounts::new(&mut table, notes)?;
    let is_flag = is_flag(&table, notes);
    let mut own = table.carry_unused();
    // Whoever reads the route sheet wants to know it.
    own.extend(table.columns(Field::Status).cloned());
    own.sort_by_key(|column| column.index);

    let rows = table.parse(&[], notes, |cells, notes| {
        let origin = cells.row.origin();
        let is_retired = cells.status() == Word::Retired;
        if is_retired || cells.word(Field::Retire) == Some(Word::Yes) {
            notes.case("demands that are out of service, left out", origin);
            return Ok(Vec::new());
        }
        cells.require(&ENDS)?;
        let ends = ENDS.map(|end| {
            let (name, column) = cells.text(end).zip(table.column(end))?;
            directory.site(name, notes).map_err(|why| cells.refuse(column, why)).ok()
        });
        let paths = paths(cells, is_flag, options.paths, notes)?;
        let mut service = service(cells, ends.map(Option::unwrap_or_default), &own);
        (service.paths, service.origin) = (paths, notes.origin(origin.clone()));
        let steps = match &forecast {
            Some(forecast) => forecast.read(cells, notes),
            None => vec![(service.year, amounts.read(&table, cells, notes)?)],
        };
        let [Some(source), Some(target)] = ends else { return Ok(Vec::new()) };
        if steps.iter().all(|&(_, (_, amount))| amount == 0.0) {
            notes.case("rows with a count of 0, which add no service", &origin);
        } else if source == target {
            return Err(format!("a demand from {} to itself", quoted(source)).into());
        }
        let way = cells.word(Field::Direction).filter(|&way| way != Word::Both);
        let demand = |(year, (measure, amount)): (_, (Measure, _))| {
            (measure.applied(amount, Service { year, ..service.clone() }), way)
        };
        Ok(steps.into_iter().filter(|_| source != target).map(demand).collect())
    });
    let is_traffic = table.column(Field::Gbps).is_some();
    let list = both_ways::of_list(rows.into_iter().flatten().collect(), is_traffic, options, notes);
    Ok(Demands { list, columns: own.into_iter().map(|column| column.title.text).collect() })
}

fn service(cells: &mut Cells, ends: [&str; 2], own: &[Column]) -> Service {
    let modes = cells.text(Field::Mode).unwrap_or_default().split([',', ';']).flat_map(split_list);
    let name = cells.text(Field::Service).unwrap_or_default();
    Service {
        max_km: cells.number(Field::MaxKm),
        max_ms: cells.number(Field::MaxMs),
        avoid: cells
            .typed(Field::Avoid)
            .flat_map(|(_, text)| split_list(text))
            .map(Into::into)
            .collect(),
        year: cells.whole(Field::Year),
        modes: modes.map(Into::into).collect(),
        diverse: cells.text(Field::Diverse).map(Into::into),
        own: own.iter().map(|column| cells.carried(column).into()).collect(),
        ..Service::new(name, ends, 0)
    }
}

/// Whether a 1 under protection stands for yes, and not for one path.
fn is_flag(table: &Table, notes: &mut Notes) -> bool {
    let Some(column) = table.column(Field::Protection) else { return false };
    let numbers =
        || table.filled(column).filter_map(|cell| number::whole(cell, None, [0, 99]).ok());
    let title = &column.title;
    if numbers().max() != Some(1) {
        return false;
    } else if title.key.ends_with("protected") || numbers().min() == Some(0) {
        notes.say("protection is given as 0 or 1, so 1 is read as 1+1");
        return true;
    } else if numbers().count() == table.filled(column).count()
        && numbers().count() < table.rows().len()
    {
        let one = table.filled(column).next().unwrap_or_default();
        let doubt = format!(
            "in the column {}, a 1 beside empty cells may ask for protection, or for one path",
            quoted(&title.text)
        );
        let answer =
            |(value, meaning): (_, &str)| table.answer(Field::Protection, &[(one, value)], meaning);
        let [tick, path] = [("1+1", "it is a tick"), ("none", "it is one path")].map(answer);
        notes.doubt(&title.text, doubt, [tick, path, table.kind.unread(&title.text)]);
    }
    false
}

fn paths(cells: &mut Cells, is_flag: bool, usual: u32, notes: &mut Notes) -> Result<u32, Refusal> {
    let [stated, scheme] = [Field::Paths, Field::Protection]
        .map(|field| cells.typed(field).next().map(|(_, text)| text));
    let asked = match scheme {
        Some(text)
            if stated.is_some() && Grammar::Protection.read(text, Notation::PLAIN).is_err() =>
        {
            notes.warn_of_case(
                "unknown protection, planned by its paths",
                cells.row.blame(&quoted(text)),
            );
            None
        }
        Some(text) if is_flag && number::whole(text, None, [1, 1]).is_ok() => Some(2),
        _ => cells.whole(Field::Protection),
    };
    let Some(asked) = asked else { return Ok(cells.whole_or(usual, Field::Paths, notes)) };
    match cells.whole(Field::Paths) {
        Some(paths) if (paths > 1) != (asked > 1) => {
            Err(format!("its protection takes {asked} paths, but it states {paths}").into())
        }
        paths => Ok(paths.unwrap_or(asked).max(asked)),
    }
}
