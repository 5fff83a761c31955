//! A forecast with one column for each year.

use super::amounts::Amounts;
use super::volume::Measure;
use crate::model::fault::Choice;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::import::Refusal;
use crate::reading::import::names::fold;
use crate::reading::import::table::{Cells, Column, Table};
use crate::reading::schema::{Field, Value};
use crate::reading::schema::{number, units};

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
    measure: Measure,
}

struct Year {
    year: u32,
    column: Column,
    /// The other words of its title.
    words: Vec<String>,
}

impl Forecast {
    pub fn take(table: &mut Table, notes: &mut Notes) -> Result<Option<Self>, Refusal> {
        let (options, choices) = (table.options, table.choices());
        let has_amounts = Amounts::are_stated(table) || table.column(Field::Year).is_some();
        let mut open = table.unused();
        open.retain(|column| {
            choices.meaning(&column.title).is_none() && !choices.ignores(Field::Year)
        });
        let mut years: Vec<_> = open.iter().cloned().filter_map(Year::of).collect();
        years.sort_by_key(|year| year.year);
        let titles: Vec<_> = years.iter().map(|year| quoted(&year.column.title.text)).collect();
        let titles = titles.join(", ");
        let is_none = years.is_empty() || has_amounts && years.len() == 1;
        if is_none && options.answers.forecast.is_some() {
            return Err("`forecast` is set, but it applies only to a table with one column a \
                        year, titled as in 2027; retitle the columns, or remove the setting"
                .into());
        } else if years.is_empty() {
            return Ok(None);
        } else if has_amounts || years.windows(2).any(|pair| pair[0].year == pair[1].year) {
            let doubt = format!(
                "the columns {titles} look like a forecast, which takes one column a year and no \
                 other column of counts, traffic or years"
            );
            let of_years = years.iter().map(|year| &year.column.title.text);
            let mut choices = vec![table.kind.all_unread(of_years, "carry the years along unread")];
            if has_amounts {
                let others =
                    [Field::Count, Field::Gbps, Field::Year].map(|field| table.columns(field));
                let others = others.into_iter().flatten().map(|column| &column.title.text);
                choices.push(table.kind.all_unread(others, "plan the forecast"));
            }
            notes.doubt(&years[0].column.title.text, doubt, choices);
            return Ok(None);
        }
        let is_left_out = |column: &&Column| {
            Year::of((*column).clone()).is_none()
                && hints_at_a_year(column)
                && table.holds_numbers(column)
        };
        for title in open.iter().filter(is_left_out).map(|column| &column.title.text) {
            let doubt = format!(
                "the column {} may belong to the forecast in {titles}; if so, title it by its year alone",
                quoted(title)
            );
            notes.doubt(title, doubt, [table.kind.unread(title)]);
        }
        let all_say = |words| years[1..].iter().all(|year| year.says(words));
        let figures = match options.answers.forecast {
            Some(figures) => figures,
            None if all_say(ADDITIONS) => Figures::Additions,
            None if all_say(TOTALS) => Figures::Totals,
            None => {
                let doubt = format!(
                    "the columns {titles} may hold each year's total, or what each year adds"
                );
                let answers =
                    [("totals", "all that is needed by then"), ("additions", "what comes on top")];
                notes.doubt("", doubt, Choice::either("forecast", answers));
                Figures::Totals
            }
        };
        let names_a_rate = |year: &Year| year.unit().is_some();
        let is_traffic = years.iter().any(names_a_rate)
            || options.channel_rate.is_some() && !years.iter().any(|year| year.says(COUNTS));
        let measure = if is_traffic {
            Measure::of_traffic(options, "the forecast", notes)?
        } else {
            Measure::Circuits
        };
        for year in &mut years {
            year.column = table.take(year.column.clone(), "a year of the forecast");
            year.column.notation.scale = year.unit().unwrap_or(1.0);
        }
        Ok(Some(Self { years, figures, measure }))
    }

    /// Each year with what it adds.
    pub fn read(&self, cells: &mut Cells, notes: &mut Notes) -> Vec<(Option<u32>, (Measure, f64))> {
        let (mut added, mut total, mut peak) = (Vec::new(), 0.0, 0.0);
        for year in &self.years {
            let Some(Value::Number(figure)) = cells.read(&year.column, self.measure.grammar())
            else {
                continue;
            };
            total = if self.figures == Figures::Totals { figure } else { total + figure };
            let needed = self.measure.rounded(total);
            if needed < peak {
                let what = "totals that fall, planned at their peak, since no circuit is ceased";
                notes.warn_of_case(what, format!("{} in {}", cells.row.origin(), year.year));
            }
            added.push((Some(year.year), (self.measure, (needed - peak).max(0.0))));
            peak = needed.max(peak);
        }
        added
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
