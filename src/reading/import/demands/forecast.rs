//! A forecast with one column for each year.

use super::volume;
use crate::model::limits;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::names::fold;
use crate::reading::import::table::{Column, Row, Table};
use crate::reading::import::{Options, number, units};

const TOTALS: &[&str] = &["total", "cumulative"];
const ADDITIONS: &[&str] = &["new", "added", "additional", "additions", "add", "growth"];
const COUNTS: &[&str] = &["count", "channels", "circuits", "services", "wavelengths", "lambdas"];
#[rustfmt::skip]
const NEUTRAL: &[&str] = &[
    "year", "fy", "y", "in", "demand", "traffic", "forecast", "f", "fc", "fcst", "e", "est",
    "estimate", "estimated", "a", "actual", "plan", "planned",
];
/// The numbers that are taken for years in a title.
const LIKELY_YEARS: std::ops::Range<u32> = 1990..2200;

/// What the figure under a year means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figures {
    /// All that is needed by then.
    Totals,
    /// What comes on top of the year before.
    Additions,
}

pub(super) struct Forecast {
    /// In order.
    years: Vec<Year>,
    figures: Figures,
    /// The Gb/s of a channel, if the figures are traffic.
    rate: Option<f64>,
}

struct Year {
    year: u32,
    column: Column,
    /// The other words of its title.
    words: Vec<String>,
}

impl Forecast {
    pub fn names_a_year(column: &Column) -> bool {
        Year::of(column.clone()).is_some()
    }

    /// `has_amounts` tells that other columns say how much a row needs, or when.
    pub fn take(
        table: &mut Table,
        has_amounts: bool,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Option<Self>, String> {
        let mut years: Vec<_> = table.unused().into_iter().filter_map(Year::of).collect();
        years.sort_by_key(|year| year.year);
        let titles: Vec<_> = years.iter().map(|year| quoted(&year.column.title.text)).collect();
        let titles = titles.join(", ");
        let is_none = years.is_empty() || has_amounts && years.len() == 1;
        if is_none && options.forecast.is_some() {
            return Err("`forecast` is set, but it applies only to a table with one column a \
                        year, titled as in 2027; retitle the columns, or remove the setting"
                .into());
        } else if years.is_empty() || !table.is_for_study() {
            return Ok(None);
        } else if has_amounts && years.len() == 1 {
            notes.warn(&format!("the column {titles} is only carried along, not read as a year"));
            return Ok(None);
        } else if has_amounts || years.windows(2).any(|pair| pair[0].year == pair[1].year) {
            return Err(format!(
                "the columns {titles} look like a forecast, which takes one column a year and no \
                 other column of counts, traffic or years; remove or rename the others"
            ));
        }
        let is_left_out = |column: &Column| {
            !Self::names_a_year(column)
                && hints_at_a_year(column)
                && table.holds_numbers(column.index)
        };
        if let Some(column) = table.unused().into_iter().find(is_left_out) {
            return Err(format!(
                "the column {} may belong to the forecast in {titles}; title it by its year \
                 alone, or without a year",
                quoted(&column.title.text)
            ));
        }
        let all_say = |words| years[1..].iter().all(|year| year.says(words));
        let figures = match options.forecast {
            Some(figures) => figures,
            None if all_say(ADDITIONS) => Figures::Additions,
            None if all_say(TOTALS) => Figures::Totals,
            None => {
                return Err(format!(
                    "the columns {titles} may hold each year's total, or what each year adds; \
                     give --forecast totals or --forecast additions"
                ));
            }
        };
        let names_a_rate = |year: &Year| year.unit().is_some();
        let is_traffic = years.iter().any(names_a_rate)
            || options.channel_rate.is_some() && !years.iter().any(|year| year.says(COUNTS));
        let rate = is_traffic.then(|| volume::rate(options, "the forecast", notes)).transpose()?;
        let take = |year: Year| Year { column: table.take(year.column), ..year };
        Ok(Some(Self { years: years.into_iter().map(take).collect(), figures, rate }))
    }

    /// Each year with the circuits that it adds.
    pub fn read(&self, row: &Row, notes: &mut Notes) -> Result<Vec<(Option<u32>, usize)>, String> {
        let (mut added, mut total, mut circuits) = (Vec::new(), 0.0, 0);
        for year in &self.years {
            let figure = match self.rate {
                Some(_) => year.column.traffic(row, year.unit().unwrap_or(1.0))?,
                None => year.column.whole(row, [0, limits::MAX_SERVICES as u32])?.map(f64::from),
            };
            let Some(figure) = figure else { continue };
            total = if self.figures == Figures::Totals { figure } else { total + figure };
            let needed = self.rate.map_or(total as usize, |rate| volume::services(total, rate));
            if needed < circuits {
                let what = "totals that fall, planned at their peak, since no circuit is ceased";
                notes.warn_of_case(what, format!("{} in {}", row.origin(), year.year));
            }
            added.push((Some(year.year), needed.saturating_sub(circuits)));
            circuits = circuits.max(needed);
        }
        Ok(added)
    }
}

/// For a title such as `2029 (high)` or `FY29`.
fn hints_at_a_year(column: &Column) -> bool {
    let mut numbers = column.title.text.split(|c: char| !c.is_ascii_digit());
    numbers.any(|digits| digits.parse().is_ok_and(|year: u32| LIKELY_YEARS.contains(&year)))
        || column
            .title
            .key
            .strip_prefix("fy")
            .is_some_and(|rest| rest.starts_with(char::is_numeric))
}

impl Year {
    /// For a title such as `2027`, `FY2027`, `new 2027` or `2027 (Gb/s)`.
    fn of(column: Column) -> Option<Self> {
        let title = fold(column.title.text.trim_end_matches(".0"));
        let (before, rest) = title.split_at(title.find(|c: char| c.is_ascii_digit())?);
        let (digits, after) = rest.split_at_checked(4)?;
        let year = number::numeral(digits)
            .map(|year| year as u32)
            .filter(|year| LIKELY_YEARS.contains(year))?;
        let words = format!("{before} {after}").replace("b s", "bps").replace("bit s", "bps");
        let words: Vec<String> = words.split_whitespace().map(Into::into).collect();
        let known = [TOTALS, ADDITIONS, COUNTS, NEUTRAL].concat();
        let is_known = |word: &String| known.contains(&&**word) || units::rate(word).is_some();
        words.iter().all(is_known).then_some(Self { year, column, words })
    }

    fn says(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&&**word))
    }

    /// In Gb/s.
    fn unit(&self) -> Option<f64> {
        self.words.iter().find_map(|word| units::rate(word))
    }
}
