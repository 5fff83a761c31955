//! Finds the sites, cables and services of an earlier network in today's. Both `--keep` and a
//! study's `after` and `--from` take over a plan by these rules.

use std::collections::VecDeque;
use std::hash::Hash;

use fxhash::FxHashMap;

use super::names::Names;

/// For each of the `old` names, the first of the `new` ones that it stands for. A name may be
/// spelled a little differently, if that leaves no doubt in either list.
pub(crate) fn names(old: &[impl AsRef<str>], new: &[impl AsRef<str>]) -> Vec<Option<usize>> {
    let old: Vec<&str> = old.iter().map(AsRef::as_ref).collect();
    let new: Vec<&str> = new.iter().map(AsRef::as_ref).collect();
    let (before, now) = (Names::of(&old), Names::of(&new));
    let successor = |&name: &&str| {
        let &number = now.alike(name).first()?;
        let today = new[number];
        let is_sure = today == name
            || now.alike(name).iter().all(|&other| new[other] == today)
                && before.alike(today).iter().all(|&other| old[other] == name);
        is_sure.then_some(number)
    };
    old.iter().map(successor).collect()
}

/// What a cable, or one of its fibers, is recognized by.
pub(crate) struct CableMarks<Length> {
    /// Today's sites, the lower first. `None` for a site that is gone.
    pub ends: [Option<usize>; 2],
    /// By [`names`]. `None` if it has no name, or one that is gone.
    pub name: Option<usize>,
    pub length: Length,
}

/// Pairs cables with the same ends: by their name, or else by their length, or else because they
/// are the only ones. A name that is made from the ends changes when a parallel cable is added.
pub(crate) fn cables<Length: Copy + Eq + Hash>(
    old: &[CableMarks<Length>],
    new: &[CableMarks<Length>],
) -> Pairing {
    let mut parallel = FxHashMap::<_, usize>::default();
    old.iter().chain(new).for_each(|cable| *parallel.entry(cable.ends).or_default() += 1);
    let mut pairing = Pairing::new(old.len(), new.len());
    pairing.pair(old, new, |cable| Some((cable.ends, cable.name, cable.length)));
    pairing.pair(old, new, |cable| Some((cable.ends, cable.name?)));
    pairing.pair(old, new, |cable| Some((cable.ends, cable.length)));
    pairing.pair(old, new, |cable| (parallel[&cable.ends] == 2).then_some(cable.ends));
    pairing
}

/// Gives each item of one list a partner in another, by keys from the strictest to the loosest.
pub(crate) struct Pairing {
    /// By item: its position in the other list.
    pub partners: Vec<Option<usize>>,
    /// By item of the other list.
    is_taken: Vec<bool>,
}

impl Pairing {
    pub fn new(items: usize, others: usize) -> Self {
        Self { partners: vec![None; items], is_taken: vec![false; others] }
    }

    /// Those that have no partner yet, and have equal keys, pair up in their order.
    pub fn pair<'a, Item, Key: Eq + Hash>(
        &mut self,
        items: &'a [Item],
        others: &'a [Item],
        key: impl Fn(&'a Item) -> Option<Key>,
    ) {
        let mut free = FxHashMap::<_, VecDeque<_>>::default();
        for (position, other) in others.iter().enumerate() {
            if let Some(key) = key(other).filter(|_| !self.is_taken[position]) {
                free.entry(key).or_default().push_back(position);
            }
        }
        for (item, partner) in items.iter().zip(&mut self.partners) {
            if partner.is_none() {
                *partner = key(item).and_then(|key| free.get_mut(&key)?.pop_front());
                partner.inspect(|&other| self.is_taken[other] = true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_be_spelled_anew_where_that_leaves_no_doubt() {
        let old = ["Zürich", "Lyon", "LYON", "koln", "Bern"];
        let new = ["Lyon", "ZURICH", "Köln", "Kòln"];
        assert_eq!(names(&old, &new), [Some(1), Some(0), None, None, None]);
    }

    #[test]
    fn a_cable_is_found_by_name_then_by_length_then_as_the_only_one() {
        let cable = |end, name, length| CableMarks { ends: [Some(0), Some(end)], name, length };
        let old = [cable(1, Some(0), 80), cable(1, None, 90), cable(1, None, 7), cable(2, None, 5)];
        let new = [cable(2, Some(3), 6), cable(1, Some(1), 90), cable(1, Some(0), 90)];
        assert_eq!(cables(&old, &new).partners, [Some(2), Some(1), None, Some(0)]);
    }
}
