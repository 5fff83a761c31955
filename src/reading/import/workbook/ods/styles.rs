//! The units in OpenDocument's number formats. A cell or its column names a style, and that a format.

use fxhash::FxHashMap;
use quick_xml::events::{BytesStart, Event};

use super::{attribute, count};
use crate::reading::import::workbook::shown_unit::ShownUnit;

pub(super) struct Styles {
    units: FxHashMap<String, ShownUnit>,
    /// Each run of the sheet's columns: where it ends, and its unit.
    columns: Vec<(u64, Option<ShownUnit>)>,
}

impl Styles {
    pub fn read(parts: [&[u8]; 2]) -> Self {
        let (mut formats, mut styles) = (FxHashMap::default(), Vec::new());
        for mut reader in parts.map(quick_xml::Reader::from_reader) {
            // The name, text and divisor of the format at hand.
            let mut format = None::<(String, String, f64)>;
            loop {
                match (reader.read_event().unwrap_or(Event::Eof), &mut format) {
                    (Event::Start(tag) | Event::Empty(tag), open) => {
                        let name = || attribute(&tag, "style:name");
                        match (tag.name().as_ref(), open) {
                            ("number:number-style", open) => {
                                *open = name().map(|name| (name, String::new(), 1.0));
                            }
                            ("number:number", Some((.., divisor))) => {
                                *divisor = count(&tag, "number:display-factor") as f64;
                            }
                            ("style:style", _) => {
                                styles.extend(name().zip(attribute(&tag, "style:data-style-name")));
                            }
                            ("office:body", _) => break,
                            _ => {}
                        }
                    }
                    (Event::Text(piece), Some((_, text, _))) => *text += &piece.xml10_content(),
                    (Event::End(tag), open) if tag.name().as_ref() == "number:number-style" => {
                        let unit = |(name, text, divisor): (_, String, _)| {
                            Some((name, ShownUnit::new(&text, divisor)?))
                        };
                        formats.extend(open.take().and_then(unit));
                    }
                    (Event::Eof, _) => break,
                    _ => {}
                }
            }
        }
        let unit = |(style, format): (_, String)| Some((style, formats.get(&format)?.clone()));
        Self { units: styles.into_iter().filter_map(unit).collect(), columns: Vec::new() }
    }

    pub fn add_columns(&mut self, tag: &BytesStart) {
        let start = self.columns.last().map_or(0, |&(end, _)| end);
        let style = attribute(tag, "table:default-cell-style-name");
        let unit = style.and_then(|style| self.units.get(&style).cloned());
        self.columns
            .push((start.saturating_add(count(tag, "table:number-columns-repeated")), unit));
    }

    pub fn end_sheet(&mut self) {
        self.columns.clear();
    }

    pub fn unit(&self, cell: &BytesStart, column: u64) -> Option<ShownUnit> {
        match attribute(cell, "table:style-name") {
            Some(style) => self.units.get(&style).cloned(),
            None => {
                self.columns.get(self.columns.partition_point(|run| run.0 <= column))?.1.clone()
            }
        }
    }
}
