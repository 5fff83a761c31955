//! A result as the two input files of GNPy, which computes the quality of each signal.

mod network;
mod request;
mod spectrum;

use super::sections::{by_circuit, misfit, numbered_paths, sections};
use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Remark, Study, Tables};
use network::Network;
use request::Request;
use spectrum::Spectrum;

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

    /// The names of the two files, in the order of their fields.
    pub const FILES: [&str; 2] = ["network.json", "requests.json"];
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
                let elements = network.route(&hops).map_err(|why| misfit(route, why))?;
                let ends = [hops[0].ends[0], hops[hops.len() - 1].ends[1]];
                let ends = ends.map(|end| network.transceiver(end));
                let request = Request { id, ends, route: elements, transceiver, slot, gbps };
                requests.push(request.to_json());
            }
        }
        Ok(GnpyExport {
            network: network.into_json(),
            requests: format!("{{\"path-request\": {}}}\n", list(&requests)),
            remarks: spectrum.into_remarks(),
        })
    }
}

/// A JSON list with one item on each line, which is easy to search and to edit.
fn list(items: &[String]) -> String {
    format!("[\n{}\n]", items.join(",\n"))
}
