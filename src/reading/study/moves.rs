//! Reads the rows of a result's list of moves.

use crate::model::quote::quoted;
use crate::model::study::{Move, NameList, Notes, Origin, Role, Route, State};

struct Row<'a> {
    origin: Origin,
    /// Under [`Move::COLUMNS`].
    cells: &'a [String],
    notes: &'a mut Notes,
}

/// `cells` are those under [`Move::COLUMNS`]. What is wrong with them is kept in the notes.
pub(crate) fn parse_move(origin: Origin, cells: &[String], notes: &mut Notes) -> Move {
    let mut row = Row { origin, cells, notes };
    let roles = [Role::Working, Role::Protection].map(|role| (role.name(), role));
    let path = Route {
        service: row.text("service").into(),
        circuit: row.required("circuit"),
        role: row.word("role", roles),
        origin: row.origin.clone(),
        ..Route::default()
    };
    let mut side = |when: &str| Route {
        sites: row.names(&format!("sites_{when}")),
        cables: row.names(&format!("cables_{when}")),
        channel: row.whole(&format!("channel_{when}")).unwrap_or_default(),
        fibers: row.numbers(&format!("fibers_{when}")),
        ..path.clone()
    };
    let (before, after) = (side("before"), side("after"));
    Move {
        step: row.required("step"),
        is_hitless: row.word("hitless", [("no", false), ("yes", true)]),
        lit_in: row.whole("lit_in_step").unwrap_or_default(),
        before: Route {
            year: row.whole("year_before"),
            amplifiers: row.names("amplifiers_before"),
            ..before
        },
        after: Route { year: row.whole("year"), state: State::Moved, ..after },
    }
}

impl<'a> Row<'a> {
    fn text(&self, title: &str) -> &'a str {
        Move::COLUMNS.iter().position(|&column| column == title).map_or("", |at| &self.cells[at])
    }

    fn names(&self, title: &str) -> NameList {
        self.text(title).split('|').map(str::trim).filter(|name| !name.is_empty()).collect()
    }

    /// A channel may be an ITU label.
    fn numbers(&mut self, title: &str) -> Vec<u32> {
        let label: &[char] = if title.starts_with("channel") { &['C', 'c'] } else { &[] };
        let items = self.names(title);
        let numbers = items.iter().map(|item| item.trim_start_matches(label).parse().ok());
        numbers.collect::<Option<_>>().unwrap_or_else(|| self.refuse(title, "a whole number"))
    }

    fn whole(&mut self, title: &str) -> Option<u32> {
        match self.numbers(title)[..] {
            [] => None,
            [number] => Some(number),
            _ => self.refuse(title, "one number"),
        }
    }

    fn required(&mut self, title: &str) -> u32 {
        self.whole(title).unwrap_or_else(|| self.refuse(title, "a whole number"))
    }

    fn word<T: Copy + Default>(&mut self, title: &str, words: [(&str, T); 2]) -> T {
        let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(self.text(title)));
        found.map_or_else(
            || self.refuse(title, &format!("{} or {}", words[0].0, words[1].0)),
            |it| it.1,
        )
    }

    fn refuse<T: Default>(&mut self, title: &str, expected: &str) -> T {
        let why = format!("{}, expected {expected}", quoted(self.text(title)));
        self.notes.fault(&self.origin, title, why);
        T::default()
    }
}
