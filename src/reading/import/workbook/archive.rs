//! The zip archive around `.xlsx`, `.ods` and `.kmz`. It is measured before any reader opens it.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{Expansion, MOST_BYTES, Package, Workbook, broken, formula, ods, too_large, xlsx};

/// Each tag may cost a reader memory, however short it is.
const MOST_TAGS: usize = 6_000_000;
/// A style costs many times more than a cell.
const MOST_STYLE_TAGS: usize = 300_000;
const SHEETS: &str = "worksheets/";

pub(super) fn read(bytes: &[u8]) -> Result<Package, String> {
    let parts = unpack(bytes)?;
    let part = |name: &str| parts.iter().find(|part| part.0 == name).map(|part| &part.1[..]);
    let ending = |end: &'static str| parts.iter().filter(move |(name, _)| name.ends_with(end));
    let sheets = if let Some(content) = part("content.xml") {
        let [styles, meta] = ["styles.xml", "meta.xml"].map(|name| part(name).unwrap_or_default());
        ods::read(bytes, ods::Parts { content, styles, meta })?
    } else if let Some((_, settings)) = ending("workbook.xml").next() {
        let sheets = parts.iter().filter(|(name, _)| name.contains(SHEETS));
        xlsx::read(bytes, settings, &formula::arrays(sheets.map(|part| &part.1[..])))?
    } else if ending(".kml").next().is_some() {
        return Ok(Package::Kmz(
            parts.into_iter().filter(|part| part.0.ends_with(".kml")).collect(),
        ));
    } else {
        let shapefile = ending(".shp").next().map(|_| "; export a shapefile as GeoJSON");
        return Err(format!(
            "a zip archive that is no .xlsx, .ods or .kmz: unpack it, or save it as one{}",
            shapefile.unwrap_or_default()
        ));
    };
    Ok(Package::Workbook(Workbook { sheets }))
}

/// Each part's name, in lower case, and content. Sheets with no array formula are left out.
fn unpack(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let (mut unpacked, mut tags, mut parts) = (Expansion::default(), 0, Vec::new());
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
        } else if !name.starts_with("__macosx/")
            && (!name.contains(SHEETS) || may_have_arrays(&content))
        {
            parts.push((name, content));
        }
    }
    Ok(parts)
}

fn may_have_arrays(sheet: &[u8]) -> bool {
    String::from_utf8_lossy(sheet).contains("array")
}
