//! Which of the units that a file and its user name is that of a length.

use super::Refusal;
use crate::model::quote::quoted;
use crate::model::study::error::Choice;
use crate::reading::schema::units::{self, LengthUnit};

/// What decides the unit of a bare number, when no unit stands beside it.
#[derive(Clone, Copy)]
pub(crate) struct UnitRule {
    /// The user's word, which corrects a title.
    pub forced: Option<LengthUnit>,
    /// For a title that names no unit.
    pub usual: LengthUnit,
}

impl UnitRule {
    pub fn new(forced: Option<LengthUnit>) -> Self {
        Self { forced, usual: LengthUnit::Kilometer }
    }

    /// The unit of a length, from its field's title and the field that holds its unit.
    pub fn unit(
        self,
        in_title: Option<LengthUnit>,
        beside: Option<&str>,
    ) -> Result<LengthUnit, Refusal> {
        // A field named `unit` may belong to a capacity.
        let Some(name) = beside.filter(|name| !name.is_empty() && units::rate(name).is_none())
        else {
            return Ok(self.forced.or(in_title).unwrap_or(self.usual));
        };
        match LengthUnit::named(name) {
            Some(unit) if in_title.is_none_or(|titled| titled == unit) => Ok(unit),
            Some(_) => {
                Err(format!("the unit {} contradicts the field's name", quoted(name)).into())
            }
            None => self.forced.ok_or_else(|| {
                let why = format!("the unit {}, expected km, m, mi or ft", quoted(name));
                Refusal::with(why, [Choice::give(&["length_unit"], "to overrule it")])
            }),
        }
    }
}
