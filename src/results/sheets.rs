//! All tables of a result: those that are stored, and those that follow from them.

use std::cmp::Reverse;
use std::io::{self, Write};

use serde_json::json;

use super::sections;
use super::sheet::Sheet;
use crate::check::study::failures;
use crate::model::study::{CableUse, Failure, Move, Outcome, Summary};
use crate::solving::study::public::{Alternative, Explanation};

/// The sheets that a result folder has as CSV files too.
pub(super) const FILED: [&str; 6] =
    ["build", "routes", "equipment", "moves", "failures", "sections"];

const EQUIPMENT: &str = "year,site,mode,transponders,regenerators,price";
const YEARS: &str = "year,circuits,paths,route_km,amplifiers,fibers,fiber_km,new_cables,\
    transponders,moves,fiber_cost,build_cost,amplifier_cost,route_cost,transponder_cost,\
    move_cost,spent,cost";
const CABLES: &str = "cable,source,target,km,old_fibers,new_fibers,paths,fill";
const SITES: &str = "site,amplifiers,transponders,fiber_ends";
const BOTTLENECKS: &str = "cables,fibers,paths,services,channels,lit,free";
const MISSES: &str = "service,circuit,cable,rule,verdict,message";
const FAILURES: &str = "kind,name,down,unprotected,protected_down,ending_here";

impl Outcome {
    /// In the order of the workbook.
    pub(crate) fn sheets(&self) -> Vec<Sheet<'_>> {
        let (tables, summary) = (&self.tables, &self.tables.summary);
        let moves = tables.moves.iter().map(|one| one.cells(&summary.grid));
        vec![
            tables.build_sheet(),
            tables.routes_sheet(),
            Sheet::of_fields("equipment", EQUIPMENT, &summary.equipment),
            Sheet::new("moves", Move::COLUMNS, moves),
            Sheet::of_fields("years", YEARS, &summary.years),
            cables(summary),
            Sheet::of_fields("sites", SITES, &summary.sites),
            Sheet::of_fields("bottlenecks", BOTTLENECKS, &summary.bottlenecks),
            Sheet::of_fields("ceased", "service,circuit", &summary.ceased),
            Sheet::of_fields("misses", MISSES, &summary.misses),
            self.failures(),
            sections::sheet(&self.study, &tables.routes),
        ]
    }

    pub(crate) fn sheet(&self, name: &str) -> Option<Sheet<'_>> {
        self.sheets().into_iter().find(|sheet| sheet.name == name)
    }

    /// A row for each cable, duct and site, the worst first.
    fn failures(&self) -> Sheet<'_> {
        let ranked = || {
            let mut all = failures(&self.study, &self.tables.routes);
            all.sort_by_key(|one| Reverse((one.circuits + one.ending, one.unprotected)));
            all
        };
        let record = |one: Failure| {
            json!({
                "kind": one.kind,
                "name": one.name,
                "down": one.circuits + one.ending,
                "unprotected": one.unprotected,
                "protected_down": one.protected_circuits,
                "ending_here": one.ending,
            })
        };
        Sheet::of_fields("failures", FAILURES, std::iter::once_with(ranked).flatten().map(record))
    }
}

/// With the fibers and the fill at the end of each year, if there are years.
pub(super) fn cables(summary: &Summary) -> Sheet<'_> {
    let years = || summary.years.iter().filter_map(|bill| bill.year);
    let record = move |cable: &CableUse| {
        let mut record = json!(cable);
        for (year, then) in years().zip(&cable.years) {
            record[format!("fibers_{year}")] = then.fibers.into();
            record[format!("fill_{year}")] = then.fill.into();
        }
        record
    };
    let by_year: String = years().map(|year| format!(",fibers_{year},fill_{year}")).collect();
    Sheet::of_fields("cables", &format!("{CABLES}{by_year}"), summary.cables.iter().map(record))
}

impl Explanation {
    /// Writes its rows. `docs/answers.md` describes the columns.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        self.sheet().write_csv(out)
    }

    pub(crate) fn sheet(&self) -> Sheet<'_> {
        Sheet::new("explain", Alternative::COLUMNS, self.rows.iter().map(Alternative::cells))
    }
}
