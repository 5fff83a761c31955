//! The circuits that the search places: the new ones, and the lit ones that change or bind others.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::Member;
use crate::model::study::account::Account;
use crate::model::study::modes::Optics;
use crate::model::study::numbered::Model;
use crate::model::study::{Route, Service};

/// One service of the instance.
#[derive(Clone, Copy)]
pub(crate) struct Circuit<'a> {
    pub service: &'a str,
    /// Among the circuits of its service.
    pub number: u32,
    /// The row that it answers. A lit circuit may have none.
    pub row: Option<&'a Service>,
    /// For a new circuit in a study with modes, a position in [`Model::choices`].
    pub choice: Option<usize>,
    pub optics: Optics,
    /// When it is lit, or changed.
    pub year: Option<u32>,
    /// The lower first.
    pub ends: [usize; 2],
    pub paths: u32,
    /// Its first paths, if it is lit.
    pub lit: &'a [Route],
    pub member: Option<Member>,
}

impl<'a> Circuit<'a> {
    /// A new one for `row`, with no number yet, and in no group.
    pub fn new(model: &'a Model, row: usize, mode: Option<usize>) -> Self {
        let (service, [a, b]) = (model.row(row), model.ends_of(model.row(row)));
        Self {
            service: &service.name,
            number: 0,
            row: Some(service),
            choice: model.choice_of.get(row).copied(),
            optics: model.optics(mode),
            year: service.year,
            ends: [a.min(b), a.max(b)],
            paths: service.paths,
            lit: &[],
            member: None,
        }
    }
}

/// `modes` has one for each of the model's choices.
pub(crate) fn circuits<'a>(model: &'a Model, modes: &[usize]) -> Vec<Circuit<'a>> {
    let (study, members) = (&model.study, members(model));
    let demanded = study.services.iter().map(|row| &*row.name);
    let names: BTreeSet<_> = demanded.chain(study.lit.iter().map(|path| &*path.service)).collect();
    let mode_of = |row: usize| model.choice_of.get(row).map(|&choice| modes[choice]);
    let mut circuits = Vec::new();
    for service in names {
        let Account { lit, open } = model.account(service);
        let taken: BTreeSet<_> = lit.iter().map(|&(number, _)| number).collect();
        let changing = lit.into_iter().filter_map(|(number, row)| {
            changing(model, model.lit_circuit(service, number), row, &members)
        });
        circuits.extend(changing);
        // New circuits get the lowest numbers that no lit one has.
        let numbers = (1..).filter(|number| !taken.contains(number));
        let new = open.circuits(|row| model.optics(mode_of(row)).gbps).into_iter().zip(numbers);
        circuits.extend(new.map(|(row, number)| Circuit {
            number,
            member: members[row],
            ..Circuit::new(model, row, mode_of(row))
        }));
    }
    circuits.sort_by_key(|circuit| (circuit.ends, circuit.paths, circuit.year));
    circuits
}

/// A `lit` circuit that answers the row `at`, unless its channels are all that the search must know.
fn changing<'a>(
    model: &'a Model,
    lit: &'a [Route],
    at: Option<usize>,
    members: &[Option<Member>],
) -> Option<Circuit<'a>> {
    let (row, member) = (at.map(|at| model.row(at)), at.and_then(|at| members[at]));
    let paths = row.map_or(0, |row| row.paths).max(lit.len() as u32);
    let may_move = lit.iter().any(|route| model.move_price(route).is_some());
    if !may_move && paths as usize == lit.len() && member.is_none() {
        return None;
    }
    Some(Circuit {
        service: &lit[0].service,
        number: lit[0].circuit,
        row,
        choice: None,
        optics: model.study.optics_of(&lit[0]),
        year: model.year_of_changes(lit, row),
        ends: model.ends_of_path(&lit[0]),
        paths,
        lit,
        member,
    })
}

/// By row. A group with only one service has no members.
fn members(model: &Model) -> Vec<Option<Member>> {
    let rows = &model.study.services;
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (at, row) in rows.iter().enumerate() {
        row.diverse.iter().for_each(|group| groups.entry(group).or_default().push(at));
    }
    let mut members = vec![None; rows.len()];
    let is_one_service = |&a: &usize, &b: &usize| rows[a].name == rows[b].name;
    let groups = groups.values().filter(|all| all.chunk_by(is_one_service).count() > 1);
    for (group, all) in (0..).zip(groups) {
        for (number, service) in (0..).zip(all.chunk_by(is_one_service)) {
            service.iter().for_each(|&at| members[at] = Some(Member { group, number }));
        }
    }
    members
}
