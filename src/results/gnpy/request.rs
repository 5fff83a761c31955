//! One request of `requests.json`. GNPy refuses an item of a list unless its key comes first, so the
//! order of these fields matters.

use serde::Serialize;

use super::spectrum::{Slot, WIDTH_GHZ};

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Request<'a> {
    request_id: String,
    source: &'a str,
    destination: &'a str,
    src_tp_id: &'a str,
    dst_tp_id: &'a str,
    bidirectional: bool,
    path_constraints: Constraints<'a>,
    explicit_route_objects: ExplicitRoute<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Constraints<'a> {
    te_bandwidth: Signal<'a>,
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct Signal<'a> {
    technology: &'static str,
    trx_type: &'a str,
    /// With none, GNPy reports the fastest mode that works, and does not merge equal requests.
    trx_mode: Option<&'a str>,
    #[serde(rename = "effective-freq-slot")]
    slots: [Slot; 1],
    /// In Hz.
    spacing: f64,
    /// In bit/s.
    path_bandwidth: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct ExplicitRoute<'a> {
    route_object_include_exclude: Vec<RouteObject<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct RouteObject<'a> {
    index: usize,
    explicit_route_usage: &'static str,
    num_unnum_hop: Element<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Element<'a> {
    node_id: &'a str,
    hop_type: &'static str,
}

impl<'a> Signal<'a> {
    pub fn new(transceiver: &'a str, slot: Slot, gbps: f64) -> Self {
        Self {
            technology: "flexi-grid",
            trx_type: transceiver,
            trx_mode: None,
            slots: [slot],
            spacing: f64::from(slot.m) * WIDTH_GHZ * 1e9,
            path_bandwidth: (gbps * 1e9).round(),
        }
    }
}

impl<'a> Request<'a> {
    /// From one transceiver to another, strictly by the elements of `route`.
    pub fn new(
        id: String,
        [source, destination]: [&'a str; 2],
        route: Vec<&'a str>,
        signal: Signal<'a>,
    ) -> Self {
        let objects = route.into_iter().enumerate().map(|(index, node_id)| RouteObject {
            index,
            explicit_route_usage: "route-include-ero",
            num_unnum_hop: Element { node_id, hop_type: "STRICT" },
        });
        Self {
            request_id: id,
            source,
            destination,
            src_tp_id: source,
            dst_tp_id: destination,
            bidirectional: false,
            path_constraints: Constraints { te_bandwidth: signal },
            explicit_route_objects: ExplicitRoute {
                route_object_include_exclude: objects.collect(),
            },
        }
    }
}
