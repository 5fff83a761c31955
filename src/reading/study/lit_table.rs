//! Reads the rows of an inventory, or of a route sheet, which is one too.

use std::collections::{BTreeMap, BTreeSet};

use fxhash::FxHashMap;

use super::lit_routes::{Course, Plant};
use super::{lit_doubts, result_tables};
use crate::model::quote::quoted;
use crate::model::study::{Notes, Numbering, Role, Route, State, Study};
use crate::reading::format::spreadsheet::unmarked;
use crate::reading::import::choices::UNREAD;
use crate::reading::import::schema::channels::Typed;
use crate::reading::import::schema::{Field, Grammar, Kind, Value, Word};
use crate::reading::import::table::{Cells, Column, ENDS, Shape, Table, split_list};
use crate::reading::import::{Options, Refusal, Source};

const REQUIRED: [Field; 2] = [Field::Service, Field::Channel];

/// The rows of an inventory as they are typed. An unknown circuit is 0, and an unknown list empty.
#[derive(Debug, Default)]
pub(crate) struct Inventory {
    pub routes: Vec<Route>,
    /// The titles of the user's own columns.
    pub columns: Vec<String>,
    pub has_roles: bool,
    pub has_amplifiers: bool,
}

/// A path, before its lists are filled in.
pub(super) struct LitRow<'a> {
    pub route: Route,
    pub course: Course<'a>,
    amplifiers: Vec<&'a str>,
    pub channel: Typed,
    /// That of a circuit that has no number.
    pub circuit_name: Option<String>,
    pub way: Option<Word>,
    /// How many paths it says that its circuit has.
    pub paths: u32,
}

struct Reader<'a> {
    table: &'a Table<'a>,
    /// A result is read without its study.
    plant: Option<&'a Plant<'a>>,
    ends: FxHashMap<&'a str, [&'a str; 2]>,
    /// What only a route sheet has: `state`, `km`, `ms` and `misses`.
    sheet: [Option<Column>; 4],
    own: Vec<Column>,
    /// Whether a bare `193` under each of the two channels is in THz.
    are_frequencies: [bool; 2],
}

pub(super) fn shape() -> Shape<'static> {
    Shape::with_header(Kind::Lit, &REQUIRED, "a header such as service,sites,channel")
}

/// `study` is `None` for the routes of a result.
pub(super) fn read(
    file: &Source,
    study: Option<&Study>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Inventory, Refusal> {
    let mut table = result_tables::open(file, &shape(), options, notes)?;
    let sheet = bind(&mut table, study, notes);
    let (own, plant) = (table.unused(), study.map(Plant::new));
    own.iter().for_each(|column| _ = table.take(column.clone(), UNREAD));
    notes.list("columns not read", own.iter().map(|column| quoted(&column.title.text)).collect());
    if let Some(plant) = &plant {
        table.find_namesakes(|name| plant.has_site(name));
    }

    let is_frequency = |column: &Column| {
        let is_centre = |cell| matches!(Typed::read(cell, false), Ok(Typed::Centre(_)));
        column.title.mentions("thz|freq") || table.filled(column).any(is_centre)
    };
    let services = study.iter().flat_map(|study| &study.services);
    let reader = Reader {
        are_frequencies: [Field::Channel, Field::SpareChannel]
            .map(|field| table.columns(field).any(is_frequency)),
        ends: services.map(|one| (&*one.name, one.ends.each_ref().map(String::as_str))).collect(),
        table: &table,
        plant: plant.as_ref(),
        sheet,
        own,
    };
    let rows = table.parse(&[], notes, |cells, notes| reader.paths(cells, notes));
    let mut rows: Vec<_> = rows.into_iter().flatten().collect();
    if let Some((study, plant)) = study.zip(plant.as_ref()) {
        lit_doubts::ask(&mut rows, &table, &reader.own, study, plant, notes);
    }
    number_named_circuits(&mut rows, notes);
    let has_roles = table
        .columns(Field::Role)
        .chain(table.columns(Field::SpareRoute))
        .any(|column| table.filled(column).next().is_some());
    Ok(Inventory {
        routes: with_lists(rows),
        columns: reader.own.iter().map(|column| unmarked(&column.title.text)).collect(),
        has_roles,
        has_amplifiers: table.column(Field::Amplifiers).is_some(),
    })
}

/// Returns the columns that only a route sheet has.
fn bind(table: &mut Table, study: Option<&Study>, notes: &mut Notes) -> [Option<Column>; 4] {
    let has =
        |table: &Table, key: &str| table.unused().iter().any(|column| column.title.key == key);
    let (is_sheet, unwanted) = (has(table, "misses"), table.options.unwanted());
    // In a sheet from before there were modes, the later titles are the user's own.
    let titles =
        if is_sheet && !has(table, "ghz") { &Route::COLUMNS[..13] } else { &Route::COLUMNS[..] };
    let state = table.unused().into_iter().find(|column| column.title.key == "state");
    let [km, ms, misses] = ["km", "ms", "misses"].map(|title| table.titled(title));
    if is_sheet || study.is_none() {
        // It carries the columns of the demands, which mean nothing here.
        for declared in Kind::Lit.fields().filter(|declared| titles.contains(&declared.name)) {
            let column = table.titled(declared.name);
            column.into_iter().for_each(|column| table.bind_column(declared.field, column, notes));
        }
        let state = table.titled("state").filter(|_| study.is_some());
        state.into_iter().for_each(|column| table.bind_column(Field::Status, column, notes));
        let missing: Vec<_> = [Field::Service, Field::Route, Field::Channel]
            .into_iter()
            .filter(|&field| table.column(field).is_none())
            .collect();
        table.bind_only(&missing, notes);
    } else {
        table.bind(unwanted, notes);
    }
    if let Some(study) = study {
        let is_carried = |column: &Column| {
            is_sheet && study.columns.iter().any(|title| column.title.text.ends_with(title))
        };
        // A cell with sites in it may be a route under any title, and only such a cell is one.
        let plant = Plant::new(study);
        let has_route = |column: &Column| {
            let is_route = |cell| matches!(&plant.sites_in(cell)[..], sites @ [_, _, _, ..] if sites.iter().all(|site| plant.has_site(site)));
            table.filled(column).take(50).any(is_route)
        };
        let is_missing = |field| table.column(Field::Route).is_none() == (field == Field::Route);
        let may_hold = |column: &Column, field| {
            matches!(field, Field::Route | Field::SpareRoute)
                && is_missing(field)
                && has_route(column)
        };
        table.review(
            |column, field| !unwanted.contains(&field) && !is_carried(column),
            may_hold,
            notes,
        );
    }
    [state, km, ms, misses]
}

impl<'a> Reader<'a> {
    /// A row may have a protection path beside its working one.
    fn paths(&self, cells: &mut Cells<'a>, notes: &mut Notes) -> Result<Vec<LitRow<'a>>, Refusal> {
        let (row, [state, km, ms, misses]) = (cells.row, &self.sheet);
        if cells.status() == Word::Retired || cells.word(Field::Retire) == Some(Word::Yes) {
            notes.case("paths that are out of service, left out", row.origin());
            return Ok(Vec::new());
        }
        cells.require(&REQUIRED)?;
        let text = |column: &Option<Column>| column.as_ref().map_or("", |column| column.text(row));
        // Lengths follow from the cables, so one that cannot be read is merely unknown.
        let figure = |column: &Option<Column>| match column
            .as_ref()
            .map(|column| Grammar::Limit.read(column.text(row), column.notation))
        {
            Some(Ok(Value::Number(figure))) => figure,
            _ => 0.0,
        };
        let circuit = cells.text(Field::Circuit);
        let number = circuit
            .and_then(|text| text.trim_end_matches(".0").parse().ok())
            .filter(|&number| number > 0);
        let route = Route {
            service: unmarked(cells.text(Field::Service).unwrap_or_default()),
            circuit: number.unwrap_or(0),
            role: if cells.word(Field::Role) == Some(Word::Protection) {
                Role::Protection
            } else {
                Role::Working
            },
            state: [State::Kept, State::Moved]
                .into_iter()
                .find(|one| text(state).eq_ignore_ascii_case(one.name()))
                .unwrap_or(State::New),
            year: cells.whole(Field::Year),
            ghz: cells.number(Field::Ghz),
            mode: cells.text(Field::Mode).map(unmarked),
            is_pinned: cells.word(Field::Movable) == Some(Word::No),
            km: figure(km),
            ms: figure(ms),
            fibers: cells.text(Field::FiberNumbers).map(Grammar::numbers).unwrap_or_default(),
            misses: split_list(text(misses)).map(unmarked).collect(),
            own: self
                .own
                .iter()
                .map(|column| {
                    unmarked(if self.plant.is_some() {
                        cells.carried(column)
                    } else {
                        column.text(row)
                    })
                })
                .collect(),
            origin: notes.origin(row.origin()),
            ..Route::default()
        };
        let mut working = self.path(cells, route, [Field::Route, Field::Cables, Field::Channel])?;
        let amplifiers = cells.text(Field::Amplifiers).unwrap_or_default();
        working.amplifiers = self
            .plant
            .map_or_else(|| split_list(amplifiers).collect(), |plant| plant.sites_in(amplifiers));
        working.circuit_name = circuit.filter(|_| number.is_none()).map(Into::into);
        let frequency =
            cells.text(Field::Frequency).and_then(|text| Typed::read(text, true).ok()?.thz());
        working.route.thz = working.route.thz.or(frequency);

        let spare = [Field::SpareRoute, Field::SpareCables, Field::SpareChannel];
        if !spare.into_iter().any(|field| {
            cells.typed(field).any(|(_, text)| !crate::model::names::is_placeholder(text))
        }) {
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
        let typed =
            Typed::read(cells.text(channel).unwrap_or("0"), is_frequency && self.plant.is_some());
        let typed = match typed.map_err(|why| under(channel, why))? {
            Typed::Number(number)
                if is_label && self.table.options.spectrum.grid.band.is_some() =>
            {
                Typed::Label(number.into())
            }
            typed => typed,
        };
        (route.channel, route.thz) = match typed {
            Typed::Label(number) if self.plant.is_none() => (number as u32, None),
            _ if self.plant.is_none() && typed.thz().is_some() => {
                return Err(under(channel, "expected a number or a label".into()));
            }
            _ => self.table.options.spectrum.place(typed),
        };
        let [text, cables] = [sites, cables].map(|field| cells.text(field).unwrap_or_default());
        let course = match self.plant {
            None => Course {
                sites: split_list(text).collect(),
                cables: split_list(cables).collect(),
                is_guess: false,
            },
            Some(plant) => {
                let is_via = self.table.columns(sites).any(|column| {
                    column.title.mentions("via|through|intermediate|transit|express")
                });
                let [source, target] = ENDS.map(|end| cells.text(end));
                let demanded =
                    self.ends.get(&*route.service).copied().filter(|_| is_via || text.is_empty());
                // A route sheet repeats the ends of its sites.
                let ends = source
                    .zip(target)
                    .map(Into::into)
                    .filter(|_| self.sheet[3].is_none())
                    .or(demanded);
                plant.course(text, cables, ends, is_via).map_err(|why| under(sites, why))?
            }
        };
        if course.sites.is_empty() {
            return Err(under(sites, "it has no route, and no ends".into()));
        }
        let (way, paths) = (
            cells.word(Field::Direction).filter(|&way| way != Word::Both),
            cells.whole(Field::Protection),
        );
        Ok(LitRow {
            route,
            course,
            amplifiers: Vec::new(),
            channel: typed,
            circuit_name: None,
            way,
            paths: paths.unwrap_or(1),
        })
    }
}

/// Gives the circuits that have a name, in order, the lowest numbers that their service has free.
fn number_named_circuits(rows: &mut [LitRow], notes: &mut Notes) {
    let taken: BTreeSet<_> =
        rows.iter().map(|row| (row.route.service.clone(), row.route.circuit)).collect();
    let mut named = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for LitRow { route, circuit_name, .. } in rows {
        if let Some(name) = circuit_name.take() {
            named
                .entry(route.service.clone())
                .or_default()
                .entry((name.len(), name))
                .or_default()
                .push(route);
        }
    }
    for (service, circuits) in named {
        let free = (1..).filter(|&number| !taken.contains(&(service.clone(), number)));
        for (paths, number) in circuits.into_values().zip(free) {
            let case = format!("{} is {number} of {}", paths[0].origin.place, quoted(&service));
            notes.case("circuits with no number, given one", case);
            paths.into_iter().for_each(|route| route.circuit = number);
        }
    }
}

/// All lists share one table of names.
fn with_lists(rows: Vec<LitRow>) -> Vec<Route> {
    let mut names = Numbering::default();
    let mut enter = |name: &str| {
        if name.contains('\'') { names.enter(&unmarked(name)) } else { names.enter(name) }
    };
    let numbered = |row: LitRow| {
        let lists = [row.course.sites, row.course.cables, row.amplifiers];
        (row.route, lists.map(|list| list.into_iter().map(&mut enter).collect()))
    };
    let rows: Vec<_> = rows.into_iter().map(numbered).collect();
    let filled = |(route, lists): (Route, [_; 3])| {
        let [sites, cables, amplifiers] = lists.map(|items| names.list(items));
        Route { sites, cables, amplifiers, ..route }
    };
    rows.into_iter().map(filled).collect()
}
