//! Chooses anew the fibers that an inventory leaves open, where the first that fit share one.

use fxhash::FxHashSet;

use crate::model::network::{Coloring, LitFibers};
use crate::model::study::Route;
use crate::model::study::numbered::Model;

/// `lit` is placed and in order of circuit. `is_open` tells by path whether it gave no fibers.
pub(super) fn part_legs(model: &Model, lit: &mut [Route], is_open: &[bool]) {
    // By cable: each path, its step there, and its circuit's place in `lit`.
    let (mut open, mut fixed) =
        (vec![Vec::new(); model.ends.len()], vec![Vec::new(); model.ends.len()]);
    let circuits = lit.chunk_by(Route::is_sibling_of);
    let mut path = 0;
    for (circuit, paths) in (0u32..).zip(circuits) {
        let is_stated = is_open[path..][..paths.len()].contains(&false);
        let users = if is_stated { &mut fixed } else { &mut open };
        for route in paths {
            for (step, cable) in model.cables_of(route).enumerate() {
                users[cable].push((path, step, circuit));
            }
            path += 1;
        }
    }
    let (channels, first) = (model.study.channels as usize, model.study.grid.first);
    for ((cable, open), fixed) in model.study.cables.iter().zip(open).zip(fixed) {
        let mut seen = FxHashSet::default();
        // The colorings below know only paths of one step.
        if open.iter().all(|&(path, step, circuit)| seen.insert((circuit, lit[path].fibers[step])))
            || open.iter().any(|&(path, ..)| model.study.steps(&lit[path]) > 1)
        {
            continue;
        }
        let pairs: Vec<_> =
            open.iter().map(|&(path, _, circuit)| (circuit, lit[path].channel - first)).collect();
        let (count, colors) = if fixed.is_empty() {
            let mut coloring = Coloring::new(channels);
            let (count, colors) = coloring.color(pairs.into_iter());
            (count, colors.to_vec())
        } else {
            let mut taken = vec![Vec::new(); cable.fibers as usize];
            for (path, step, _) in fixed {
                taken[lit[path].fibers[step] as usize - 1].extend(model.slots(&lit[path]));
            }
            LitFibers::lit_by(&Vec::from_iter(taken.iter().map(Vec::as_slice)), channels, 0)
                .color(&pairs)
        };
        if count <= cable.fibers as usize {
            for ((path, step, _), color) in open.into_iter().zip(colors) {
                lit[path].fibers[step] = color + 1;
            }
        }
    }
}
