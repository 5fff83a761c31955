//! What to import, as the library's users and the command state it.

use std::fmt::Display;

use super::choices::{COLUMN_CHOICE, Choices};
use super::source::{CODE_PAGES, code_page};
use super::{Files, ImportError, Imported, Options, Remark, Source, cables, flags, instance};
use crate::model::fault::{Choice, advice};
use crate::model::study::{Fault, Notes, Study};
use crate::model::{Reach, limits};
use crate::reading::schema::Field;
use crate::reading::schema::channels::Spectrum;
use crate::reading::schema::number::DecimalMark;
use crate::reading::schema::units::LengthUnit;

const REACH: Reach = Study::REACH;
/// The heading of some flags.
#[cfg(feature = "cli")]
pub(crate) const OPEN: &str = "When a file leaves something open";
/// What an instance cannot hold.
#[rustfmt::skip]
const UNHELD: [Field; 13] = [
    Field::Price, Field::BuildPrice, Field::MaxFibers, Field::Reserved, Field::Channels, Field::Risks,
    Field::Retire, Field::Year, Field::MaxKm, Field::MaxMs, Field::Avoid, Field::Via, Field::Diverse,
];

/// The files of a network, and what they leave open.
///
/// Each field is a flag of `fiberplan import`, with the same default and values. Messages name
/// the flag: one that advises `--channel-rate 400` asks for `channel_rate = Some(400.0)`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Import {
    /// The links, in any of the formats.
    #[cfg_attr(feature = "cli", arg(skip = Source::new("", [])))]
    pub topology: Source,
    /// Positions, in place of the topology's.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub sites: Option<Source>,
    /// The demands, in place of the topology's.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub demands: Option<Source>,
    /// Draw so many services between random sites, in place of any demands.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub random_services: Option<u32>,
    /// The seed of the random services.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", default_value_t = 1))]
    pub seed: u64,
    /// Channels on each fiber.
    #[cfg_attr(feature = "cli", arg(long, value_name = "P", default_value_t = Study::CHANNELS))]
    pub channels: u32,
    /// The Gb/s of one channel, which turn demands in Gb/s into services, rounding up.
    #[cfg_attr(feature = "cli", arg(long, value_name = "GBPS", value_parser = flags::gbps))]
    pub channel_rate: Option<f64>,
    /// The most km between amplifiers.
    #[cfg_attr(feature = "cli", arg(long, value_name = "KM", default_value_t = REACH.distance))]
    pub reach: u32,
    /// The most hops between amplifiers.
    #[cfg_attr(feature = "cli", arg(long, value_name = "H", default_value_t = REACH.hops))]
    pub max_hops: u32,
    /// Insert amplifier sites in links that are longer than the reach.
    #[cfg_attr(feature = "cli", arg(long))]
    pub split_long_links: bool,
    /// The paths of each service that states no number.
    #[cfg_attr(feature = "cli", arg(long, value_name = "K", default_value_t = 1))]
    pub paths: u32,
    /// Name a column or attribute that is not recognized, as in `source=Standort 1`; fields: source,
    /// target, km, unit, fibers, strands, hops, count, gbps, paths, name, latitude, longitude.
    #[cfg_attr(feature = "cli", arg(long, value_name = "FIELD=TITLE", help_heading = OPEN))]
    pub column: Vec<String>,
    /// The unit of lengths that have none beside them: `km`, `m`, `mi` or `ft`.
    #[cfg_attr(feature = "cli", arg(long, value_name = "UNIT", help_heading = OPEN))]
    pub length_unit: Option<String>,
    /// The km of each link that has neither a length nor latitudes and longitudes.
    #[cfg_attr(feature = "cli", arg(long, value_name = "KM", help_heading = OPEN, value_parser = flags::km))]
    pub default_length: Option<f64>,
    /// Whether `A,B` and `B,A` are one fiber. `Some(false)` is `--undirected`.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub directed: Option<bool>,
    /// A workbook's sheet of links.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = OPEN))]
    pub sheet: Option<String>,
    /// A workbook's sheet of sites.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = OPEN))]
    pub sites_sheet: Option<String>,
    /// A workbook's sheet of demands.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = OPEN))]
    pub demands_sheet: Option<String>,
    /// The decimal mark of numbers such as `1,234`: `point` or `comma`.
    #[cfg_attr(feature = "cli", arg(long, value_name = "MARK", help_heading = OPEN))]
    pub decimal: Option<String>,
    /// The code page of files that are not Unicode, such as `windows-1250`; else it is detected.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = OPEN))]
    pub encoding: Option<String>,
}

impl Import {
    /// An import of `topology` and the demands in it.
    pub fn new(topology: Source) -> Self {
        Self {
            topology,
            sites: None,
            demands: None,
            random_services: None,
            seed: 1,
            channels: Study::CHANNELS,
            channel_rate: None,
            reach: REACH.distance,
            max_hops: REACH.hops,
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
        let (mut options, mut notes) = (self.options()?, Notes::default());
        for columns in &mut options.columns {
            UNHELD.into_iter().for_each(|field| columns.ignore(field));
        }
        let files = Files { topology: self.topology, sites: self.sites, demands: self.demands };
        let network = super::read(&files, &options, cables::drop_candidates, &mut notes);
        let network = network.filter(|_| notes.faults.is_sound());
        let result = network.map(|network| instance::make(network, &files, &options, &mut notes));

        let worded = |fault: &Fault| fault.message.clone() + &advice(&fault.choices, flags::phrase);
        let mut faults = std::mem::take(&mut notes.faults);
        notes.into_remarks_as(flags::phrase).into_iter().for_each(&mut tell);
        faults.questions.drain(..).for_each(|question| tell(Remark::Warning(worded(&question))));
        result.unwrap_or_else(|| {
            let lines: Vec<_> = faults.refusal().faults.iter().map(worded).collect();
            Err(ImportError::Input(lines.join("\n  ")))
        })
    }

    pub(crate) fn options(&self) -> Result<Options, ImportError> {
        let rate = |&gbps: &f64| (gbps.is_finite() && gbps > 0.0).then_some(gbps);
        let length = |&km: &f64| (km.is_finite() && km >= 0.0).then_some(km);
        let services = |count| up_to("random_services", count, limits::MAX_SERVICES as u32);
        let channels = up_to("channels", self.channels, limits::MAX_CHANNELS as u32)?;
        Ok(Options {
            spectrum: Spectrum::numbered(channels),
            reach: Reach {
                distance: up_to("reach", self.reach, limits::MAX_REACH)?,
                hops: up_to("max_hops", self.max_hops, limits::MAX_REACH)?,
            },
            split_long_links: self.split_long_links,
            paths: up_to("paths", self.paths, limits::MAX_PATHS_PER_SERVICE)?,
            random_services: self.random_services.map(services).transpose()?,
            seed: self.seed,
            default_length: read(
                "default_length",
                self.default_length.as_ref(),
                length,
                "0 or more km",
            )?,
            length_unit: read(
                "length_unit",
                self.length_unit.as_deref(),
                LengthUnit::named,
                LengthUnit::USUAL,
            )?,
            channel_rate: read(
                "channel_rate",
                self.channel_rate.as_ref(),
                rate,
                "Gb/s, such as 400",
            )?,
            columns: Choices::for_all_tables(&self.column)
                .map_err(|text| refusal("column", text, COLUMN_CHOICE))?,
            sheets: [&self.sheet, &self.sites_sheet, &self.demands_sheet, &None].map(Clone::clone),
            directed: self.directed,
            decimal: read(
                "decimal",
                self.decimal.as_deref(),
                DecimalMark::named,
                "point or comma",
            )?,
            encoding: read("encoding", self.encoding.as_deref(), code_page, CODE_PAGES)?,
            ..Options::default()
        })
    }
}

fn up_to(key: &str, value: u32, most: u32) -> Result<u32, ImportError> {
    let fits = (1..=most).contains(&value);
    fits.then_some(value).ok_or_else(|| refusal(key, value, &format!("1 to {most}")))
}

fn read<Given: Display + Copy, T>(
    key: &str,
    given: Option<Given>,
    meaning: impl Fn(Given) -> Option<T>,
    expected: &str,
) -> Result<Option<T>, ImportError> {
    given.map(|value| meaning(value).ok_or_else(|| refusal(key, value, expected))).transpose()
}

fn refusal(key: &str, value: impl Display, expected: &str) -> ImportError {
    let advice = advice([&Choice::give(&[key], expected)], flags::phrase);
    ImportError::Input(format!("invalid value '{value}'{advice}"))
}
