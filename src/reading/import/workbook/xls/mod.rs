//! Excel's older `.xls`: a stream of records, whose cells point into a table of shared strings.

mod layout;

use std::io::{Cursor, Read};

use calamine::{Xls, XlsError, XlsOptions};

use super::{Expansion, MOST_BYTES, MOST_CELLS, Sheet, broken, cells, too_large};

// The records' types, from [MS-XLS].
const SUBSTREAM: u16 = 0x0809;
const SHEET: u16 = 0x0085;
const STRINGS: u16 = 0x00fc;
const CONTINUE: u16 = 0x003c;
const STRING_CELL: u16 = 0x00fd;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let stream = workbook_stream(bytes)?;
    measure(&stream)?;
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS as usize;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(book) => {
            let mut layouts = layout::read(&stream);
            for (index, layout) in layouts.iter_mut().enumerate() {
                layout.merged = book.merge_cells_by_sheet_id(index).unwrap_or_default();
            }
            cells::sheets_of(book, &layouts)
        }
        Err(XlsError::CellLimitExceeded { .. }) => Err(too_large(&format!("{MOST_CELLS} cells"))),
        Err(error) => Err(broken(error)),
    }
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(broken)?;
    if file.exists("EncryptedPackage") {
        return Err("the workbook has a password; save a copy without one".into());
    }
    let stream = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"));
    let mut content = Vec::new();
    stream
        .and_then(|stream| stream.take(MOST_BYTES + 1).read_to_end(&mut content))
        .map_err(broken)?;
    Expansion::default().add(0, content.len() as u64)?;
    Ok(content)
}

/// The reader copies a shared string for each cell, and a sheet for each entry that points to it.
fn measure(stream: &[u8]) -> Result<(), String> {
    let of_type = |wanted| records(stream).filter(move |&(kind, _)| kind == wanted);
    let mut starts: Vec<_> = of_type(SHEET).filter_map(|(_, data)| data.get(..4)).collect();
    let sheets = starts.len();
    starts.sort_unstable();
    starts.dedup();
    if starts.len() < sheets || sheets >= of_type(SUBSTREAM).count() {
        return Err(broken("it lists more sheets than it has"));
    }

    let mut table = records(stream).skip_while(|&(kind, _)| kind != STRINGS);
    let mut strings = Strings {
        rest: table.next().and_then(|(_, data)| data.get(8..)).unwrap_or_default(),
        more: table.take_while(|&(kind, _)| kind == CONTINUE).map(|(_, data)| data),
    };
    let lengths: Vec<_> = std::iter::from_fn(|| strings.skip_one()).collect();
    let mut expansion = Expansion::default();
    of_type(STRING_CELL).try_for_each(|(_, data)| {
        let index = data.get(6..10).map_or(0, little_endian);
        expansion.add(1, lengths.get(index).map_or(0, |&length| length as u64))
    })
}

/// Each record's type and data.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let head = stream.split_off(..4)?;
        Some((little_endian(&head[..2]) as u16, stream.split_off(..little_endian(&head[2..]))?))
    })
}

fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// The table of shared strings, which runs on through `more` records.
struct Strings<'a, More> {
    rest: &'a [u8],
    more: More,
}

impl<'a, More: Iterator<Item = &'a [u8]>> Strings<'a, More> {
    /// Returns the string's length in characters.
    fn skip_one(&mut self) -> Option<usize> {
        const WIDE: usize = 1;
        const PHONETIC: usize = 4;
        const RICH: usize = 8;
        let (length, mut flags) = (self.number(2)?, self.number(1)?);
        let runs = if flags & RICH != 0 { self.number(2)? } else { 0 };
        let phonetic = if flags & PHONETIC != 0 { self.number(4)? } else { 0 };
        let mut left = length;
        loop {
            let width = 1 + (flags & WIDE);
            let here = left.min(self.rest.len() / width);
            self.rest = &self.rest[here * width..];
            left -= here;
            if left == 0 {
                break;
            }
            // Characters that run on into another record state their width again.
            self.rest = self.more.next()?;
            flags = self.number(1)?;
        }
        (0..4 * runs + phonetic).try_for_each(|_| self.byte().map(drop))?;
        Some(length)
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).map(|place| Some(usize::from(self.byte()?) << (8 * place))).sum()
    }

    fn byte(&mut self) -> Option<u8> {
        while self.rest.is_empty() {
            self.rest = self.more.next()?;
        }
        self.rest.split_off_first().copied()
    }
}
