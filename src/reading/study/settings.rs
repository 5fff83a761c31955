//! The keys of `study.toml`.

use std::path::Path;

use fxhash::{FxHashMap, FxHashSet};
use toml::{Table, Value};

use super::{Inputs, options};
use crate::model::names::{Names, tidy};
use crate::model::quote::quoted;
use crate::model::study::validate::{
    MOST_KM, MOST_PRICE, YEARS, admit_discount, admit_name, has_all_cables,
};
use crate::model::study::{Absent, Faults, InputError, Notes, Origin, Prices, Study, Tables};
use crate::model::{Disjoint, limits};
use crate::reading::config::keys::{self, Homes, Keys, Layout};
use crate::reading::import::{Options, Source};

const VERSION: u32 = 1;
#[rustfmt::skip]
const HOMES: Homes = &[
    (&["links", "sites", "demands", "lit", "after"], "under [files]"),
    (&["fiber", "fiber_km", "amplifier", "edge", "route_km", "move"], "under [prices]"),
    (&["disjoint", "same_channel"], "under [protection]"),
    (&["from_thz", "to_thz", "step_ghz"], "under [grid]"),
    (&["gbps", "ghz", "transponder", "regenerator"], "under a [[mode]]"),
    (&["columns", "values", "grid", "directed", "length_unit", "absent", "scale", "channels", "reach",
       "discount", "after_year", "forecast", "channel_rate", "split_long_links", "max_hops"],
     "at the top, above the first table"),
];

#[derive(Clone, Debug)]
pub(super) struct Settings {
    /// What messages call them.
    pub name: String,
    pub title: Option<String>,
    pub options: Options,
    /// All of the study that its tables do not give.
    pub study: Study,
    pub after_year: Option<u32>,
    ducts: Vec<Duct>,
}

#[derive(Clone, Debug)]
struct Duct {
    name: String,
    cables: Vec<String>,
    /// Each stands for every cable between two sites.
    links: Vec<[String; 2]>,
    origin: Origin,
}

/// `table` is what the file `name` says. Its `text` may be empty, and only tells the lines.
pub(super) fn read(
    mut table: Table,
    name: &str,
    text: &str,
    folder: &Path,
) -> Result<Inputs, InputError> {
    options::migrate(&mut table);
    let (layout, mut faults) = (Layout::new(name, text, HOMES), Faults::default());
    let mut keys = Keys::new(table, &layout, &mut faults);
    if !keys.admit_version(VERSION) {
        return Err(faults.refusal());
    }
    let study = study(&mut keys);
    let settings = Settings {
        name: name.into(),
        title: keys.text("title"),
        options: options::read(&mut keys, &study),
        study,
        after_year: keys.whole("after_year", YEARS[0]..=YEARS[1]),
        ducts: keys.each("duct", Duct::read),
    };
    let inputs = keys.within("files", |keys| files(keys, folder, settings));
    keys.finish();
    faults.refuse().map(|()| inputs)
}

fn files(keys: &mut Keys, folder: &Path, settings: Settings) -> Inputs {
    let mut paths = Vec::new();
    let [links, sites, demands, lit] = ["links", "sites", "demands", "lit"].map(|key| {
        paths.push(folder.join(keys.text(key)?));
        let file = Source::read(paths.last()?);
        file.map_err(|why| keys.refuse(key, why)).ok()
    });
    let after_folder = keys.text("after").map(|path| folder.join(path));
    let after = after_folder.as_ref().and_then(|path| {
        let tables = Tables::read(path);
        tables.map_err(|error| keys.faults.adopt(error)).ok()
    });
    Inputs { links, sites, demands, lit, after, after_folder, paths, settings }
}

fn study(keys: &mut Keys) -> Study {
    let usual = Study::new(Vec::new(), Vec::new());
    let apart = [("cable", Disjoint::Cable), ("fiber", Disjoint::Fiber), ("site", Disjoint::Site)];
    let (disjoint, same_channel) = keys
        .within("protection", |keys| (keys.choice("disjoint", &apart), keys.flag("same_channel")));
    let discount = keys.take("discount", "a share such as 0.08, for 8% a year", keys::number);
    if let Some(Err(why)) = discount.map(admit_discount) {
        keys.refuse("discount", why);
    }
    keys.limit("reach", MOST_KM).limit("max_hops", limits::MAX_REACH.into());
    Study {
        reach: keys.number("reach", 0.001..=MOST_KM).unwrap_or(usual.reach),
        max_hops: keys.whole("max_hops", 1..=limits::MAX_REACH).unwrap_or(usual.max_hops),
        split_long_links: keys.flag("split_long_links").unwrap_or(usual.split_long_links),
        discount: discount.unwrap_or(usual.discount),
        scale: keys.number("scale", 0.0..=1e3).unwrap_or(usual.scale),
        absent: keys.choice("absent", &[("keep", Absent::Keep), ("cease", Absent::Cease)]),
        prices: keys.within("prices", prices),
        disjoint: disjoint.unwrap_or(usual.disjoint),
        same_channel: same_channel.unwrap_or(usual.same_channel),
        ..usual
    }
}

impl Settings {
    /// Adds each `[[duct]]` to the risks of its cables.
    pub fn lay_ducts(&self, study: &mut Study, notes: &mut Notes) {
        if self.ducts.is_empty() || !has_all_cables(study, notes) {
            return;
        }
        let sites = Names::of(study.sites.iter().map(|site| &site.name));
        let cables = Names::of(study.cables.iter().map(|cable| &cable.name));
        let pair = |ends: &[String; 2]| -> Result<_, String> {
            let [a, b] = [sites.find("site", &ends[0])?, sites.find("site", &ends[1])?];
            Ok([a.min(b), a.max(b)])
        };
        let mut between = FxHashMap::<_, Vec<_>>::default();
        for (number, cable) in study.cables.iter().enumerate() {
            pair(&cable.ends)
                .into_iter()
                .for_each(|ends| between.entry(ends).or_default().push(number));
        }
        let joining = |ends: &[String; 2]| {
            let [a, b] = ends.each_ref().map(|end| quoted(end));
            between.get(&pair(ends)?).cloned().ok_or(format!("no cable joins {a} and {b}"))
        };
        let mut seen = FxHashSet::default();
        for Duct { name, cables: named, links, origin } in &self.ducts {
            if let Err(why) = admit_name(name) {
                notes.fault(origin, "name", format!("duct {why}"));
                continue;
            } else if !seen.insert(name) {
                notes.fault(origin, "name", format!("a second duct is named {}", quoted(name)));
            }
            let named = named.iter().map(|cable| cables.find("cable", cable).map(|one| vec![one]));
            for found in named.chain(links.iter().map(joining)) {
                match found {
                    Ok(all) => {
                        all.iter().for_each(|&one| study.cables[one].risks.push(name.clone()))
                    }
                    Err(why) => {
                        notes.fault(origin, "duct", format!("duct {}: {why}", quoted(name)))
                    }
                }
            }
        }
    }
}

fn prices(keys: &mut Keys) -> Prices {
    let usual = Prices::default();
    let mut price = |key, usual| keys.number(key, 0.0..=MOST_PRICE).unwrap_or(usual);
    Prices {
        fiber: price("fiber", usual.fiber),
        fiber_km: price("fiber_km", usual.fiber_km),
        amplifier: price("amplifier", usual.amplifier),
        edge: price("edge", usual.edge),
        route_km: price("route_km", usual.route_km),
        path_move: keys.number("move", 0.0..=MOST_PRICE),
    }
}

impl Duct {
    fn read(keys: &mut Keys, index: usize) -> Self {
        let names = |value: &Value| keys::list(value, keys::name);
        let pairs = |value: &Value| keys::list(value, |link| names(link)?.try_into().ok());
        let name = keys.text("name").map_or(format!("duct {}", index + 1), |name| tidy(&name));
        let cables =
            keys.take("cables", r#"a list such as ["K12", "K40"]"#, names).unwrap_or_default();
        let links = keys.take("links", r#"a list such as [["A", "B"]]"#, pairs).unwrap_or_default();
        if cables.is_empty() && links.is_empty() {
            keys.refuse("duct", format!("duct {} has no `cables` and no `links`", quoted(&name)));
        }
        Self { name, cables, links, origin: keys.origin("duct") }
    }
}
