//! The columns of a list of demands that say how much each row needs.

use super::volume::Measure;
use crate::model::quote::quoted;
use crate::model::study::Notes;
use crate::reading::import::Refusal;
use crate::reading::import::table::{Cells, Column, Table};
use crate::reading::schema::number;
use crate::reading::schema::{Field, Grammar};

/// Numbers under these say nothing of how much is needed.
const NO_AMOUNT: &str = "id|no|nr|ref|number|code|key|index|row|unnamed|order|ticket|project|\
    priority|prio|rank|tier|class|level|cost|price|revenue|mrc|nrc|km|length|distance|ms|max|year|\
    date|month|term|phase|zip|vlan|port|sla|availability|state|channel|circuit|fiber|amplifier|\
    loss|db|osnr|power|margin|lat|lon";

pub(super) struct Amounts {
    /// That of the column of traffic, if it is read.
    traffic: Option<Measure>,
    /// The count is that of the channels for the traffic beside it, and no factor of it.
    counts_channels: bool,
    rate: Option<f64>,
}

impl Amounts {
    /// Binds the columns that only their neighbours explain. pandas' titles for a figure of each
    /// group hold traffic if a rate is given, as a matrix does.
    pub fn bind(table: &mut Table, notes: &mut Notes) {
        // A column of units names the one that it belongs to, as `commit_rate_unit` does.
        let is_measured = |column: &Column| {
            let prefix = format!("{}u", column.title.key);
            table.columns(Field::Unit).any(|unit| unit.title.key.starts_with(&prefix))
        };
        let is_open = |column: &Column| {
            table.choices().meaning(&column.title).is_none() && table.column(Field::Gbps).is_none()
        };
        if let Some(column) = table.unused().into_iter().filter(is_open).find(is_measured) {
            table.bind_column(Field::Gbps, column, notes);
        }
        let is_aggregate = |column: &Column| {
            ["sum", "size"].contains(&&*column.title.key) && table.holds_numbers(column)
        };
        if let Some(column) =
            table.unused().into_iter().find(is_aggregate).filter(|_| !Self::are_stated(table))
        {
            let field =
                if table.options.channel_rate.is_some() { Field::Gbps } else { Field::Count };
            notes.say(&format!(
                "{} is read as {}",
                quoted(&column.title.text),
                field.of(table.kind).meaning
            ));
            table.bind_column(field, column, notes);
        }
    }

    pub fn are_stated(table: &Table) -> bool {
        table.column(Field::Count).or(table.column(Field::Gbps)).is_some()
    }

    /// Whether the numbers of an unread `column` may be amounts, though its title has no such word.
    pub fn may_be_in(table: &Table, column: &Column, field: Field) -> bool {
        let is_right_of_ends =
            table.column(Field::Target).is_some_and(|end| column.index > end.index);
        let is_unknown = !Self::are_stated(table)
            && is_right_of_ends
            && table.holds_numbers(column)
            && !table.filled(column).all(|cell| Grammar::Year.resembles(cell))
            && !column.title.mentions(NO_AMOUNT);
        match field {
            Field::Count => is_unknown || titled_gbps(column).is_some(),
            _ => field == Field::Gbps && is_unknown && titled_gbps(column).is_none(),
        }
    }

    /// With a count and traffic, a row is so many demands of that traffic.
    pub fn new(table: &mut Table, notes: &mut Notes) -> Result<Self, Refusal> {
        let (options, kind, count) =
            (table.options, table.kind, table.column(Field::Count).cloned());
        let [chose_count, chose_traffic] =
            [Field::Count, Field::Gbps].map(|field| table.is_chosen(field));
        let is_channels = |count: &Column| {
            count.title.mentions("channel|wave|lambda|λ|λs|lightpath|carrier|kanal|wellen")
        };
        let counts_channels =
            count.as_ref().is_some_and(|count| is_channels(count) || chose_count && !chose_traffic);
        let mut amounts = Self { traffic: None, counts_channels, rate: options.channel_rate };
        let Some(traffic) = table.column(Field::Gbps).cloned() else { return Ok(amounts) };
        let title = &traffic.title.text;
        let holder = format!("the column {}", quoted(title));
        let is_needed =
            options.reads_traffic() && !(counts_channels && options.spectrum.modes.is_empty());
        if let Some(count) = count.filter(|_| !is_needed && !chose_traffic) {
            let is_beyond = |rate: f64| {
                let figure = |column: &Column, row| {
                    number::gbps(column.text(row), column.notation.mark, column.notation.scale)
                };
                table.rows().any(|row| {
                    figure(&traffic, row)
                        .is_ok_and(|gbps| gbps > rate * figure(&count, row).unwrap_or(1.0))
                })
            };
            let name = quoted(&count.title.text);
            let mut choices = match Measure::of_traffic(options, &holder, &mut Notes::default()) {
                Err(refusal) if !counts_channels && table.matters(Field::Gbps, &traffic) => {
                    refusal.choices
                }
                Ok(Measure::Channels(rate)) if is_beyond(rate) => {
                    vec![kind.unread(&count.title.text)]
                }
                _ => Vec::new(),
            };
            if !choices.is_empty() {
                choices.push(kind.unread(title));
                notes.doubt(
                    title,
                    format!("{holder} may need more channels than {name} counts"),
                    choices,
                );
            }
            [Field::Gbps, Field::Unit].into_iter().for_each(|field| table.unbind(field));
            return Ok(amounts);
        }
        let measure = Measure::of_traffic(options, &holder, notes).map_err(|mut refusal| {
            refusal.choices.extend(table.readings(&traffic, &[Field::Count]));
            Refusal { column: title.clone(), ..refusal }
        });
        amounts.traffic = measure.map_err(|refusal| notes.refuse(String::new(), refusal)).ok();
        // Such figures are more often Mb/s or kb/s than tens of Tb/s.
        let is_huge = |cell: &str| cell.parse().is_ok_and(|figure: f64| figure >= 1e4);
        let names_unit =
            traffic.title.mentions("gbps|gbit|gb|tbps") || traffic.notation.scale != 1.0;
        if !chose_traffic
            && !names_unit
            && table.column(Field::Unit).is_none()
            && table.filled(&traffic).any(is_huge)
        {
            notes.doubt(
                title,
                format!("{holder} names no unit, and its figures are large for Gb/s"),
                table.readings(&traffic, &[Field::Gbps]),
            );
        }
        Ok(amounts)
    }

    /// Each chosen column may count another kind of circuit, such as `No. of 400G`.
    fn count(&self, table: &Table, cells: &mut Cells, notes: &mut Notes) -> f64 {
        if !table.is_chosen(Field::Count) || cells.typed(Field::Count).next().is_none() {
            return cells.whole_or(1, Field::Count, notes).into();
        }
        let circuits = |column: &Column| {
            let rates = titled_gbps(column).zip(self.rate);
            let each = rates.map_or(1.0, |(gbps, rate)| Measure::Channels(rate).rounded(gbps));
            Some(each * cells.under(column, Field::Count)?.number()?)
        };
        table.columns(Field::Count).filter_map(circuits).sum()
    }

    /// What a row needs, in whole circuits or in Gb/s.
    pub fn read(
        &self,
        table: &Table,
        cells: &mut Cells,
        notes: &mut Notes,
    ) -> Result<(Measure, f64), Refusal> {
        let count = self.count(table, cells, notes);
        match (self.traffic, cells.number(Field::Gbps)) {
            (Some(measure), Some(gbps)) if self.counts_channels => {
                Ok((measure, measure.rounded(gbps)))
            }
            (Some(measure), Some(gbps)) => Ok((measure, count * measure.rounded(gbps))),
            (Some(Measure::Channels(_)), None) => {
                cells.require(&[Field::Gbps]).map(|()| (Measure::Circuits, 0.0))
            }
            _ => Ok((Measure::Circuits, count)),
        }
    }
}

/// The rate in a title such as `No. of 100Gbps`.
fn titled_gbps(column: &Column) -> Option<f64> {
    let words = column.title.text.split([' ', '_', '(', ')', '#']);
    let mut rates = words.filter(|word| Grammar::Traffic.is_telling(word));
    rates.find_map(|word| number::gbps(word, None, 1.0).ok())
}
