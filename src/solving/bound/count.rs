//! How much each service counts in a proof.
//!
//! A path that is `w` channels wide counts as `w` paths of one channel, which may part. That only
//! makes the problem easier, so the bound stays true.

use crate::model::network::Crossing;
use crate::model::{Instance, Rules, Service};

/// What one service of the instance stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    /// The channels that each of its paths takes on a cable. With 0, it needs no fiber.
    pub channels: u32,
    /// How many times its routes and equipment are paid for.
    pub circuits: u32,
    /// Whether it is another way to meet the same demand as the service before it. A plan pays for
    /// only one of those.
    pub is_alternative: bool,
}

impl Count {
    /// Each service is one circuit, in the mode of its terms.
    pub fn of_services(instance: &Instance, rules: &Rules) -> Vec<Self> {
        let count = |one| Self { channels: rules.width(one), circuits: 1, is_alternative: false };
        (0..instance.services().len()).map(count).collect()
    }
}

/// The traffic of a `service` whose paths each take so many `channels`.
pub(super) fn traffic_of(service: &Service, channels: u32) -> Crossing {
    let (paths, pairs) = (service.paths, u32::from(service.paths == 2));
    times(Crossing { paths, pairs, widest: paths }, channels)
}

pub(super) fn times(Crossing { paths, pairs, widest }: Crossing, factor: u32) -> Crossing {
    Crossing { paths: paths * factor, pairs: pairs * factor, widest: widest * factor.min(1) }
}

pub(super) fn together(a: Crossing, b: Crossing) -> Crossing {
    Crossing { paths: a.paths + b.paths, pairs: a.pairs + b.pairs, widest: a.widest.max(b.widest) }
}
