//! An input file, and its bytes as text.

use std::io;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::model::quote::relayed;
use crate::model::study::notes::{Notes, quoted};
use crate::reading::format::SizeLimit;
use crate::reading::format::text::decode;

/// A file's content, and its name for messages.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Source {
    /// The content tells the format, not the name.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Reads the file at `path`, which an error names. It may have up to 256 MiB.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Self> {
        let name = path.as_ref().display().to_string();
        match SizeLimit::TABLE.read_file(path.as_ref()) {
            Ok(bytes) => Ok(Self { name, bytes }),
            Err(error) => {
                Err(io::Error::new(error.kind(), format!("cannot read {}: {error}", relayed(name))))
            }
        }
    }

    pub(super) fn blame(&self, why: &str) -> String {
        format!("{}: {why}", self.name)
    }

    /// The text, with every line ended by `\n`.
    pub(super) fn text(
        &self,
        code_page: Option<&'static Encoding>,
        notes: &mut Notes,
    ) -> Result<String, String> {
        if self.bytes.starts_with(b"\x1f\x8b") {
            return Err("this file is compressed: unpack it with gunzip".into());
        }
        let mut text = if self.is_unicode() {
            decode(&self.bytes).into_owned()
        } else {
            self.legacy_text(code_page.or_else(|| self.declared_encoding()), notes)?
        };
        // Old tools end a file with Ctrl-Z, and joined files have byte-order marks inside.
        text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
        for (from, to) in [("\u{feff}", ""), ("\r\n", "\n"), ("\r", "\n")] {
            if text.contains(from) {
                text = text.replace(from, to);
            }
        }
        Ok(text)
    }

    fn is_unicode(&self) -> bool {
        let is_wide = self.bytes.iter().take(64).any(|&byte| byte == 0);
        is_wide || Encoding::for_bom(&self.bytes).is_some() || str::from_utf8(&self.bytes).is_ok()
    }

    /// What `<?xml version="1.0" encoding="..."?>` says.
    fn declared_encoding(&self) -> Option<&'static Encoding> {
        let declaration = self.bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
        let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
        let label = rest.split(['"', '\'']).nth(1)?;
        Encoding::for_label(label.as_bytes()).filter(|&encoding| encoding != UTF_8)
    }

    /// Read in any one code page, a file that mixes two would have wrong names in it.
    fn stray_line_in_utf8(&self) -> Option<usize> {
        let lines = || self.bytes.split(|&byte| byte == b'\n').map(str::from_utf8);
        let has_utf8 = lines().flatten().any(|line| !line.is_ascii());
        lines().position(|line| line.is_err()).filter(|_| has_utf8).map(|index| index + 1)
    }

    fn legacy_text(
        &self,
        code_page: Option<&'static Encoding>,
        notes: &mut Notes,
    ) -> Result<String, String> {
        if let (None, Some(line)) = (code_page, self.stray_line_in_utf8()) {
            return Err(format!(
                "line {line} is not UTF-8, though other lines are; correct it, or give --encoding"
            ));
        }
        let encoding = code_page.unwrap_or(WINDOWS_1252);
        let (text, is_damaged) = encoding.decode_without_bom_handling(&self.bytes);
        if is_damaged {
            let line = text.lines().take_while(|line| !line.contains('\u{fffd}')).count() + 1;
            return Err(format!(
                "line {line}: not {} text; try another --encoding",
                encoding.name()
            ));
        }
        if code_page.is_none() {
            let sample = text.lines().find(|line| !line.is_ascii()).unwrap_or_default();
            notes.say(&format!(
                "not UTF-8, so read as windows-1252; if {} looks wrong, give --encoding",
                quoted(sample.trim())
            ));
        }
        Ok(text.into_owned())
    }
}
