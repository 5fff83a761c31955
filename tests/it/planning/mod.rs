//! Planning rules and growth on a lit network, through the library and the real binary.

mod imported;
mod keep_command;
mod properties;
mod rules_command;
mod steering;

use crate::common::Folder;

/// The bundled example, imported as `docs/planning.md` does it: `now.txt` and `next.txt`.
fn example() -> Folder {
    let folder = Folder::with(&[
        ("links.csv", include_str!("../../../instances/planner/links.csv")),
        ("now.csv", include_str!("../../../instances/planner/demands.csv")),
        ("next.csv", include_str!("../../../instances/planner/demands-next-year.csv")),
        ("rules.toml", include_str!("../../../instances/planner/rules.toml")),
    ]);
    for year in ["now", "next"] {
        let import = format!("import links.csv --demands {year}.csv --channels 40 -o {year}.txt");
        folder.run(&import).exits(0);
    }
    folder
}

const BUDGET: &str = "--iterations 5000 --threads 1";
