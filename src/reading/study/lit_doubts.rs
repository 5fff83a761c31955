//! The questions that the rows of an inventory raise as a whole.

use std::collections::{BTreeMap, BTreeSet};

use super::lit_routes::Plant;
use super::lit_rows::LitRow;
use crate::model::fault::Choice;
use crate::model::names::fold;
use crate::model::quote::quoted;
use crate::model::study::{Notes, Study};
use crate::reading::import::directions::opposites;
use crate::reading::import::table::{Column, Table};
use crate::reading::schema::channels::{ITU, Typed};
use crate::reading::schema::{Field, Kind, Title, Word};

/// `own` are the columns that are not read. Of two rows that are the directions of one path, one goes.
pub(super) fn ask(
    rows: &mut Vec<LitRow>,
    table: &Table,
    own: &[Column],
    study: &Study,
    plant: &Plant,
    notes: &mut Notes,
) {
    directions(rows, table, study, plant, notes);
    channels(rows, table, notes);
    ids(table, own, study, notes);
    parallel_cables(rows, table, plant, notes);
    guessed_routes(rows, table, notes);
    unlisted_protection(rows, table, notes);
}

fn guessed_routes(rows: &[LitRow], table: &Table, notes: &mut Notes) {
    let guessed = rows.iter().find(|row| row.course.is_guess);
    if let Some(row) = guessed.filter(|_| !table.options.answers.shortest_lit_routes) {
        let doubt = "it has no route, and several join its ends; state each path's `sites`";
        let choice = Choice::set("lit_routes", "shortest", "such a path takes the shortest");
        notes.ask(&row.route.origin, "", doubt, vec![choice]);
    }
}

fn unlisted_protection(rows: &[LitRow], table: &Table, notes: &mut Notes) {
    let mut listed = BTreeMap::<_, u32>::new();
    rows.iter().for_each(|row| *listed.entry(&row.route.service).or_default() += 1);
    let alone = rows.iter().find(|row| row.paths > listed[&row.route.service]);
    if let Some((row, Column { title, .. })) = alone.zip(table.column(Field::Protection)) {
        let doubt = "it is protected, but no second path is listed, whose channel would pass for \
                     free; add its row";
        notes.ask(&row.route.origin, &title.text, doubt, vec![Kind::Lit.unread(&title.text)]);
    }
}

/// With a path in the wrong cable, its channel would pass for free in the right one.
fn parallel_cables(rows: &[LitRow], table: &Table, plant: &Plant, notes: &mut Notes) {
    let unnamed = rows.iter().find_map(|row| Some((row, plant.unnamed_parallel(&row.course)?)));
    if let Some((row, ends)) = unnamed.filter(|_| !table.options.answers.shortest_lit_cables) {
        let [a, b] = ends.map(quoted);
        let doubt = format!("several parallel cables join {a} and {b}; state each path's `cables`");
        let reading = "such a path takes the shortest that has its channel free";
        let choice = Choice::set("lit_cables", "shortest", reading);
        notes.ask(&row.route.origin, "", doubt, vec![choice]);
    }
}

/// A wrong guess at the numbering would put new circuits on channels that no fiber has.
fn channels(rows: &[LitRow], table: &Table, notes: &mut Notes) {
    let spectrum = &table.options.spectrum;
    let (first, last) = (spectrum.grid.first, spectrum.last());
    let number =
        |row: &LitRow| if let Typed::Number(number) = row.channel { Some(number) } else { None };
    let is_outside =
        |row: &&LitRow| number(row).is_none_or(|number| !(first..=last).contains(&number));
    // The lowest ITU channels are rarely used, and a planner's own numbers start far below them.
    let may_be_itu = |row: &LitRow| {
        number(row).is_some_and(|number| number > ITU.start() + 1 && ITU.contains(&number))
    };
    let Some(column) = table.column(Field::Channel).filter(|_| spectrum.grid.band.is_none()) else {
        return;
    };
    let mut choices =
        spectrum.numberings(&Vec::from_iter(rows.iter().map(|row| (row.channel, row.route.ghz))));
    let (row, doubt) = match (rows.iter().find(is_outside), rows.first()) {
        (Some(row @ LitRow { channel: Typed::Number(number), .. }), _) => {
            let cure = "say which `channels` it has";
            (row, format!("channel {number}, but a fiber has {first} to {last}; {cure}"))
        }
        (Some(row), _) => {
            let lack = "the study has no `channels` of ITU labels and no `grid`";
            (row, format!("it is a label or a frequency, but {lack}"))
        }
        (_, Some(row)) if !spectrum.is_stated && rows.iter().all(may_be_itu) => {
            choices.push(Choice::set("channels", last, "each fiber has so many, from 1"));
            let cure = "say which `channels` a fiber has";
            (row, format!("no lit channel is a low one, so these may be ITU numbers; {cure}"))
        }
        _ => return,
    };
    notes.ask(&row.route.origin, &column.title.text, doubt, choices);
}

/// An inventory may list each direction of a path, where a fiber here carries both.
fn directions(
    rows: &mut Vec<LitRow>,
    table: &Table,
    study: &Study,
    plant: &Plant,
    notes: &mut Notes,
) {
    let is_stated = rows.iter().any(|row| row.way == Some(Word::Backward));
    let is_directed = table.options.answers.directed_lit.or(is_stated.then_some(true));
    rows.sort_by(|a, b| a.route.service.cmp(&b.route.service));
    // What both directions of a path have in common, and whether this row is the way back.
    let mark = |LitRow { route, course, way, .. }: &LitRow| {
        let mut sites: Vec<_> = course.sites.iter().map(|site| site.to_lowercase()).collect();
        let (mut cables, mut fibers) = (course.cables.clone(), route.fibers.clone());
        let is_back = sites.first() > sites.last();
        if is_back {
            sites.reverse();
            cables.reverse();
            fibers.reverse();
        }
        let channel = (route.channel, route.thz.map(f64::to_bits));
        let stated = is_directed.is_none().then_some((fibers, route.circuit));
        let mark = (channel, route.role, sites.join("|"), cables.join("|"), stated);
        (mark, way.map_or(is_back, |way| way == Word::Backward))
    };
    // Rows that state their fibers, as those of a result do, take different ones.
    let may_pair =
        is_directed.unwrap_or_else(|| rows.iter().any(|row| row.route.fibers.is_empty()));
    let pairs = if may_pair { opposites(rows.iter().map(mark)) } else { return };
    let are_alike = |&[a, b]: &[usize; 2]| {
        let [a, b] = [a, b].map(|row| rows[row].route.service.as_bytes());
        let common = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        a == b || common > 1 && !a[common..].iter().chain(&b[common..]).all(u8::is_ascii_digit)
    };
    if is_directed == Some(true) {
        let is_demanded =
            |row: usize| study.services.iter().any(|one| one.name == rows[row].route.service);
        let second = |&[a, b]: &[usize; 2]| {
            if rows[a].route.service != rows[b].route.service && is_demanded(b) { a } else { b }
        };
        let dropped: BTreeSet<_> = pairs.iter().map(second).collect();
        for &row in &dropped {
            let what = "rows for the other direction of a path, left out";
            notes.case(what, &rows[row].route.origin.place);
        }
        let mut numbers = 0..;
        rows.retain(|_| numbers.next().is_some_and(|row| !dropped.contains(&row)));
    } else if let Some(&[a, b]) =
        pairs.iter().find(|pair| are_alike(pair) || rows.len() > 2 && 2 * pairs.len() == rows.len())
    {
        let doubt = format!(
            "it may be the other direction of {}, which has its route and its channel",
            rows[a].route.origin.place
        );
        let mut choices = vec![Choice::set("directed_lit", true, "two such rows are one path")];
        let has_room = pairs.iter().all(|&[row, _]| plant.has_two_fibers(&rows[row].course.sites));
        choices.extend(has_room.then(|| {
            Choice::set("directed_lit", false, "each row is a path, on fibers of its own")
        }));
        notes.ask(&rows[b].route.origin, "", doubt, choices);
    }
}

/// Exports have several ids. With the wrong two, a lit circuit would be planned once more.
fn ids(table: &Table, own: &[Column], study: &Study, notes: &mut Notes) {
    let may_be_id = |kind: Kind, title: &Title| {
        table.options.columns(kind).rank(Field::Service, title).is_some()
    };
    // Each column that may hold the ids, with its cells. The one that is read has no title here.
    let ids = study.services.iter().map(|row| fold(&row.name));
    let mut demands = vec![(None, BTreeSet::from_iter(ids))];
    for (at, title) in study.columns.iter().enumerate() {
        if may_be_id(Kind::Demands, &Title::new(title)) {
            let cells = study.services.iter().filter_map(|row| row.own.get(at));
            demands.push((Some(title), cells.map(|cell| fold(cell)).collect()));
        }
    }
    let cells = |column: &Column| BTreeSet::from_iter(table.filled(column).map(fold));
    let mut lit: Vec<_> = table.columns(Field::Service).map(|one| (None, cells(one))).collect();
    let others = own.iter().filter(|column| may_be_id(Kind::Lit, &column.title));
    lit.extend(others.map(|column| (Some(&column.title.text), cells(column))));

    let matches = demands.iter().flat_map(|(a, demanded)| {
        lit.iter().map(move |(b, lit)| (demanded.intersection(lit).count(), [*a, *b]))
    });
    // The first of the best, which is the pair that is read.
    let best = matches.min_by_key(|(count, _)| std::cmp::Reverse(*count));
    let titles = [Kind::Demands, Kind::Lit].into_iter().zip(best.unwrap_or_default().1);
    let better: Vec<_> = titles.filter_map(|(kind, title)| Some((kind, title?))).collect();
    if let Some(&(kind, title)) = better.first()
        && !table.options.columns(kind).has(Field::Service)
    {
        let read_as = |&(kind, title): &(Kind, &String)| kind.read_as(title, Field::Service);
        let settings = better.iter().flat_map(|column| read_as(column).settings).collect();
        let doubt = format!(
            "more lit services are among the demands if the column {} of the {} names them",
            quoted(title),
            kind.name()
        );
        notes.doubt(title, doubt, [Choice { settings, ..read_as(&better[0]) }, kind.unread(title)]);
    }
}
