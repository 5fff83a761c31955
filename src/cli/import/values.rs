//! Parses the values of `import`'s flags.

use clap::builder::{PossibleValuesParser, RangedI64ValueParser, TypedValueParser};
use encoding_rs::Encoding;

use crate::import::{DecimalMark, Field, LengthUnit};

pub(super) fn up_to(most: u32) -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(most))
}

pub(super) fn kilometers(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|km: &f64| km.is_finite() && *km >= 0.0).ok_or("expected 0 or more km")
}

pub(super) fn gbps(text: &str) -> Result<f64, &'static str> {
    let rate = text.trim_end_matches(['G', 'g']).parse().ok();
    rate.filter(|rate: &f64| rate.is_finite() && *rate > 0.0).ok_or("expected Gb/s, such as 400")
}

pub(super) fn length_unit(name: &str) -> Result<LengthUnit, &'static str> {
    LengthUnit::named(name).ok_or("expected km, m, mi or ft")
}

pub(super) fn decimal_mark() -> impl TypedValueParser<Value = DecimalMark> {
    PossibleValuesParser::new(["point", "comma"])
        .map(|name| if name == "point" { DecimalMark::Point } else { DecimalMark::Comma })
}

pub(super) fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as windows-1250, macintosh, shift_jis or gbk")
}

pub(super) fn column(text: &str) -> Result<(Field, String), String> {
    let choice = text.split_once('=').filter(|(_, title)| !title.trim().is_empty());
    choice.and_then(|(field, title)| Some((Field::named(field)?, title.trim().into()))).ok_or_else(
        || {
            format!(
                "expected FIELD=TITLE, with one of {}",
                Field::ALL.map(|(name, _)| name).join(", ")
            )
        },
    )
}
