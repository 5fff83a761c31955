//! Puts purchases off by dealing the paths of each cable anew to its fibers, the early ones first.
//!
//! Routes and channels stay. Between two fibers, paths that overlap or must stay apart form chains,
//! and the two halves of a chain can trade fibers. A chain does so if its earliest path is on the
//! later fiber.

use std::ops::Range;

use fxhash::FxHashMap;
use petgraph::unionfind::UnionFind;

use super::{Row, first_year};
use crate::model::study::numbered::Model;

/// In paths looked at. It ends the trading on cables with thousands of fibers within a second.
const MOST_WORK: usize = 30_000_000;

/// One path on one cable.
#[derive(Clone)]
struct Crossing {
    row: u32,
    step: u32,
    channels: Range<u16>,
    /// `None` for a path that must keep its fiber.
    year: Option<u32>,
    party: Option<u32>,
}

pub(super) fn defer(model: &Model, rows: &mut [Row]) {
    let (study, first) = (&model.study, first_year(rows));
    let is_late = |row: &&Row| row.route.year > first;
    // Only a cable with an added fiber and a late path can gain.
    let mut may_gain = vec![[false; 2]; study.cables.len()];
    for row in rows.iter().filter(|row| row.route.year.is_some()) {
        for fiber in model.fibers_of(&row.route) {
            may_gain[fiber.cable][0] |= fiber.number > study.cables[fiber.cable].fibers;
            may_gain[fiber.cable][1] |= is_late(&row);
        }
    }
    // The channels that a late move frees are not free for early paths.
    for lit in rows.iter().filter(is_late).filter(|row| !row.stays).filter_map(|row| row.lit) {
        model.cables_of(lit).for_each(|cable| may_gain[cable][0] = false);
    }
    if !may_gain.contains(&[true; 2]) {
        return;
    }
    let mut cables = vec![Vec::<Vec<Crossing>>::new(); study.cables.len()];
    for (row, Row { route, stays, party, .. }) in (0..).zip(&*rows) {
        let channels = model.slots(route);
        let (year, party) = (route.year.filter(|_| !stays), party.map(|party| party as u32));
        for (step, at) in
            (0..).zip(model.fibers_of(route)).filter(|it| may_gain[it.1.cable] == [true; 2])
        {
            let fibers = &mut cables[at.cable];
            fibers.resize_with(fibers.len().max(at.number as usize), Vec::new);
            let crossing = Crossing { row, step, channels: channels.clone(), year, party };
            fibers[at.number as usize - 1].push(crossing);
        }
    }
    let mut work = 0;
    for (cable, mut fibers) in study.cables.iter().zip(cables) {
        while deal(&mut fibers, cable.fibers as usize, study.channels as usize, &mut work) {}
        for (number, crossings) in (1..).zip(fibers) {
            for Crossing { row, step, .. } in crossings {
                rows[row as usize].route.fibers[step as usize] = number;
            }
        }
    }
}

/// Lets each fiber trade with each added one after it. Returns whether any has.
fn deal(fibers: &mut [Vec<Crossing>], old: usize, channels: usize, work: &mut usize) -> bool {
    let mut has_traded = false;
    for early in 0..fibers.len() {
        for late in old.max(early + 1)..fibers.len() {
            *work += channels + fibers[early].len() + fibers[late].len();
            if *work > MOST_WORK {
                return false;
            }
            let (before, rest) = fibers.split_at_mut(late);
            has_traded |= trade([&mut before[early], &mut rest[0]], channels);
        }
    }
    has_traded
}

fn trade([early, late]: [&mut Vec<Crossing>; 2], channels: usize) -> bool {
    let all = || early.iter().chain(&*late).enumerate();
    let mut chains = UnionFind::new(early.len() + late.len());
    let (mut holders, mut parties) = (vec![None; channels], FxHashMap::default());
    for (number, crossing) in all() {
        for channel in crossing.channels.clone() {
            chains.union(number, *holders[usize::from(channel)].get_or_insert(number));
        }
        if let Some(party) = crossing.party {
            chains.union(number, *parties.entry(party).or_insert(number));
        }
    }
    let chains = chains.into_labeling();
    // By chain: its first year on each fiber, or `None` if it has a path that must stay there.
    let mut firsts = vec![[Some(u32::MAX); 2]; chains.len()];
    for (number, crossing) in all() {
        let first = &mut firsts[chains[number]][usize::from(number >= early.len())];
        *first = crossing.year.min(*first);
    }
    let trades = |number: usize| matches!(firsts[chains[number]], [Some(a), Some(b)] if b < a);
    if !(0..chains.len()).any(trades) {
        return false;
    }
    let count = early.len();
    let crossings = std::mem::take(early).into_iter().chain(std::mem::take(late));
    for (number, crossing) in crossings.enumerate() {
        if (number < count) != trades(number) { early.push(crossing) } else { late.push(crossing) }
    }
    true
}
