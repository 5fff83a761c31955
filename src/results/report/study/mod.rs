//! The page and the map of a study's result.

mod circuits;
mod figures;
mod network;

use std::io::{self, Write};

use crate::model::study::Outcome;
use crate::solving::study::public::Explanation;
use network::Numbered;

impl Outcome {
    /// Writes one self-contained page. `docs/report.md` describes it.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        self.write_html_with(&Explanation::default(), out)
    }

    /// The same, with what [`Study::explain`](crate::study::Study::explain) found for this result.
    pub fn write_html_with(&self, answers: &Explanation, out: impl Write) -> io::Result<()> {
        let numbered = Numbered::new(self);
        let network = numbered.network().map_err(io::Error::other)?;
        network.write_page(numbered.figures(&answers.rows), out)
    }

    /// Writes the map as a picture.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        let network = Numbered::new(self).network().map_err(io::Error::other)?;
        network.write_map(self.tables.summary.bill.amplifiers, out)
    }
}
