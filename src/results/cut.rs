//! The circuits that a set of failures takes down, switches or leaves unprotected.

use serde_json::{Value, json};

use super::sections::{by_circuit, misfit};
use super::sheet::Sheet;
use crate::model::names::Names;
use crate::model::quote::quoted;
use crate::model::study::numbered::Model;
use crate::model::study::validate::validate;
use crate::model::study::{Cell, FailureKind, InputError, Notes, Role, Route, Study, Tables};

/// What happens when some cables, ducts and sites fail together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outage {
    /// What fails, as the study names it.
    pub failed: Vec<(FailureKind, String)>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
    /// The circuits that lose all their paths. Those that end at a failed site are among them.
    pub down: Vec<HitCircuit>,
    /// Those that lose their working path, and go on over another.
    pub switched: Vec<HitCircuit>,
    /// Those that lose a path, and have exactly one left. A 1+1 circuit that is switched is here too.
    pub unprotected: Vec<HitCircuit>,
}

/// A circuit that loses at least one path.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HitCircuit {
    /// The name of its service.
    pub service: String,
    /// From 1.
    pub circuit: u32,
    /// Its two sites.
    pub ends: [String; 2],
    /// Its cells under [`Outage::columns`].
    pub own: Vec<String>,
}

/// What fails, by the numbers of the model.
struct Failed {
    cables: Vec<bool>,
    sites: Vec<bool>,
    names: Vec<(FailureKind, String)>,
}

impl Study {
    /// Finds the circuits of a result that are hit when the cables, ducts and sites with these
    /// `names` fail together, at the end of `year` or else of the last year. Where two kinds share a
    /// name, `cable:`, `duct:` or `site:` before it says which is meant.
    pub fn cut(
        &self,
        tables: &Tables,
        names: &[impl AsRef<str>],
        year: Option<u32>,
    ) -> Result<Outage, InputError> {
        let model = validate(self.clone(), &mut Notes::default())?;
        let failed = Failed::named(&model, names).map_err(|why| InputError::told("", why))?;
        let mut outage = Outage { columns: tables.columns.clone(), ..Outage::default() };
        let routes = by_circuit(tables, year);
        for paths in routes.chunk_by(|a, b| a.is_sibling_of(b)) {
            let (mut left, mut is_working_hit) = (0, false);
            for &path in paths {
                let is_hit = failed.hits(&model, path)?;
                left += usize::from(!is_hit);
                is_working_hit |= is_hit && path.role == Role::Working;
            }
            let lists = [
                (&mut outage.down, left == 0),
                (&mut outage.switched, left > 0 && is_working_hit),
                (&mut outage.unprotected, left == 1 && paths.len() > 1),
            ];
            for (list, _) in lists.into_iter().filter(|&(_, belongs)| belongs) {
                list.push(HitCircuit::of(paths[0]));
            }
        }
        Ok(Outage { failed: failed.names, ..outage })
    }
}

impl Failed {
    fn named(model: &Model, typed: &[impl AsRef<str>]) -> Result<Self, String> {
        let study = &model.study;
        let all = study.risks();
        let plain = Names::of(all.iter().map(|(_, name)| name));
        let with_kind = |&(kind, name): &(FailureKind, &str)| format!("{}:{name}", kind.name());
        let qualified = Names::of(all.iter().map(with_kind));
        let find = |name: &str| match (plain.alike(name), qualified.alike(name)) {
            (&[one], _) | ([], &[one]) => Ok(all[one]),
            (&[a, b, ..], _) => {
                let [a, b] = [a, b].map(|one| quoted(&with_kind(&all[one])));
                Err(format!("{} may be {a} or {b}; give one of these", quoted(name)))
            }
            _ => plain.find("cable, duct or site", name).map(|one| all[one]),
        };
        let mut found = Vec::new();
        for name in typed {
            let one = find(name.as_ref())?;
            found.extend(Some(one).filter(|one| !found.contains(one)));
        }
        let fails = |kind, name: &String| found.contains(&(kind, name));
        let cables = study.cables.iter().map(|cable| {
            fails(FailureKind::Cable, &cable.name)
                || cable.risks.iter().any(|duct| fails(FailureKind::Duct, duct))
        });
        Ok(Self {
            cables: cables.collect(),
            sites: study.sites.iter().map(|site| fails(FailureKind::Site, &site.name)).collect(),
            names: found.iter().map(|&(kind, name)| (kind, name.into())).collect(),
        })
    }

    fn hits(&self, model: &Model, route: &Route) -> Result<bool, InputError> {
        let route = model.follow(route).map_err(|why| misfit(route, why))?;
        Ok(model.cables_of(&route).any(|cable| self.cables[cable])
            || model.sites_of(&route).any(|site| self.sites[site]))
    }
}

impl HitCircuit {
    fn of(route: &Route) -> Self {
        let ends = [route.sites.first(), route.sites.last()].map(|end| end.unwrap_or("").into());
        Self {
            service: route.service.clone(),
            circuit: route.circuit,
            ends,
            own: route.own.to_vec(),
        }
    }

    /// Its row, under [`Outage::titles`].
    fn cells(&self) -> impl Iterator<Item = Cell> {
        let own = self.own.iter().map(Cell::text);
        let [source, target] = self.ends.each_ref().map(Cell::text);
        [Cell::text(&self.service), Cell::Whole(self.circuit), source, target]
            .into_iter()
            .chain(own)
    }
}

impl Outage {
    pub(crate) fn lists(&self) -> [(&'static str, &[HitCircuit]); 3] {
        [("down", &self.down), ("switched", &self.switched), ("unprotected", &self.unprotected)]
    }

    /// One for each list.
    pub(crate) fn sheets(&self) -> [Sheet<'_>; 3] {
        self.lists().map(|(name, list)| {
            Sheet::new(name, self.titles(), list.iter().map(|hit| hit.cells().collect()))
        })
    }

    /// All lists in one table, whose first column names the list.
    pub(crate) fn sheet(&self) -> Sheet<'_> {
        let rows = self.lists().into_iter().flat_map(|(name, list)| {
            list.iter().map(move |hit| [Cell::text(name)].into_iter().chain(hit.cells()).collect())
        });
        Sheet::new("cut", ["effect"].into_iter().chain(self.titles()), rows)
    }

    pub(crate) fn to_json(&self) -> Value {
        let failed = self.failed.iter().map(|(kind, name)| json!({ "kind": kind, "name": name }));
        let mut object = json!({ "failed": failed.collect::<Value>() });
        for sheet in self.sheets() {
            let name = sheet.name;
            object[name] = sheet.records().collect();
        }
        object
    }

    fn titles(&self) -> impl Iterator<Item = &str> {
        let own = self.columns.iter().map(String::as_str);
        ["service", "circuit", "source", "target"].into_iter().chain(own)
    }
}
