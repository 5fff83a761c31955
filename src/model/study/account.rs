//! Which row of the demands each circuit answers, and what is left to light.

use crate::model::study::Route;
use crate::model::study::numbered::Model;

/// Traffic that is left over from rounding needs no circuit.
const DUST: f64 = 1e-6;

/// One service, once its lit circuits are counted. Rows are positions in the study's services.
pub(crate) struct Account {
    /// Each lit circuit, and the row that it answers.
    pub lit: Vec<(u32, Option<usize>)>,
    pub open: Open,
}

/// What the rows of one service still ask for: circuits, or Gb/s.
pub(crate) struct Open {
    first_row: usize,
    /// By row, and so by year.
    left: Vec<f64>,
    is_traffic: bool,
}

impl Open {
    /// Counts one new circuit of so many `gbps`. Returns the row that it answers, if any is left.
    pub fn take(&mut self, gbps: f64) -> Option<usize> {
        let row = self.next()?;
        self.fill(row - self.first_row, gbps);
        Some(row)
    }

    /// The row of each circuit that it takes to meet all rows, at the `rate` of each.
    pub fn circuits(mut self, rate: impl Fn(usize) -> f64) -> Vec<usize> {
        std::iter::from_fn(|| self.take(rate(self.next()?))).collect()
    }

    /// What is missing, such as `2 of its circuits have no rows`.
    pub fn shortfall(&self) -> Option<String> {
        let left = (self.left.iter().sum::<f64>() * 1e3).round() / 1e3;
        self.next().map(|_| match self.is_traffic {
            true => format!("{left} Gb/s of its traffic have no circuit"),
            false => format!("{left} of its circuits have no rows"),
        })
    }

    fn next(&self) -> Option<usize> {
        self.left.iter().position(|&left| left > DUST).map(|at| self.first_row + at)
    }

    /// What a circuit has to spare serves the later years.
    fn fill(&mut self, from: usize, gbps: f64) {
        let mut spare = if self.is_traffic { gbps } else { 1.0 };
        for left in &mut self.left[from..] {
            let used = spare.min(*left);
            (*left, spare) = (*left - used, spare - used);
        }
    }
}

impl Model {
    /// A lit circuit answers the first row that it is in time for, or else the last that is left.
    pub fn account(&self, name: &str) -> Account {
        let (range, rows) = (self.rows_of(name), self.demand(name));
        let mut open = Open {
            first_row: range.start,
            left: rows.iter().map(|row| row.gbps.unwrap_or(row.circuits.into())).collect(),
            is_traffic: rows.iter().any(|row| row.gbps.is_some()),
        };
        let circuits = self.lit(name).chunk_by(|a, b| a.circuit == b.circuit);
        let mut circuits: Vec<_> = circuits.map(|paths| &paths[0]).collect();
        circuits.sort_by_key(|path| (path.year, path.circuit));
        let answer = |path: &Route| {
            let optics = self.study.optics_of(path);
            let left = || (0..rows.len()).filter(|&at| open.left[at] > DUST);
            let in_time = || left().filter(|&at| rows[at].year >= path.year);
            let has_its_mode = |&at: &usize| {
                open.is_traffic || optics.mode.is_none_or(|mode| self.study.allows(&rows[at], mode))
            };
            let at = in_time().find(has_its_mode).or_else(|| in_time().next());
            let at = at.or_else(|| left().next_back());
            (path.circuit, at.inspect(|&at| open.fill(at, optics.gbps)).map(|at| range.start + at))
        };
        let lit = circuits.into_iter().map(answer).collect();
        if let Some(scaled) = self.scaled.get(range) {
            open.left.copy_from_slice(scaled);
        }
        Account { lit, open }
    }

    /// Multiplies what is still to be lit by the study's `scale`. Circuits are rounded as a running
    /// sum, year by year, so that their total grows by that factor.
    pub(super) fn scale_traffic(&mut self) {
        let (scale, rows) = (self.study.scale, &self.study.services);
        if scale == 1.0 {
            return;
        }
        let services = rows.chunk_by(|a, b| a.name == b.name);
        let left = services.flat_map(|rows| self.account(&rows[0].name).open.left);
        let mut scaled: Vec<_> = left.map(|left| left * scale).collect();
        let mut counted: Vec<_> = (0..rows.len()).filter(|&row| rows[row].gbps.is_none()).collect();
        counted.sort_by_key(|&row| rows[row].year);
        let (mut exact, mut whole) = (0.0, 0.0);
        for row in counted {
            exact += scaled[row];
            scaled[row] = (exact + DUST).round() - whole;
            whole += scaled[row];
        }
        self.scaled = scaled;
    }
}
