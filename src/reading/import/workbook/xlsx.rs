//! Excel's `.xlsx`, read cell by cell, so that one far-off cell costs no more than its row.

use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, Xlsx, XlsxError};
use fxhash::FxHashMap;

use super::cells::{Cells, Layout, Place, worksheets};
use super::shown_unit::ShownUnit;
use super::{Expansion, Sheet, broken};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// `settings` is the part `workbook.xml`, and `arrays` has the last cell of each array formula.
pub(super) fn read(
    bytes: &[u8],
    settings: &[u8],
    arrays: &FxHashMap<Place, Place>,
) -> Result<Vec<Sheet>, String> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let (mut sheets, mut expansion) = (Vec::new(), Expansion::default());
    let awaits_calculation = awaits_calculation(settings);
    for (_, sheet) in worksheets(&book) {
        let layout = Layout {
            merged: book.merge_cells_by_sheet_name(&sheet.name).map_err(broken)?,
            uncalculated: uncalculated(&mut book, &sheet.name, awaits_calculation)
                .map_err(broken)?
                .into_iter()
                .map(|at| Dimensions::new(at, arrays.get(&at).copied().unwrap_or(at)))
                .collect(),
            ..Layout::default()
        };
        let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        let mut units = FxHashMap::default();
        let mut cells = Cells::new(&mut expansion);
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(broken)? {
            let unit = units.entry(style).or_insert_with(|| {
                ShownUnit::of_code(&reader.styles().get(style)?.number_format.as_ref()?.format_code)
            });
            cells.set(cell.get_position(), &cell.get_value().clone().into(), unit.as_ref())?;
        }
        sheets.push(cells.into_sheet(&sheet, &layout)?);
    }
    Ok(sheets)
}

/// Libraries that write formulas leave the work to the next program, and say so in `<calcPr>`.
fn awaits_calculation(settings: &[u8]) -> bool {
    let settings = String::from_utf8_lossy(settings).replace('\'', "\"");
    ["fullCalcOnLoad=\"1", "fullCalcOnLoad=\"true", "calcOnSave=\"0", "calcOnSave=\"false"]
        .iter()
        .any(|flag| settings.contains(flag))
}

/// The formulas with no result, or with the one that such a library stores in its place.
fn uncalculated(
    book: &mut Book,
    sheet: &str,
    awaits_calculation: bool,
) -> Result<Vec<Place>, XlsxError> {
    let (mut reader, mut places) = (book.worksheet_cells_reader(sheet)?, Vec::new());
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        let has_no_result = match &cell.value {
            DataRef::Empty => true,
            &DataRef::Float(number) => awaits_calculation && number == 0.0,
            DataRef::String(text) => awaits_calculation && ["", "0"].contains(&text.as_str()),
            _ => false,
        };
        if cell.formula.is_some() && has_no_result {
            places.push(cell.pos);
        }
    }
    Ok(places)
}
