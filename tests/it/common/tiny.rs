//! A small problem in plain numbers, so that one oracle serves instances and studies.

use fiberplan::study::Study;
use fiberplan::{Disjoint, Instance, Rules};

pub struct Tiny {
    pub sites: usize,
    pub channels: usize,
    /// Distance and hops.
    pub reach: [f64; 2],
    pub amplifier_price: f64,
    pub disjoint: Disjoint,
    pub same_channel: bool,
    pub links: Vec<Link>,
    /// The links of each.
    pub ducts: Vec<Vec<usize>>,
    /// Those that are not lit yet, the earliest first.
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
        let circuits = instance.services().iter().enumerate().map(|(number, service)| Circuit {
            service: number,
            ends: [service.source, service.target].map(|node| node.0 as usize),
            paths: service.paths as usize,
            weight: 1.0,
            ..Circuit::default()
        });
        Self {
            sites: instance.node_count(),
            channels: instance.channels(),
            reach: [instance.reach().distance, instance.reach().hops].map(f64::from),
            amplifier_price: prices.amplifier as f64,
            disjoint: rules.disjoint,
            same_channel: true,
            links: links.collect(),
            ducts: ducts.collect(),
            circuits: circuits.collect(),
        }
    }

    /// Every cable is within the reach, and every lit path names its cables and fibers.
    pub fn of_study(study: &Study) -> Self {
        let (cables, prices, sites) = (&study.cables, study.prices, site_names(study));
        let site = |name: &String| sites.binary_search(&name).unwrap();
        let links = cables.iter().enumerate().map(|(number, cable)| {
            let lit = study.lit.iter().filter_map(|path| {
                let step = path.cables.iter().position(|name| *name == cable.name)?;
                Some([path.fibers[step], path.channel].map(|number| number as usize - 1))
            });
            Link {
                ends: cable.ends.each_ref().map(site),
                length: [cable.km, cable.hops.into()],
                cable: number,
                fibers: cable.fibers as usize,
                most_fibers: cable.max_fibers.map(|most| most as usize),
                fiber_price: cable.price.unwrap_or(prices.fiber + prices.fiber_km * cable.km),
                build_price: cable.build_price,
                crossing_price: prices.edge + prices.route_km * cable.km,
                reserved: cable.reserved.iter().map(|&channel| channel as usize - 1).collect(),
                lit: lit.collect(),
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
            let circuit = Circuit {
                service: number,
                ends: service.ends.each_ref().map(site),
                paths: service.paths as usize,
                most_distance: limits.reduce(f64::min),
                avoided: positions(cables, |cable| {
                    cable.ends.iter().chain([&cable.name]).any(|name| service.avoid.contains(name))
                }),
                weight: (1.0 + study.discount).powi(-(delay as i32)),
            };
            let lit = study.lit.iter().filter(|path| path.service == service.name).count();
            circuits
                .extend(vec![circuit; service.circuits as usize - lit / service.paths as usize]);
        }
        circuits.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Self {
            sites: sites.len(),
            channels: study.channels as usize,
            reach: [study.reach, study.max_hops.into()],
            amplifier_price: prices.amplifier,
            disjoint: study.disjoint,
            same_channel: study.same_channel,
            links: links.collect(),
            ducts: ducts.collect(),
            circuits,
        }
    }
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
