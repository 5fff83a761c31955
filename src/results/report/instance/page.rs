//! What the page says of a plan's cost and links, as `page/types.js` describes it.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Analysis, Run};
use crate::check::Violation;
use crate::model::{Bill, TraceRow};
use crate::results::report::page_data::Figures;

impl Analysis<'_> {
    pub fn write_html(&self, run: &Run, trace: &[TraceRow], out: impl Write) -> io::Result<()> {
        let bound = run.bound.saturating_sub(self.kept.total);
        let contest = json!({
            "kept": self.of.kept.map(|_| self.page_bill(self.kept)),
            "leastFibers": run.bound_fibers.saturating_sub(self.kept.amounts.fibers),
            "links": self.uses,
            "unprotected": self.unprotected.iter().filter_map(Violation::service).collect::<Value>(),
        });
        let figures = Figures {
            bill: self.page_bill(self.bought),
            bound: bound.to_string().into(),
            gap: self.bought.gap(bound),
            prices: json!(self.of.rules.prices),
            convergence: json!({
                "improvements": run.history,
                "seconds": run.seconds,
                "bound": run.bound,
            }),
            trace,
            own: json!({ "contest": contest }),
        };
        self.network.write_page(figures, out)
    }

    /// Sums of money go as text: JavaScript's numbers would round the largest.
    fn page_bill(&self, Bill { total, fiber_cost, amounts, km, .. }: Bill) -> Value {
        let prices = self.of.rules.prices;
        json!({
            "cost": total.to_string(),
            "fibers": amounts.fibers,
            "fiber_km": km,
            "fiber_cost": fiber_cost.to_string(),
            "build_cost": "0",
            "amplifiers": amounts.amplifiers,
            "amplifier_cost": prices.of_routes(amounts.amplifiers, 0).to_string(),
            "route_cost": prices.of_routes(0, amounts.edges).to_string(),
            "edges": amounts.edges,
        })
    }
}
