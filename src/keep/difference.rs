//! Whether one network is another, grown.

use crate::model::{Edge, Instance, lower_first};

/// The first way in which the network of `new` is not that of `old` with more nodes and edges at
/// the end of their lists.
pub(super) fn first_difference(old: &Instance, new: &Instance) -> Option<String> {
    let [[old_n, old_m, .., old_p, old_d, old_h], [n, m, .., p, d, h]] = [old.sizes(), new.sizes()];
    let limits =
        [("P (channels)", old_p, p), ("D (distance limit)", old_d, d), ("H (hop limit)", old_h, h)];
    if n < old_n {
        return Some(format!("N (nodes) was {old_n}, and is {n}"));
    }
    if let Some((name, before, now)) = limits.into_iter().find(|(_, before, now)| before != now) {
        return Some(format!("{name} was {before}, and is {now}"));
    }
    let same =
        |a: &Edge, b: &Edge| (lower_first(a.ends), a.length) == (lower_first(b.ends), b.length);
    let mut edges = old.edges().iter().zip(new.edges()).enumerate();
    if let Some((number, (before, now))) = edges.find(|(_, (before, now))| !same(before, now)) {
        return Some(format!("edge {number} was {}, and is {}", row(before), row(now)));
    }
    (m < old_m).then(|| format!("edge {m} is gone: M (edges) was {old_m}, and is {m}"))
}

/// As in an instance's file.
fn row(&Edge { ends: [a, b], length }: &Edge) -> String {
    format!("`{a} {b} {} {}`", length.distance, length.hops)
}
