//! Digests that tell files apart. They are stored, so they must never change.

use sha2::{Digest, Sha256};

use crate::model::Instance;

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
}
