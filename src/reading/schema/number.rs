//! Numbers as people write them: `1234.5`, `1.234,5`, `1 234,5`, `80 km`.

use unicode_normalization::UnicodeNormalization;

use super::units::{self, LengthUnit};
use crate::model::names::is_placeholder;
use crate::model::quote::quoted;

/// What separates the whole part of a number from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "point" => Some(Self::Point),
            "comma" => Some(Self::Comma),
            _ => None,
        }
    }

    /// The only mark with which `text` is a number.
    pub(crate) fn shown_by(text: &str) -> Option<Self> {
        if memchr::memchr2(b'.', b',', text.as_bytes()).is_none() && text.is_ascii() {
            return None;
        }
        let (digits, _) = split_unit(text);
        match (Self::Point.read(digits), Self::Comma.read(digits)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// Whether `text` is another number with each mark.
    pub fn matters_in(text: &str) -> bool {
        let (digits, _) = split_unit(text);
        Self::Point.read(digits).zip(Self::Comma.read(digits)).is_some_and(|(a, b)| a != b)
    }

    fn read(self, text: &str) -> Option<f64> {
        // Most cells of a large table are plainly a number, or plainly none.
        let is_foreign =
            |byte: u8| byte.is_ascii_graphic() && !b"0123456789+-.,'eE".contains(&byte);
        if text.bytes().any(is_foreign) {
            return None;
        } else if let Ok(whole) = text.parse::<u32>() {
            return Some(whole.into());
        }
        let (mark, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text: String = text.nfkc().map(|c| if c == '−' { '-' } else { c }).collect();
        let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
        let groups: Vec<_> = whole.split([grouping, ' ', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['+', '-']);
        let is_grouped = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        if groups.len() > 1 && !is_grouped {
            return None;
        }
        let point = if text.contains(mark) { "." } else { "" };
        let value: f64 = format!("{}{point}{fraction}", groups.concat()).parse().ok()?;
        value.is_finite().then_some(value)
    }
}

/// Reads a number. Only one like `1,234` needs `mark`.
fn read(text: &str, mark: Option<DecimalMark>) -> Result<f64, String> {
    match (DecimalMark::Point.read(text), DecimalMark::Comma.read(text), mark) {
        (Some(point), Some(comma), None) if point != comma => {
            Err(format!("{} may be {point} or {comma}", quoted(text)))
        }
        (_, Some(value), Some(DecimalMark::Comma)) | (Some(value), ..) | (_, Some(value), _) => {
            Ok(value)
        }
        (None, None, _) => Err(format!("{} is not a number", quoted(text))),
    }
}

/// A whole number from `least` to `most`.
pub(crate) fn whole(
    text: &str,
    mark: Option<DecimalMark>,
    [least, most]: [u32; 2],
) -> Result<u32, String> {
    if let Ok(plain) = text.parse()
        && (least..=most).contains(&plain)
    {
        return Ok(plain);
    }
    let value = read(text, mark)?;
    if value.fract() != 0.0 || value < f64::from(least) || value > f64::from(most) {
        return Err(format!("{}, expected a whole number from {least} to {most}", quoted(text)));
    }
    Ok(value as u32)
}

/// A coordinate, which has no thousands to group. `33.9 S` and `70.7° W` are negative.
pub(crate) fn coordinate(text: &str) -> Result<f64, String> {
    let sign = if text.ends_with(['S', 'W']) && !text.starts_with('-') { -1.0 } else { 1.0 };
    let digits = text.trim_end_matches(['N', 'E', 'S', 'W']).trim_end_matches(['°', ' ']);
    let mark = if digits.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
    Ok(sign * read(digits, Some(mark))?)
}

/// A length in km, from text in its own unit or else in units of `km_per_unit`.
pub(crate) fn length(
    text: &str,
    mark: Option<DecimalMark>,
    km_per_unit: f64,
) -> Result<f64, String> {
    quantity(text, mark, km_per_unit, |name| LengthUnit::named(name).map(LengthUnit::km))
}

/// Traffic in Gb/s: `OTU4`, `4x100G`, or a bare number in units of `gbps_per_unit`.
pub(crate) fn gbps(
    text: &str,
    mark: Option<DecimalMark>,
    gbps_per_unit: f64,
) -> Result<f64, String> {
    let times = text.split_once(['x', 'X', '×', '*']);
    let times = times.and_then(|(count, each)| Some((numeral(count.trim())?, each.trim())));
    let (count, each) = times.unwrap_or((1, text));
    let gbps =
        units::signal(each).map_or_else(|| quantity(each, mark, gbps_per_unit, units::rate), Ok)?;
    Ok(count as f64 * gbps)
}

/// Whether `text` says that there is no limit.
pub(crate) fn is_unlimited(text: &str) -> bool {
    let words = ["∞", "inf", "infinity", "unlimited", "no limit", "any"];
    is_placeholder(text) || words.contains(&&*text.to_lowercase())
}

pub(crate) fn is_length(text: &str) -> bool {
    length(text, Some(DecimalMark::Point), 1.0).is_ok()
}

pub(crate) fn is_traffic(text: &str) -> bool {
    gbps(text, Some(DecimalMark::Point), 1.0).is_ok()
}

/// The value of plain digits, as in a count or a numbered site.
pub(crate) fn numeral(text: &str) -> Option<usize> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// A number from 0, with one of the units that `scale_of` knows or with none.
pub(crate) fn quantity(
    text: &str,
    mark: Option<DecimalMark>,
    usual_scale: f64,
    scale_of: impl Fn(&str) -> Option<f64>,
) -> Result<f64, String> {
    let (digits, unit) = split_unit(text);
    let (digits, scale) = scale_of(unit).map_or((text, usual_scale), |scale| (digits, scale));
    let value = read(digits, mark)?;
    if value < 0.0 {
        return Err(format!("{} is negative, expected 0 or more", quoted(text)));
    }
    Ok(value * scale)
}

/// `80 km` gives `80` and `km`.
fn split_unit(text: &str) -> (&str, &str) {
    match text.trim_end_matches(|c: char| c.is_alphabetic() || c == '/') {
        "" => (text, ""),
        digits => (digits.trim_end(), &text[digits.len()..]),
    }
}
