//! What to tell the user when a table's columns are not recognized. A flag is spelled out only
//! where the cells bear it out, since people paste it.

use std::cmp::Reverse;

use fxhash::FxHashSet;

use super::grid::Grid;
use super::header::{HEADER_ROWS, Shape};
use super::rows::Row;
use super::{ENDS, numbering};
use crate::model::study::notes::quoted;
use crate::reading::import::choices::{Choices, flag};
use crate::reading::import::fields::{Field, Title};
use crate::reading::import::number::is_length;
use crate::reading::import::workbook::require_calculated;

/// How many of a table's columns are named, and compared.
const MOST_COLUMNS: usize = 30;

/// The first rows of a table, as the widths of its rows suggest it.
struct Sample<'a> {
    header: Option<&'a Row>,
    body: Vec<&'a Row>,
    width: usize,
}

/// Names the row that is likeliest to be the header, and the flags that would read it.
pub(super) fn no_header(readings: &[Grid], shape: &Shape, choices: &Choices) -> String {
    let rows = || readings.iter().flat_map(|grid| &grid.rows).filter(|row| !row.is_comment());
    let formula = |row: &Row| row.cells.iter().find_map(|cell| require_calculated(cell).err());
    if let Some(why) = rows().find_map(|row| Some(row.blame(&formula(row)?))) {
        return why;
    }
    let samples = readings.iter().filter_map(Sample::of);
    let Some(sample) = samples.min_by_key(|sample| Reverse(sample.body.len())) else {
        return match rows().next() {
            Some(row) => format!("expected {}; the file starts {}", shape.expected, row.quoted()),
            None => format!("the file is empty, expected {}", shape.expected),
        };
    };
    let row = sample.header.unwrap_or_else(|| sample.body[0]);
    let found = format!("expected {}; {} has {}", shape.expected, row.origin(), cells(row));
    if sample.is_matrix() {
        return format!("{found}\nThis looks like a matrix of sites; write one row for each pair.");
    } else if sample.header.is_none() {
        return format!("{found}\nAdd a header{}", sample.flags_by_number(shape));
    }
    match sample.flags_by_title(row, shape, choices)[..] {
        [] => format!("{found}, which do not match the rows below"),
        ref flags => {
            format!("{found}\nName each column that was not recognized: {}", flags.join(" "))
        }
    }
}

/// For a chosen column that the table lacks.
pub(super) fn no_such_column(header: &Row, field: Field, choices: &Choices) -> String {
    let (choice, titles) = (choices.describe(field), cells(header));
    header.blame(&format!("no column is named {choice}; choose one of {titles}"))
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

    /// Its columns are sites, so no flag could read it as a list.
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

    fn flags_by_number(&self, shape: &Shape) -> String {
        if shape.required != ENDS {
            return String::new();
        }
        let Some([source, target]) = self.ends([None; 2], &Vec::from_iter(0..self.width)) else {
            return ", or number the columns with --column FIELD=NUMBER".into();
        };
        let numbers: Vec<_> =
            (target + 1..self.width).filter(|&at| self.holds_numbers(at)).collect();
        let rest = match (&numbers[..], shape.own.first().map(|field| field.name())) {
            ([at], Some(field)) => format!(" --column {field}={} if that is what it holds", at + 1),
            ([_, _, ..], _) => ", and likewise each column of numbers".into(),
            _ => String::new(),
        };
        let [source, target] = [source + 1, target + 1];
        format!(
            ", or number the columns, as in --column source={source} --column target={target}{rest}"
        )
    }

    fn flags_by_title(&self, header: &Row, shape: &Shape, choices: &Choices) -> Vec<String> {
        let titles = header.titles();
        let found = |field| choices.find(field, &titles).first().copied();
        // A title such as `name` may stand over anything.
        let fields = Field::ALL.iter().map(|&(_, field)| field);
        let is_sure = |field: &Field| ![Field::Name, Field::Geometry].contains(field);
        let known: Vec<_> = fields.filter(is_sure).filter_map(found).collect();
        let is_spare = |at: &usize| !known.contains(at) && !header.cell(*at).is_empty();
        let spare: Vec<_> = (0..self.width).filter(is_spare).collect();
        let titled = |cues: &[&str]| {
            let has_cue = |title: &Title| title.words().iter().any(|word| cues.contains(&&**word));
            spare.iter().copied().find(|&at| has_cue(&titles[at]))
        };
        let column = |field| match field {
            Field::Source => self.ends(ENDS.map(found), &spare).map(|ends| ends[0]),
            Field::Target => self.ends(ENDS.map(found), &spare).map(|ends| ends[1]),
            Field::Latitude => titled(&["y", "n", "north", "breite", "latitud", "latitude", "lat"]),
            Field::Longitude => {
                titled(&["x", "e", "east", "lange", "longitud", "longitude", "lon"])
            }
            _ => spare.iter().copied().find(|&at| !self.holds_numbers(at)),
        };
        let missing = shape.required.iter().filter(|&&field| found(field).is_none());
        missing
            .map(|&field| flag(field, column(field).map_or("TITLE", |at| header.cell(at))))
            .collect()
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
