//! Digests that tell files apart. They are stored, so they must never change.

use sha2::{Digest, Sha256};

use crate::model::{Disjoint, Instance, PriceList, Rules};

/// The first half of a SHA-256, in hexadecimal.
pub(crate) fn digest(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Instance {
    /// The [`digest`] of what [`Instance::write`] writes: comments and encodings do not count.
    pub(crate) fn digest(&self) -> String {
        let mut text = Vec::new();
        self.write(&mut text).expect("memory takes every write");
        digest(text)
    }

    /// [`Self::digest`], made different by rules that would change a plan.
    pub(crate) fn digest_under(&self, rules: &Rules) -> String {
        let PriceList { fiber, fiber_km, amplifier, edge } = rules.prices;
        let protection = match rules.disjoint {
            Disjoint::Fiber if rules.prices == PriceList::default() => return self.digest(),
            Disjoint::Fiber => String::new(),
            apart => rules.ducts.iter().fold(format!("{apart:?}").to_lowercase(), |text, duct| {
                let links = duct.links.iter().map(|[a, b]| format!(" {a}-{b}"));
                text + ";" + &links.collect::<String>()
            }),
        };
        digest(format!("{} {fiber} {fiber_km} {amplifier} {edge} {protection}", self.digest()))
    }
}
