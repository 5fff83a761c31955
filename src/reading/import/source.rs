//! An input file, and its bytes as text.

use std::io;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use super::Refusal;
use crate::model::fault::Choice;
use crate::model::quote::relayed;
use crate::model::study::Notes;
use crate::reading::format::SizeLimit;
use crate::reading::format::text::unicode_of;

/// What [`code_page`] expects.
pub(crate) const CODE_PAGES: &str = "a name such as windows-1250, macintosh, shift_jis or gbk";

pub(crate) fn code_page(name: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes())
}

/// A file's content, and its name for messages.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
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

    /// The text, with every line ended by `\n`. `code_page` is for a file that is not Unicode.
    pub(crate) fn text(
        &self,
        code_page: Option<&'static Encoding>,
        notes: &mut Notes,
    ) -> Result<String, Refusal> {
        let bytes = &*self.bytes;
        let known = unicode_of(bytes).or(code_page).or_else(|| self.declared_encoding());
        let (text, encoding, is_damaged) =
            known.unwrap_or_else(|| guess(bytes, notes)).decode(bytes);
        if is_damaged {
            let line = text.lines().take_while(|line| !line.contains('\u{fffd}')).count() + 1;
            let why = format!("line {line}: not {} text", encoding.name());
            return Err(Refusal::with(why, [Choice::give(&["encoding"], "")]));
        }
        // Old tools end a file with Ctrl-Z, and joined files have byte-order marks inside.
        let mut text = text.trim_end_matches(['\x1a', '\0']).to_owned();
        for (from, to) in [("\u{feff}", ""), ("\r\n", "\n"), ("\r", "\n")] {
            if text.contains(from) {
                text = text.replace(from, to);
            }
        }
        Ok(text)
    }

    /// The code page that `<?xml version="1.0" encoding="..."?>` names.
    fn declared_encoding(&self) -> Option<&'static Encoding> {
        let declaration = self.bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
        let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
        let label = rest.split(['"', '\'']).nth(1)?;
        code_page(label).filter(|encoding| encoding.output_encoding() != UTF_8)
    }
}

fn guess(bytes: &[u8], notes: &mut Notes) -> &'static Encoding {
    // Any code page would misspell the lines that are UTF-8, so the others count as damaged.
    let mut lines = bytes.split(|&byte| byte == b'\n').flat_map(str::from_utf8);
    if lines.any(|line| !line.is_ascii()) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // A few names are little to go by, so Western text is the first guess.
    let guess = detector.guess(Some(b"de"), Utf8Detection::Deny);
    let what = format!("not UTF-8, so read as {}", guess.name());
    notes.advise(&what, Choice::give(&["encoding"], "if names look wrong"));
    guess
}
