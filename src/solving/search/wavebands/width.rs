//! How many channels make a waveband, and how many bundles each group of services then is.

use super::groups::Group;

/// Narrower bands gain nothing over the search on single channels.
const NARROWEST: usize = 4;
/// With one band to a fiber, bundling pays while it misplaces less than this share of all slots.
/// With more bands the gain is smaller, by the square root of their number.
const MOST_MISFIT: f64 = 0.08;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Width {
    /// Channels in a band, and so services in a bundle.
    pub channels: usize,
    /// Bands on a fiber.
    pub bands: usize,
    /// The share of the slots that are padding, in no band, or taken by services in no bundle.
    pub misfit: f64,
}

impl Width {
    /// The width with the most to gain, if any has. `taken` lists the channels that fibers have lost
    /// to lit paths and reservations.
    pub fn choose(groups: &[Group], channels: usize, taken: &[Vec<u16>]) -> Option<Self> {
        let widths = (NARROWEST..=channels).map(|width| Self::of(width, groups, channels));
        let pays = |width: &Self| width.gain() > 0.0;
        let widths = widths.filter(pays).map(|width| width.beside(groups, taken)).filter(pays);
        widths.max_by(|a, b| a.gain().total_cmp(&b.gain()))
    }

    /// With the free slots of bands that are partly `taken` counted as misplaced.
    fn beside(mut self, groups: &[Group], taken: &[Vec<u16>]) -> Self {
        let band = |channel: &u16| usize::from(*channel) / self.channels;
        let bands = taken.iter().flat_map(|channels| channels.chunk_by(|a, b| band(a) == band(b)));
        let lost: usize = bands.map(|band| self.channels - band.len()).sum();
        let all: usize = groups.iter().map(|group| group.slots * group.size()).sum();
        self.misfit += lost as f64 / all as f64;
        self
    }

    fn of(width: usize, groups: &[Group], channels: usize) -> Self {
        let mut this = Self { channels: width, bands: channels / width, misfit: 0.0 };
        let (mut misplaced, mut all) = (0, 0);
        for group in groups {
            let room = this.bundles(group, groups) * width;
            // Nothing else could use the gaps that a lone group leaves in whole fibers.
            let is_flow = groups.len() == 1 && width == channels;
            let odd = if is_flow { 0 } else { room.abs_diff(group.size()) };
            misplaced += group.slots * odd;
            all += group.slots * group.size();
        }
        this.misfit = misplaced as f64 / all as f64 + (channels % width) as f64 / channels as f64;
        this
    }

    /// 1 if no slot is misplaced, and 0 if there are too many for bundles to pay.
    pub fn fit(&self) -> f64 {
        1.0 - self.misfit * (self.bands as f64).sqrt() / MOST_MISFIT
    }

    /// What bundles promise, as a share of what full ones with one band to a fiber would.
    pub fn gain(&self) -> f64 {
        self.fit() / (self.bands as f64).sqrt()
    }

    /// What is left over fills the gaps in other bundles, if there are `all` too many to be alone.
    pub fn bundles(&self, group: &Group, all: &[Group]) -> usize {
        match all.len() {
            1 => group.size().div_ceil(self.channels),
            _ => (group.size() + self.channels / 2) / self.channels,
        }
    }
}
