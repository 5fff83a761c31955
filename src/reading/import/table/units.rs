//! Which of the units that a file and its user name is that of a length.

use super::{Column, Table};
use crate::model::fault::Choice;
use crate::model::quote::quoted;
use crate::reading::import::Refusal;
use crate::reading::schema::units::{self, LengthUnit};

impl Table<'_> {
    /// The unit that the title of `column` names, or else the user's answer about it.
    pub fn titled_unit(&self, column: &Column) -> Option<LengthUnit> {
        let answer = || self.choices().meaning(&column.title).filter(|title| title.key != "km");
        column.title.length_unit().or_else(|| answer()?.length_unit())
    }

    /// The unit of a bare length: the one `beside` it, the user's, that `in_title`, or the usual one.
    pub fn length_unit(
        &self,
        in_title: Option<LengthUnit>,
        beside: Option<&str>,
    ) -> Result<LengthUnit, Refusal> {
        let stated = self.options.length_unit;
        // A field named `unit` may belong to a capacity.
        let Some(name) = beside.filter(|name| units::rate(name).is_none()) else {
            return Ok(stated.or(in_title).unwrap_or(self.usual_unit));
        };
        match LengthUnit::named(name) {
            Some(unit) if in_title.is_none_or(|titled| titled == unit) => Ok(unit),
            Some(_) => {
                Err(format!("the unit {} contradicts the field's name", quoted(name)).into())
            }
            None => stated.ok_or_else(|| {
                let why = format!("the unit {}, expected {}", quoted(name), LengthUnit::USUAL);
                Refusal::with(why, [Choice::give(&["length_unit"], "to overrule it")])
            }),
        }
    }
}
