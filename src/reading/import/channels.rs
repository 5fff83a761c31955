//! Channels as planners name them: by number, by ITU label, in THz or in nm.

use super::names::key;
use super::number::{self, DecimalMark};
use crate::model::quote::quoted;
use crate::model::study::{Band, Grid, Mode};

/// The speed of light, in nm times THz.
const LIGHT: f64 = 299_792.458;
/// The bands of single-mode fiber, from O to U.
const NM: std::ops::RangeInclusive<f64> = 1260.0..=1675.0;
const THZ: std::ops::RangeInclusive<f64> = 178.0..=238.0;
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
pub(super) enum Typed {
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
        let value = number::amount(&digits.replace(',', "."), Some(DecimalMark::Point));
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

    pub(super) fn last(&self) -> u32 {
        self.grid.first + self.channels - 1
    }

    /// The channel and the centre of a lit path. With a centre, the channel is 0: it follows from
    /// the path's width, which the study knows.
    pub(super) fn place(&self, typed: Typed) -> Result<(u32, Option<f64>), String> {
        match typed {
            Typed::Number(number) => Ok((number, None)),
            Typed::Label(n) if self.grid.has_labels && n.fract() == 0.0 => Ok((n as u32, None)),
            _ => self.band().map(|_| (0, typed.thz())),
        }
    }

    /// The channels that the range between two typed ones touches.
    pub(super) fn touched(&self, [a, b]: [Typed; 2]) -> Result<[u32; 2], String> {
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

    fn band(&self) -> Result<Band, String> {
        let cure = "give `channels` as ITU labels, such as \"C21-C60\", or a `[grid]`";
        self.grid.band.ok_or_else(|| format!("the study knows no frequencies; {cure}"))
    }
}

/// `1-4 | 37` gives two ranges, of which the second starts where it ends.
pub(super) fn ranges(text: &str) -> Result<Vec<[Typed; 2]>, String> {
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
