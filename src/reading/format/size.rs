//! How large each kind of file may be. `docs/problem.md` states these limits.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

/// The most that a reader takes. Every file is read through one of these.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeLimit {
    mebibytes: u64,
}

impl SizeLimit {
    /// TOML that people write. Parsing it can take a hundred times its size.
    pub const SETTINGS: Self = Self { mebibytes: 4 };
    /// Over three times what the largest instance takes as plain text.
    pub const INSTANCE: Self = Self { mebibytes: 64 };
    /// What fiberplan writes to read it again: sites, statistics, the results of a sweep.
    pub const RECORD: Self = Self { mebibytes: 64 };
    /// A planner's table, workbook or topology.
    pub const TABLE: Self = Self { mebibytes: 256 };
    pub const PLAN: Self = Self { mebibytes: 1024 };

    /// Refuses a `length` in bytes above the limit.
    pub fn admit(self, length: u64) -> io::Result<()> {
        if length <= self.mebibytes << 20 {
            return Ok(());
        }
        let why = format!("larger than {} MiB, fiberplan's limit", self.mebibytes);
        Err(io::Error::new(io::ErrorKind::FileTooLarge, why))
    }

    /// [`std::fs::read`], which refuses a large file unread.
    pub fn read_file(self, path: &Path) -> io::Result<Vec<u8>> {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        let length = file.metadata()?.len();
        self.admit(length)?;
        bytes.try_reserve_exact(length as usize)?;
        self.read_into(bytes, file)
    }

    /// The same, for a file that need not be held.
    pub fn copy_file(self, path: &Path, out: &mut impl Write) -> io::Result<()> {
        const BUFFER: usize = 1 << 16;
        let file = File::open(path)?;
        self.admit(file.metadata()?.len())?;
        self.admit(io::copy(&mut BufReader::with_capacity(BUFFER, self.capped(file)), out)?)
    }

    /// Reads a stream to its end, or to the limit.
    pub fn read(self, stream: impl Read) -> io::Result<Vec<u8>> {
        self.read_into(Vec::new(), stream)
    }

    fn read_into(self, mut bytes: Vec<u8>, stream: impl Read) -> io::Result<Vec<u8>> {
        let length = self.capped(stream).read_to_end(&mut bytes)?;
        self.admit(length as u64).map(|()| bytes)
    }

    /// It ends just past the limit.
    fn capped(self, stream: impl Read) -> impl Read {
        stream.take((self.mebibytes << 20) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_may_reach_the_limit_and_an_endless_one_is_refused() {
        let read = |length| SizeLimit::SETTINGS.read(io::repeat(b' ').take(length));
        assert_eq!(read(4 << 20).unwrap().len(), 4 << 20);
        assert_eq!(read(u64::MAX).unwrap_err().kind(), io::ErrorKind::FileTooLarge);
    }
}
