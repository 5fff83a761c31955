//! How bytes become text. Only the import adds to this, with other code pages.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
/// UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Digits, separators and line ends all have a zero high byte in UTF-16.
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let many = start.len() / 4;
    match (zeros(0) > many, zeros(1) > many) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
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
