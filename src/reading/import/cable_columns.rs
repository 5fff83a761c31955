//! The columns of a table of links that describe a link's cable.

use super::Options;
use super::fields::Field;
use super::number;
use super::table::{Column, Row, Table};
use super::topology::LinkTerms;
use crate::model::limits;
use crate::model::names::is_placeholder;
use crate::model::study::CellFaults;
use crate::model::study::notes::quoted;

pub(super) struct CableColumns {
    cable: Option<Column>,
    price: Option<Column>,
    build_price: Option<Column>,
    max_fibers: Option<Column>,
    reserved: Option<Column>,
    risks: Option<Column>,
    channels: u32,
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
            channels: options.channels as u32,
        })
    }

    pub fn read(&self, row: &Row) -> Result<LinkTerms, String> {
        let counts = [0, limits::MAX_EDGES as u32];
        let reserved = |column: &Column| column.value(row, |text| channels(text, self.channels));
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
fn channels(text: &str, most: u32) -> Result<Vec<u32>, String> {
    let mut channels = Vec::new();
    for item in text.split(['|', ',', ';']).map(str::trim).filter(|item| !item.is_empty()) {
        let range = item.split_once(['-', '–']).or_else(|| item.split_once(".."));
        let (first, last) = range.unwrap_or((item, item));
        let [first, last] = [first, last].map(|end| number::whole(end.trim(), None, [1, most]));
        match (first, last) {
            (Ok(first), Ok(last)) if first <= last => channels.extend(first..=last),
            _ => {
                let item = quoted(item);
                return Err(format!("{item}, expected channels from 1 to {most}, as in 1-4 | 7"));
            }
        }
        channels.sort_unstable();
        channels.dedup();
    }
    Ok(channels)
}
