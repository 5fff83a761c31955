//! Towns that share a name, and that only a state or a country beside it tells apart.

use std::collections::{BTreeMap, BTreeSet};

use super::{Column, ENDS, Row, Table};
use crate::model::quote::quoted;
use crate::model::study::Notes;
use crate::reading::import::names::fold;
use crate::reading::schema::Field;

const REGIONS: [Field; 2] = [Field::SourceRegion, Field::TargetRegion];

impl Table<'_> {
    /// In a table of links: asks whether one name in two regions is two sites. If the user has
    /// said so, the names get their regions, as in `Fairview (West)`.
    pub fn part_namesakes(&mut self, notes: &mut Notes) {
        for sides in self.regions() {
            let mut regions = BTreeMap::<_, BTreeSet<_>>::new();
            for (row, [end, region]) in
                self.rows().flat_map(|row| sides.iter().map(move |side| (row, side)))
            {
                let own = regions.entry(end.text(row).to_lowercase()).or_default();
                own.extend(Some(fold(region.text(row))).filter(|region| !region.is_empty()));
            }
            regions.retain(|name, regions| regions.len() > 1 && !name.is_empty());
            let is_shared = |name: &str| regions.contains_key(&name.to_lowercase());
            if self.is_chosen(REGIONS[0]) {
                return self.qualify(sides, |name, _| is_shared(name));
            } else if !regions.is_empty() {
                let names = sides
                    .iter()
                    .flat_map(|[end, _]| self.filled(end))
                    .filter(|name| is_shared(name));
                let names: Vec<_> =
                    BTreeSet::from_iter(names).into_iter().take(5).map(quoted).collect();
                let title = &sides[0][1].title.text;
                let doubt = format!(
                    "by the column {}, a name may stand for several sites: {}",
                    quoted(title),
                    names.join(", ")
                );
                return notes.doubt(title, doubt, self.readings(&sides[0][1], &REGIONS[..1]));
            }
        }
    }

    /// In a table that refers to sites: gives a name its region, if a site is called so.
    pub fn find_namesakes(&mut self, is_site: impl Fn(&str) -> bool) {
        for sides in self.regions() {
            self.qualify(sides, |_, qualified| is_site(qualified));
        }
    }

    fn qualify(&mut self, sides: [[Column; 2]; 2], is_meant: impl Fn(&str, &str) -> bool) {
        for [end, region] in sides {
            let qualified = |row: &Row| format!("{} ({})", end.text(row), region.text(row));
            self.rewrite(end.index, |row| {
                Some(qualified(row)).filter(|name| is_meant(end.text(row), name))
            });
        }
    }

    /// For each kind of region that both ends have, the column of each end and of its region.
    fn regions(&self) -> Vec<[[Column; 2]; 2]> {
        let [Some(source), Some(target)] = ENDS.map(|end| self.find(end).pop()) else {
            return Vec::new();
        };
        let [mut first, mut second] = REGIONS.map(|field| self.candidates(field));
        first.retain(|(_, region)| region.index != source.index);
        second.retain(|(_, region)| region.index != target.index);
        let sides = |(_, region): (_, Column)| {
            let rank = REGIONS[0].rank(&region.title);
            let (_, other) = second.iter().find(|(own, _)| own.is_none() || *own == rank)?;
            Some([[source.clone(), region], [target.clone(), other.clone()]])
        };
        first.into_iter().filter_map(sides).collect()
    }
}
