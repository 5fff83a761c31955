//! Digests that tell files apart. They are stored, so they must never change.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

#[cfg(feature = "cli")]
use crate::model::study::Study;
use crate::model::{Disjoint, Instance, PriceList, Rules, Terms};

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
        // No `..`, so that a new field of the rules cannot be forgotten here.
        let Rules { prices, disjoint, ducts, terms } = rules;
        let PriceList { fiber, fiber_km, amplifier, edge } = prices;
        let mut limits = match disjoint {
            Disjoint::Fiber => String::new(),
            apart => ducts.iter().fold(format!("{apart:?}").to_lowercase(), |text, duct| {
                let links = duct.links.iter().map(|[a, b]| format!(" {a}-{b}"));
                text + ";" + &links.collect::<String>()
            }),
        };
        // Cables count only where they are not those that ends and distances imply.
        let implied = Terms { cable_of: Rules::default().cables(self), ..Terms::default() };
        if ![&Terms::default(), &implied].contains(&terms) {
            limits += &format!(" {terms:?}");
        }
        if limits.is_empty() && *prices == PriceList::default() {
            return self.digest();
        }
        digest(format!("{} {fiber} {fiber_km} {amplifier} {edge} {limits}", self.digest()))
    }
}

#[cfg(feature = "cli")]
impl Study {
    /// Of every field but the title, by way of `Debug`, so that a new one counts by itself. It may
    /// change from one version to the next, as the runs that it names do.
    pub(crate) fn digest(&self) -> String {
        digest(format!("{:?}", Self { title: String::new(), ..self.clone() }))
    }
}
