//! The number formats and the formulas of `.xls`, of which its reader tells nothing.

use calamine::Dimensions;
use fxhash::FxHashMap;

use super::{SHEET, SUBSTREAM, little_endian, records};
use crate::reading::import::workbook::cells::Layout;
use crate::reading::import::workbook::shown_unit::ShownUnit;

const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const FORMULA: u16 = 0x0006;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const SHORT_NUMBERS: u16 = 0x00bd;

/// One for each sheet.
pub(super) fn read(stream: &[u8]) -> Vec<Layout> {
    let of_type = |wanted| records(stream).filter(move |r| r.0 == wanted).map(|(_, data)| data);
    let format = |data: &[u8]| {
        let code = String::from_utf8_lossy(data.get(5..)?).replace('\0', "");
        Some((word(data, 0), ShownUnit::of_code(&code)?))
    };
    let formats: FxHashMap<_, _> = of_type(FORMAT).filter_map(format).collect();
    let styles: Vec<_> = of_type(STYLE).map(|data| formats.get(&word(data, 2))).collect();
    // A script stores empty text for each formula.
    let is_blank = |data: &[u8]| data.get(6) == Some(&3) && word(data, 12) == 0xffff;
    let is_uncalculated = of_type(FORMULA).all(is_blank);

    let layout = |sheet: &[u8]| {
        let start = stream.get(sheet.get(..4).map_or(0, little_endian)..).unwrap_or_default();
        let mut layout = Layout::default();
        for (kind, data) in records(start).skip(1).take_while(|&(kind, _)| kind != SUBSTREAM) {
            let cells = match kind {
                FORMULA | NUMBER | SHORT_NUMBER => 1,
                SHORT_NUMBERS => data.len().saturating_sub(6) / 6,
                _ => 0,
            };
            for cell in 0..cells {
                let at = (word(data, 0) as u32, (word(data, 2) + cell) as u32);
                let unit = styles.get(word(data, 4 + 6 * cell)).copied().flatten();
                layout.units.extend(unit.map(|unit| (at, unit.clone())));
                layout
                    .uncalculated
                    .extend((kind == FORMULA && is_uncalculated).then(|| Dimensions::new(at, at)));
            }
        }
        layout
    };
    of_type(SHEET).map(layout).collect()
}

fn word(data: &[u8], at: usize) -> usize {
    data.get(at..at + 2).map_or(0, little_endian)
}
