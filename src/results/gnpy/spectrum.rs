//! Channels as slots of the flexible grid of ITU-T G.694.1.

use crate::model::study::{Grid, InputError, Remark, Route, Study};

/// A centre is `ANCHOR_THZ + n × CENTRE_GHZ`, and a width `m × WIDTH_GHZ`.
const ANCHOR_THZ: f64 = 193.1;
const CENTRE_GHZ: f64 = 6.25;
pub(super) const WIDTH_GHZ: f64 = 12.5;

/// What GNPy's example amplifiers leave between its guard bands, in units of `n`: 191.3 to 196.1 THz.
const USABLE: [i32; 2] = [-288, 480];
/// The narrowest mode of GNPy's example transceivers, in units of `m`: 37.5 GHz.
const NARROWEST: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub n: i32,
    pub m: u32,
}

pub(super) struct Spectrum<'a> {
    study: &'a Study,
    /// That of the study, with a band assumed if it has none.
    grid: Grid,
    /// Counts of paths.
    outside: usize,
    too_narrow: usize,
}

impl<'a> Spectrum<'a> {
    pub fn of(study: &'a Study) -> Result<Self, InputError> {
        let grid = match study.grid.band {
            Some(_) => study.grid,
            None => Grid { band: assumed(study.channels)?.band, ..study.grid },
        };
        Ok(Self { study, grid, outside: 0, too_narrow: 0 })
    }

    pub fn slot(&mut self, route: &Route) -> Result<Slot, String> {
        let steps = self.study.steps(route);
        let thz = self.grid.thz(route.channel, steps).unwrap_or_default();
        let ghz = f64::from(steps) * self.grid.band.map_or(0.0, |band| band.step_ghz);
        let [n, m] = [(thz - ANCHOR_THZ) * 1e3 / CENTRE_GHZ, ghz / WIDTH_GHZ];
        if [n, m].iter().any(|number| (number - number.round()).abs() > 1e-3) {
            return Err(format!(
                "GNPy cannot take {ghz} GHz at {thz} THz: centres must be at {ANCHOR_THZ} THz + n × \
                 {CENTRE_GHZ} GHz, and widths m × {WIDTH_GHZ} GHz"
            ));
        }
        self.outside += usize::from(
            (n - m).round() < f64::from(USABLE[0]) || (n + m).round() > f64::from(USABLE[1]),
        );
        self.too_narrow += usize::from(m.round() < f64::from(NARROWEST));
        Ok(Slot { n: n.round() as i32, m: m.round() as u32 })
    }

    pub fn into_remarks(self) -> Vec<Remark> {
        let Self { study, grid, outside, too_narrow } = self;
        let assumed = grid.band.filter(|_| study.grid.band.is_none()).map(|band| {
            Remark::Note(format!(
                "the study has no frequencies, so its channels are taken as {} GHz wide, with the \
                 first centred on {} THz",
                band.step_ghz,
                grid.thz(grid.first, 1).unwrap_or_default()
            ))
        });
        let outside = (outside > 0).then(|| {
            Remark::Warning(format!(
                "{outside} paths lie outside 191.3 to 196.1 THz; GNPy keeps a guard band of 25 GHz, \
                 so give it amplifiers whose band reaches that far beyond them"
            ))
        });
        let too_narrow = (too_narrow > 0).then(|| {
            Remark::Warning(format!(
                "{too_narrow} paths are narrower than 37.5 GHz, the narrowest mode of GNPy's example \
                 equipment; give it a transceiver with such a mode"
            ))
        });
        [assumed, outside, too_narrow].into_iter().flatten().collect()
    }
}

/// The usual 50 GHz grid, or the widest steps with which so many `channels` fit into the band.
fn assumed(channels: u32) -> Result<Grid, InputError> {
    /// 50 GHz, in units of `m`.
    const USUAL: u32 = 4;
    let room = USABLE[1].abs_diff(USABLE[0]) / 2;
    let m = (room / channels.max(1)).min(USUAL);
    if m == 0 {
        let why = format!("{channels} channels do not fit the C band; give the study a [grid]");
        return Err(InputError::told("", why));
    }
    // The centres of the usual grid are multiples of 50 GHz, which costs it half a channel.
    let from_thz = if USUAL * channels < room { 191.325 } else { 191.3 };
    Ok(Grid::stepped(from_thz, f64::from(m) * WIDTH_GHZ))
}
