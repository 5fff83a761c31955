//! The sites and fibers of a result as GNPy's elements.
//!
//! Two habits of GNPy shape them. It splits long fibers and renames the parts, so a route names
//! the booster in front of each fiber. And it takes the first line from B to A as the way back of
//! every line from A to B, which would put all parallel fibers on one spectrum. So every fiber but
//! the first between two places starts at a ROADM of its own, joined to that of the site.

use fxhash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::list;
use crate::model::names::UniqueNames;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::{InputError, Purchase};
use crate::results::sections::Hop;

/// In dB/km, of standard single-mode fiber.
const LOSS: f64 = 0.2;
/// GNPy needs a length.
const SHORTEST_KM: f64 = 0.001;
/// In dBm for each channel. An extra ROADM hardly attenuates, so that it adds little noise.
const EXTRA_ROADM_POWER: f64 = -8.0;

pub(super) struct Network<'a> {
    model: &'a Model,
    names: UniqueNames,
    /// Each as JSON, as is each of the next.
    elements: Vec<String>,
    connections: Vec<String>,
    /// By place, for those that have a fiber.
    sites: FxHashMap<usize, Site>,
    joined: FxHashSet<[usize; 2]>,
    /// By cable, fiber and ends: the elements that a route names between the two sites' ROADMs.
    lines: FxHashMap<(usize, u32, [usize; 2]), Vec<String>>,
}

/// GNPy refuses an element unless its `uid` comes first.
#[derive(serde::Serialize)]
struct Element<'a> {
    uid: &'a str,
    #[serde(flatten)]
    rest: Value,
}

struct Site {
    roadm: String,
    transceiver: String,
}

impl<'a> Network<'a> {
    pub fn new(model: &'a Model, build: &[Purchase]) -> Result<Self, InputError> {
        let mut fibers: Vec<_> = model.study.cables.iter().map(|cable| cable.fibers).collect();
        for Purchase { cable, fibers: bought, origin, .. } in build {
            let refuse = |why| InputError::told(&origin.table, format!("{}{why}", origin.prefix()));
            let cable = model.cables.find("cable", cable).map_err(refuse)?;
            fibers[cable] = fibers[cable].saturating_add(*bought);
        }
        let mut network = Self {
            model,
            names: UniqueNames::new(std::iter::empty()),
            elements: Vec::new(),
            connections: Vec::new(),
            sites: FxHashMap::default(),
            joined: FxHashSet::default(),
            lines: FxHashMap::default(),
        };
        for (cable, count) in fibers.into_iter().enumerate() {
            let mut start = model.ends[cable][0];
            for stretch in &model.sections[cable] {
                let (ends, km) = ([start, stretch.end], stretch.km);
                (1..=count).for_each(|fiber| network.lay(Hop { ends, cable, fiber, km }));
                start = stretch.end;
            }
        }
        Ok(network)
    }

    pub fn transceiver(&self, place: usize) -> &str {
        &self.sites[&place].transceiver
    }

    /// The elements by which GNPy must route a section.
    pub fn route(&self, hops: &[Hop]) -> Result<Vec<&str>, String> {
        let mut elements = Vec::new();
        for &Hop { ends, cable, fiber, .. } in hops {
            let line = self.lines.get(&(cable, fiber, ends)).ok_or_else(|| {
                format!(
                    "cable {} has no fiber {fiber}",
                    quoted(&self.model.study.cables[cable].name)
                )
            })?;
            elements.push(self.sites[&ends[0]].roadm.as_str());
            elements.extend(line.iter().map(String::as_str));
        }
        elements.extend(hops.last().map(|hop| self.sites[&hop.ends[1]].roadm.as_str()));
        Ok(elements)
    }

    pub fn into_json(self) -> String {
        let name = json!(self.model.study.title);
        let (elements, connections) = (list(&self.elements), list(&self.connections));
        format!(
            "{{\"network_name\": {name}, \"elements\": {elements}, \"connections\": {connections}}}\n"
        )
    }

    /// Lays both directions of one fiber.
    fn lay(&mut self, hop: Hop) {
        let Hop { ends: [a, b], cable, fiber, .. } = hop;
        let [near, far] = hop.ends.map(|end| self.roadm(end));
        let (mut out, mut back) = (Vec::new(), Vec::new());
        if self.joined.insert([a.min(b), a.max(b)]) {
            out.push(self.line(hop, [&near, &far]));
            back.push(self.line(Hop { ends: [b, a], ..hop }, [&far, &near]));
        } else {
            let name = format!("{} #{fiber}", self.model.study.cables[cable].name);
            let params = json!({ "target_pch_out_db": EXTRA_ROADM_POWER });
            let extra =
                self.add(format!("patch {name}"), json!({ "type": "Roadm", "params": params }));
            out.push(self.amplifier(format!("patch out {name}"), [&near, &extra]));
            out.push(self.line(hop, [&extra, &far]));
            back.push(self.line(Hop { ends: [b, a], ..hop }, [&far, &extra]));
            back.push(self.amplifier(format!("patch in {name}"), [&extra, &near]));
        }
        self.lines.insert((cable, fiber, [a, b]), out);
        self.lines.insert((cable, fiber, [b, a]), back);
    }

    /// Joins two ROADMs by a booster and one direction of a fiber. Returns the booster.
    fn line(&mut self, Hop { ends, cable, fiber, km }: Hop, [from, to]: [&str; 2]) -> String {
        let [a, b] = ends.map(|end| &self.model.places[end]);
        let name = format!("({a} -> {b}) {} #{fiber}", self.model.study.cables[cable].name);
        let length = (km.max(SHORTEST_KM) * 1e6).round() / 1e6;
        let params = json!({ "length": length, "length_units": "km", "loss_coef": LOSS });
        let element = json!({ "type": "Fiber", "type_variety": "SSMF", "params": params });
        let fiber = self.add(format!("fiber {name}"), element);
        self.connect(&fiber, to);
        self.amplifier(format!("booster {name}"), [from, &fiber])
    }

    /// GNPy chooses its type and its gain.
    fn amplifier(&mut self, name: String, [from, to]: [&str; 2]) -> String {
        let amplifier = self.add(name, json!({ "type": "Edfa" }));
        self.connect(from, &amplifier);
        self.connect(&amplifier, to);
        amplifier
    }

    /// That of a place, which is made with its transceiver when it is first needed.
    fn roadm(&mut self, place: usize) -> String {
        if let Some(site) = self.sites.get(&place) {
            return site.roadm.clone();
        }
        let (study, name) = (&self.model.study, &self.model.places[place]);
        let position = study.sites.get(place).and_then(|site| site.position);
        let [longitude, latitude] = position
            .filter(|_| study.is_geographic)
            .unwrap_or_default()
            .map(|degrees| (degrees * 1e6).round() / 1e6);
        let location =
            json!({ "city": name, "region": "", "latitude": latitude, "longitude": longitude });
        let [roadm, transceiver] =
            [("roadm", "Roadm"), ("trx", "Transceiver")].map(|(word, kind)| {
                let element = json!({ "type": kind, "metadata": { "location": location } });
                self.add(format!("{word} {name}"), element)
            });
        self.connect(&transceiver, &roadm);
        self.connect(&roadm, &transceiver);
        self.sites.insert(place, Site { roadm: roadm.clone(), transceiver });
        roadm
    }

    fn add(&mut self, name: String, rest: Value) -> String {
        let uid = self.names.claim(name);
        let element = Element { uid: &uid, rest };
        self.elements.push(serde_json::to_string(&element).expect("every key is text"));
        uid
    }

    fn connect(&mut self, from: &str, to: &str) {
        self.connections.push(json!({ "from_node": from, "to_node": to }).to_string());
    }
}
