//! Where the paths of one service run in the same cable or duct, and what one cut takes.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Analysis;
use crate::check::{Cut, Risk, Shared};
use crate::model::network::LinkId;

impl Analysis<'_> {
    /// The cables and ducts that carry two or more paths of `service`.
    pub(super) fn shared(&self, service: usize) -> impl Iterator<Item = (Risk, Shared)> + Clone {
        let all = self.exposure.all_shared(service).into_iter();
        all.map(|shared| (self.exposure.risk(&shared), shared))
    }

    /// For each link with a shared cable, the most paths of `service` in one of its cables.
    pub(super) fn shared_links(&self, service: usize) -> BTreeMap<LinkId, u8> {
        let mut links = BTreeMap::new();
        for (risk, shared) in self.shared(service) {
            if let Risk::Cable(cable) = risk {
                let most = links.entry(self.links.of_cable(cable)).or_default();
                *most = shared.paths.max(*most);
            }
        }
        links
    }

    /// The cut that takes down the most services; among equals, the one that takes the most paths.
    pub(super) fn worst_cut_json(&self) -> Value {
        let worst = self.exposure.worst(|cut| (cut.services, cut.paths));
        let Some(&Cut { risk, paths, services, protected, .. }) = worst.filter(|cut| cut.paths > 0)
        else {
            return Value::Null;
        };
        let (link, distance, duct) = match risk {
            Risk::Cable(cable) => (Some(self.links.of_cable(cable).0), Some(cable.distance), None),
            Risk::Duct(duct) => (None, None, Some(duct)),
            Risk::Site(_) => (None, None, None),
        };
        json!({
            "link": link,
            "distance": distance,
            "duct": duct,
            "paths": paths,
            "services": services,
            "protected_services": protected,
        })
    }
}
