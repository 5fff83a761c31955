//! What an import tells its user: notes on what it did, and lists of what is wrong.

pub(crate) use crate::model::quote::quoted;

use crate::model::fault::LISTED_FAULTS;
use crate::model::fault::{Choice, Wording, advice};
use crate::model::study::{Fault, Faults, Origin};

/// How many cases a note names.
const EXAMPLES: usize = 3;

/// One note for each kind of thing that happened in a file, with a count and the first cases.
#[derive(Default)]
pub(crate) struct Notes {
    file: String,
    notes: Vec<Note>,
    /// What a study has found wrong so far.
    pub faults: Faults,
    pub columns: Vec<ReadColumn>,
}

/// How a column was read.
#[derive(PartialEq)]
pub(crate) struct ReadColumn {
    pub file: String,
    pub title: String,
    /// The name of its field, or what else became of it.
    pub read_as: &'static str,
}

#[derive(Default)]
struct Note {
    file: String,
    what: String,
    is_warning: bool,
    count: usize,
    examples: Vec<String>,
    choices: Vec<Choice>,
}

/// A line for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// What the import assumed, changed or left out.
    Note(String),
    /// What is likely to be wrong.
    Warning(String),
}

impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Note(line) => write!(f, "note: {line}"),
            Self::Warning(line) => write!(f, "warning: {line}"),
        }
    }
}

impl Notes {
    /// Names the file that the next notes are about.
    pub fn about(&mut self, file: &str) {
        file.clone_into(&mut self.file);
    }

    /// A `place` in that file.
    pub fn origin(&self, place: String) -> Origin {
        Origin { table: self.file.clone(), place }
    }

    pub fn fault(&mut self, origin: &Origin, column: &str, why: impl std::fmt::Display) {
        self.faults.add(origin, column, why);
    }

    /// Records that the files could mean each of `choices`. A study with a question is refused.
    pub fn ask(
        &mut self,
        origin: &Origin,
        column: &str,
        doubt: impl std::fmt::Display,
        choices: Vec<Choice>,
    ) {
        let question = Fault { choices, ..Fault::new(origin, column, doubt) };
        if !self.faults.questions.contains(&question) {
            self.faults.questions.push(question);
        }
    }

    /// Records a fact about the whole file.
    pub fn say(&mut self, what: &str) {
        self.note(what);
    }

    /// Records one case of `what`.
    pub fn case(&mut self, what: &str, example: impl ToString) {
        let note = self.note(what);
        note.count += 1;
        if note.examples.len() < EXAMPLES {
            note.examples.push(example.to_string());
        }
    }

    /// Records every one of `items`, if there are any.
    pub fn list(&mut self, what: &str, items: Vec<String>) {
        if !items.is_empty() {
            let note = self.note(what);
            note.count += items.len();
            note.examples.extend(items);
        }
    }

    pub fn warn(&mut self, what: &str) {
        self.note(what).is_warning = true;
    }

    pub fn warn_of_case(&mut self, what: &str, example: impl ToString) {
        self.warn(what);
        self.case(what, example);
    }

    /// Records a fact with the settings that would change it.
    pub fn advise(&mut self, what: &str, choice: Choice) {
        self.note(what).choices = vec![choice];
    }

    pub fn read(&mut self, title: &str, read_as: &'static str) {
        self.columns.push(ReadColumn { file: self.file.clone(), title: title.into(), read_as });
    }

    pub fn into_remarks(self) -> Vec<Remark> {
        self.into_remarks_as(Choice::phrase)
    }

    pub fn into_remarks_as(self, wording: Wording) -> Vec<Remark> {
        let remark = |Note { file, what, is_warning, count, examples, choices }| {
            let more = if count > examples.len() { "; ..." } else { "" };
            let line = match count {
                0 => format!("{file}: {what}"),
                _ => format!("{file}: {what} ({count}): {}{more}", examples.join("; ")),
            } + &advice(&choices, wording);
            if is_warning { Remark::Warning(line) } else { Remark::Note(line) }
        };
        self.notes.into_iter().map(remark).collect()
    }

    fn note(&mut self, what: &str) -> &mut Note {
        let known = self.notes.iter().position(|note| note.file == self.file && note.what == what);
        let index = known.unwrap_or_else(|| {
            self.notes.push(Note { file: self.file.clone(), what: what.into(), ..Note::default() });
            self.notes.len() - 1
        });
        &mut self.notes[index]
    }
}

/// Fails with the first faults, one a line, and the advice, unless there are none.
pub(crate) fn refuse(mut faults: impl Iterator<Item = String>, advice: &str) -> Result<(), String> {
    let mut lines: Vec<String> = faults.by_ref().take(LISTED_FAULTS).collect();
    if lines.is_empty() {
        return Ok(());
    }
    match faults.count() {
        0 => {}
        more => lines.push(format!("and {more} more")),
    }
    Err(format!("{}\n{advice}", lines.join("\n  ")))
}
