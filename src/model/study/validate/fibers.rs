//! Chooses anew the fibers that an inventory leaves open, where the first that fit put two paths of
//! a circuit on one.

use crate::model::network::{Interval, assign_fibers};
use crate::model::study::Route;
use crate::model::study::numbered::Model;

/// `lit` is placed and in order of circuit. `is_open` tells by path whether it gave no fibers.
pub(super) fn part_legs(model: &Model, lit: &mut [Route], is_open: &[bool]) {
    // By cable: each path that crosses it, and in which of its steps.
    let mut crossings = vec![Vec::new(); model.ends.len()];
    for (path, route) in lit.iter().enumerate() {
        model.cables_of(route).enumerate().for_each(|(step, at)| crossings[at].push((path, step)));
    }
    for (cable, crossings) in model.study.cables.iter().zip(crossings) {
        let (mut intervals, mut is_shared) = (Vec::new(), false);
        for legs in crossings.chunk_by(|a, b| lit[a.0].is_sibling_of(&lit[b.0])) {
            let fibers: Vec<_> = legs.iter().map(|&(path, step)| lit[path].fibers[step]).collect();
            let numbers = intervals.len() as u32..(intervals.len() + legs.len()) as u32;
            for ((&(path, _), &fiber), own) in legs.iter().zip(&fibers).zip(numbers.clone()) {
                is_shared |=
                    is_open[path] && fibers.iter().filter(|&&one| one == fiber).count() > 1;
                let slots = model.slots(&lit[path]);
                intervals.push(Interval {
                    channels: slots.start.into()..slots.end.into(),
                    fiber: (!is_open[path]).then_some(fiber - 1),
                    year: 0,
                    apart: numbers.clone().filter(|&other| other != own).collect(),
                });
            }
        }
        let (dark, channels) =
            (vec![&[][..]; cable.fibers as usize], model.study.channels as usize);
        let parted = is_shared.then(|| assign_fibers(&dark, channels, &intervals));
        if let Some((_, fibers)) = parted.filter(|&(count, _)| count <= dark.len()) {
            for ((path, step), fiber) in crossings.into_iter().zip(fibers) {
                lit[path].fibers[step] = fiber + 1;
            }
        }
    }
}
