//! A result as the two input files of GNPy, which computes the quality of each signal.

mod network;
mod spectrum;

use serde_json::{Value, json};

use super::sections::{Hop, by_circuit, misfit, numbered_paths, sections};
use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Remark, Route, Study, Tables};
use network::Network;
use spectrum::{Slot, Spectrum};

/// The lowest rate of GNPy's example transceivers. A request for more than the mode that GNPy
/// finds can carry would ask for a second slot.
const REQUESTED_GBPS: f64 = 100.0;

/// The input of `gnpy-path-request`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GnpyExport {
    /// `network.json`: the sites, and every fiber that is laid at the end of the study.
    pub network: String,
    /// `requests.json`: a request for each section between regenerators, with its route and slot.
    pub requests: String,
    /// What was assumed, and what GNPy's example equipment cannot carry.
    pub remarks: Vec<Remark>,
}

impl GnpyExport {
    /// The type of transceiver in GNPy's example equipment that has the most modes.
    pub const EXAMPLE_TRANSCEIVER: &str = "Voyager";

    /// Each file with its name.
    pub fn files(&self) -> [(&'static str, &str); 2] {
        [("network.json", &self.network), ("requests.json", &self.requests)]
    }
}

impl Study {
    /// Exports a result. `transceiver` names a type in the equipment library that GNPy will be given.
    pub fn export_gnpy(
        &self,
        tables: &Tables,
        transceiver: &str,
    ) -> Result<GnpyExport, InputError> {
        let model = validate(self.clone(), &mut Notes::default())?;
        let mut spectrum = Spectrum::of(&model.study)?;
        let network = Network::new(&model, &tables.build)?;
        let mut requests = Vec::new();
        for (path, route) in numbered_paths(by_circuit(tables, None)) {
            let slot = spectrum.slot(route).map_err(|why| misfit(route, why))?;
            let mode =
                model.study.modes.iter().find(|mode| route.mode.as_ref() == Some(&mode.name));
            let gbps = mode.map_or(REQUESTED_GBPS, |mode| mode.gbps.min(REQUESTED_GBPS));
            for (section, hops) in (1..).zip(sections(&model, route)?) {
                let id = format!("{}/{}/{path}/{section}", route.service, route.circuit);
                let mut request = route_request(&network, route, &hops)?;
                request["request-id"] = id.into();
                request["path-constraints"] = constraints(slot, transceiver, gbps);
                requests.push(request.to_string());
            }
        }
        Ok(GnpyExport {
            network: network.into_json(),
            requests: format!("{{\"path-request\": [\n{}\n]}}\n", requests.join(",\n")),
            remarks: spectrum.into_remarks(),
        })
    }
}

fn route_request(network: &Network, route: &Route, hops: &[Hop]) -> Result<Value, InputError> {
    let elements = network.route(hops).map_err(|why| misfit(route, why))?;
    let hop = |(index, element)| {
        json!({
            "index": index,
            "explicit-route-usage": "route-include-ero",
            "num-unnum-hop": { "node-id": element, "hop-type": "STRICT" },
        })
    };
    let objects: Value = elements.into_iter().enumerate().map(hop).collect();
    let [source, destination] =
        [hops[0].ends[0], hops[hops.len() - 1].ends[1]].map(|end| network.transceiver(end));
    Ok(json!({
        "source": source,
        "destination": destination,
        "src-tp-id": source,
        "dst-tp-id": destination,
        "bidirectional": false,
        "explicit-route-objects": { "route-object-include-exclude": objects },
    }))
}

/// With no mode named, GNPy reports the fastest that works, and does not merge equal requests.
fn constraints(Slot { n, m }: Slot, transceiver: &str, gbps: f64) -> Value {
    json!({ "te-bandwidth": {
        "technology": "flexi-grid",
        "trx_type": transceiver,
        "trx_mode": null,
        "effective-freq-slot": [{ "N": n, "M": m }],
        "spacing": f64::from(m) * spectrum::WIDTH_GHZ * 1e9,
        "path_bandwidth": (gbps * 1e9).round(),
    }})
}
