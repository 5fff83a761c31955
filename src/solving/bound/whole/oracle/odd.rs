//! Odd cuts as resources: a channel fills an odd number of a cut's fibers only with a lone path.
//!
//! What the cut loses by that holds for one choice of its fibers. Each level that differs from it
//! gives the loss back, so the resource holds for all.

use super::resources::{Resource, Resources};
use crate::solving::bound::effort::Meter;
use crate::solving::bound::family::{Family, overstated};
use crate::solving::bound::plant::Plant;
use crate::solving::bound::whole::cuts::Cut;
use crate::solving::bound::whole::levels::Levels;

/// Odd cuts taken at a time, and in all. Each slows every shift of flow.
const ODD_CUTS: [usize; 2] = [12, 60];

impl Resources {
    /// Adds the most overused of `cuts` that have channels with an odd number of free fibers, at
    /// the whole numbers next to `point`. Returns whether there were any.
    pub fn add_odd_cuts(
        &mut self,
        cuts: &[Cut],
        (plant, levels): (&Plant, &Levels),
        point: &[f64],
        meter: &Meter,
    ) -> bool {
        let added: Vec<u32> = levels.added(point).iter().map(|sum| sum.round() as u32).collect();
        // The column that is 0 with fewer fibers, and the one that is 1 with more.
        let neighbors = |cable: usize| {
            let mut columns = levels.columns(cable);
            let below = added[cable].checked_sub(1).and_then(|level| columns.nth(level as usize));
            (below, columns.next())
        };
        let distance = |cable: usize| match neighbors(cable) {
            _ if added[cable] as usize > levels.counted(cable).len() => 1.0,
            (below, above) => {
                below.map_or(0.0, |at| 1.0 - point[at]) + above.map_or(0.0, |at| point[at])
            }
        };
        let distances: Vec<f64> = levels.cables().map(distance).collect();
        meter.charge(12 * cuts.len());
        let overused = cuts.iter().filter_map(|cut| {
            let nearness = 1.0 - cut.cables.iter().map(|&cable| distances[cable]).sum::<f64>();
            let unused: f32 = cut.cables.iter().map(|&cable| -self.excess[cable]).sum();
            let width = cut.cables.iter().map(|&cable| plant.cables[cable].width).min()?;
            let overuse = |lost: u32| lost as f32 * nearness as f32 - unused;
            if nearness <= 0.0 || overuse(width) <= 0.0 {
                return None;
            }
            meter.charge(self.kinds.len() * (2 + cut.cables.len()));
            let odd = self.kinds.iter().map(|(channels, free)| {
                let fibers = cut.cables.iter().filter_map(|&at| Some(free[at]? + added[at]));
                channels * (fibers.sum::<u32>() % 2)
            });
            let odd = Some(odd.sum::<u32>()).filter(|&odd| odd > 0)? + overstated(Family::OddCut);
            let lost = odd.saturating_sub(cut.lone_paths).min(width);
            (lost > 0 && overuse(lost) > 0.0).then(|| (overuse(lost), cut, lost))
        });
        let is_known = |cut: &Cut| {
            let in_all = |odd: &&u32| cut.cables.iter().all(|&at| self.within[at].contains(odd));
            self.within[cut.cables[0]].iter().any(|odd| in_all(&odd))
        };
        let mut overused: Vec<_> = overused.filter(|(_, cut, _)| !is_known(cut)).collect();
        let depth = |one: &(f32, &Cut, u32)| one.0 / one.1.cables.len() as f32;
        overused.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        overused.truncate(ODD_CUTS[0].min(ODD_CUTS[1] + self.within.len() - self.all.len()));
        for &(overuse, cut, lost) in &overused {
            let mut odd = Resource { base: -i64::from(lost), terms: Vec::new() };
            for &cable in &cut.cables {
                let (below, above) = neighbors(cable);
                odd.base += self.all[cable].base + if below.is_some() { lost.into() } else { 0 };
                odd.terms.extend(self.all[cable].terms.iter().map(|&(column, width)| {
                    let [less, more] =
                        [below, above].map(|at| lost * u32::from(at == Some(column)));
                    (column, width - less + more)
                }));
                self.within[cable].push(self.all.len() as u32);
            }
            self.all.push(odd);
            self.excess.push(overuse);
        }
        !overused.is_empty()
    }
}
