//! What the page says of a plan's cost and rules, where the plan is no study's.

use serde_json::{Value, json};

use super::{Analysis, Convergence, LowerBound};
use crate::model::Bill;

impl Analysis<'_> {
    pub(super) fn page_figures(&self, bound: LowerBound, run: Option<&Convergence>) -> Value {
        let (bought, kept) = (self.new_bill(), self.kept_bill());
        let least = bound.cost.saturating_sub(kept.total);
        let least_fibers = bound.fibers.saturating_sub(kept.amounts.fibers);
        let convergence = run.map(|Convergence { improvements, seconds }| {
            json!({ "improvements": improvements, "seconds": seconds, "bound": bound.cost })
        });
        json!({
            "bought": self.exact_bill(bought),
            "kept": self.kept.map(|_| self.exact_bill(kept)),
            "least": { "cost": least.to_string(), "fibers": least_fibers },
            "gap": bought.gap(least),
            "rules": self.rules_json(),
            "worstCut": self.worst_cut_json(),
            "convergence": convergence,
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
