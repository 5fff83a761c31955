//! Reads one row of an inventory.

use fxhash::FxHashMap;

use super::lit_routes::{Course, Plant};
use crate::model::names::is_placeholder;
use crate::model::study::{Notes, Role, Route};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::Refusal;
use crate::reading::import::table::{Cells, Column, ENDS, Table};
use crate::reading::schema::channels::Typed;
use crate::reading::schema::{Field, Grammar, Word};

pub(super) const REQUIRED: [Field; 2] = [Field::Service, Field::Channel];

/// A path, before its lists are filled in.
pub(super) struct LitRow<'a> {
    pub route: Route,
    pub course: Course<'a>,
    pub amplifiers: Vec<&'a str>,
    pub channel: Typed,
    /// That of a circuit that has no number.
    pub circuit_name: Option<String>,
    pub way: Option<Word>,
    /// How many paths it says that its circuit has.
    pub paths: u32,
}

pub(super) struct Reader<'a> {
    pub table: &'a Table<'a>,
    pub plant: &'a Plant<'a>,
    /// By demanded service.
    pub ends: FxHashMap<&'a str, [&'a str; 2]>,
    /// Whether the table is the route sheet of a result.
    pub is_sheet: bool,
    pub own: Vec<Column>,
    /// Whether a bare `193` under each of the two channels is in THz.
    pub are_frequencies: [bool; 2],
}

impl<'a> Reader<'a> {
    /// A row may have a protection path beside its working one.
    pub fn paths(
        &self,
        cells: &mut Cells<'a>,
        notes: &mut Notes,
    ) -> Result<Vec<LitRow<'a>>, Refusal> {
        let row = cells.row;
        if cells.status() == Word::Retired || cells.word(Field::Retire) == Some(Word::Yes) {
            notes.case("paths that are out of service, left out", row.origin());
            return Ok(Vec::new());
        }
        cells.require(&REQUIRED)?;
        let circuit = cells.text(Field::Circuit);
        let number = circuit.and_then(|text| text.trim_end_matches(".0").parse().ok());
        let number = number.filter(|&number| number > 0);
        let is_protection = cells.word(Field::Role) == Some(Word::Protection);
        let route = Route {
            service: unmarked(cells.text(Field::Service).unwrap_or_default()),
            circuit: number.unwrap_or(0),
            role: if is_protection { Role::Protection } else { Role::Working },
            year: cells.whole(Field::Year),
            ghz: cells.number(Field::Ghz),
            mode: cells.text(Field::Mode).map(unmarked),
            is_pinned: cells.word(Field::Movable) == Some(Word::No),
            fibers: cells.text(Field::FiberNumbers).map(Grammar::numbers).unwrap_or_default(),
            own: self.own.iter().map(|column| unmarked(cells.carried(column))).collect(),
            origin: notes.origin(row.origin()),
            ..Route::default()
        };
        let mut working = self.path(cells, route, [Field::Route, Field::Cables, Field::Channel])?;
        working.amplifiers = self.plant.sites_in(cells.text(Field::Amplifiers).unwrap_or_default());
        working.circuit_name = circuit.filter(|_| number.is_none()).map(Into::into);
        let frequency =
            cells.text(Field::Frequency).and_then(|text| Typed::read(text, true).ok()?.thz());
        working.route.thz = working.route.thz.or(frequency);

        let spare = [Field::SpareRoute, Field::SpareCables, Field::SpareChannel];
        if !spare.into_iter().any(|field| cells.typed(field).any(|(_, text)| !is_placeholder(text)))
        {
            return Ok(vec![working]);
        }
        let route = Route { role: Role::Protection, fibers: Vec::new(), ..working.route.clone() };
        let mut protection = self.path(cells, route, spare)?;
        // The two paths of a row stay together, whatever other rows their service has.
        let name = || format!("{:?} on {}", working.channel, working.course.sites.join(" | "));
        protection.circuit_name = working.circuit_name.clone().or(number.is_none().then(name));
        working.circuit_name.clone_from(&protection.circuit_name);
        Ok(vec![working, protection])
    }

    fn path(
        &self,
        cells: &mut Cells<'a>,
        mut route: Route,
        [sites, cables, channel]: [Field; 3],
    ) -> Result<LitRow<'a>, Refusal> {
        let under = |field, why: String| {
            let column = self.table.column(field).map(|column| column.title.text.clone());
            Refusal { column: column.unwrap_or_default(), ..why.into() }
        };
        // With one channel for two routes, a splitter feeds both.
        let channel = if cells.typed(channel).next().is_some() { channel } else { Field::Channel };
        let is_frequency = self.are_frequencies[usize::from(channel != Field::Channel)];
        let is_label = self.table.columns(channel).any(|column| column.title.mentions("itu"));
        let typed = Typed::read(cells.text(channel).unwrap_or("0"), is_frequency);
        let typed = match typed.map_err(|why| under(channel, why))? {
            Typed::Number(number)
                if is_label && self.table.options.spectrum.grid.band.is_some() =>
            {
                Typed::Label(number.into())
            }
            typed => typed,
        };
        (route.channel, route.thz) = self.table.options.spectrum.place(typed);

        let [text, cables] = [sites, cables].map(|field| cells.text(field).unwrap_or_default());
        let is_via = (self.table.columns(sites))
            .any(|column| column.title.mentions("via|through|intermediate|transit|express"));
        let [source, target] = ENDS.map(|end| cells.text(end));
        // A route sheet repeats the ends of its sites.
        let stated = source.zip(target).map(Into::into).filter(|_| !self.is_sheet);
        let demanded =
            self.ends.get(&*route.service).copied().filter(|_| is_via || text.is_empty());
        let course = self.plant.course(text, cables, stated.or(demanded), is_via);
        let course = course.map_err(|why| under(sites, why))?;
        if course.sites.is_empty() {
            return Err(under(sites, "it has no route, and no ends".into()));
        }
        Ok(LitRow {
            route,
            course,
            amplifiers: Vec::new(),
            channel: typed,
            circuit_name: None,
            way: cells.word(Field::Direction).filter(|&way| way != Word::Both),
            paths: cells.whole(Field::Protection).unwrap_or(1),
        })
    }
}
