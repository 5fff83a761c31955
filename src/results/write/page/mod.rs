//! The page and the map of [`Report`](crate::Report), with a study's names and years.

mod figures;
mod numbered;

use std::io::{self, Write};

use crate::model::sites::{Coordinates, Sites};
use crate::model::study::Outcome;
use crate::results::report::Analysis;
use numbered::Numbered;

impl Outcome {
    /// Writes one self-contained page. `docs/report.md` describes it.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        self.show(|analysis, numbered| analysis.write_page(figures::figures(self, numbered), out))
    }

    /// Writes the map as a picture.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        self.show(|analysis, _| analysis.write_map(self.tables.summary.bill.amplifiers, out))
    }

    fn show(&self, write: impl FnOnce(&Analysis, &Numbered) -> io::Result<()>) -> io::Result<()> {
        let study = &self.study;
        let numbered = Numbered::new(self).map_err(io::Error::other)?;
        let coordinates =
            if study.is_geographic { Coordinates::Geographic } else { Coordinates::Planar };
        let sites = Sites::new(coordinates, study.sites.clone());
        let Numbered { instance, plan, rules, .. } = &numbered;
        let old_fibers = study.cables.iter().map(|cable| cable.fibers as usize);
        write(
            &Analysis::of_cables(&study.title, (instance, plan, rules), &sites, old_fibers),
            &numbered,
        )
    }
}
