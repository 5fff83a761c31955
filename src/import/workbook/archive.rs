//! The zip archive around `.xlsx` and `.ods`. It is measured before any reader opens it.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{Expansion, MOST_BYTES, Sheet, broken, ods, too_large, xlsx};

/// Each tag may cost a reader memory, however short it is.
const MOST_TAGS: usize = 6_000_000;
/// A style costs many times more than a cell.
const MOST_STYLE_TAGS: usize = 300_000;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let (mut unpacked, mut tags) = (Expansion::default(), 0);
    let (mut is_excel, mut is_open_document) = (false, false);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(broken)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        // The size that a part states may be false.
        let mut content = Vec::new();
        part.by_ref().take(MOST_BYTES + 1).read_to_end(&mut content).map_err(broken)?;
        unpacked.add(0, content.len() as u64)?;

        let own_tags = content.iter().filter(|&&byte| byte == b'<').count();
        tags += own_tags;
        if tags > MOST_TAGS {
            return Err(too_large(&format!("{MOST_TAGS} XML tags")));
        } else if name.contains("styles") && own_tags > MOST_STYLE_TAGS {
            return Err(too_large(&format!("{MOST_STYLE_TAGS} XML tags of styles")));
        }
        is_excel |= name.ends_with("workbook.xml");
        if name == "content.xml" {
            is_open_document = true;
            ods::measure(&content)?;
        }
    }
    if is_open_document {
        ods::read(bytes)
    } else if is_excel {
        xlsx::read(bytes)
    } else {
        Err("a zip archive that is no .xlsx or .ods workbook: unpack it, or save it as one".into())
    }
}
