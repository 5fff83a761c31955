//! The columns of a table of links that describe a link's cable.

use super::fields::Field;
use super::number;
use super::table::{Column, Row, Table};
use super::topology::LinkTerms;
use super::{Options, Spectrum, YEARS, channels::ranges};
use crate::model::limits;
use crate::model::names::is_placeholder;
use crate::model::study::notes::quoted;
use crate::model::study::{CellFaults, Retire};

pub(super) struct CableColumns {
    cable: Option<Column>,
    price: Option<Column>,
    build_price: Option<Column>,
    max_fibers: Option<Column>,
    reserved: Option<Column>,
    risks: Option<Column>,
    retire: Option<Column>,
    year: Option<Column>,
    spectrum: Spectrum,
}

impl CableColumns {
    pub fn take(table: &mut Table, options: &Options) -> Result<Self, String> {
        Ok(Self {
            cable: table.best(Field::Cable),
            price: table.study_column(Field::Price)?,
            build_price: table.study_column(Field::BuildPrice)?,
            max_fibers: table.study_column(Field::MaxFibers)?,
            reserved: table.study_column(Field::Reserved)?,
            risks: table.study_column(Field::Risks)?,
            retire: table.study_column(Field::Retire)?,
            year: table.study_column(Field::Year)?,
            spectrum: options.spectrum.clone(),
        })
    }

    pub fn read(&self, row: &Row) -> Result<LinkTerms, String> {
        let counts = [0, limits::MAX_EDGES as u32];
        let reserved = |column: &Column| column.value(row, |text| channels(text, &self.spectrum));
        let mut faults = CellFaults::default();
        let terms = LinkTerms {
            cable: faults.take(Column::optional(&self.cable, |column| column.name(row))),
            price: faults.take(Column::optional(&self.price, |column| column.price(row))),
            build_price: faults
                .take(Column::optional(&self.build_price, |column| column.price(row))),
            max_fibers: faults
                .take(Column::optional(&self.max_fibers, |column| column.whole(row, counts))),
            reserved: faults.take(Column::optional(&self.reserved, reserved)).unwrap_or_default(),
            risks: faults
                .take(Column::optional(&self.risks, |column| column.value(row, ducts)))
                .unwrap_or_default(),
            retire: faults.take(Column::optional(&self.retire, |c| c.value(row, retire))).flatten(),
            year: faults.take(Column::optional(&self.year, |column| column.whole(row, YEARS))),
        };
        faults.or(terms)
    }
}

/// Nothing lists the ducts that exist, so `a, b` would pass for one more.
fn ducts(text: &str) -> Result<Vec<String>, String> {
    if text.contains([',', ';']) {
        let cure = "join ducts by ` | `, and name them without , or ;";
        return Err(format!("{} may be one duct or several; {cure}", quoted(text)));
    }
    let items = text.split('|').map(str::trim);
    Ok(items.filter(|item| !item.is_empty() && !is_placeholder(item)).map(Into::into).collect())
}

/// `1-4 | 37` gives 1, 2, 3, 4 and 37.
fn channels(text: &str, spectrum: &Spectrum) -> Result<Vec<u32>, String> {
    let mut channels = std::collections::BTreeSet::new();
    for range in ranges(text)? {
        let [first, last] =
            spectrum.touched(range).map_err(|why| format!("{}, {why}", quoted(text)))?;
        channels.extend(first..=last);
    }
    Ok(channels.into_iter().collect())
}

fn retire(text: &str) -> Result<Option<Retire>, String> {
    match &*text.to_lowercase() {
        "yes" | "true" | "x" | "1" => Ok(Some(Retire::Now)),
        "no" | "false" | "-" | "0" => Ok(None),
        _ => number::whole(text, None, YEARS).map(|year| Some(Retire::In(year))),
    }
}
