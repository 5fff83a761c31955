//! The unit that a number format shows beside a cell's value, as `0.0 "km"` does.

use std::rc::Rc;

use crate::reading::schema::units;

#[derive(Clone)]
pub(super) struct ShownUnit {
    pub name: Rc<str>,
    /// The value is shown divided by this, as metres are in `0.0,"km"`.
    pub divisor: f64,
}

impl ShownUnit {
    /// `None` unless `text` is a unit of length or traffic. A lone `M` stands for millions.
    pub fn new(text: &str, divisor: f64) -> Option<Self> {
        let name = text.trim().trim_end_matches('.');
        let is_unit = name.len() <= 12 && (units::is_unit(name) && name != "M" || name == "G");
        is_unit.then(|| Self { name: name.into(), divisor })
    }

    /// From one of Excel's format codes, whose first section is for positive numbers.
    pub fn of_code(code: &str) -> Option<Self> {
        let code = code.split(';').next()?.replace("General", "0");
        let (mut text, mut divisor) = (String::new(), 1.0);
        let mut chars = code.chars();
        while let Some(c) = chars.next() {
            match c {
                '"' => text.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => text.extend(chars.next()),
                '[' => _ = chars.find(|&c| c == ']'),
                '_' | '*' => _ = chars.next(),
                '0' | '#' | '?' => divisor = 1.0,
                ',' => divisor *= 1e3,
                '.' => {}
                c => text.push(c),
            }
        }
        Self::new(&text, divisor)
    }
}
