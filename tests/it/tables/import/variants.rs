//! A file saved in another way gives the same result.

use super::*;

fn saved_otherwise(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let mut forms = vec![utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
    forms.push(encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
    let texts = [
        format!("\u{feff}{text}"),
        format!("\n\n{}", text.trim_end()),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \n"),
        text.replace(' ', "\t").replace("<?xml\t", "<?xml "),
        text.to_lowercase(),
        // Keywords, entities and the XML declaration have one case only.
        text.to_uppercase()
            .replace("FALSE", "false")
            .replace("&EGRAVE;", "È")
            .replace("<?XML", "<?saved"),
    ];
    forms.extend(texts.map(String::into_bytes));
    forms
}

#[test]
fn topologies() {
    for text in [GML, NODE_LINK, LINKS, LIST, SNDLIB, SNDLIB_XML, GEOJSON, OFDS, WKT] {
        let expected = job(text).demands(DEMANDS).done().instance;
        for form in saved_otherwise(text) {
            let done = job(&form).demands(DEMANDS).run();
            let instance = done.map(|done| done.instance).map_err(|error| error.to_string());
            assert_eq!(instance.as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(&form));
        }
    }
}

#[test]
fn demands() {
    let matrices = [",", ";", "\t", "|", " "].map(|separator| MATRIX.replace(',', separator));
    for text in matrices.iter().map(String::as_str).chain([SNDLIB, SNDLIB_XML]) {
        let services = |form: &[u8]| job(GML).demands(form).rate(100.0).done().services();
        for form in saved_otherwise(text) {
            assert_eq!(services(&form), services(text.as_bytes()), "{text}");
        }
    }
}
