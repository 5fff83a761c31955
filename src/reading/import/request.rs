//! What to import, as the library's users and the command state it.

use std::fmt::Display;

use encoding_rs::Encoding;

use super::{
    Choices, DecimalMark, Field, ImportError, Imported, Inputs, LengthUnit, Notes, Opposites,
    Options, Remark, Sheets, Source, Spectrum, Traffic, import,
};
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
    pub fn run(self, tell: impl FnMut(Remark)) -> Result<Imported, ImportError> {
        let options = self.options()?;
        let mut notes = Notes::default();
        let result = import(&self.inputs()?, &options, &mut notes);
        notes.into_remarks().into_iter().for_each(tell);
        result
    }

    pub(super) fn inputs(self) -> Result<Inputs, ImportError> {
        let traffic = match (self.demands, self.random_services) {
            (Some(_), Some(_)) => {
                return Err(ImportError::Input(
                    "give --demands or --random-services, not both".into(),
                ));
            }
            (Some(file), None) => Traffic::Demands(file),
            (None, Some(count)) => {
                let services = up_to("--random-services", count, limits::MAX_SERVICES as u32)?;
                Traffic::Random { services: services as usize, seed: self.seed }
            }
            (None, None) => Traffic::Included,
        };
        Ok(Inputs { topology: self.topology, site_list: self.sites, traffic })
    }

    pub(super) fn options(&self) -> Result<Options, ImportError> {
        let rate = |&gbps: &f64| (gbps.is_finite() && gbps > 0.0).then_some(gbps);
        let length = |&km: &f64| (km.is_finite() && km >= 0.0).then_some(km);
        let unit = |name: &String| LengthUnit::named(name);
        let mark = |name: &String| DecimalMark::named(name);
        let code_page = |label: &String| Encoding::for_label_no_replacement(label.as_bytes());
        let code_pages = "a name such as windows-1250, macintosh, shift_jis or gbk";
        Ok(Options {
            spectrum: Spectrum::numbered(up_to(
                "--channels",
                self.channels,
                limits::MAX_CHANNELS as u32,
            )?),
            reach: Reach {
                distance: up_to("--reach", self.reach, limits::MAX_REACH)?,
                hops: up_to("--max-hops", self.max_hops, limits::MAX_REACH)?,
            },
            split_long_links: self.split_long_links,
            paths: up_to("--paths", self.paths, limits::MAX_PATHS_PER_SERVICE)?,
            default_length: read("--default-length", &self.default_length, length, "0 or more km")?,
            length_unit: read("--length-unit", &self.length_unit, unit, "km, m, mi or ft")?,
            channel_rate: read("--channel-rate", &self.channel_rate, rate, "Gb/s, such as 400")?,
            columns: self.columns()?,
            sheets: Sheets {
                links: self.sheet.clone(),
                sites: self.sites_sheet.clone(),
                demands: self.demands_sheet.clone(),
                lit: None,
            },
            opposites: match self.directed {
                Some(true) => Opposites::OneFiber,
                Some(false) => Opposites::TwoFibers,
                None => Opposites::AsFound,
            },
            decimal: read("--decimal", &self.decimal, mark, "point or comma")?,
            encoding: read("--encoding", &self.encoding, code_page, code_pages)?,
            is_for_study: false,
            forecast: None,
        })
    }

    fn columns(&self) -> Result<Choices, ImportError> {
        let mut columns = Choices::default();
        for text in &self.column {
            let choice = text.split_once('=').filter(|(_, title)| !title.trim().is_empty());
            let choice = choice.and_then(|(field, title)| Some((Field::named(field)?, title)));
            let (field, title) = choice.ok_or_else(|| {
                let fields = Field::ALL.map(|(name, _)| name).join(", ");
                refusal("--column", text, format_args!("FIELD=TITLE, with one of {fields}"))
            })?;
            columns.add(field, title.trim());
        }
        Ok(columns)
    }
}

fn up_to(flag: &str, value: u32, most: u32) -> Result<u32, ImportError> {
    let fits = (1..=most).contains(&value);
    fits.then_some(value).ok_or_else(|| refusal(flag, value, format_args!("1 to {most}")))
}

fn read<Given: Display, T>(
    flag: &str,
    given: &Option<Given>,
    meaning: impl Fn(&Given) -> Option<T>,
    expected: &str,
) -> Result<Option<T>, ImportError> {
    let read = |value| meaning(value).ok_or_else(|| refusal(flag, value, expected));
    given.as_ref().map(read).transpose()
}

fn refusal(flag: &str, value: impl Display, expected: impl Display) -> ImportError {
    ImportError::Input(format!("invalid value '{value}' for {flag}: expected {expected}"))
}
