//! What `explain` asks of a plan on top of its study.

use super::lower::Lowered;
use crate::model::study::numbered::{Model, tidy_number};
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
        if self.violation(model, tables) == 0 {
            return;
        }
        let (study, cable) = (&model.study, &model.study.cables[number]);
        let last_year = study.services.iter().map(|service| service.year).max().flatten();
        let [source, target] = cable.ends.clone();
        tables.build.push(Purchase {
            year: last_year.and(last_year.max(cable.year)),
            cable: cable.name.clone(),
            source,
            target,
            km: cable.km,
            fibers: 1,
            price: tidy_number(cable.build_price + cable.fiber_price(&study.prices)),
            ..Purchase::default()
        });
        tables.build.sort_by(|a, b| (a.year, &a.cable).cmp(&(b.year, &b.cable)));
    }

    /// The fibers that `tables` buy too many or too few.
    pub fn violation(self, model: &Model, tables: &Tables) -> u32 {
        self.violation_by(|cable| {
            let name = &model.study.cables[cable].name;
            tables.build.iter().filter(|row| row.cable == *name).map(|row| row.fibers).sum()
        })
    }

    /// The same for a plan that has `bought` so many fibers for each cable.
    pub fn violation_by(self, bought: impl Fn(usize) -> u32) -> u32 {
        match self {
            Self::None => 0,
            Self::AtMost { cable, fibers } => bought(cable).saturating_sub(fibers),
            Self::Built { cable, .. } => u32::from(bought(cable) == 0),
        }
    }
}
