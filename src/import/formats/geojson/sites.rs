//! Finds the site at which a line ends: by the name that it gives, or else by its place.

use fxhash::FxHashMap;
use serde_json::Value;

use super::features::{Position, Stretch, position};
use crate::import::formats::json::{json_text, member};
use crate::import::geo::{EARTH_KM, great_circle_km, vector};
use crate::import::names::tidy;
use crate::import::notes::{Notes, quoted};
use crate::import::topology::Node;
use crate::sites::Coordinates;

pub(super) const SAME_PLACE_KM: f64 = 0.01;
/// A line is drawn to the street, or to the town. It may miss its site by this share of its length.
const MISS_SHARE: f64 = 0.02;
const MOST_MISS_KM: f64 = 2.0;

/// A network's id, and a name in it.
type Scoped = (String, String);

#[derive(Default)]
pub(super) struct Sites {
    pub nodes: Vec<Node>,
    /// The file has points, so a line may name no other site.
    is_listed: bool,
    by_id: FxHashMap<Scoped, usize>,
    by_name: FxHashMap<Scoped, Vec<usize>>,
    /// By cubes whose side is `MOST_MISS_KM`.
    by_place: FxHashMap<[i32; 3], Vec<usize>>,
}

impl Sites {
    pub fn add_point(
        &mut self,
        network: &str,
        id: Option<&str>,
        label: Option<String>,
        position: Option<Position>,
    ) -> Result<(), String> {
        if let Some(id) = id.filter(|&id| self.by_id.contains_key(&scoped(network, id))) {
            return Err(format!("the id {} is taken", quoted(id)));
        }
        self.is_listed = true;
        self.add(network, id, label, position);
        Ok(())
    }

    /// The site that a line's property names. OFDS puts the whole node there.
    pub fn named(&mut self, network: &str, end: &Value) -> Result<usize, String> {
        let text = |name| json_text(member(end, name));
        let name = if end.is_object() { text("id").or(text("name")) } else { json_text(end) };
        let name = name.ok_or("an end with no id")?;
        if let Some(&site) = self.by_id.get(&scoped(network, &name)) {
            return Ok(site);
        }
        match self.by_name.get(&scoped(network, &name.to_lowercase())).map(Vec::as_slice) {
            Some(&[site]) => Ok(site),
            Some(_) => Err(format!("several points are named {}", quoted(&name))),
            None if self.is_listed && !end.is_object() => {
                Err(format!("{} is no point's id or name", quoted(&name)))
            }
            None => {
                let location = member(member(end, "location"), "coordinates");
                let at = (!location.is_null()).then(|| position(location)).transpose()?;
                let label = tidy(&text("name").unwrap_or(name.clone()));
                Ok(self.add(network, Some(&name), Some(label), at))
            }
        }
    }

    /// Puts named sites that have no position at the ends of their line, whichever way it is drawn.
    pub fn place(&mut self, sites: [usize; 2], Stretch { mut ends, .. }: Stretch) {
        let miss = |ends: [Position; 2]| -> f64 {
            let known =
                (0..2).filter_map(|at| Some([self.nodes[sites[at]].site.position?, ends[at]]));
            known.map(great_circle_km).sum()
        };
        if miss([ends[1], ends[0]]) < miss(ends) {
            ends.reverse();
        }
        for (site, at) in sites.into_iter().zip(ends) {
            if self.nodes[site].site.position.is_none() {
                self.put(site, at);
            }
        }
    }

    /// The nearest site to the end of a line, or else a new junction.
    pub fn at(&mut self, end: Position, line_km: f64, origin: &str, notes: &mut Notes) -> usize {
        let [x, y, z] = cube(end);
        let around = (0..27).map(|step| [x + step % 3 - 1, y + step / 3 % 3 - 1, z + step / 9 - 1]);
        let near = around.filter_map(|cube| self.by_place.get(&cube)).flatten();
        let miss =
            |&site: &usize| Some((great_circle_km([self.nodes[site].site.position?, end]), site));
        let allowed = (MISS_SHARE * line_km).clamp(SAME_PLACE_KM, MOST_MISS_KM);
        match near.filter_map(miss).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((km, site)) if km <= allowed => {
                if km > SAME_PLACE_KM {
                    let case = format!("{origin} by {:.0} m", km * 1e3);
                    notes.case("ends of lines that miss a site, joined to it", case);
                }
                site
            }
            _ => {
                if self.is_listed {
                    let case = format!("{origin} at {end:?}");
                    notes.warn_of_case("ends of lines at no point, made junctions", case);
                }
                self.add("", None, None, Some(end))
            }
        }
    }

    fn add(
        &mut self,
        network: &str,
        id: Option<&str>,
        label: Option<String>,
        position: Option<Position>,
    ) -> usize {
        let site = self.nodes.len();
        self.by_id.extend(id.map(|id| (scoped(network, id), site)));
        if let Some(label) = &label {
            self.by_name.entry(scoped(network, &label.to_lowercase())).or_default().push(site);
        }
        let id = id.map_or_else(|| format!("#{}", site + 1), str::to_owned);
        self.nodes.push(Node { id, label, ..Node::default() });
        position.into_iter().for_each(|at| self.put(site, at));
        site
    }

    fn put(&mut self, site: usize, at: Position) {
        self.nodes[site].site.position = Some(at);
        self.by_place.entry(cube(at)).or_default().push(site);
    }
}

fn scoped(network: &str, name: &str) -> Scoped {
    (network.into(), tidy(name))
}

fn cube(at: Position) -> [i32; 3] {
    vector(Coordinates::Geographic, at).map(|axis| (axis * EARTH_KM / MOST_MISS_KM).floor() as i32)
}
