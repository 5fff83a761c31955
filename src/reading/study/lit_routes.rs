//! The routes of an inventory as people write them: joined by anything, as cables, without their
//! ends, or by their ends alone.

use std::collections::BTreeMap;

use crate::model::NodeId;
use crate::model::names::{Names, fold};
use crate::model::network::{Dijkstra, Graph, LinkId};
use crate::model::quote::quoted;
use crate::model::study::Study;
use crate::reading::import::table::split_list;

/// The most words of a name that is found in a list with other joints than `|`.
const LONGEST_NAME: usize = 12;

/// The cables that are there to be lit.
pub(super) struct Plant<'a> {
    study: &'a Study,
    sites: Names,
    cables: Names,
    /// With one link for all parallel cables.
    graph: Graph,
    /// By their ends, in the order of the links of the graph.
    links: BTreeMap<[usize; 2], Link>,
    is_bridge: Vec<bool>,
    /// By link, in metres.
    lengths: Vec<u64>,
}

/// The cables between two sites.
struct Link {
    cables: usize,
    fibers: u32,
    shortest_km: f64,
}

/// The sites of a path, and its cables if they are stated.
#[derive(Default)]
pub(super) struct Course<'a> {
    pub sites: Vec<&'a str>,
    pub cables: Vec<&'a str>,
    /// Nothing states its route, and this is only the shortest of several.
    pub is_guess: bool,
}

impl<'a> Plant<'a> {
    pub fn new(study: &'a Study) -> Self {
        let sites = Names::of(study.sites.iter().map(|site| &site.name));
        let mut links = BTreeMap::new();
        for cable in study.cables.iter().filter(|cable| cable.fibers > 0) {
            if let [&[a], &[b]] = cable.ends.each_ref().map(|end| sites.exact(end)) {
                let none = Link { cables: 0, fibers: 0, shortest_km: 1e9 };
                let link = links.entry([a.min(b), a.max(b)]).or_insert(none);
                link.cables += 1;
                link.fibers = link.fibers.saturating_add(cable.fibers);
                link.shortest_km = link.shortest_km.min(cable.km);
            }
        }
        let graph =
            Graph::new(study.sites.len(), links.keys().map(|ends| ends.map(NodeId::at)).collect());
        let lengths = links.values().map(|link| (link.shortest_km * 1e3) as u64).collect();
        let cables = Names::of(study.cables.iter().map(|cable| &cable.name));
        Self { study, sites, cables, is_bridge: graph.bridges(), graph, links, lengths }
    }

    pub fn has_site(&self, name: &str) -> bool {
        !self.sites.alike(name).is_empty()
    }

    /// Whether each link of a route has fibers for two paths on one channel.
    pub fn has_two_fibers(&self, sites: &[&str]) -> bool {
        sites
            .windows(2)
            .all(|ends| self.link([ends[0], ends[1]]).is_some_and(|link| link.fibers > 1))
    }

    /// The first two sites of a course that several cables join, if it states no cables.
    pub fn unnamed_parallel(&self, course: &Course<'a>) -> Option<[&'a str; 2]> {
        let steps = course.sites.windows(2).filter(|_| course.cables.is_empty());
        steps
            .map(|ends| [ends[0], ends[1]])
            .find(|&ends| self.link(ends).is_some_and(|link| link.cables > 1))
    }

    /// The sites of a list. What is not understood is left as it is typed, for the study to refuse.
    pub fn sites_in(&self, text: &'a str) -> Vec<&'a str> {
        list(text, &self.sites, |site| &self.study.sites[site].name)
    }

    /// `is_via` tells that `route` has only what lies between the `ends`.
    pub fn course(
        &self,
        route: &'a str,
        cables: &'a str,
        ends: Option<[&'a str; 2]>,
        is_via: bool,
    ) -> Result<Course<'a>, String> {
        let mut course =
            Course { sites: self.sites_in(route), cables: self.cables_in(cables), is_guess: false };
        let are_cables =
            |names: &[&str]| names.iter().all(|name| !self.cables.alike(name).is_empty());
        if course.cables.is_empty()
            && course.sites.first().is_some_and(|first| !self.has_site(first))
            && are_cables(&self.cables_in(route))
        {
            course = Course { cables: self.cables_in(route), ..Course::default() };
        }
        if course.sites.is_empty() && !course.cables.is_empty() {
            course.sites = self.along(&course.cables)?;
        }
        // Beside a whole route, the ends may be devices or ports.
        let is_whole = !is_via && course.sites.len() > 1;
        let Some([mut source, mut target]) =
            ends.filter(|ends| !is_whole || ends.iter().any(|end| self.has_site(end)))
        else {
            return Ok(course);
        };
        if course.sites.is_empty() {
            let pair = [self.sites.find("site", source)?, self.sites.find("site", target)?];
            if !is_via || self.link([source, target]).is_none() {
                return self.shortest(pair).ok_or_else(|| {
                    format!("no route joins {} and {}", quoted(source), quoted(target))
                });
            }
        }
        let is = |site: Option<&&str>, end: &str| {
            site.is_some_and(|site| {
                *site == end || self.site(site).is_some_and(|site| Some(site) == self.site(end))
            })
        };
        let (first, last) = (course.sites.first(), course.sites.last());
        if course.sites.len() > 1 && (is(first, target) || is(last, source)) {
            (source, target) = (target, source);
        }
        let [lacks_source, lacks_target] = [!is(first, source), !is(last, target)];
        course.sites.splice(..0, lacks_source.then_some(source));
        course.sites.extend(lacks_target.then_some(target));
        Ok(course)
    }

    fn site(&self, name: &str) -> Option<usize> {
        if let [site] = *self.sites.alike(name) { Some(site) } else { None }
    }

    fn link(&self, [a, b]: [&str; 2]) -> Option<&Link> {
        let [a, b] = [self.site(a)?, self.site(b)?];
        self.links.get(&[a.min(b), a.max(b)])
    }

    fn cables_in(&self, text: &'a str) -> Vec<&'a str> {
        list(text, &self.cables, |cable| &self.study.cables[cable].name)
    }

    /// The sites that `cables` lead through, one after the other.
    fn along(&self, cables: &[&str]) -> Result<Vec<&'a str>, String> {
        let ends = |name: &&str| Ok(&self.study.cables[self.cables.find_item("cable", name)?].ends);
        let ends: Vec<_> = cables.iter().map(ends).collect::<Result<_, String>>()?;
        let is_turned = ends.get(1).is_some_and(|next| !next.contains(&ends[0][1]));
        let mut sites = vec![&*ends[0][usize::from(is_turned)]];
        for ([a, b], cable) in ends.into_iter().zip(cables) {
            let here = sites[sites.len() - 1];
            if here != a && here != b {
                return Err(format!(
                    "cable {} does not go on from {}",
                    quoted(cable),
                    quoted(here)
                ));
            }
            sites.push(if here == a { b } else { a });
        }
        Ok(sites)
    }

    /// It is the only route if no link of it can be gone around.
    fn shortest(&self, ends: [usize; 2]) -> Option<Course<'a>> {
        let ([source, target], mut search) = (ends.map(NodeId::at), Dijkstra::new(&self.graph));
        search.start(source);
        search.distance(target, |link: LinkId| self.lengths[link.index()])?;
        let (links, mut sites) = (search.route(target), vec![source]);
        links.iter().for_each(|&link| sites.push(self.graph.across(link, sites[sites.len() - 1])));
        let sites = sites.into_iter().map(|site| &*self.study.sites[site.index()].name).collect();
        Some(Course {
            sites,
            cables: Vec::new(),
            is_guess: links.iter().any(|link| !self.is_bridge[link.index()]),
        })
    }
}

/// The items of a list, each under its listed `name` if the list is joined by something else than `|`.
fn list<'a>(text: &'a str, names: &Names, name: impl Fn(usize) -> &'a str) -> Vec<&'a str> {
    match items(text, names) {
        Some(items) => items.into_iter().map(name).collect(),
        None => split_list(text).collect(),
    }
}

/// The things in a list with any joints, such as `Saint-Malo - Le Mans > Paris`, if its words
/// make up known `names` in just one way. `None` also for a list that is joined by `|`.
fn items(text: &str, names: &Names) -> Option<Vec<usize>> {
    if text.contains('|') || !names.exact(text).is_empty() {
        return None;
    }
    let folded = fold(text);
    let words: Vec<_> = folded.split_whitespace().collect();
    // For each number of words: in how many ways they are read, and the last step of one.
    let mut ways = vec![(0u8, 0, None); words.len() + 1];
    ways[0].0 = 1;
    for end in 1..=words.len() {
        for start in end.saturating_sub(LONGEST_NAME)..end {
            if ways[start].0 == 0 {
                continue;
            }
            let found = names.alike(&words[start..end].join(" "));
            let is_joint =
                found.is_empty() && start + 1 == end && ["to", "via"].contains(&words[start]);
            if is_joint || !found.is_empty() {
                let count = ways[start].0.saturating_mul(found.len().clamp(1, 2) as u8);
                ways[end] = (ways[end].0.saturating_add(count), start, found.first().copied());
            }
        }
    }
    let steps = std::iter::successors(Some(words.len()), |&end| {
        Some(ways[end].1).filter(|&start| start > 0)
    });
    let mut things: Vec<_> = steps.filter_map(|end| ways[end].2).collect();
    things.reverse();
    (ways[words.len()].0 == 1).then_some(things)
}
