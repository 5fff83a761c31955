//! Digests that tell files apart. They are stored, so they must never change.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

use crate::model::{Disjoint, Instance, PriceList, Rules};

/// The first half of a SHA-256, in hexadecimal.
pub(crate) fn digest(bytes: impl AsRef<[u8]>) -> String {
    let mut digesting = Digesting::new(io::sink());
    digesting.state.update(bytes);
    digesting.finish().1
}

/// Takes the [`digest`] of all that is written through it.
pub(crate) struct Digesting<W> {
    out: W,
    state: Sha256,
}

impl<W> Digesting<W> {
    pub fn new(out: W) -> Self {
        Self { out, state: Sha256::new() }
    }

    pub fn finish(self) -> (W, String) {
        (self.out, self.state.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
    }
}

impl<W: Write> Write for Digesting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect(|&count| self.state.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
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
