//! The file of `--trace`.

use std::io::{self, Write};

use crate::model::TraceRow;
use crate::model::quote::relayed;
use crate::reading::format::FormatError;
use crate::reading::format::text::decode;

/// The fields of a row, for the header of a trace that has none.
const HEADER: &str = "seconds,iterations,stage,temperature,conflicts,acceptance,fibers,best";

pub(crate) fn write(rows: &[TraceRow], mut out: impl Write) -> io::Result<()> {
    if rows.is_empty() {
        return writeln!(out, "{HEADER}");
    }
    let mut table = csv::Writer::from_writer(out);
    rows.iter().try_for_each(|row| table.serialize(row))?;
    table.flush()
}

/// Reads what [`write`] wrote. Columns may be missing, or in another order.
pub(crate) fn read(bytes: &[u8]) -> Result<Vec<TraceRow>, FormatError> {
    let refuse = |line, why| FormatError::new(line, format!("not the output of `--trace`: {why}"));
    let text = decode(bytes);
    let mut table = csv::Reader::from_reader(text.as_bytes());
    if !table.headers().is_ok_and(|titles| titles.iter().any(|title| title == "seconds")) {
        return Err(refuse(1, "it has no column `seconds`".into()));
    }
    let rows = (2..).zip(table.deserialize());
    rows.map(|(line, row)| row.map_err(|error| refuse(line, relayed(error)))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_back_as_they_were_written() {
        let row = TraceRow { stage: "polish".into(), conflicts: Some(3), ..TraceRow::default() };
        for rows in [vec![], vec![row.clone(), TraceRow { temperature: Some(0.25), ..row }]] {
            let mut bytes = Vec::new();
            write(&rows, &mut bytes).unwrap();
            assert!(bytes.starts_with(format!("{HEADER}\n").as_bytes()));
            assert_eq!(read(&bytes), Ok(rows));
        }
        assert_eq!(read(b"seconds\n1\nlate").unwrap_err().line(), 3);
        assert_eq!(read(b"{}").unwrap_err().line(), 1);
    }
}
