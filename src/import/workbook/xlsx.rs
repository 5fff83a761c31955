//! Excel's `.xlsx`, read cell by cell, so that one far-off cell costs no more than its row.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, Xlsx};

use super::cells::{Cells, worksheets};
use super::{Expansion, Sheet, broken};

/// Programs that write formulas often store no results. Such a cell is not empty.
const UNCOMPUTED: &str = "=formula with no saved result";

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let (mut sheets, mut expansion) = (Vec::new(), Expansion::default());
    for sheet in worksheets(&book) {
        let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        let mut cells = Cells::default();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(broken)? {
            let value = match cell.value {
                DataRef::Empty if cell.formula.is_some() => Data::String(UNCOMPUTED.into()),
                value => value.into(),
            };
            // Even an empty cell takes time, and many sheets may share one part.
            expansion.add(0, 1)?;
            cells.set(cell.pos, &value, &mut expansion)?;
        }
        sheets.push(cells.into_sheet(&sheet));
    }
    Ok(sheets)
}
