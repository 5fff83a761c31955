//! Channels as planners name them: by number, by ITU label, in THz or in nm.

use super::key;
use crate::model::fault::Choice;
use crate::model::limits::MAX_CHANNELS;
use crate::model::quote::quoted;
use crate::model::study::{Band, Grid, Mode};

/// The speed of light, in nm times THz.
const LIGHT: f64 = 299_792.458;
/// The bands of single-mode fiber, from O to U.
const NM: std::ops::RangeInclusive<f64> = 1260.0..=1675.0;
const THZ: std::ops::RangeInclusive<f64> = 178.0..=238.0;
/// The numbers that the ITU channels of the C band have.
pub(crate) const ITU: std::ops::RangeInclusive<u32> = 11..=72;
/// A frequency that is typed to the GHz, or a wavelength to a hundredth of a nm, is this close.
const SLACK_GHZ: f64 = 1.3;

/// The channels of a fiber, and the widths that paths may have.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    pub grid: Grid,
    pub channels: u32,
    pub modes: Vec<Mode>,
    /// Whether the user gave the channels, or they are the default.
    pub is_stated: bool,
}

/// A channel as it is typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typed {
    Number(u32),
    /// The n of `Cn`. `H21` is 21.5.
    Label(f64),
    /// A frequency, in THz.
    Centre(f64),
}

impl Typed {
    /// Under a title or among cells that are frequencies, a bare `193` is one too.
    pub fn read(text: &str, is_frequency: bool) -> Result<Self, String> {
        let refusal =
            || format!("{}, expected a channel such as 21, C21 or 193.1 THz", quoted(text));
        // `C21 (192.1 THz)` says one thing twice.
        let main = text.split(['(', '[', '/']).next().unwrap_or(text).trim();
        let start = main.find(|c: char| c.is_ascii_digit()).ok_or_else(refusal)?;
        let (before, rest) = main.split_at(start);
        let digits = rest.trim_end_matches(|c: char| !c.is_ascii_digit());
        let value = digits.replace(',', ".").parse::<f64>();
        let value = value.ok().filter(|_| before.trim() != "-").ok_or_else(refusal)?;
        let centre = |thz| Ok(Self::Centre(thz));
        let is_whole = value.fract() == 0.0;
        match (&*key(before), &*key(&rest[digits.len()..])) {
            ("c" | "itu" | "ituc" | "itut" | "ituch" | "dwdm", "") => Ok(Self::Label(value)),
            ("h", "") => Ok(Self::Label(value + 0.5)),
            ("" | "ch" | "channel" | "λ", "") if is_whole && !is_frequency && value < 1260.0 => {
                Ok(Self::Number(value as u32))
            }
            ("", "" | "thz") if THZ.contains(&value) => centre(value),
            ("", "" | "ghz") if THZ.contains(&(value / 1e3)) => centre(value / 1e3),
            ("", "" | "mhz") if THZ.contains(&(value / 1e6)) => centre(value / 1e6),
            ("", "" | "nm") if NM.contains(&value) => {
                // A wavelength is a rounded name for a frequency of ITU-T G.694.1.
                let raster = if (value * 10.0).fract() == 0.0 { 0.0125 } else { 0.00625 };
                centre(((LIGHT / value / raster).round() * raster * 1e5).round() / 1e5)
            }
            _ => Err(refusal()),
        }
    }

    /// Its frequency, unless it is a number.
    pub fn thz(self) -> Option<f64> {
        match self {
            Self::Number(_) => None,
            Self::Label(number) => Some(190.0 + number / 10.0),
            Self::Centre(thz) => Some(thz),
        }
    }
}

impl Spectrum {
    pub fn numbered(channels: u32) -> Self {
        Self { grid: Grid::default(), channels, modes: Vec::new(), is_stated: false }
    }

    pub(crate) fn last(&self) -> u32 {
        self.grid.first + self.channels - 1
    }

    /// The channel and the centre of a lit path. With a centre, the channel is 0: it follows from
    /// the path's width, which the study knows.
    pub(crate) fn place(&self, typed: Typed) -> (u32, Option<f64>) {
        match typed {
            Typed::Number(number) => (number, None),
            Typed::Label(n) if self.grid.has_labels && n.fract() == 0.0 => (n as u32, None),
            _ => (0, typed.thz()),
        }
    }

    /// The channels that the range between two typed ones touches.
    pub(crate) fn touched(&self, [a, b]: [Typed; 2]) -> Result<[u32; 2], String> {
        let (first, last) = (self.grid.first, self.last());
        let range = match (a, b, a.thz().zip(b.thz())) {
            (Typed::Number(a), Typed::Number(b), _) => [a, b].map(f64::from),
            (.., Some((a_thz, b_thz))) => {
                let Band { from_thz, step_ghz } = self.band()?;
                // A label is 100 GHz wide, and a frequency on the edge of two steps is in both.
                let margin = match a {
                    Typed::Label(_) => 50.0 - SLACK_GHZ,
                    _ if a == b => SLACK_GHZ,
                    _ => -SLACK_GHZ,
                };
                let step = |thz: f64, ghz: f64| (((thz - from_thz) * 1e3 + ghz) / step_ghz).floor();
                [step(a_thz.min(b_thz), -margin), step(a_thz.max(b_thz), margin)]
                    .map(|step| step + f64::from(first))
            }
            _ => return Err("expected both ends of a range in one unit".into()),
        };
        if range[0] > range[1] || range[0] < first.into() || range[1] > last.into() {
            let [first, last] = [first, last].map(|channel| self.grid.label(channel));
            return Err(format!("expected channels from {first} to {last}, as in 1-4 | 7"));
        }
        Ok(range.map(|channel| channel as u32))
    }

    /// The settings that would hold all of these channels, each of which may come with its width.
    pub fn numberings(&self, paths: &[(Typed, Option<f64>)]) -> Vec<Choice> {
        let numbers = |number: fn(Typed) -> Option<f64>| -> Option<Vec<_>> {
            let whole = |number: f64| {
                ((number - number.round()).abs() < 1e-3 && number >= 0.0)
                    .then_some(number.round() as u32)
            };
            paths
                .iter()
                .map(|&(typed, ghz)| {
                    whole(number(typed).filter(|_| ghz.is_none_or(|ghz| ghz == 100.0))?)
                })
                .collect()
        };
        let range = |numbers: Vec<u32>, prefix: &str, meaning| {
            let (low, high) = (*numbers.iter().min()?, *numbers.iter().max()?);
            let own = [self.grid.first, 1, 21, low].map(|first| [first, first + self.channels - 1]);
            let own = own
                .into_iter()
                .filter(|_| self.is_stated && (prefix.is_empty() || self.channels <= 62));
            let usual = [[21, 60], [17, 61], [11, 72], [0, 79], [1, 96], [low, high]];
            let [first, last] =
                own.chain(usual).find(|&[first, last]| first <= low && high <= last)?;
            let range = format!("{prefix}{first}-{prefix}{last}");
            (((last - first) as usize) < MAX_CHANNELS)
                .then(|| Choice::set("channels", range, meaning))
        };
        let plain =
            numbers(
                |typed| if let Typed::Number(number) = typed { Some(number.into()) } else { None },
            );
        let labels = numbers(|typed| match typed {
            Typed::Number(number) => Some(number.into()).filter(|_| ITU.contains(&number)),
            _ => Some((typed.thz()? - 190.0) * 10.0),
        });
        let choices = [
            plain.and_then(|numbers| range(numbers, "", "each fiber has these numbers")),
            labels.and_then(|numbers| {
                range(numbers, "C", "each fiber has these ITU channels, 100 GHz apart")
            }),
            [50.0, 100.0, 25.0, 12.5]
                .into_iter()
                .find_map(|step| band_around(paths, step, self.is_stated.then_some(self.channels))),
        ];
        choices.into_iter().flatten().filter(|_| self.grid.band.is_none()).collect()
    }

    fn band(&self) -> Result<Band, String> {
        self.grid.band.ok_or_else(|| "but the study knows no frequencies".into())
    }
}

/// The C band in steps of `step` GHz, if it has a place for each of `paths`. It is widened for
/// them, and has the stated number of `steps` where that is enough.
fn band_around(paths: &[(Typed, Option<f64>)], step: f64, steps: Option<u32>) -> Option<Choice> {
    let edges = |&(typed, ghz): &(Typed, Option<f64>)| {
        let (centre, half) = (typed.thz()? * 1e3, ghz.unwrap_or(step) / 2.0);
        Some([centre - half, centre + half])
    };
    let edges = paths.iter().map(edges).collect::<Option<Vec<_>>>()?.concat();
    let (low, high) =
        (edges.iter().copied().reduce(f64::min)?, edges.iter().copied().reduce(f64::max)?);
    let beyond = |ghz: f64| (ghz / step + 1e-6).floor().max(0.0) * step;
    let (from, to) = (low - beyond(low - 191_300.0), high + beyond(196_125.0 - high));
    let width = steps.map(|steps| f64::from(steps) * step).filter(|&width| width >= high - low);
    let (from, to) =
        width.map_or((from, to), |width| (from.max(high - width), from.max(high - width) + width));
    let also = if steps.is_some() && width.is_none() { "; remove `channels`" } else { "" };
    let is_on_a_step =
        |edge: &f64| ((edge - low) / step - ((edge - low) / step).round()).abs() < 1e-3;
    let thz = |ghz: f64| (ghz * 1e3).round() / 1e6;
    let keys = [("from_thz", thz(from)), ("to_thz", thz(to)), ("step_ghz", step)];
    let grid = toml::Table::from_iter(keys.map(|(key, value)| (key.into(), value.into())));
    let fits = edges.iter().all(is_on_a_step) && (to - from) / step <= MAX_CHANNELS as f64;
    fits.then(|| {
        Choice::set("grid", grid, format!("each fiber has this band, in steps of {step} GHz{also}"))
    })
}

/// `1-4 | 37` gives two ranges, of which the second starts where it ends.
pub(crate) fn ranges(text: &str) -> Result<Vec<[Typed; 2]>, String> {
    // In `193,1` the comma is a decimal mark.
    let is_one = text.matches(',').count() == 1
        && matches!(Typed::read(text, false), Ok(Typed::Centre { .. }));
    let joints: &[char] = if is_one { &['|', ';'] } else { &['|', ';', ','] };
    let range = |item: &str| {
        let ends = ["..", "–", " to ", "-"].iter().filter_map(|dash| item.split_once(dash));
        let mut ends = ends.filter(|(first, _)| first.contains(|c: char| c.is_ascii_digit()));
        let (first, last) = ends.next().unwrap_or((item, item));
        let is_frequency = |end| matches!(Typed::read(end, false), Ok(Typed::Centre { .. }));
        let is_frequency = is_frequency(first) || is_frequency(last);
        Ok(match [Typed::read(first, is_frequency)?, Typed::read(last, is_frequency)?] {
            [first @ Typed::Label(_), Typed::Number(last)] => [first, Typed::Label(last.into())],
            ends => ends,
        })
    };
    text.split(joints).map(str::trim).filter(|item| !item.is_empty()).map(range).collect()
}
