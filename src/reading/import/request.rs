//! What to import, as the library's users and the command state it.

use std::fmt::Display;

use encoding_rs::Encoding;

use super::choices::UNREAD;
use super::{
    Answers, Choices, DecimalMark, Field, ImportError, Imported, Inputs, Kind, LengthUnit, Notes,
    Options, Refusal, Remark, Source, Spectrum, Traffic, flags, import,
};
use crate::model::study::error::{Choice, advice};
use crate::model::{Reach, limits};

/// The files of a network, and what they leave open.
///
/// Each field is a flag of `fiberplan import`, with the same default and values. Messages name
/// the flag: one that advises `--channel-rate 400` asks for `channel_rate = Some(400.0)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The links, in any of the formats.
    pub topology: Source,
    /// Positions, in place of the topology's.
    pub sites: Option<Source>,
    /// The demands, in place of the topology's.
    pub demands: Option<Source>,
    /// So many services between random sites, in place of any demands.
    pub random_services: Option<u32>,
    /// The seed of `random_services`.
    pub seed: u64,
    /// Channels on each fiber.
    pub channels: u32,
    /// The Gb/s of one channel, which turn traffic into services.
    pub channel_rate: Option<f64>,
    /// The most km between amplifiers.
    pub reach: u32,
    /// The most hops between amplifiers.
    pub max_hops: u32,
    /// Inserts amplifier sites in links beyond those two.
    pub split_long_links: bool,
    /// K of each service that states none.
    pub paths: u32,
    /// Columns and attributes that are not recognized, each as `FIELD=TITLE`.
    pub column: Vec<String>,
    /// `km`, `m`, `mi` or `ft`, for lengths with no unit beside them.
    pub length_unit: Option<String>,
    /// The km of a link that has neither a length nor ends on the globe.
    pub default_length: Option<f64>,
    /// Whether `A,B` and `B,A` are one fiber. `Some(false)` is `--undirected`.
    pub directed: Option<bool>,
    /// A workbook's sheet of links.
    pub sheet: Option<String>,
    /// A workbook's sheet of sites.
    pub sites_sheet: Option<String>,
    /// A workbook's sheet of demands.
    pub demands_sheet: Option<String>,
    /// `point` or `comma`, for numbers such as `1,234`.
    pub decimal: Option<String>,
    /// The code page of files that are not Unicode, such as `windows-1250`.
    pub encoding: Option<String>,
}

impl Import {
    pub(crate) const CHANNELS: u32 = crate::model::study::Study::CHANNELS;
    pub(crate) const REACH: Reach = crate::model::study::Study::REACH;

    /// An import of `topology` and the demands in it.
    pub fn new(topology: Source) -> Self {
        Self {
            topology,
            sites: None,
            demands: None,
            random_services: None,
            seed: 1,
            channels: Self::CHANNELS,
            channel_rate: None,
            reach: Self::REACH.distance,
            max_hops: Self::REACH.hops,
            split_long_links: false,
            paths: 1,
            column: Vec::new(),
            length_unit: None,
            default_length: None,
            directed: None,
            sheet: None,
            sites_sheet: None,
            demands_sheet: None,
            decimal: None,
            encoding: None,
        }
    }

    /// Reads the files. `tell` hears what was assumed, changed or doubted, before an error too.
    /// Where a study would be refused with a question, it hears a warning.
    pub fn run(self, mut tell: impl FnMut(Remark)) -> Result<Imported, ImportError> {
        // What an instance cannot hold.
        #[rustfmt::skip]
        const UNHELD: [Field; 13] = [
            Field::Price, Field::BuildPrice, Field::MaxFibers, Field::Reserved, Field::Channels, Field::Risks,
            Field::Retire, Field::Year, Field::MaxKm, Field::MaxMs, Field::Avoid, Field::Via, Field::Diverse,
        ];
        let worded =
            |why: &str, choices: &[Choice]| why.to_owned() + &advice(choices, flags::phrase);
        let refused = |Refusal { why, choices, .. }| ImportError::Input(worded(&why, &choices));
        let (mut options, mut notes) = (self.options().map_err(refused)?, Notes::default());
        options
            .columns
            .iter_mut()
            .for_each(|columns| UNHELD.into_iter().for_each(|field| columns.ignore(field)));
        let result = import(&self.inputs().map_err(refused)?, &options, &mut notes);
        let mut faults = std::mem::take(&mut notes.faults);
        notes.into_remarks_as(flags::phrase).into_iter().for_each(&mut tell);
        faults
            .questions
            .drain(..)
            .for_each(|one| tell(Remark::Warning(worded(&one.message, &one.choices))));
        result.unwrap_or_else(|| {
            let lines: Vec<_> = faults
                .refusal()
                .faults
                .iter()
                .map(|one| worded(&one.message, &one.choices))
                .collect();
            Err(ImportError::Input(lines.join("\n  ")))
        })
    }

    pub(crate) fn inputs(self) -> Result<Inputs, Refusal> {
        let traffic = match (self.demands, self.random_services) {
            (Some(_), Some(_)) => {
                return Err(Refusal::with(
                    "the demands are given twice",
                    super::demands::sources(),
                ));
            }
            (Some(file), None) => Traffic::Demands(file),
            (None, Some(count)) => {
                let services = up_to("random_services", count, limits::MAX_SERVICES as u32)?;
                Traffic::Random { services: services as usize, seed: self.seed }
            }
            (None, None) => Traffic::Included,
        };
        Ok(Inputs { topology: self.topology, site_list: self.sites, traffic })
    }

    pub(crate) fn options(&self) -> Result<Options, Refusal> {
        let rate = |&gbps: &f64| (gbps.is_finite() && gbps > 0.0).then_some(gbps);
        let length = |&km: &f64| (km.is_finite() && km >= 0.0).then_some(km);
        let unit = |name: &String| LengthUnit::named(name);
        let mark = |name: &String| DecimalMark::named(name);
        let code_page = |label: &String| Encoding::for_label_no_replacement(label.as_bytes());
        let code_pages = "a name such as windows-1250, macintosh, shift_jis or gbk";
        Ok(Options {
            spectrum: Spectrum::numbered(up_to(
                "channels",
                self.channels,
                limits::MAX_CHANNELS as u32,
            )?),
            reach: Reach {
                distance: up_to("reach", self.reach, limits::MAX_REACH)?,
                hops: up_to("max_hops", self.max_hops, limits::MAX_REACH)?,
            },
            split_long_links: self.split_long_links,
            paths: up_to("paths", self.paths, limits::MAX_PATHS_PER_SERVICE)?,
            default_length: read("default_length", &self.default_length, length, "0 or more km")?,
            length_unit: read("length_unit", &self.length_unit, unit, "km, m, mi or ft")?,
            channel_rate: read("channel_rate", &self.channel_rate, rate, "Gb/s, such as 400")?,
            columns: self.columns()?,
            sheets: [
                self.sheet.clone(),
                self.sites_sheet.clone(),
                self.demands_sheet.clone(),
                None,
            ],
            directed: self.directed,
            decimal: read("decimal", &self.decimal, mark, "point or comma")?,
            encoding: read("encoding", &self.encoding, code_page, code_pages)?,
            answers: Answers::default(),
        })
    }

    fn columns(&self) -> Result<[Choices; 4], Refusal> {
        let mut tables = Kind::ALL.map(Choices::new);
        for text in &self.column {
            let choice = text
                .split_once('=')
                .map(|(name, title)| (name.trim(), Field::named(name), title.trim()));
            let choice = choice.filter(|&(name, field, title)| {
                !title.is_empty() && (field.is_some() || name == UNREAD)
            });
            let expected = "FIELD=TITLE, with a field such as source, target, km, fibers or count";
            let (name, field, title) = choice.ok_or_else(|| refusal("column", text, expected))?;
            for columns in &mut tables {
                match field.filter(|_| title == "none") {
                    Some(field) => columns.ignore(field),
                    None => columns.add(title, field, name),
                }
            }
        }
        Ok(tables)
    }
}

fn up_to(key: &str, value: u32, most: u32) -> Result<u32, Refusal> {
    let fits = (1..=most).contains(&value);
    fits.then_some(value).ok_or_else(|| refusal(key, value, format_args!("1 to {most}")))
}

fn read<Given: Display, T>(
    key: &str,
    given: &Option<Given>,
    meaning: impl Fn(&Given) -> Option<T>,
    expected: &str,
) -> Result<Option<T>, Refusal> {
    let read = |value| meaning(value).ok_or_else(|| refusal(key, value, expected));
    given.as_ref().map(read).transpose()
}

fn refusal(key: &str, value: impl Display, expected: impl Display) -> Refusal {
    Refusal {
        column: key.into(),
        ..Refusal::with(
            format!("invalid value '{value}'"),
            [Choice::give(&[key], expected.to_string())],
        )
    }
}
