//! What a path's mode means in numbers, and which modes each service may take.

use crate::model::study::numbered::{DUST_KM, Model};
use crate::model::study::{Route, Service, Study};

/// What a path needs and costs. A study without modes gives all its paths the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Optics {
    /// A position in [`Study::modes`].
    pub mode: Option<usize>,
    /// The adjacent channels that it takes.
    pub steps: u32,
    /// In km.
    pub reach: f64,
    /// 0 without a mode.
    pub gbps: f64,
    pub transponder: f64,
    pub regenerator: f64,
}

/// The rows of one service that allow the same modes. Their new circuits all take one of those.
#[derive(Clone, Debug)]
pub(crate) struct ModeChoice {
    /// Positions in [`Study::services`].
    pub rows: Vec<usize>,
    /// Those that can join its ends, as positions in [`Study::modes`]. There is at least one.
    pub modes: Vec<usize>,
}

impl Study {
    pub(crate) fn mode_named(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.name == name)
    }

    /// The adjacent channels that `route` takes.
    pub fn steps(&self, route: &Route) -> u32 {
        self.optics_of(route).steps
    }

    pub(crate) fn optics(&self, mode: Option<usize>) -> Optics {
        let listed = mode.map(|mode| &self.modes[mode]);
        Optics {
            mode,
            steps: listed.and_then(|mode| self.grid.steps(mode.ghz)).unwrap_or(1),
            reach: listed.and_then(|mode| mode.reach).unwrap_or(self.reach),
            gbps: listed.map_or(0.0, |mode| mode.gbps),
            transponder: listed.map_or(0.0, |mode| mode.transponder),
            regenerator: listed.and_then(|mode| mode.regenerator).unwrap_or(self.prices.amplifier),
        }
    }

    /// A path that gives only its width gets the shortest reach of the modes that are as wide.
    pub(crate) fn optics_of(&self, route: &Route) -> Optics {
        if let Some(mode) = route.mode.as_deref().and_then(|name| self.mode_named(name)) {
            return self.optics(Some(mode));
        }
        let steps = route.ghz.and_then(|ghz| self.grid.steps(ghz)).unwrap_or(1);
        let as_wide = self.all_optics().filter(|optics| optics.steps == steps);
        let reach = as_wide.map(|optics| optics.reach).reduce(f64::min);
        let reach = reach.unwrap_or(self.reach).min(self.longest_reach());
        Optics { steps, reach, ..self.optics(None) }
    }

    pub(crate) fn longest_reach(&self) -> f64 {
        self.all_optics().map(|optics| optics.reach).reduce(f64::max).unwrap_or(self.reach)
    }

    /// The longest section of a cable. Cables are split so that every mode in use can cross them.
    pub(crate) fn section_reach(&self) -> f64 {
        let is_in_use = |mode: &usize| {
            let name = Some(&self.modes[*mode].name);
            self.services.iter().any(|row| self.allows(row, *mode))
                || self.lit.iter().any(|route| route.mode.as_ref() == name)
        };
        let in_use = (0..self.modes.len()).filter(|mode| self.split_long_links && is_in_use(mode));
        let shortest = in_use.map(|mode| self.optics(Some(mode)).reach).reduce(f64::min);
        shortest.unwrap_or_else(|| self.longest_reach())
    }

    pub(crate) fn allows(&self, row: &Service, mode: usize) -> bool {
        row.modes.is_empty() || row.modes.contains(&self.modes[mode].name)
    }

    /// Such as `channel C21` or `channels 5 to 7`.
    pub(crate) fn name_channels(&self, channel: u32, steps: u32) -> String {
        let [from, to] = [0, steps - 1].map(|more| self.grid.label(channel.saturating_add(more)));
        if steps == 1 { format!("channel {from}") } else { format!("channels {from} to {to}") }
    }

    /// Refuses a path of so many `steps` that does not lie in the band.
    pub(crate) fn require_in_band(&self, channel: u32, steps: u32) -> Result<(), String> {
        let (first, last) = (self.grid.first, self.grid.first + self.channels - 1);
        if first <= channel && channel.saturating_add(steps - 1) <= last {
            return Ok(());
        }
        let [from, to] = [first, last].map(|end| self.grid.label(end));
        Err(format!("{}, but a fiber has {from} to {to}", self.name_channels(channel, steps)))
    }

    /// Gives `route` the mode, width and frequency that follow from `optics` and its channel.
    pub(crate) fn tune(&self, route: &mut Route, optics: &Optics) {
        route.mode = optics.mode.map(|mode| self.modes[mode].name.clone());
        route.thz = self.grid.thz(route.channel, optics.steps);
        route.ghz = self.grid.band.map(|band| band.step_ghz * f64::from(optics.steps));
    }

    fn all_optics(&self) -> impl Iterator<Item = Optics> {
        (0..self.modes.len()).map(|mode| self.optics(Some(mode)))
    }
}

impl Model {
    pub fn optics(&self, mode: Option<usize>) -> Optics {
        self.study.optics(mode)
    }

    /// Whether a signal covers so much without a regenerator.
    pub fn is_within(&self, optics: &Optics, km: f64, hops: u64) -> bool {
        km <= optics.reach + DUST_KM && hops <= self.study.max_hops.into()
    }

    /// Whether a signal can cross each section of `cable`.
    pub fn spans(&self, optics: &Optics, cable: usize) -> bool {
        self.sections[cable].iter().all(|section| section.km <= optics.reach + DUST_KM)
    }

    /// By row of `choice`: its new circuits, if they take `mode`.
    pub fn circuits_in(&self, choice: usize, mode: usize) -> Vec<u32> {
        let (rows, gbps) = (&self.choices[choice].rows, self.study.modes[mode].gbps);
        let new = self.account(&self.row(rows[0]).name).open.circuits(|_| gbps);
        rows.iter().map(|row| new.iter().filter(|&one| one == row).count() as u32).collect()
    }
}
