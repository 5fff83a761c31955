//! A stored result opened for questions, and the table of `explain`.

use std::io::{self, Write};
use std::path::Path;

use crate::model::study::validate::validate;
use crate::model::study::{InputError, Notes, Outcome, Study, Summary, Tables};
use crate::results::write::sheet::Sheet;
use crate::solving::study::public::{Alternative, Explanation};

impl Study {
    /// Reads a result folder of this study. Its figures are counted anew from its rows, so it may
    /// have been edited, and its summary lists what it misses.
    pub fn open(&self, folder: impl AsRef<Path>) -> Result<Outcome, InputError> {
        let folder = folder.as_ref();
        let rows = Tables::read_rows(folder)?;
        let counted = self.check(&rows)?.summary;
        // The stored bound is of the study as it was, which the same cost vouches for.
        let stored = Tables::read_summary(folder).ok().filter(|stored| stored.cost == counted.cost);
        let Summary { bound, bound_is_cut_short, bottlenecks, run, .. } =
            stored.unwrap_or_default();
        let summary = Summary { bound, bound_is_cut_short, bottlenecks, run, ..counted };
        Ok(Outcome {
            study: validate(self.clone(), &mut Notes::default())?.study,
            tables: Tables { summary, ..rows },
            history: Vec::new(),
            trace: Vec::new(),
            remarks: Vec::new(),
        })
    }
}

impl Explanation {
    /// Writes its rows. `docs/answers.md` describes the columns.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        self.sheet().write_csv(out)
    }

    pub(crate) fn sheet(&self) -> Sheet<'_> {
        Sheet::new("explain", &Alternative::COLUMNS, self.rows.iter().map(Alternative::cells))
    }
}
