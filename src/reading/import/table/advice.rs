//! What to tell the user when a table's columns are not recognized. A line is spelled out only
//! where the cells bear it out, since people paste it.

use std::cmp::Reverse;

use fxhash::FxHashSet;

use super::grid::Grid;
use super::header::{HEADER_ROWS, Shape};
use super::rows::Row;
use super::{ENDS, numbering};
use crate::model::fault::Choice;
use crate::model::study::notes::quoted;
use crate::reading::import::Refusal;
use crate::reading::import::choices::Choices;
use crate::reading::import::workbook::require_calculated;
use crate::reading::schema::number::is_length;
use crate::reading::schema::{Field, Kind, Title};

/// How many of a table's columns are named, and compared.
const MOST_COLUMNS: usize = 30;

/// The first rows of a table, as the widths of its rows suggest it.
struct Sample<'a> {
    header: Option<&'a Row>,
    body: Vec<&'a Row>,
    width: usize,
}

/// Names the row that is likeliest to be the header, and the answers that would read it.
pub(super) fn no_header(readings: &[Grid], shape: &Shape, choices: &Choices) -> Refusal {
    let rows = || readings.iter().flat_map(|grid| &grid.rows).filter(|row| !row.is_comment());
    let formula = |row: &Row| row.cells.iter().find_map(|cell| require_calculated(cell).err());
    if let Some(why) = rows().find_map(|row| Some(row.blame(&formula(row)?))) {
        return why.into();
    }
    let samples = readings.iter().filter_map(Sample::of);
    let Some(sample) = samples.min_by_key(|sample| Reverse(sample.body.len())) else {
        return match rows().next() {
            Some(row) => format!("expected {}; the file starts {}", shape.expected, row.quoted()),
            None => format!("the file is empty, expected {}", shape.expected),
        }
        .into();
    };
    let row = sample.header.unwrap_or_else(|| sample.body[0]);
    let found = format!("expected {}; {} has {}", shape.expected, row.origin(), cells(row));
    if sample.is_matrix() {
        let cure = match shape.kind {
            Kind::Demands => {
                "start each row and column with a site's name, or write one row for each pair"
            }
            _ => "write one row for each pair",
        };
        return format!("{found}\nThis looks like a matrix of sites; {cure}.").into();
    }
    let (kind, titles) = (shape.kind, sample.header.map(Row::titles).unwrap_or_default());
    let title =
        |at: usize| sample.header.map_or((at + 1).to_string(), |header| header.cell(at).into());
    let missing = shape.required.iter().filter(|&&field| choices.find(field, &titles).is_empty());
    let missing: Vec<_> =
        missing.map(|&field| (field, sample.likely_column(field, &titles, choices))).collect();
    let answer =
        |&(field, at): &(_, Option<usize>)| Some(kind.read_as(&title(at?), field).settings);
    let choice = match (
        missing.iter().map(answer).collect::<Option<Vec<_>>>(),
        missing.iter().find(|(_, at)| at.is_none()),
    ) {
        (_, Some(&(field, _))) => kind.name_column(field),
        _ if missing.is_empty() => {
            return format!("{found}, which do not match the rows below").into();
        }
        (settings, _) => Choice {
            meaning: "if that is what they hold".into(),
            settings: settings.unwrap_or_default().concat(),
        },
    };
    Refusal::with(found, [choice])
}

impl<'a> Sample<'a> {
    fn of(grid: &'a Grid) -> Option<Self> {
        let rows = grid.rows.iter().filter(|row| !row.is_comment() && row.cells.len() > 1);
        let rows = rows.take(HEADER_ROWS).enumerate();
        let is_numbering = |at, row| at == 0 && numbering::first_column(row).is_some();
        let mut rows: Vec<_> =
            rows.filter(|&(at, row)| !is_numbering(at, row)).map(|r| r.1).collect();
        let share = |width: usize| rows.iter().filter(|row| row.cells.len() == width).count();
        let width =
            rows.iter().map(|row| row.cells.len()).max_by_key(|&width| (share(width), width))?;
        rows.retain(|row| row.cells.len() >= width);

        // A title may hold a year, but then a header follows it.
        let has_number = |row: &&Row| row.cells.iter().any(|cell| is_length(cell));
        let starts_data = |at: &usize| rows[*at..].iter().take(2).all(has_number);
        let recurs = |cell: &String| rows[1..].iter().any(|row| row.cells.contains(cell));
        let start = (0..rows.len()).find(starts_data);
        let body = rows.split_off(start.unwrap_or(usize::from(!rows[0].cells.iter().any(recurs))));
        let filled = |row: &&Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        Some(Self {
            header: rows.into_iter().max_by_key(filled),
            body,
            width: width.min(MOST_COLUMNS),
        })
    }

    /// Its columns are sites, so no answer could read it as a list.
    fn is_matrix(&self) -> bool {
        let is_above = |row: &&Row| {
            let name = row.cell(0);
            !is_length(name)
                && self.header.is_some_and(|top| top.cells.iter().any(|cell| cell == name))
        };
        let side = self.width.saturating_sub(self.body.len()).min(1);
        let is_on_diagonal = |(at, row): (usize, &&Row)| row.cell(side + at).parse() == Ok(0.0);
        self.body.iter().any(is_above)
            || self.body.len() > 2 && self.body.iter().enumerate().all(is_on_diagonal)
    }

    /// `titles` are empty if there is no header.
    fn likely_column(&self, field: Field, titles: &[Title], choices: &Choices) -> Option<usize> {
        let found = |field| choices.find(field, titles).first().copied();
        // A title such as `name` may stand over anything.
        let fields = choices.kind.fields().map(|declared| declared.field);
        let is_sure = |field: &Field| ![Field::Name, Field::Geometry].contains(field);
        let known: Vec<_> = fields.filter(is_sure).filter_map(found).collect();
        let is_spare = |at: &usize| {
            !known.contains(at) && self.header.is_none_or(|header| !header.cell(*at).is_empty())
        };
        let spare: Vec<_> = (0..self.width).filter(is_spare).collect();
        let titled = |cues: &[&str]| {
            let has_cue = |title: &Title| title.words().iter().any(|word| cues.contains(&&**word));
            spare.iter().copied().find(|&at| titles.get(at).is_some_and(has_cue))
        };
        match field {
            Field::Source => self.ends(ENDS.map(found), &spare).map(|ends| ends[0]),
            Field::Target => self.ends(ENDS.map(found), &spare).map(|ends| ends[1]),
            Field::Latitude => titled(&["y", "n", "north", "breite", "latitud", "latitude", "lat"]),
            Field::Longitude => {
                titled(&["x", "e", "east", "lange", "longitud", "longitude", "lon"])
            }
            Field::Name => spare.iter().copied().find(|&at| !self.holds_numbers(at)),
            _ => None,
        }
    }

    /// The two columns that share the most values, as the ends of links do. `None` if in doubt.
    fn ends(&self, known: [Option<usize>; 2], spare: &[usize]) -> Option<[usize; 2]> {
        let values = |at| self.body.iter().map(|row| row.cell(at)).collect::<FxHashSet<_>>();
        let merit = |[a, b]: [usize; 2]| {
            let are_names = !self.holds_numbers(a) && !self.holds_numbers(b);
            (are_names, values(a).intersection(&values(b)).count())
        };
        let is_possible = |&[a, b]: &[usize; 2]| {
            (a < b || known != [None; 2])
                && self.holds_numbers(a) == self.holds_numbers(b)
                && 2 * self.body.iter().filter(|row| row.cell(a) != row.cell(b)).count()
                    > self.body.len()
        };
        let [sources, targets] = known.map(|at| at.map_or_else(|| spare.to_vec(), |at| vec![at]));
        let pairs = sources.iter().flat_map(|&a| targets.iter().map(move |&b| [a, b]));
        let pairs: Vec<_> = pairs.filter(is_possible).map(|pair| (merit(pair), pair)).collect();
        let &(most, best) = pairs.iter().min_by_key(|(merit, _)| Reverse(*merit))?;
        // Codes beside names make two pairs that are equally right.
        let rivals = |&(merit, pair): &(_, [usize; 2])| {
            merit == most && pair != best && pair.iter().any(|at| best.contains(at))
        };
        (most != (false, 0) && !pairs.iter().any(rivals)).then_some(best)
    }

    fn holds_numbers(&self, column: usize) -> bool {
        2 * self.body.iter().filter(|row| is_length(row.cell(column))).count()
            >= self.body.len().max(1)
    }
}

fn cells(row: &Row) -> String {
    let filled = row.cells.iter().filter(|cell| !cell.is_empty());
    let shown: Vec<_> = filled.clone().take(MOST_COLUMNS).map(|cell| quoted(cell)).collect();
    shown.join(", ") + if filled.count() > MOST_COLUMNS { ", ..." } else { "" }
}
