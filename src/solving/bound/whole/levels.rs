//! The unknowns: for each cable, whether it gets a first fiber, a second, and so on.
//!
//! Any function of a cable's fibers is linear in these, such as a build price or the pairs that it
//! holds. Past its last level, one more column counts all further fibers.

use std::ops::Range;

use crate::solving::bound::plant::Plant;

pub(super) struct Levels {
    /// By cable: the columns of its levels. Its tail comes next, if it has one.
    counted: Vec<Range<usize>>,
    has_tail: Vec<bool>,
    /// By column: the highest value, which is 1 but in a tail.
    pub most: Vec<u32>,
    /// By column.
    pub prices: Vec<u64>,
    pub cable_of: Vec<usize>,
}

impl Levels {
    /// Each cable gets the `wanted` levels, at least one, if it can grow so far. None needs more
    /// fibers than there are `paths`.
    pub fn new(plant: &Plant, wanted: &[u32], paths: u32) -> Self {
        let (counted, has_tail, most, prices, cable_of) = Default::default();
        let mut levels = Self { counted, has_tail, most, prices, cable_of };
        for (number, (cable, &wanted)) in plant.cables.iter().zip(wanted).enumerate() {
            let room = if cable.can_grow() { cable.most_added.min(paths) } else { 0 };
            let (first, count) = (levels.most.len(), room.min(wanted.max(1)));
            levels.counted.push(first..first + count as usize);
            levels.has_tail.push(room > count);
            levels.most.extend((0..count).map(|_| 1).chain((room > count).then_some(room - count)));
            levels.prices.extend((count > 0).then(|| cable.price_of(1)));
            levels.prices.resize(levels.most.len(), cable.price);
            levels.cable_of.resize(levels.most.len(), number);
        }
        levels
    }

    pub fn count(&self) -> usize {
        self.most.len()
    }

    pub fn cables(&self) -> Range<usize> {
        0..self.counted.len()
    }

    /// The columns that say whether `cable` has a first added fiber, a second, and so on.
    pub fn counted(&self, cable: usize) -> Range<usize> {
        self.counted[cable].clone()
    }

    pub fn tail(&self, cable: usize) -> Option<usize> {
        self.has_tail[cable].then_some(self.counted[cable].end)
    }

    /// Its levels and its tail. Their sum is its added fibers.
    pub fn columns(&self, cable: usize) -> Range<usize> {
        self.counted[cable].start..self.counted[cable].end + usize::from(self.has_tail[cable])
    }

    /// By cable, at a `point` that has a value for each column.
    pub fn added(&self, point: &[f64]) -> Vec<f64> {
        self.cables().map(|cable| point[self.columns(cable)].iter().sum()).collect()
    }
}
