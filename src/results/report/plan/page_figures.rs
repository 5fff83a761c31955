//! The page of a plan: what it says of the cost, the rules and the run.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::link_use::{Cause, Peak};
use super::{Analysis, LowerBound};
use crate::check::Violation;
use crate::model::{Bill, TraceRow};
use crate::results::report::Convergence;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LinkRow {
    edges: Vec<u32>,
    paths: u32,
    cause: Cause,
    bridge_floor: Option<u32>,
    busiest_channel: Peak,
    widest_service: Peak,
}

impl Analysis<'_> {
    pub fn write_html(
        &self,
        bound: LowerBound,
        run: Option<&Convergence>,
        trace: &[TraceRow],
        out: impl Write,
    ) -> io::Result<()> {
        let convergence = run.map(|Convergence { improvements, seconds }| {
            json!({ "improvements": improvements, "seconds": seconds, "bound": bound.cost })
        });
        let contest = self.contest_figures(bound);
        let figures = json!({ "contest": contest, "convergence": convergence, "trace": trace });
        self.network.write_page(figures, out)
    }

    fn contest_figures(&self, bound: LowerBound) -> Value {
        let (bought, kept) = (self.new_bill(), self.kept_bill());
        let least = bound.cost.saturating_sub(kept.total);
        let least_fibers = bound.fibers.saturating_sub(kept.amounts.fibers);
        let links = self.links.uses.iter().map(|link| LinkRow {
            edges: link.fibers.iter().map(|edge| edge.0).collect(),
            paths: link.paths,
            cause: link.cause(self.instance.channels()),
            bridge_floor: link.bridge_floor,
            busiest_channel: link.busiest_channel,
            widest_service: link.widest_service,
        });
        json!({
            "bought": self.exact_bill(bought),
            "kept": self.kept.map(|_| self.exact_bill(kept)),
            "least": { "cost": least.to_string(), "fibers": least_fibers },
            "gap": bought.gap(least),
            "prices": self.rules.prices,
            "links": links.collect::<Vec<_>>(),
            "unprotected": self.unprotected.iter().filter_map(Violation::service).collect::<Value>(),
        })
    }

    /// Sums of money go as text: JavaScript's numbers would round the largest.
    fn exact_bill(&self, Bill { total, amounts, km, .. }: Bill) -> Value {
        let prices = self.rules.prices;
        let (amplifiers, edges) =
            (prices.of_routes(amounts.amplifiers, 0), prices.of_routes(0, amounts.edges));
        let item = |count: u64, cost: u64| json!({ "count": count, "cost": cost.to_string() });
        json!({
            "total": total.to_string(),
            "km": km,
            "fibers": item(amounts.fibers, total - amplifiers - edges),
            "amplifiers": item(amounts.amplifiers, amplifiers),
            "edges": item(amounts.edges, edges),
        })
    }
}
