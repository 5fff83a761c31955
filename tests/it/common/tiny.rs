//! A small problem in plain numbers, so that one oracle serves instances and studies.

use fiberplan::study::{Service, Study};
use fiberplan::{Disjoint, Instance, Rules};

pub struct Tiny {
    pub sites: usize,
    pub channels: usize,
    pub most_hops: f64,
    pub disjoint: Disjoint,
    pub same_channel: bool,
    pub links: Vec<Link>,
    /// The links of each.
    pub ducts: Vec<Vec<usize>>,
    /// Those that are not lit yet or that move, the earliest first.
    pub circuits: Vec<Circuit>,
}

/// A cable of a study, or an edge of an instance.
#[derive(Default)]
pub struct Link {
    pub ends: [usize; 2],
    /// Distance and hops.
    pub length: [f64; 2],
    /// The first link of its cable.
    pub cable: usize,
    pub fibers: usize,
    pub most_fibers: Option<usize>,
    pub fiber_price: f64,
    pub build_price: f64,
    pub crossing_price: f64,
    pub reserved: Vec<usize>,
    /// A fiber and a channel, both from 0.
    pub lit: Vec<[usize; 2]>,
}

#[derive(Clone, Default)]
pub struct Circuit {
    /// Its service's position in the instance or the study.
    pub service: usize,
    pub ends: [usize; 2],
    pub paths: usize,
    pub most_distance: Option<f64>,
    /// Links.
    pub avoided: Vec<usize>,
    /// What a payment in its year counts.
    pub weight: f64,
    pub optics: Optics,
    /// Its `diverse` group.
    pub group: Option<String>,
    /// For a lit path that moves: its position in the study.
    pub lit: Option<usize>,
    /// The sites where it has an amplifier already.
    pub amplified: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Optics {
    /// In channels.
    pub width: usize,
    pub reach: f64,
    pub amplifier_price: f64,
    /// For its transponders, or for its move.
    pub path_price: f64,
}

/// What is decided before any path is placed.
#[derive(Clone, Debug, Default)]
pub struct Decisions {
    /// By service, in a study with modes: the name of its mode.
    pub modes: Vec<Option<String>>,
    /// The positions of the lit paths that move.
    pub moved: Vec<usize>,
}

impl Decisions {
    /// Every mode for every service, with every set of the lit paths that may move.
    pub fn all(study: &Study) -> Vec<Self> {
        let mut all = vec![Self::default()];
        let mut branch = |options: &dyn Fn(&Self) -> Vec<Self>| {
            all = all.iter().flat_map(options).collect();
        };
        for service in study.services.iter().filter(|_| !study.modes.is_empty()) {
            let names = study.modes.iter().map(|mode| &mode.name);
            let allowed =
                names.filter(|name| service.modes.is_empty() || service.modes.contains(name));
            branch(&|known| {
                let with = |name: &String| [&known.modes[..], &[Some(name.clone())]].concat();
                allowed.clone().map(|name| Self { modes: with(name), ..known.clone() }).collect()
            });
        }
        for (position, path) in study.lit.iter().enumerate() {
            let mut retired = study.cables.iter().filter(|cable| cable.retire.is_some());
            let must_move = retired.any(|cable| path.cables.contains(&cable.name));
            let may_move = !path.is_pinned && (must_move || study.prices.path_move.is_some());
            branch(&|known| {
                let moved =
                    Self { moved: [&known.moved[..], &[position]].concat(), ..known.clone() };
                (!must_move)
                    .then(|| known.clone())
                    .into_iter()
                    .chain(may_move.then_some(moved))
                    .collect()
            });
        }
        all
    }
}

impl Optics {
    pub fn of(study: &Study, mode: Option<&String>) -> Self {
        let mode = study.modes.iter().find(|listed| Some(&listed.name) == mode);
        Self {
            width: mode.map_or(1, |mode| (mode.ghz / study.grid.band.unwrap().step_ghz) as usize),
            reach: mode.and_then(|mode| mode.reach).unwrap_or(study.reach),
            amplifier_price: mode
                .and_then(|mode| mode.regenerator)
                .unwrap_or(study.prices.amplifier),
            path_price: mode.map_or(0.0, |mode| 2.0 * mode.transponder),
        }
    }
}

impl Circuit {
    /// Whether their paths must take different fibers.
    pub fn is_rival_of(&self, other: &Self) -> bool {
        self.group.is_some() && self.group == other.group && self.service != other.service
    }
}

impl Link {
    /// Of its fiber with this number, from 0. One that it cannot hold is infinitely dear.
    pub fn price_of(&self, fiber: usize) -> f64 {
        match fiber {
            _ if fiber < self.fibers => 0.0,
            _ if self.most_fibers.is_some_and(|most| fiber >= most) => f64::INFINITY,
            0 => self.fiber_price + self.build_price,
            _ => self.fiber_price,
        }
    }
}

impl Tiny {
    pub fn of_instance(instance: &Instance, rules: &Rules) -> Self {
        let (edges, prices) = (instance.edges(), rules.prices);
        let sorted =
            |[a, b]: [fiberplan::NodeId; 2]| [a.min(b), a.max(b)].map(|node| node.0 as usize);
        let cable = |edge: &fiberplan::Edge| (sorted(edge.ends), edge.length.distance);
        let links = edges.iter().map(|edge| Link {
            ends: sorted(edge.ends),
            length: [edge.length.distance, edge.length.hops].map(f64::from),
            cable: edges.iter().position(|other| cable(other) == cable(edge)).unwrap(),
            fibers: 1,
            fiber_price: (prices.fiber + prices.fiber_km * u64::from(edge.length.distance)) as f64,
            crossing_price: prices.edge as f64,
            ..Link::default()
        });
        let ducts = rules.ducts.iter().map(|duct| {
            positions(edges, |edge| {
                duct.links.iter().any(|&ends| sorted(ends) == sorted(edge.ends))
            })
        });
        let (reach, amplifier_price) = (instance.reach().distance.into(), prices.amplifier as f64);
        let optics = Optics { width: 1, reach, amplifier_price, path_price: 0.0 };
        let circuits = instance.services().iter().enumerate().map(|(number, service)| Circuit {
            service: number,
            ends: [service.source, service.target].map(|node| node.0 as usize),
            paths: service.paths as usize,
            weight: 1.0,
            optics,
            ..Circuit::default()
        });
        Self {
            sites: instance.node_count(),
            channels: instance.channels(),
            most_hops: instance.reach().hops.into(),
            disjoint: rules.disjoint,
            same_channel: true,
            links: links.collect(),
            ducts: ducts.collect(),
            circuits: circuits.collect(),
        }
    }

    /// No cable is split, and every lit path is a circuit of its own that names its cables and fibers.
    pub fn of_study(study: &Study, decisions: &Decisions) -> Self {
        let (cables, prices, sites) = (&study.cables, study.prices, site_names(study));
        let site = |name: &String| sites.binary_search(&name).unwrap();
        let links = cables.iter().enumerate().map(|(number, cable)| {
            let staying =
                study.lit.iter().enumerate().filter(|(at, _)| !decisions.moved.contains(at));
            let lit = staying.filter_map(|(_, path)| {
                let step = path.cables.iter().position(|name| *name == cable.name)?;
                let [fiber, lowest] = [path.fibers[step], path.channel].map(|one| one as usize - 1);
                let width = Optics::of(study, path.mode.as_ref()).width;
                Some((lowest..lowest + width).map(move |channel| [fiber, channel]))
            });
            let [a, b] = cable.ends.each_ref().map(site);
            Link {
                // A retired cable leads nowhere.
                ends: if cable.retire.is_some() { [a, a] } else { [a, b] },
                length: [cable.km, cable.hops.into()],
                cable: number,
                fibers: cable.fibers as usize,
                most_fibers: cable.max_fibers.map(|most| most as usize),
                fiber_price: cable.price.unwrap_or(prices.fiber + prices.fiber_km * cable.km),
                build_price: cable.build_price,
                crossing_price: prices.edge + prices.route_km * cable.km,
                reserved: cable.reserved.iter().map(|&channel| channel as usize - 1).collect(),
                lit: lit.flatten().collect(),
            }
        });
        let mut ducts: Vec<_> = cables.iter().flat_map(|cable| &cable.risks).collect();
        ducts.sort();
        ducts.dedup();
        let ducts = ducts.iter().map(|duct| positions(cables, |cable| cable.risks.contains(duct)));

        let first_year = study.services.iter().filter_map(|service| service.year).min();
        let mut circuits = Vec::new();
        for (number, service) in study.services.iter().enumerate() {
            let delay = service.year.zip(first_year).map_or(0, |(year, first)| year - first);
            let limits = service.max_km.into_iter().chain(service.max_ms.map(|ms| ms / 0.0049));
            let mode = decisions.modes.get(number).and_then(Option::as_ref);
            let circuit = Circuit {
                service: number,
                ends: service.ends.each_ref().map(site),
                paths: service.paths as usize,
                most_distance: limits.reduce(f64::min),
                avoided: positions(cables, |cable| {
                    cable.ends.iter().chain([&cable.name]).any(|name| service.avoid.contains(name))
                }),
                weight: (1.0 + study.discount).powi(-(delay as i32)),
                optics: Optics::of(study, mode),
                group: service.diverse.clone(),
                ..Circuit::default()
            };
            let lit = study.lit.iter().filter(|path| path.service == service.name).count();
            circuits.extend(vec![circuit; circuit_count(study, service, mode) - lit]);
        }
        for &position in &decisions.moved {
            let path = &study.lit[position];
            let site = |name: &str| site(&name.to_owned());
            let path_price = study.prices.path_move.unwrap_or(0.0);
            circuits.push(Circuit {
                service: study.services.len() + position,
                ends: [0, path.sites.len() - 1].map(|at| site(&path.sites[at])),
                paths: 1,
                weight: 1.0,
                optics: Optics { path_price, ..Optics::of(study, path.mode.as_ref()) },
                lit: Some(position),
                amplified: path.amplifiers.iter().map(site).collect(),
                ..Circuit::default()
            });
        }
        circuits.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Self {
            sites: sites.len(),
            channels: study.channels as usize,
            most_hops: study.max_hops.into(),
            disjoint: study.disjoint,
            same_channel: study.same_channel,
            links: links.collect(),
            ducts: ducts.collect(),
            circuits,
        }
    }
}

fn circuit_count(study: &Study, service: &Service, mode: Option<&String>) -> usize {
    let mode = study.modes.iter().find(|listed| Some(&listed.name) == mode);
    let for_traffic = service.gbps.zip(mode).map(|(gbps, mode)| (gbps / mode.gbps).ceil() as usize);
    for_traffic.unwrap_or(service.circuits as usize)
}

/// In the order of their numbers.
pub fn site_names(study: &Study) -> Vec<&String> {
    let mut names: Vec<_> = study.cables.iter().flat_map(|cable| &cable.ends).collect();
    names.sort();
    names.dedup();
    names
}

pub fn positions<T>(items: &[T], is_wanted: impl Fn(&T) -> bool) -> Vec<usize> {
    (0..items.len()).filter(|&position| is_wanted(&items[position])).collect()
}
