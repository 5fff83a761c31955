//! How bytes become text. Only the import adds to this, with other code pages.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
/// UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    unicode_of(bytes).unwrap_or(WINDOWS_1252).decode(bytes).0
}

/// `None` for text in a code page.
pub(crate) fn unicode_of(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| match bytes {
        [0, 1..=255, ..] => Some(UTF_16BE),
        [1..=255, 0, ..] => Some(UTF_16LE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    })
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Zürich 1\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for text_in_file in [text.to_owned(), format!("\u{feff}{text}")] {
            assert_eq!(decode(text_in_file.as_bytes()), text);
            assert_eq!(decode(&utf16(&text_in_file, u16::to_le_bytes)), text);
            assert_eq!(decode(&utf16(&text_in_file, u16::to_be_bytes)), text);
        }
        assert_eq!(decode(b"Z\xfcrich 1\n"), text);
    }
}
