//! The keys of `study.toml`.

use std::path::Path;

use fxhash::{FxHashMap, FxHashSet};
use toml::{Table, Value};

use super::keys::{self, Keys, Lines};
use super::{Inputs, answers, spectrum};
use crate::model::names::{Names, tidy};
use crate::model::quote::quoted;
use crate::model::study::validate::{
    MOST_KM, MOST_PRICE, YEARS, admit_discount, admit_name, has_all_cables,
};
use crate::model::study::{
    Absent, Fault, Faults, InputError, Notes, Origin, Prices, Study, Tables,
};
use crate::model::{Disjoint, limits};
use crate::reading::import::{Import, Options, Refusal, Source};

const VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub(super) struct Settings {
    /// What messages call them.
    pub name: String,
    pub title: Option<String>,
    pub options: Options,
    pub random_services: Option<u32>,
    pub seed: u64,
    reach: f64,
    pub after_year: Option<u32>,
    scale: f64,
    absent: Option<Absent>,
    discount: f64,
    prices: Prices,
    disjoint: Disjoint,
    same_channel: bool,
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

pub(super) fn read(mut table: Table, lines: &Lines, folder: &Path) -> Result<Inputs, InputError> {
    answers::migrate(&mut table);
    let mut faults = Faults::default();
    let mut keys = Keys::new(table, lines, &mut faults);
    if let Some(later) = keys.whole("version", 1..=u32::MAX).filter(|&found| found > VERSION) {
        keys.refuse("version", format!("version {later} needs a newer fiberplan"));
        return Err(faults.refusal());
    }
    let settings = Settings::read(&mut keys, &lines.file);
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

impl Settings {
    fn read(keys: &mut Keys, name: &str) -> Self {
        let usual = Study::new(Vec::new(), Vec::new());
        let apart =
            [("cable", Disjoint::Cable), ("fiber", Disjoint::Fiber), ("site", Disjoint::Site)];
        let (disjoint, same_channel) = keys.within("protection", |keys| {
            (keys.choice("disjoint", &apart), keys.flag("same_channel"))
        });
        let discount = keys.take("discount", "a share such as 0.08, for 8% a year", keys::number);
        let admitted = |&share: &f64| {
            admit_discount(share).map_err(|why| keys.refuse("discount", why)).is_ok()
        };
        Self {
            discount: discount.filter(admitted).unwrap_or(usual.discount),
            name: name.into(),
            title: keys.text("title"),
            options: options(keys),
            random_services: keys.whole("random_services", 1..=limits::MAX_SERVICES as u32),
            seed: keys.whole("seed", 0..=u32::MAX).map_or(1, u64::from),
            reach: keys
                .limit("reach", MOST_KM)
                .number("reach", 0.001..=MOST_KM)
                .unwrap_or(usual.reach),
            after_year: keys.whole("after_year", YEARS[0]..=YEARS[1]),
            scale: keys.number("scale", 0.0..=1e3).unwrap_or(usual.scale),
            absent: keys.choice("absent", &[("keep", Absent::Keep), ("cease", Absent::Cease)]),
            prices: keys.within("prices", prices),
            disjoint: disjoint.unwrap_or(usual.disjoint),
            same_channel: same_channel.unwrap_or(usual.same_channel),
            ducts: keys.each("duct", Duct::read),
        }
    }

    /// Gives `study` the settings that the readers of its tables did not need.
    pub fn apply(&self, study: &mut Study, notes: &mut Notes) {
        study.title = self.title.clone().unwrap_or(std::mem::take(&mut study.title));
        (study.reach, study.discount, study.prices) = (self.reach, self.discount, self.prices);
        (study.disjoint, study.same_channel) = (self.disjoint, self.same_channel);
        (study.scale, study.absent) = (self.scale, self.absent);
        if !self.ducts.is_empty() && has_all_cables(study, notes) {
            self.lay_ducts(study, notes);
        }
    }

    fn lay_ducts(&self, study: &mut Study, notes: &mut Notes) {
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

/// How the tables are read.
fn options(keys: &mut Keys) -> Options {
    let usual = Import::new(Source::new("", []));
    let column =
        keys.take("column", r#"a list such as ["km=Route length"]"#, |value| match value {
            Value::Table(titles) => titles
                .iter()
                .map(|(field, title)| Some(format!("{field}={}", keys::name(title)?)))
                .collect(),
            Value::String(one) => Some(vec![one.clone()]),
            _ => keys::list(value, keys::name),
        });
    let import = Import {
        channel_rate: keys.number("channel_rate", 1e-3..=1e9),
        max_hops: keys
            .limit("max_hops", limits::MAX_REACH.into())
            .whole("max_hops", 1..=limits::MAX_REACH)
            .unwrap_or(usual.max_hops),
        split_long_links: keys.flag("split_long_links").unwrap_or(usual.split_long_links),
        paths: keys.whole("paths", 1..=limits::MAX_PATHS_PER_SERVICE).unwrap_or(usual.paths),
        column: column.unwrap_or_default(),
        length_unit: keys.text("length_unit"),
        default_length: keys.number("default_length", 0.0..=MOST_KM),
        directed: keys.flag("directed"),
        sheet: keys.text("sheet"),
        sites_sheet: keys.text("sites_sheet"),
        demands_sheet: keys.text("demands_sheet"),
        decimal: keys.text("decimal"),
        encoding: keys.text("encoding"),
        ..usual.clone()
    };
    let mut options = import.options().unwrap_or_else(|Refusal { column: key, why, choices }| {
        keys.faults.push(Fault { choices, ..Fault::new(&keys.origin(&key), &key, why) });
        usual.options().expect("the defaults are valid")
    });
    options.spectrum = spectrum::read(keys);
    answers::read(keys, &mut options);
    options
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
