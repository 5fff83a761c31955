//! What `explain` asks of a plan on top of its study.

use super::lift::purchases::purchase;
use super::lower::Lowered;
use crate::model::study::numbered::Model;
use crate::model::study::{Purchase, Tables};
use crate::model::{CableTerms, Terms};

/// Cables are numbered as in the model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Restriction {
    #[default]
    None,
    /// The plan buys no more than so many fibers for the cable.
    AtMost { cable: usize, fibers: u32 },
    /// The plan builds the candidate. The search has no way to make only the first fiber free, so
    /// it either gets one free fiber or, if it `may_take_more`, pays for each but not for building.
    Built { cable: usize, may_take_more: bool },
}

impl Restriction {
    /// Changes the terms of its cable, so that the search keeps to it.
    pub fn impose(self, lowered: &mut Lowered) {
        let (Self::AtMost { cable, .. } | Self::Built { cable, .. }) = self else { return };
        let Terms { cable_of, cables, .. } = &mut lowered.rules.terms;
        cables.resize(cable_of.last().map_or(0, |last| last.index() + 1), CableTerms::default());
        let sections = lowered.pieces.iter().zip(&*cable_of).filter(|(at, _)| at.cable == cable);
        for (_, section) in sections {
            let terms = &mut cables[section.index()];
            let most = terms.most_added.unwrap_or(u32::MAX);
            match self {
                Self::AtMost { fibers, .. } => terms.most_added = Some(most.min(fibers)),
                Self::Built { may_take_more: true, .. } => terms.build_price = Some(0),
                _ => {
                    (terms.build_price, terms.fiber_price) = (Some(0), Some(0));
                    terms.most_added = Some(most.min(1));
                }
            }
        }
    }

    /// Adds the purchase of a candidate that must be built and that no path takes, as late as it can.
    pub fn complete(self, model: &Model, tables: &mut Tables) {
        let Self::Built { cable: number, .. } = self else { return };
        let (study, cable) = (&model.study, &model.study.cables[number]);
        if tables.build.iter().any(|row| row.cable == cable.name) {
            return;
        }
        let last_year = study.services.iter().map(|service| service.year).max().flatten();
        let year = last_year.and(last_year.max(cable.year));
        tables.build.push(Purchase { year, ..purchase(model, number, 1, true) });
        tables.build.sort_by(|a, b| (a.year, &a.cable).cmp(&(b.year, &b.cable)));
    }

    /// The fibers that a plan buys too many or too few, if it has `bought` so many for each cable.
    pub fn violation(self, bought: impl Fn(usize) -> u32) -> u32 {
        match self {
            Self::None => 0,
            Self::AtMost { cable, fibers } => bought(cable).saturating_sub(fibers),
            Self::Built { cable, .. } => u32::from(bought(cable) == 0),
        }
    }
}
