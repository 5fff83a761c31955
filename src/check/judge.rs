//! The rules on added edges and paths: logic errors 1 to 13.

use super::{Place, Violation};
use crate::model::{Edge, EdgeId, Instance, NodeId, Path, Plan, Reach, Rules, Service};

/// Returns a [`Violation`] unless the condition holds.
macro_rules! require {
    ($holds:expr, $number:literal, $place:expr, $reason:literal $(, $node:expr)*) => {
        if !$holds {
            return Err(Violation::new($number, $place, format!($reason)).naming(&[$($node),*]));
        }
    };
}

pub(crate) fn check_added_count(added: u64, cap: u64) -> Result<(), Violation> {
    require!(added <= cap, 1, Place::AddedCount, "{added} edges are added, above the cap of {cap}");
    Ok(())
}

pub(crate) fn check_path_counts(
    instance: &Instance,
    place: Place,
    edges: usize,
    amplifiers: usize,
) -> Result<(), Violation> {
    let most = instance.node_count() - 1;
    require!((1..=most).contains(&edges), 5, place, "{edges} edges, expected 1 to N - 1 = {most}");
    require!(amplifiers <= edges, 6, place, "{amplifiers} amplifiers on only {edges} edges");
    Ok(())
}

/// Returns the paths that come back to a node, which is no violation.
pub(super) fn check_paths(
    instance: &Instance,
    plan: &Plan,
    rules: &Rules,
) -> Result<Vec<Revisit>, Violation> {
    let (mut judge, mut revisits) = (Judge::new(instance, plan)?, Vec::new());
    judge.take_beforehand(rules);
    let (found, needed) = (plan.paths.len(), instance.path_count());
    require!(found == needed, 0, Place::Whole, "{found} paths, expected R = {needed}");
    for (index, service, path) in paths_by_service(instance, plan) {
        let (place, demand) = (Place::Path { index, service }, &instance.services()[service]);
        let width = rules.width(service);
        judge.check_ranges(place, path, width)?;
        judge.walk(place, demand, path)?;
        let lit = rules.place(index).filter(|present| present.is_lit);
        let stays = lit.is_some_and(|lit| {
            let edges = lit.fibers.iter().map(|fiber| &fiber.edge);
            lit.channel == path.channel && edges.eq(&path.edges)
        });
        let is_pinned = lit.is_some_and(|lit| lit.move_price.is_none());
        require!(stays || !is_pinned, 16, place, "a lit path has changed");
        // What a lit path misses where it lies is no fault of the plan.
        if !stays {
            judge.check_spans(place, path, rules.reach(instance, service))?;
        }
        judge.keep_apart(place, [index, service], path, stays)?;
        judge.occupy(place, path, width)?;
        if rules.ties_channels(demand.paths) {
            judge.check_pair(place, service, path, stays)?;
        }
        revisits.extend(judge.revisited(index).map(|node| Revisit { path: index, service, node }));
    }
    Ok(revisits)
}

/// A path that comes back to a node. The rules allow it, but it is never of use.
pub(crate) struct Revisit {
    pub path: usize,
    pub service: usize,
    pub node: NodeId,
}

/// Each path with its own number and that of its service.
pub(super) fn paths_by_service<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
) -> impl Iterator<Item = (usize, usize, &'a Path)> {
    let services = instance.services().iter().enumerate();
    let services = services.flat_map(|(index, service)| (0..service.paths).map(move |_| index));
    services.zip(&plan.paths).enumerate().map(|(index, (service, path))| (index, service, path))
}

struct Judge<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    /// The originals, then the copies.
    edges: Vec<Edge>,
    /// One bit for each edge of each channel.
    taken: Vec<u64>,
    /// For each edge, the last service and path that used it, and whether that one is lit there.
    last_user: Vec<(u32, u32, bool)>,
    /// The service and channel of the path before this one.
    previous: Option<(usize, u32)>,
    /// The nodes of the path last walked, both ends included.
    nodes: Vec<NodeId>,
    /// For each node, the last path that visited it.
    last_visitor: Vec<usize>,
}

impl<'a> Judge<'a> {
    fn new(instance: &'a Instance, plan: &'a Plan) -> Result<Self, Violation> {
        let mut edges = instance.edges().to_vec();
        let m = edges.len();
        for (index, original) in plan.added.iter().enumerate() {
            let (place, known) = (Place::Added(index), original.index() < m);
            require!(known, 7, place, "a copy of edge {original}, expected one below M = {m}");
            edges.push(edges[original.index()]);
        }
        let taken = vec![0; (edges.len() * instance.channels()).div_ceil(64)];
        let last_user = vec![(u32::MAX, u32::MAX, false); edges.len()];
        let (nodes, last_visitor) = (Vec::new(), vec![usize::MAX; instance.node_count()]);
        Ok(Self { instance, plan, edges, taken, last_user, previous: None, nodes, last_visitor })
    }

    /// Takes the slots that are lit, and all of a candidate's edge, which is only there to be copied.
    fn take_beforehand(&mut self, rules: &Rules) {
        let candidates = (0..self.instance.edges().len())
            .map(EdgeId::at)
            .filter(|&edge| rules.is_candidate(edge));
        let unbuilt = candidates.flat_map(|edge| {
            (0..self.instance.channels() as u32).map(move |channel| (edge, channel))
        });
        for (edge, channel) in
            rules.terms.lit.iter().map(|slot| (slot.edge, slot.channel)).chain(unbuilt)
        {
            let slot = channel as usize * self.edges.len() + edge.index();
            self.taken[slot / 64] |= 1 << (slot % 64);
        }
    }

    fn check_ranges(&self, place: Place, path: &Path, width: u32) -> Result<(), Violation> {
        let Path { channel, edges, amplifiers } = path;
        let (n, p, all) = (self.instance.node_count(), self.instance.channels(), self.edges.len());
        let fits = *channel as usize + width as usize <= p;
        require!(fits, 4, place, "channel {channel}, expected below P = {p}");
        check_path_counts(self.instance, place, edges.len(), amplifiers.len())?;
        for node in amplifiers {
            require!(node.index() < n, 2, place, "node {node}, expected below N = {n}");
        }
        for edge in edges {
            require!(edge.index() < all, 3, place, "edge {edge}, expected below M + Y = {all}");
        }
        Ok(())
    }

    fn walk(&mut self, place: Place, service: &Service, path: &Path) -> Result<(), Violation> {
        let Service { source: mut at, target, .. } = *service;
        self.nodes.clear();
        self.nodes.push(at);
        for edge in &path.edges {
            let [a, b] = self.edges[edge.index()].ends;
            require!(
                (at == a) | (at == b),
                8,
                place,
                "the path is at node {at}, but edge {edge} joins nodes {a} and {b}",
                at,
                a,
                b
            );
            at = NodeId(a.0 ^ b.0 ^ at.0);
            self.nodes.push(at);
        }
        require!(at == target, 8, place, "the path ends at node {at}, not {target}", at, target);
        Ok(())
    }

    /// The first node that the path last walked, number `index`, visits twice.
    fn revisited(&mut self, index: usize) -> Option<NodeId> {
        let mut visit =
            |node: &NodeId| std::mem::replace(&mut self.last_visitor[node.index()], index);
        self.nodes.iter().copied().find(|node| visit(node) == index)
    }

    /// An amplifier stands at the first visit to its node after the amplifier before it.
    fn check_spans(&self, place: Place, path: &Path, reach: Reach) -> Result<(), Violation> {
        let (most_d, most_h) = (u64::from(reach.distance), u64::from(reach.hops));
        let mut amplifiers = path.amplifiers.iter().peekable();
        let (mut from, mut d, mut h, mut lost) = (self.nodes[0], 0, 0, None);
        for (step, &node) in self.nodes.iter().enumerate() {
            if lost.is_none() && (d > most_d || h > most_h) {
                lost = Some((from, node, d, h));
            }
            if amplifiers.next_if_eq(&&node).is_some() {
                (from, d, h) = (node, 0, 0);
            }
            if let Some(edge) = path.edges.get(step) {
                let length = self.edges[edge.index()].length;
                (d, h) = (d + u64::from(length.distance), h + u64::from(length.hops));
            }
        }
        if let Some(&node) = amplifiers.next() {
            let fault = if self.nodes.contains(&node) { "out of order" } else { "not on the path" };
            let reason = format!("the amplifier at node {node} is {fault}");
            return Err(Violation::new(9, place, reason).naming(&[node]));
        }
        let Some((from, to, d, h)) = lost else { return Ok(()) };
        let excess = if d > most_d {
            format!("distance {d}, above D = {most_d}")
        } else {
            format!("{h} hops, above H = {most_h}")
        };
        let reason = format!("the span from node {from} to node {to} has {excess}");
        Err(Violation::new(10, place, reason).naming(&[from, to]))
    }

    fn keep_apart(
        &mut self,
        place: Place,
        [index, service]: [usize; 2],
        path: &Path,
        is_lit: bool,
    ) -> Result<(), Violation> {
        let user = (service as u32, index as u32, is_lit);
        for &edge in &path.edges {
            let before = std::mem::replace(&mut self.last_user[edge.index()], user);
            let by_sibling = before.0 == user.0 && before.1 != user.1 && !(is_lit && before.2);
            require!(!by_sibling, 12, place, "two of its paths share edge {edge}");
        }
        Ok(())
    }

    fn occupy(&mut self, place: Place, path: &Path, width: u32) -> Result<(), Violation> {
        for channel in path.channel..path.channel + width {
            let first_slot = channel as usize * self.edges.len();
            for &edge in &path.edges {
                let slot = first_slot + edge.index();
                let (word, bit) = (&mut self.taken[slot / 64], 1 << (slot % 64));
                if *word & bit != 0 {
                    return Err(self.clash(place, edge, channel));
                }
                *word |= bit;
            }
        }
        Ok(())
    }

    #[cold]
    fn clash(&self, place: Place, edge: EdgeId, channel: u32) -> Violation {
        let owner = paths_by_service(self.instance, self.plan)
            .find(|(.., path)| path.channel == channel && path.edges.contains(&edge))
            .map_or(String::new(), |(_, service, _)| format!(" by service {service}"));
        Violation::new(
            11,
            place,
            format!("channel {channel} of edge {edge} is already used{owner}"),
        )
    }

    fn check_pair(
        &mut self,
        place: Place,
        service: usize,
        path: &Path,
        is_lit: bool,
    ) -> Result<(), Violation> {
        let second = path.channel;
        if let Some((sibling, first)) = self.previous.replace((service, second)) {
            let agree = sibling != service || first == second || is_lit;
            require!(agree, 13, place, "K is 2, but its paths use channels {first} and {second}");
        }
        Ok(())
    }
}
