//! A table with one demand a row.

use super::forecast::Forecast;
use super::protection::Protection;
use super::terms::TermColumns;
use super::{Demand, DemandTerms, volume};
use crate::model::limits;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::choices::{flag, flag_among};
use crate::reading::import::directory::Directory;
use crate::reading::import::fields::Field;
use crate::reading::import::table::{Column, ENDS, Grid, Row, Shape, Table, whole_or};
use crate::reading::import::topology::Topology;
use crate::reading::import::{Options, number, units};

/// Titles that may stand over traffic or over a count.
const VAGUE: &[&str] =
    &["demand", "volume", "value", "amount", "load", "rate", "speed", "capacity", "weight"];
/// pandas' titles for a figure of each group. Like a matrix, they hold traffic if a rate is given.
const AGGREGATES: &[&str] = &["sum", "size"];

/// Calls `use_shape` with the shape of a list between the sites of `directory`.
pub(super) fn with_shape<T>(
    directory: &Directory,
    options: &Options,
    use_shape: impl FnOnce(&Shape) -> T,
) -> T {
    let usual_header = |rows: &[Row]| {
        let names_a_site = rows[0].cells.iter().take(2).any(|cell| directory.knows(cell));
        match &rows[0].cells[..] {
            [_, _] if names_a_site => Some(&["source", "target"][..]),
            // With no rate to tell, a third column could be paths, a count or traffic.
            [_, _, third] if options.channel_rate.is_some() && number::is_traffic(third) => {
                Some(&["source", "target", "Gb/s"][..])
            }
            _ => None,
        }
    };
    use_shape(&Shape {
        required: &ENDS,
        own: &[Field::Count, Field::Gbps, Field::Paths],
        // With sites named A and B, the row `A,B` is a demand.
        is_data: &|row| row.cells.iter().all(|cell| directory.knows(cell)),
        usual_header: &usual_header,
        expected: "a header such as source,target,paths,count, or a matrix of sites",
    })
}

pub(super) fn read(
    readings: Vec<Grid>,
    topology: &Topology,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Demand>, String> {
    let mut directory = Directory::new(topology);
    let mut table =
        with_shape(&directory, options, |shape| Table::read(readings, shape, options, notes))?;
    let ends = table.ends()?;
    let has_modes = !options.spectrum.modes.is_empty();
    let protection = Protection::take(&mut table, options.paths, notes)?;
    let mut columns = TermColumns::take(&mut table, has_modes)?;
    let is_dated = |column: &Column| Forecast::names_a_year(column);
    let mut stated = [Field::Count, Field::Gbps].into_iter().flat_map(|one| table.candidates(one));
    let has_amounts = columns.year.is_some() || stated.any(|column| !is_dated(&column));
    let forecast = Forecast::take(&mut table, has_amounts, options, notes)?;
    let (count, traffic) = match forecast {
        Some(_) => (None, None),
        None => amounts(&mut table, ends[1].index, options, notes)?,
    };
    let unit = if traffic.is_some() { table.column(Field::Unit)? } else { None };
    let (by_mode, traffic) = if has_modes { (traffic, None) } else { (None, traffic) };
    let rate = traffic.as_ref().map(|column| {
        let title = &column.title.text;
        let advice = format!("if it counts services, give {}", flag(Field::Count, title));
        volume::rate(options, &format!("the column {}", quoted(title)), notes)
            .map_err(|why| format!("{why}; {advice}"))
    });
    let traffic = traffic.zip(rate.transpose()?);
    table.warn_of_near_titles(&[Field::Protection], notes);
    if table.is_for_study() {
        table.warn_of_near_titles(&[Field::MaxKm, Field::MaxMs, Field::Avoid, Field::Year], notes);
        columns.own = table.take_unused();
    }

    let rows = table.parse(&ends, notes, |row, notes| {
        let ends = match directory.find_ends(ends.each_ref().map(|end| end.text(row)), notes) {
            Err(why) if table.is_for_study() => {
                let first_is_known = directory.find(ends[0].text(row), notes).is_ok();
                return Err(format!("{}: {why}", ends[usize::from(first_is_known)].title.text));
            }
            found => found?,
        };
        let (paths, terms) = (protection.paths(row, notes)?, columns.read(row)?);
        let gbps = Column::optional(&by_mode, |column| column.gbps(row, unit.as_ref()))?;
        let mut count = whole_or(1, &count, row, [0, limits::MAX_SERVICES as u32], notes)? as usize;
        let terms = DemandTerms { gbps: gbps.map(|each| each * count as f64), ..terms };
        if let Some((column, rate)) = &traffic {
            let empty = || format!("nothing under {}", quoted(&column.title.text));
            let gbps = column.gbps(row, unit.as_ref())?.ok_or_else(empty)?;
            count = count.saturating_mul(volume::services(gbps, *rate));
        }
        let steps = match &forecast {
            Some(forecast) => forecast.read(row, notes)?,
            None => vec![(terms.year, count)],
        };
        if steps.iter().all(|&(_, count)| count == 0) {
            notes.case("rows with a count of 0, which add no service", row.origin());
        } else if ends[0] == ends[1] {
            return Err(format!("a demand from {} to itself", topology.name(ends[0])));
        }
        let demand = |(year, count)| Demand {
            terms: DemandTerms { year, ..terms.clone() },
            ..Demand::new(row.origin(), ends, paths, count)
        };
        Ok(steps.into_iter().map(demand).collect::<Vec<_>>())
    })?;
    Ok(rows.into_iter().flatten().collect())
}

/// The columns of counts and of traffic. With both, a row is so many demands of that traffic.
fn amounts(
    table: &mut Table,
    last_end: usize,
    options: &Options,
    notes: &mut Notes,
) -> Result<(Option<Column>, Option<Column>), String> {
    let chose = |field| options.columns.has(field);
    let only_traffic = chose(Field::Gbps) && !chose(Field::Count);
    let is_channels = |column: &Column| column.title.counts_channels();
    let count = match only_traffic && table.candidates(Field::Count).iter().any(is_channels) {
        true => None,
        false => table.column(Field::Count)?,
    };
    let is_final =
        |count| is_channels(count) || chose(Field::Count) || options.channel_rate.is_none();
    let is_final = |count| is_final(count) && options.spectrum.modes.is_empty();
    if !chose(Field::Gbps) && count.as_ref().is_some_and(is_final) {
        return Ok((count, None));
    }

    // `traffic` may also stand over a class, and `demand` over an id.
    let spare: Vec<_> = table.spare_numbers(last_end).collect();
    let is_traffic = |column: &Column| {
        chose(Field::Gbps)
            || units::rate_at_end(&column.title.key).is_some()
            || table.holds_numbers(column.index)
    };
    if table.candidates(Field::Gbps).iter().any(is_traffic) {
        return Ok((count, table.column(Field::Gbps)?));
    }
    let is_vague = |column: &&Column| VAGUE.iter().any(|name| column.title.key.starts_with(name));
    let is_aggregate = |column: &&Column| AGGREGATES.contains(&&*column.title.key);
    if let Some(index) = spare.iter().position(|column| is_vague(&column)) {
        return Ok((count, spare.into_iter().nth(index).map(|column| table.take(column))));
    }
    if let (None, Some(column)) = (&count, spare.iter().find(is_aggregate)) {
        let column = table.take(column.clone());
        if options.channel_rate.is_some() {
            return Ok((None, Some(column)));
        }
        let title = quoted(&column.title.text);
        notes.say(&format!("{title} counts services; if it holds traffic, give --channel-rate"));
        return Ok((Some(column), None));
    }
    if count.is_none() && !spare.is_empty() {
        let titles: Vec<_> = spare.into_iter().map(|column| column.title.text).collect();
        let count = flag(Field::Count, if let [only] = &titles[..] { only } else { "NAME" });
        let gbps = flag_among(Field::Gbps, &titles);
        notes.warn(&format!("each row is one service; if that is wrong, give {count} or {gbps}"));
    }
    Ok((count, None))
}
