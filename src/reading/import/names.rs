//! Cleans, compares and tells apart the names that people type.

use fxhash::FxHashMap;

use super::topology::Node;
pub(super) use crate::model::names::{UniqueNames, fold, tidy};
use crate::model::study::notes::{Notes, quoted};
pub(super) use crate::reading::schema::key;

/// `7` for `7.0` and `7.000e+00`, as NumPy and pandas write a site's number. Else the name itself.
pub(super) fn plain_number(name: &str) -> String {
    let is_whole = |value: &f64| name.contains('.') && value.fract() == 0.0 && value.abs() < 1e9;
    name.parse().ok().filter(is_whole).map_or_else(|| name.into(), |value: f64| value.to_string())
}

/// Gives each node a name of its own: its label where that is unique.
pub(super) fn assign(nodes: &mut [Node], notes: &mut Notes) {
    let mut uses = FxHashMap::<String, usize>::default();
    for label in nodes.iter().filter_map(|node| node.label.clone()) {
        *uses.entry(label).or_default() += 1;
    }
    let mut taken = UniqueNames::new(uses.keys().cloned());
    for node in nodes {
        let id = tidy(&node.id);
        node.site.name = match &node.label {
            Some(label) if uses[label] == 1 => label.clone(),
            Some(label) => {
                let name = taken.claim(format!("{label} ({id})"));
                notes.case("sites with a repeated label, told apart by their id", quoted(&name));
                name
            }
            None if uses.is_empty() => taken.claim(id),
            None => {
                let name = taken.claim(format!("junction {id}"));
                notes.case("sites with no label, named by their id", quoted(&name));
                name
            }
        };
    }
}
