//! The keys `channels`, `[grid]` and `[[mode]]`.

use toml::Value;

use crate::model::limits::MAX_CHANNELS;
use crate::model::names::{fold, tidy};
use crate::model::quote::quoted;
use crate::model::study::validate::{MOST_KM, MOST_PRICE, admit_name};
use crate::model::study::{Grid, Mode, Study};
use crate::reading::config::keys::{self, Keys};
use crate::reading::schema::channels::Spectrum;

/// Wide enough for every band of single-mode fiber, and too narrow for nm or GHz.
const THZ: std::ops::RangeInclusive<f64> = 150.0..=250.0;

pub(super) fn read(keys: &mut Keys) -> Spectrum {
    let expected = format!(
        "a whole number from 1 to {MAX_CHANNELS}, or a range of as many such as \"21-60\" or \
         \"C21-C60\""
    );
    let (has_channels, has_grid) = (keys.has("channels"), keys.has("grid"));
    let listed = keys.take("channels", &expected, range);
    let stated = keys.within("grid", |keys| has_grid.then(|| band(keys)).flatten()).or(listed);
    if has_grid
        && listed.zip(stated).is_some_and(|(listed, (_, steps))| listed != (Grid::default(), steps))
    {
        keys.refuse("channels", "give `channels` or `[grid]`, not both");
    }
    let (grid, channels) = stated.unwrap_or((Grid::default(), Study::CHANNELS));
    // A grid that is at fault says nothing about widths.
    let known = Some((grid, channels)).filter(|_| stated.is_some() || !has_channels && !has_grid);
    let modes: Vec<_> = keys.each("mode", |keys, _| mode(keys, known));
    let modes: Vec<_> = modes.into_iter().flatten().collect();
    let mut names = fxhash::FxHashSet::default();
    for mode in modes.iter().filter(|mode| !names.insert(fold(&mode.name))) {
        keys.refuse("mode", format!("a second mode is named {}", quoted(&mode.name)));
    }
    Spectrum { grid, channels, modes, is_stated: stated.is_some() }
}

/// `80`, `"21-60"` or `"C21-C60"`.
fn range(value: &Value) -> Option<(Grid, u32)> {
    let (grid, last) = match value.as_str().map(str::to_uppercase) {
        None => (Grid::default(), keys::number(value).filter(|count| count.fract() == 0.0)? as u32),
        Some(text) => {
            let (first, last) = text.split_once(['-', '–']).or_else(|| text.split_once(".."))?;
            let number = |end: &str| end.trim().trim_start_matches('C').parse::<u16>().ok();
            let grid = if text.contains('C') { Grid::itu_from } else { Grid::numbered_from };
            (grid(number(first)?.into()), number(last)?.into())
        }
    };
    let count = last.checked_sub(grid.first)? + 1;
    (count as usize <= MAX_CHANNELS).then_some((grid, count))
}

fn band(keys: &mut Keys) -> Option<(Grid, u32)> {
    keys.require("[grid]", &["from_thz", "to_thz", "step_ghz"]);
    let (from, to) = (keys.number("from_thz", THZ), keys.number("to_thz", THZ));
    let (step, from, to) = (keys.number("step_ghz", 1.0..=1e4)?, from?, to?);
    let (grid, ghz) = (Grid::stepped(from, step), ((to - from) * 1e6).round() / 1e3);
    let (key, why) = match grid.steps(ghz) {
        Some(steps) if steps as usize <= MAX_CHANNELS => return Some((grid, steps)),
        Some(steps) => {
            ("step_ghz", format!("the grid has {steps} steps, expected at most {MAX_CHANNELS}"))
        }
        None if to <= from => ("to_thz", format!("`to_thz` is {to}, expected more than {from}")),
        None => (
            "to_thz",
            format!(
                "the grid is {ghz} GHz wide, which is no whole number of steps of {step} GHz; \
                 `from_thz` and `to_thz` are the edges of the band, not the centres of channels"
            ),
        ),
    };
    keys.refuse(key, why);
    None
}

fn mode(keys: &mut Keys, known: Option<(Grid, u32)>) -> Option<Mode> {
    keys.require("[[mode]]", &["name", "gbps", "ghz"]);
    let name = keys.text("name").map(|name| tidy(&name));
    let (gbps, ghz) = (keys.number("gbps", 1e-3..=1e9), keys.number("ghz", 1.0..=1e5));
    let reach = keys.limit("reach", MOST_KM).number("reach", 0.001..=MOST_KM);
    let transponder = keys.number("transponder", 0.0..=MOST_PRICE).unwrap_or_default();
    let regenerator = keys.number("regenerator", 0.0..=MOST_PRICE);
    let mode = Mode { reach, transponder, regenerator, ..Mode::new(name?, gbps?, ghz?) };
    if let Err(why) = admit_name(&mode.name) {
        keys.refuse("name", format!("mode {why}"));
    }
    let (grid, channels) = known?;
    let why = match (grid.band, grid.steps(mode.ghz)) {
        (_, Some(steps)) if steps <= channels => return Some(mode),
        (_, Some(_)) => "more than the whole band".into(),
        (Some(band), _) => format!("which is no whole number of steps of {} GHz", band.step_ghz),
        (None, _) => "but the study knows no frequencies; give it a `[grid]`".into(),
    };
    keys.refuse("ghz", format!("mode {} is {} GHz wide, {why}", quoted(&mode.name), mode.ghz));
    None
}
