//! The lists of a route sheet. A large study has millions of items in them, but few names. So a list
//! holds numbers into a glossary that it shares. In a list that the model has made, those are the
//! model's own numbers, and no name is looked up to read them.

use std::fmt;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use fxhash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Joins the items of a list inside a cell.
pub(crate) const JOINT: &str = " | ";

type Glossary = Arc<Vec<Box<str>>>;

/// Names in order, such as the sites of a route. It is displayed as its cell is.
///
/// ```
/// use fiberplan::study::NameList;
///
/// let sites = NameList::from_iter(["Paris", "Lyon"]);
/// assert_eq!((sites.len(), &sites[1]), (2, "Lyon"));
/// assert_eq!(sites.to_string(), "Paris | Lyon");
/// ```
#[derive(Clone, Default)]
pub struct NameList {
    glossary: Glossary,
    items: Vec<u32>,
}

/// Names with their numbers, from 0. It makes lists of numbers, and numbers of lists.
#[derive(Default)]
pub(crate) struct Numbering {
    glossary: Glossary,
    numbers: FxHashMap<Box<str>, u32>,
    /// The first other glossary that it meets, if that is equal to its own. Such is the glossary of
    /// a result's rows, when its study is numbered once more.
    twin: OnceLock<Option<Glossary>>,
}

impl NameList {
    /// How many names it has.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The first name.
    pub fn first(&self) -> Option<&str> {
        self.iter().next()
    }

    /// The last name.
    pub fn last(&self) -> Option<&str> {
        self.iter().next_back()
    }

    /// Whether `name` is in it.
    pub fn contains(&self, name: &str) -> bool {
        self.iter().any(|item| item == name)
    }

    /// The names in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.items.iter().map(|&item| &*self.glossary[item as usize])
    }

    /// Changes each name of `lists` for which there is a `new` one.
    pub(crate) fn rename<'a>(
        lists: impl Iterator<Item = &'a mut Self>,
        new: impl Fn(&str) -> Option<String>,
    ) {
        let rename = |name: &str| new(name).map_or_else(|| name.into(), String::into_boxed_str);
        // By the address of each old glossary. It is held here, so that no other gets that address.
        let mut renamed = FxHashMap::<_, [Glossary; 2]>::default();
        for Self { glossary, .. } in lists {
            let [_, today] = renamed.entry(Arc::as_ptr(glossary)).or_insert_with(|| {
                [Arc::clone(glossary), Arc::new(glossary.iter().map(|name| rename(name)).collect())]
            });
            glossary.clone_from(today);
        }
    }

    /// Its cell.
    pub(crate) fn joined(&self) -> String {
        let mut text =
            String::with_capacity(self.iter().map(|name| name.len() + JOINT.len()).sum());
        for name in self.iter() {
            text.push_str(name);
            text.push_str(JOINT);
        }
        text.truncate(text.len().saturating_sub(JOINT.len()));
        text
    }
}

impl Numbering {
    /// A name that comes twice is found at its first number.
    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let glossary = NameList::from_iter(names).glossary;
        let numbers = glossary.iter().cloned().zip(0..glossary.len() as u32).rev().collect();
        Self { glossary, numbers, twin: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.glossary.len()
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).map(|&number| number as usize)
    }

    /// The number of `name`, which gets the next if it is new.
    pub fn enter(&mut self, name: &str) -> u32 {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            let number = self.len() as u32;
            Arc::make_mut(&mut self.glossary).push(name.into());
            self.numbers.insert(name.into(), number);
            self.twin.take();
            number
        })
    }

    pub fn list(&self, items: Vec<u32>) -> NameList {
        NameList { glossary: Arc::clone(&self.glossary), items }
    }

    /// Whether `list` is known to hold its numbers.
    pub fn is_native(&self, list: &NameList) -> bool {
        let is_its = |glossary| Arc::ptr_eq(glossary, &list.glossary);
        let if_equal = || (list.glossary == self.glossary).then(|| Arc::clone(&list.glossary));
        is_its(&self.glossary) || self.twin.get_or_init(if_equal).as_ref().is_some_and(is_its)
    }

    /// The numbers of those names of `list` that it has.
    pub fn numbers(&self, list: &NameList) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let is_own = self.is_native(list);
        list.items.iter().filter_map(move |&item| match is_own {
            true => Some(item as usize),
            false => self.get(&list.glossary[item as usize]),
        })
    }

    /// The same in a vector.
    pub fn numbers_of(&self, list: &NameList) -> Vec<u32> {
        self.numbers(list).map(|number| number as u32).collect()
    }

    /// The same, if it has them all.
    pub fn all_numbers_of(&self, list: &NameList) -> Option<Vec<u32>> {
        Some(self.numbers_of(list)).filter(|numbers| numbers.len() == list.len())
    }
}

impl Index<usize> for Numbering {
    type Output = str;

    fn index(&self, number: usize) -> &str {
        &self.glossary[number]
    }
}

impl Index<usize> for NameList {
    type Output = str;

    fn index(&self, at: usize) -> &str {
        &self.glossary[self.items[at] as usize]
    }
}

impl<Name: AsRef<str>> FromIterator<Name> for NameList {
    fn from_iter<Names: IntoIterator<Item = Name>>(names: Names) -> Self {
        let names: Vec<_> = names.into_iter().map(|name| name.as_ref().into()).collect();
        Self { items: (0..names.len() as u32).collect(), glossary: Arc::new(names) }
    }
}

impl PartialEq for NameList {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.glossary, &other.glossary) && self.items == other.items
            || self.len() == other.len() && self.iter().eq(other.iter())
    }
}

impl Eq for NameList {}

impl<const N: usize> PartialEq<[&str; N]> for NameList {
    fn eq(&self, names: &[&str; N]) -> bool {
        self.iter().eq(names.iter().copied())
    }
}

impl Serialize for NameList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for NameList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<String>::deserialize(deserializer).map(Self::from_iter)
    }
}

impl fmt::Display for NameList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.joined())
    }
}

impl fmt::Debug for NameList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::{NameList, Numbering};

    #[test]
    fn any_names_come_back_as_they_were_given() {
        let names = ["", "a | b", " Zürich ", "", "|"];
        for count in 0..=names.len() {
            let list = NameList::from_iter(&names[..count]);
            assert_eq!(Vec::from_iter(list.iter()), names[..count]);
            assert_eq!(list.last(), names[..count].last().copied());
            assert_eq!(list.to_string(), names[..count].join(" | "));
        }
    }

    #[test]
    fn a_list_means_its_names_whatever_their_numbers() {
        let mut ours = Numbering::new(["a", "b", "c"]);
        let theirs = Numbering::new(["c", "x", "a", "y"]);
        assert_eq!(ours.list(vec![0, 2]), theirs.list(vec![2, 0]));
        assert_ne!(ours.list(vec![0, 2]), theirs.list(vec![0, 2]));

        let lists = [theirs.list(vec![0, 1, 2]), NameList::from_iter(["c", "x", "a"])];
        for list in &lists {
            assert_eq!((ours.numbers_of(list), ours.all_numbers_of(list)), (vec![2, 0], None));
        }
        let again = Numbering::new(["a", "b", "c"]);
        assert!(again.is_native(&ours.list(vec![1])) && !again.is_native(&lists[0]));
        assert_eq!([ours.enter("b"), ours.enter("x")], [1, 3]);
        lists.iter().for_each(|list| assert_eq!(ours.all_numbers_of(list), Some(vec![2, 3, 0])));
    }
}
