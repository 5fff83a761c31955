//! The rules in force and what was there before.

use serde_json::{Value, json};

use super::Analysis;
use crate::model::{Bill, Cost, Duct, lower_first};

impl Analysis<'_> {
    pub(super) fn bill(&self) -> Bill {
        self.rules.bill(self.instance, self.plan)
    }

    /// What was there before. Nothing, for a plan made afresh.
    pub(super) fn kept_bill(&self) -> Bill {
        self.kept.map(|kept| self.rules.bill(self.instance, kept)).unwrap_or_default()
    }

    pub(super) fn new_bill(&self) -> Bill {
        self.bill().without(self.kept_bill())
    }

    pub(super) fn rules_json(&self) -> Value {
        let duct = |Duct { name, links }: &Duct| {
            let links = links.iter().filter_map(|&ends| self.links.between(lower_first(ends)));
            json!({ "name": name, "links": links.map(|link| link.0).collect::<Value>() })
        };
        json!({
            "prices": self.rules.prices,
            "disjoint": self.rules.disjoint,
            "ducts": self.rules.ducts.iter().map(duct).collect::<Value>(),
        })
    }
}

pub(super) fn cost_json(Bill { total, amounts, .. }: Bill) -> Value {
    let Cost { fibers, amplifiers, edges } = amounts;
    json!({ "total": total, "fibers": fibers, "amplifiers": amplifiers, "edges": edges })
}

/// [`cost_json`], with the length of the fibers.
pub(super) fn bill_json(bill: Bill) -> Value {
    let mut parts = cost_json(bill);
    parts["distance"] = bill.km.into();
    parts
}
