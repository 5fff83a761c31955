//! The fibers of one link, where paths take several adjacent channels or must stay on a given fiber.
//!
//! Intervals that overlap at most y deep fit on y fibers, and a sweep from the lowest channel finds
//! them. Lit channels and paths that must keep apart break that. A path that then finds no fiber
//! gets one by a Kempe exchange: two fibers trade a connected group of their paths.

use std::ops::Range;

/// In a table of holders.
const FREE: u32 = u32::MAX;
const LIT: u32 = u32::MAX - 1;
/// The pairs of fibers that one path may try to exchange.
const MOST_EXCHANGES: usize = 64;

/// One path on the link.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub channels: Range<usize>,
    /// The fiber that it stays on, counted from 0.
    pub fiber: Option<u32>,
    /// Paths of an earlier year get the lower fibers where they can.
    pub year: usize,
    /// The intervals that may not share its fiber, whatever their channels.
    pub apart: Vec<u32>,
}

/// A fiber for each of `paths`, beside the `lit` channels of the link's own fibers. Returns how
/// many fibers that takes, too.
pub(crate) fn assign_fibers(
    lit: &[&[u16]],
    channels: usize,
    paths: &[Interval],
) -> (usize, Vec<u32>) {
    let start = Assignment::new(lit, channels, paths);
    let mut order: Vec<_> = (0..paths.len()).filter(|&path| paths[path].fiber.is_none()).collect();
    let last_year = paths.iter().map(|path| path.year).max().unwrap_or(0);
    order.sort_by_key(|&path| (paths[path].year, paths[path].channels.start));
    let by_year = start.clone().filled(&order, |_| false);
    let mut best = by_year;
    if best.count() > start.count() && paths.iter().any(|path| path.year < last_year) {
        order.sort_by_key(|&path| paths[path].channels.start);
        let swept = start.filled(&order, |path| path.year == last_year);
        best = std::cmp::min_by_key(best, swept, Assignment::count);
    }
    (best.count(), best.fibers)
}

#[derive(Clone)]
struct Assignment<'a> {
    paths: &'a [Interval],
    channels: usize,
    /// By fiber, then by channel: a path, [`LIT`] or [`FREE`].
    holders: Vec<u32>,
    /// By path.
    fibers: Vec<u32>,
}

impl<'a> Assignment<'a> {
    /// With the fewest fibers that the counts allow, and the paths that stay.
    fn new(lit: &[&[u16]], channels: usize, paths: &'a [Interval]) -> Self {
        let mut depths = vec![0; channels];
        let lit_channels = lit.iter().copied().flatten().map(|&channel| usize::from(channel));
        let taken = paths.iter().flat_map(|path| path.channels.clone());
        lit_channels.chain(taken).for_each(|channel| depths[channel] += 1);
        let given = paths.iter().filter_map(|path| Some(path.fiber? as usize + 1));
        let count = depths.into_iter().chain(given).fold(lit.len(), usize::max);
        let (holders, fibers) = (vec![FREE; count * channels], vec![FREE; paths.len()]);
        let mut start = Self { paths, channels, holders, fibers };
        for (row, lit) in start.holders.chunks_mut(channels).zip(lit) {
            lit.iter().for_each(|&channel| row[usize::from(channel)] = LIT);
        }
        for (number, path) in paths.iter().enumerate() {
            path.fiber.into_iter().for_each(|fiber| start.lay(number, fiber));
        }
        start
    }

    fn count(&self) -> usize {
        self.holders.len() / self.channels
    }

    /// Lays the paths in `order`, each on the lowest fiber that fits, unless it `prefers_high`.
    fn filled(mut self, order: &[usize], prefers_high: impl Fn(&Interval) -> bool) -> Self {
        for &path in order {
            let fits = |&fiber: &u32| self.in_the_way(path, fiber).next().is_none();
            let mut fitting = (0..self.count() as u32).filter(fits);
            let free =
                if prefers_high(&self.paths[path]) { fitting.next_back() } else { fitting.next() };
            let fiber = free.or_else(|| self.make_room(path)).unwrap_or_else(|| {
                self.holders.resize(self.holders.len() + self.channels, FREE);
                self.count() as u32 - 1
            });
            self.lay(path, fiber);
        }
        self
    }

    /// What keeps `path` off `fiber`: other paths, or [`LIT`]. One may come more than once.
    fn in_the_way(&self, path: usize, fiber: u32) -> impl Iterator<Item = u32> {
        let Interval { channels, apart, .. } = &self.paths[path];
        let row = &self.holders[fiber as usize * self.channels..][channels.clone()];
        let apart = apart.iter().filter(move |&&other| self.fibers[other as usize] == fiber);
        row.iter().filter(|&&holder| holder != FREE).chain(apart).copied()
    }

    /// Frees a fiber for `path`, if one exchange can.
    fn make_room(&mut self, path: usize) -> Option<u32> {
        let count = self.count() as u32;
        let is_open = |&fiber: &u32| self.in_the_way(path, fiber).all(|other| self.may_move(other));
        let pairs = (0..count)
            .filter(is_open)
            .flat_map(|from| (0..count).filter(move |&to| to != from).map(move |to| [from, to]));
        let ([from, to], group) = (pairs.take(MOST_EXCHANGES))
            .find_map(|fibers| Some((fibers, self.exchange(path, fibers)?)))?;
        let moves =
            Vec::from_iter(group.into_iter().map(|one| (one, from + to - self.fibers[one])));
        moves.iter().for_each(|&(one, _)| self.row(one, self.fibers[one]).fill(FREE));
        moves.into_iter().for_each(|(one, fiber)| self.lay(one, fiber));
        Some(from)
    }

    /// The paths that must trade the two `fibers`, so that the first has room for `path`.
    fn exchange(&self, path: usize, [from, to]: [u32; 2]) -> Option<Vec<usize>> {
        let mut due: Vec<_> = self.in_the_way(path, from).collect();
        let mut group = Vec::new();
        while let Some(next) = due.pop() {
            if group.contains(&(next as usize)) {
                continue;
            } else if !self.may_move(next) || self.in_the_way(path, to).any(|other| other == next) {
                return None;
            }
            group.push(next as usize);
            due.extend(self.in_the_way(next as usize, from + to - self.fibers[next as usize]));
        }
        Some(group)
    }

    fn may_move(&self, holder: u32) -> bool {
        holder != LIT && self.paths[holder as usize].fiber.is_none()
    }

    fn lay(&mut self, path: usize, fiber: u32) {
        self.row(path, fiber).fill(path as u32);
        self.fibers[path] = fiber;
    }

    /// The holders of the channels of `path` on `fiber`.
    fn row(&mut self, path: usize, fiber: u32) -> &mut [u32] {
        &mut self.holders[fiber as usize * self.channels..][self.paths[path].channels.clone()]
    }
}

#[cfg(test)]
mod tests {
    use fxhash::FxHashSet;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn interval(channels: Range<usize>) -> Interval {
        Interval { channels, fiber: None, year: 0, apart: Vec::new() }
    }

    #[test]
    fn an_exchange_makes_room_beside_a_lit_channel() {
        // The sweep puts the first path on the only fiber that the second can take.
        let paths = [interval(0..2), interval(1..4)];
        assert_eq!(assign_fibers(&[&[], &[3]], 4, &paths), (2, vec![1, 0]));
        let stays = [Interval { fiber: Some(0), ..interval(0..2) }, interval(1..4)];
        assert_eq!(assign_fibers(&[&[], &[3]], 4, &stays), (3, vec![0, 2]));
    }

    #[test]
    fn no_slot_is_taken_twice_and_plain_intervals_need_only_their_depth() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for round in 0..400 {
            let is_plain = round % 2 == 0;
            let draw = |number: u32| {
                let first = rng.random_range(0..12);
                let apart = if is_plain { Vec::new() } else { vec![number ^ 1] };
                let channels = first..first + rng.random_range(1..5);
                Interval { apart, year: rng.random_range(0..3), ..interval(channels) }
            };
            let paths: Vec<_> = (0..20).map(draw).collect();
            let lit: &[&[u16]] = if is_plain { &[] } else { &[&[2, 3], &[9]] };
            let (count, fibers) = assign_fibers(lit, 16, &paths);

            let mut taken = FxHashSet::default();
            for (fiber, lit) in (0..).zip(lit) {
                taken.extend(lit.iter().map(|&channel| (fiber, usize::from(channel))));
            }
            for (path, &fiber) in paths.iter().zip(&fibers) {
                assert!(path.channels.clone().all(|channel| taken.insert((fiber, channel))));
                assert!(path.apart.iter().all(|&other| fibers[other as usize] != fiber));
            }
            let depth = |channel| taken.iter().filter(|slot| slot.1 == channel).count();
            assert!(!is_plain || Some(count) == (0..16).map(depth).max());
        }
    }
}
