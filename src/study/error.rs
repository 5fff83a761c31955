//! What is wrong with a study's input, and where.

use std::fmt;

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
        let lines: Vec<_> = self.faults.iter().map(|fault| fault.message.as_str()).collect();
        f.write_str(&lines.join("\n  "))
    }
}

/// Where a cable, a service or a path was read. It takes no part in comparisons.
#[derive(Clone, Debug, Default)]
#[allow(dead_code)]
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
