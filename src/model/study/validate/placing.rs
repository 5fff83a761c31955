//! Chooses the cables and fibers that a lit path leaves open, and refuses one that has no room.

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use super::Refusal;
use crate::model::quote::quoted;
use crate::model::study::course::Course;
use crate::model::study::numbered::Model;
use crate::model::study::slots::{Fiber, Holders, Spectrum, Taken};
use crate::model::study::{Notes, Route};

/// The channels that lit paths have taken so far.
pub(super) struct Plant<'a> {
    model: &'a Model,
    /// By their ends, the shortest first.
    between: FxHashMap<[usize; 2], Vec<usize>>,
    taken: Taken,
    holders: Holders,
    /// By service and circuit: the cables and fibers of its paths.
    legs: FxHashMap<(String, u32), BTreeSet<(usize, u32)>>,
}

impl<'a> Plant<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut between = FxHashMap::<_, Vec<_>>::default();
        let mut cables: Vec<_> = model.study.cables.iter().enumerate().collect();
        cables.sort_by(|a, b| a.1.km.total_cmp(&b.1.km));
        cables
            .iter()
            .for_each(|&(cable, _)| between.entry(model.ends[cable]).or_default().push(cable));
        Self {
            model,
            between,
            taken: Taken::default(),
            holders: Holders::default(),
            legs: FxHashMap::default(),
        }
    }

    /// The cables and fibers of `lit[index]`. Where it states none, they are the first that fit,
    /// and apart from those of its circuit's other paths if they can be.
    pub fn place(
        &mut self,
        index: usize,
        lit: &[Route],
        notes: &mut Notes,
    ) -> Result<(Course, Vec<u32>), Refusal> {
        let (route, model) = (&lit[index], self.model);
        let (sites, stated) = match route.cables.is_empty() {
            true => (model.sites_of(route)?, None),
            false => model.course(route).map(|course| (course.sites, Some(course.cables)))?,
        };
        let steps = model.study.steps(route);
        let beyond_band = || ("channel", model.study.beyond_band(route.channel, steps));
        let spectrum = model.study.spectrum(route.channel, steps).ok_or_else(beyond_band)?;
        if !route.fibers.is_empty() && route.fibers.len() + 1 != sites.len() {
            return Err((
                "fibers",
                format!("{} fibers between {} sites", route.fibers.len(), sites.len()),
            ));
        }
        notes.about(&route.origin.table);
        let mut legs =
            self.legs.remove(&(route.service.clone(), route.circuit)).unwrap_or_default();
        let mut own = Vec::new();
        for (step, ends) in sites.windows(2).enumerate() {
            let cables = match &stated {
                Some(cables) => &[cables[step] as usize],
                None => self.joining([ends[0] as usize, ends[1] as usize])?,
            };
            let fiber = route.fibers.get(step).copied();
            let free = cables.iter().filter_map(|&cable| self.free(cable, fiber, spectrum, &legs));
            let is_shared = |&(cable, _): &(usize, u32)| {
                legs.range((cable, 0)..(cable + 1, 0)).next().is_some()
            };
            let Some((cable, fiber)) = free.min_by_key(is_shared) else {
                return Err(self.refusal(cables, fiber, spectrum, route, lit));
            };
            if cables.iter().filter(|&&cable| model.study.cables[cable].fibers > 0).count() > 1 {
                let case = format!(
                    "{} in {}",
                    route.origin.place,
                    quoted(&model.study.cables[cable].name)
                );
                notes.warn_of_case(
                    "paths that name none of several parallel cables, put in one",
                    case,
                );
            }
            self.taken.insert(Fiber { cable, number: fiber }, spectrum);
            self.holders.insert(Fiber { cable, number: fiber }, spectrum, index);
            legs.insert((cable, fiber));
            own.push((cable as u32, fiber));
        }
        let (cables, fibers) = own.into_iter().unzip();
        self.legs.insert((route.service.clone(), route.circuit), legs);
        Ok((Course { sites, cables }, fibers))
    }

    fn joining(&self, [a, b]: [usize; 2]) -> Result<&[usize], Refusal> {
        self.between.get(&[a.min(b), a.max(b)]).map(Vec::as_slice).ok_or_else(|| {
            let [a, b] = [a, b].map(|site| quoted(self.model.site_name(site)));
            ("sites", format!("no cable joins {a} and {b}"))
        })
    }

    fn free(
        &self,
        cable: usize,
        fiber: Option<u32>,
        spectrum: Spectrum,
        legs: &BTreeSet<(usize, u32)>,
    ) -> Option<(usize, u32)> {
        let count = self.model.study.cables[cable].fibers;
        let fibers = fiber.map_or(1..=count, |fiber| fiber.max(1)..=fiber.min(count));
        let mut free =
            fibers.filter(|&number| self.taken.is_free(Fiber { cable, number }, spectrum));
        let apart = free.clone().find(|&fiber| !legs.contains(&(cable, fiber)));
        Some((cable, apart.or_else(|| free.next())?))
    }

    /// Why none of `cables` has room.
    fn refusal(
        &self,
        cables: &[usize],
        fiber: Option<u32>,
        spectrum: Spectrum,
        route: &Route,
        lit: &[Route],
    ) -> Refusal {
        const NAMED: usize = 4;
        let all = &self.model.study.cables;
        let cable =
            cables.iter().copied().max_by_key(|&cable| all[cable].fibers).unwrap_or_default();
        let (name, count) = (quoted(&all[cable].name), all[cable].fibers);
        let holder =
            |number| Some(&lit[self.holders.of(Fiber { cable, number }, spectrum).next()?]);
        let study = &self.model.study;
        let channels = study.name_channels(route.channel, study.steps(route));
        let is = if study.steps(route) == 1 { "is" } else { "are in part" };
        let holders = fiber.map_or(1..=count, |fiber| fiber..=fiber).filter_map(holder);
        let describe = |other: &Route| match &*other.origin.place {
            "" => format!("service {}", quoted(&other.service)),
            place => format!("service {} in {place}", quoted(&other.service)),
        };
        let holders = holders.take(NAMED).map(describe).collect::<Vec<_>>().join(" and ");
        match fiber.or((count <= 1).then_some(1)) {
            Some(fiber) if holders.is_empty() => {
                ("fibers", format!("it is on fiber {fiber} of cable {name}, which has {count}"))
            }
            Some(fiber) => (
                "channel",
                format!("{channels} of fiber {fiber} of cable {name} {is} taken by {holders}"),
            ),
            None => (
                "channel",
                format!(
                    "{channels} {is} taken on all {count} fibers of cable {name}, by {holders}"
                ),
            ),
        }
    }
}
