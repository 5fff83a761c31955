//! A comparison in words.

use std::fmt;

use super::{CableChange, Comparison, YearChange};
use crate::model::quote::shortened;
use crate::results::words::{amount, first_few};

/// The most cables, or services, that are listed under one heading.
const MOST_LISTED: usize = 40;

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([before, after], [old, new]) = (self.cost, self.fibers);
        let share = if before > 0.0 {
            format!(", {:+.1}%", 100.0 * self.difference / before)
        } else {
            String::new()
        };
        let sign = if self.difference < 0.0 { "" } else { "+" };
        writeln!(
            f,
            "cost {} -> {} ({sign}{}{share})",
            amount(before),
            amount(after),
            amount(self.difference)
        )?;
        for (which, _) in ["first", "second"].into_iter().zip(self.edited).filter(|one| one.1) {
            let cure = "`check` counts it anew";
            writeln!(f, "  the {which} result was edited, so its cost may be from before; {cure}")?;
        }
        for (which, money) in ["first", "second"].into_iter().zip(self.already_spent) {
            if money > 0.0 {
                let money = amount(money);
                writeln!(f, "  the {which} includes {money} that earlier studies spent")?;
            }
        }
        for YearChange { year, spent: [before, after], fibers: [old, new] } in &self.years {
            let year = year.map_or("no year".into(), |year| year.to_string());
            writeln!(
                f,
                "  {year}: spent {} -> {}, fibers {old} -> {new}",
                amount(*before),
                amount(*after)
            )?;
        }
        writeln!(f, "fibers bought {old} -> {new} ({:+})", new as i64 - old as i64)?;
        let cable = |CableChange { year, cable, fibers: [old, new] }: &CableChange| {
            let when = year.map(|year| format!(" in {year}")).unwrap_or_default();
            format!("{}{when}: {old} -> {new}", shortened(cable))
        };
        first_few(self.cables.iter().map(cable), MOST_LISTED, "")
            .iter()
            .try_for_each(|line| writeln!(f, "  {line}"))?;
        let groups = [("new", &self.new), ("gone", &self.gone), ("moved", &self.moved)];
        let counts = groups.map(|(what, circuits)| format!("{} {what}", circuits.len())).join(", ");
        write!(f, "circuits: {counts}, {} unchanged", self.unchanged)?;
        for (what, circuits) in groups.into_iter().filter(|(_, circuits)| !circuits.is_empty()) {
            let services = circuits.chunk_by(|a, b| a.service == b.service);
            let names =
                services.map(|all| format!("{} ({})", shortened(&all[0].service), all.len()));
            write!(f, "\n  {what}: {}", first_few(names, MOST_LISTED, "").join(", "))?;
        }
        Ok(())
    }
}
