//! One request of `requests.json`. GNPy refuses an item of a list unless its key comes first. A JSON
//! map would sort its keys, so the request is written from a template.

use serde_json::json;

use super::spectrum::{Slot, WIDTH_GHZ};

pub(super) struct Request<'a> {
    pub id: String,
    /// The transceivers at its two ends.
    pub ends: [&'a str; 2],
    /// The elements that it must pass, in order.
    pub route: Vec<&'a str>,
    /// Their type.
    pub transceiver: &'a str,
    pub slot: Slot,
    pub gbps: f64,
}

impl Request<'_> {
    /// It names no mode. GNPy then reports the fastest that works, and merges no equal requests.
    pub fn to_json(&self) -> String {
        let [source, destination] = self.ends.map(|name| json!(name));
        let step = |(index, name): (usize, &&str)| {
            let hop = format!(r#"{{"node-id":{},"hop-type":"STRICT"}}"#, json!(name));
            format!(
                r#"{{"index":{index},"explicit-route-usage":"route-include-ero","num-unnum-hop":{hop}}}"#
            )
        };
        format!(
            concat!(
                r#"{{"request-id":{id},"source":{source},"destination":{destination},"#,
                r#""src-tp-id":{source},"dst-tp-id":{destination},"bidirectional":false,"#,
                r#""path-constraints":{{"te-bandwidth":{{"technology":"flexi-grid","#,
                r#""trx_type":{transceiver},"trx_mode":null,"#,
                r#""effective-freq-slot":[{{"N":{n},"M":{m}}}],"#,
                r#""spacing":{hertz:.1},"path_bandwidth":{bits_per_second:.1}}}}},"#,
                r#""explicit-route-objects":{{"route-object-include-exclude":[{route}]}}}}"#,
            ),
            id = json!(self.id),
            source = source,
            destination = destination,
            transceiver = json!(self.transceiver),
            n = self.slot.n,
            m = self.slot.m,
            hertz = f64::from(self.slot.m) * WIDTH_GHZ * 1e9,
            bits_per_second = (self.gbps * 1e9).round(),
            route = Vec::from_iter(self.route.iter().enumerate().map(step)).join(","),
        )
    }
}
