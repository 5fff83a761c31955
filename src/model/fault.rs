//! What is wrong with the input of a study, an import or a rules file, and where.

use std::fmt;

use crate::model::quote::quoted;

/// A message lists so many faults of one table, and counts the others.
pub(crate) const LISTED_FAULTS: usize = 10;

/// One thing that is wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The file or the table. Empty for a study that was built in code.
    pub table: String,
    /// As a spreadsheet counts: from 1, with the header.
    pub row: Option<usize>,
    /// The title of the column, or the key of the setting.
    pub column: Option<String>,
    /// All of it in words: the place and the cause.
    pub message: String,
    /// The ways out. A fault that has some is a question: the files could mean each of them.
    pub choices: Vec<Choice>,
}

/// One answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// How the files are then read.
    pub meaning: String,
    /// What to set. Most answers take one.
    pub settings: Vec<Setting>,
}

/// A key of `study.toml` with its value. It is shown as the line that sets it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// The tables that hold the key, and then the key.
    pub key: Vec<String>,
    /// `None` where only the user can know it, such as the name of a file.
    pub value: Option<toml::Value>,
}

/// No value is NaN.
impl Eq for Setting {}

impl Setting {
    pub(crate) fn new(key: &[&str], value: Option<toml::Value>) -> Self {
        Self { key: key.iter().map(|&part| part.into()).collect(), value }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        let part = |part: &String| match part.chars().all(is_bare) && !part.is_empty() {
            true => part.clone(),
            false => toml::Value::from(part.as_str()).to_string(),
        };
        f.write_str(&self.key.iter().map(part).collect::<Vec<_>>().join("."))?;
        self.value.iter().try_for_each(|value| write!(f, " = {value}"))
    }
}

impl Choice {
    /// Sets a key of the top level.
    pub(crate) fn set(
        key: &str,
        value: impl Into<toml::Value>,
        meaning: impl Into<String>,
    ) -> Self {
        Self { meaning: meaning.into(), settings: vec![Setting::new(&[key], Some(value.into()))] }
    }

    /// The two values that a key may have, each with its meaning.
    pub(crate) fn either(key: &str, values: [(impl Into<toml::Value>, &str); 2]) -> Vec<Self> {
        values.map(|(value, meaning)| Self::set(key, value, meaning)).into()
    }

    /// Names a key whose value only the user can know.
    pub(crate) fn give(key: &[&str], meaning: impl Into<String>) -> Self {
        Self { meaning: meaning.into(), settings: vec![Setting::new(key, None)] }
    }

    /// Whether its lines can be pasted as they are.
    pub fn is_complete(&self) -> bool {
        self.settings.iter().all(|setting| setting.value.is_some())
    }

    /// Its lines for `study.toml`. The first has the meaning as a comment.
    pub fn lines(&self) -> Vec<String> {
        let mut lines: Vec<_> = self.settings.iter().map(Setting::to_string).collect();
        let comments = std::iter::once(&*self.meaning).chain(std::iter::repeat("and this line"));
        let comments = comments.take_while(|why| !why.is_empty());
        lines.iter_mut().zip(comments).for_each(|(line, why)| *line += &format!("  # {why}"));
        lines
    }

    /// Its settings within a sentence, as keys of a study.
    pub(crate) fn phrase(&self) -> Option<String> {
        let lines: Vec<_> = self.settings.iter().map(|line| format!("`{line}`")).collect();
        Some(self.explain(lines.join(" and ")))
    }

    pub(crate) fn explain(&self, settings: String) -> String {
        if self.meaning.is_empty() { settings } else { format!("{settings} ({})", self.meaning) }
    }
}

/// How a front end words a choice. `None` if it does not offer it.
pub(crate) type Wording = fn(&Choice) -> Option<String>;

/// The end of a sentence, such as `; give A or B`.
pub(crate) fn advice<'a>(
    choices: impl IntoIterator<Item = &'a Choice>,
    wording: Wording,
) -> String {
    let phrases: Vec<_> = choices.into_iter().filter_map(wording).collect();
    if phrases.is_empty() { String::new() } else { format!("; give {}", phrases.join(" or ")) }
}

/// Why a study cannot be planned. It holds as many faults as could be found at once.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// At least one.
    pub faults: Vec<Fault>,
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut has_lines = false;
        for (index, Fault { message, choices, .. }) in self.faults.iter().enumerate() {
            write!(f, "{}{message}", if index == 0 { "" } else { "\n  " })?;
            let (complete, open) = choices.iter().partition::<Vec<_>, _>(|one| one.is_complete());
            f.write_str(&advice(open, Choice::phrase))?;
            has_lines |= !complete.is_empty();
            complete
                .into_iter()
                .flat_map(Choice::lines)
                .try_for_each(|line| write!(f, "\n      {line}"))?;
        }
        if has_lines {
            f.write_str(
                "\n  To answer a question, copy one of its lines to the top of study.toml, in place \
                 of any line with the same key.",
            )?;
        }
        Ok(())
    }
}

/// Where a cable, a service or a path was read. It takes no part in comparisons.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub table: String,
    /// Such as `row 12`.
    pub place: String,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Nor does it show, since a sweep tells studies apart by their `Debug` text.
impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Origin")
    }
}

impl Origin {
    /// Such as `links.csv: row 12: `. It is empty for what was built in code.
    pub fn prefix(&self) -> String {
        let parts = [&self.table, &self.place].into_iter().filter(|part| !part.is_empty());
        parts.map(|part| format!("{part}: ")).collect()
    }

    fn row(&self) -> Option<usize> {
        self.place.rsplit_once("row ")?.1.parse().ok()
    }
}

/// The faults found so far: the first of each table, and a count of the others.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    listed: Vec<Fault>,
    more: usize,
    /// Those after which the reading goes on, with one of their answers.
    pub questions: Vec<Fault>,
}

impl Fault {
    pub(crate) fn new(origin: &Origin, column: &str, why: impl fmt::Display) -> Self {
        let message = match origin.prefix().strip_suffix(": ") {
            Some(row) if origin.row().is_some() && !column.is_empty() => {
                format!("{row}, column {}: {why}", quoted(column))
            }
            _ => format!("{}{why}", origin.prefix()),
        };
        let column = Some(column).filter(|title| !title.is_empty()).map(Into::into);
        let (table, row) = (origin.table.clone(), origin.row());
        Self { table, row, column, message, choices: Vec::new() }
    }
}

impl Faults {
    pub fn add(&mut self, origin: &Origin, column: &str, why: impl fmt::Display) {
        self.push(Fault::new(origin, column, why));
    }

    /// Adds a `message` that names its place already.
    pub fn add_told(&mut self, table: &str, message: &str) {
        self.push(Fault { table: table.into(), message: message.into(), ..Fault::default() });
    }

    pub fn has_any_in(&self, table: &str) -> bool {
        self.listed.iter().any(|fault| fault.table == table)
    }

    pub fn adopt(&mut self, error: InputError) {
        error.faults.into_iter().for_each(|fault| self.push(fault));
    }

    /// Whether it has nothing but questions.
    pub fn is_sound(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty() && self.questions.is_empty()
    }

    /// Fails with all that was found, if anything was.
    pub fn refuse(&mut self) -> Result<(), InputError> {
        if self.is_empty() { Ok(()) } else { Err(self.refusal()) }
    }

    /// All that was found, once something was.
    pub fn refusal(&mut self) -> InputError {
        let Self { listed: mut faults, more, questions } = std::mem::take(self);
        if more > 0 {
            faults.push(Fault { message: format!("and {more} more"), ..Fault::default() });
        }
        faults.extend(questions);
        InputError { faults }
    }

    pub fn push(&mut self, mut fault: Fault) {
        if self.listed.iter().filter(|other| other.table == fault.table).count() >= LISTED_FAULTS {
            self.more += 1;
            return;
        }
        // Many rows may have the same ways out.
        if self.listed.iter().any(|other| other.choices == fault.choices) {
            fault.choices.clear();
        }
        if !self.listed.contains(&fault) {
            self.listed.push(fault);
        }
    }
}

impl InputError {
    /// One fault of a whole file, whose `message` names it.
    pub(crate) fn told(table: &str, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self { faults: vec![Fault { table: table.into(), message, ..Fault::default() }] }
    }
}
