//! Text as a stream of whole numbers, in both directions.

use std::fmt::Display;
use std::io::{self, Write};

use super::FormatError;
use crate::model::quote::shortened;

/// Reads numbers across lines, as the judge does, and past separators, comments and a title.
#[derive(Clone)]
pub(super) struct Numbers<'a> {
    text: &'a str,
    at: usize,
    /// The line of `at`, which may be past that of the last word.
    cursor_line: usize,
    line: usize,
}

/// A word that is not a number, or nothing at the end of the text.
pub(super) type NotANumber<'a> = Option<&'a str>;

/// The words of one line that has any.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub line: usize,
    pub words: usize,
    /// The first three words, where they are numbers.
    pub start: [Option<u32>; 3],
}

impl<'a> Numbers<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut numbers = Self { text, at: 0, cursor_line: 1, line: 1 };
        while numbers.at_title() {
            numbers.row();
        }
        numbers
    }

    /// The line of the word last read.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Room for `count` numbers, or for as many as the rest of the text could hold.
    pub fn capacity_for(&self, count: u32) -> usize {
        (count as usize).min((self.text.len() - self.at).div_ceil(2))
    }

    #[inline]
    pub fn number(&mut self) -> Result<u32, NotANumber<'a>> {
        // Nearly every number is one space and a few digits.
        if let Some([b' ', ahead @ ..]) = self.text.as_bytes()[self.at..].first_chunk::<10>() {
            let mut value = 0;
            for (length, &byte) in ahead.iter().enumerate() {
                match byte {
                    b'0'..=b'9' => value = 10 * value + u32::from(byte - b'0'),
                    b' ' | b'\n' | b'\r' if length > 0 => {
                        self.at += 1 + length;
                        return Ok(value);
                    }
                    _ => break,
                }
            }
        }
        let word = self.word().ok_or(None)?;
        value_of(word).ok_or(Some(word))
    }

    /// The error for finding `found` where `what` should be.
    pub fn unexpected(&self, found: NotANumber<'_>, what: impl Display) -> FormatError {
        let reason = match found {
            None => format!("the file ends early: expected {what}"),
            Some(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("`{}` is too large for {what}", shortened(word))
            }
            Some(word) => format!("found `{}`, expected a whole number: {what}", shortened(word)),
        };
        FormatError::new(self.line(), reason)
    }

    /// Refuses anything but the end of the text, which should come after `last`.
    pub fn finish(&mut self, last: impl Display) -> Result<(), FormatError> {
        let Some(word) = self.word() else { return Ok(()) };
        let reason =
            format!("`{}` is left over: expected the file to end after {last}", shortened(word));
        Err(FormatError::new(self.line(), reason))
    }

    /// The rest of the text, a line at a time.
    pub fn rows(mut self) -> impl Iterator<Item = Row> + Clone {
        std::iter::from_fn(move || self.row())
    }

    fn row(&mut self) -> Option<Row> {
        let first = self.word()?;
        let mut row = Row { line: self.line, words: 1, start: [value_of(first), None, None] };
        while let Some(word) = self.word_on(row.line) {
            if let Some(slot) = row.start.get_mut(row.words) {
                *slot = value_of(word);
            }
            row.words += 1;
        }
        Some(row)
    }

    /// Whether the next line is words rather than numbers with a typing error among them.
    fn at_title(&self) -> bool {
        let mut ahead = self.clone();
        let Some(first) = ahead.word() else { return false };
        let is_text =
            |word: &str| word.starts_with(|c: char| !c.is_numeric() && !"+-.".contains(c));
        let (mut texts, mut others) = if is_text(first) { (1, 0) } else { (0, 1) };
        let line = ahead.line;
        while let Some(word) = ahead.word_on(line) {
            *if is_text(word) { &mut texts } else { &mut others } += 1;
        }
        let is_rule = !first.contains(char::is_alphanumeric) && others == 1;
        texts >= others || is_rule || (is_text(first) && others <= 3)
    }

    fn word_on(&mut self, line: usize) -> Option<&'a str> {
        let mut ahead = self.clone();
        let word = ahead.word().filter(|_| ahead.line == line)?;
        *self = ahead;
        Some(word)
    }

    fn word(&mut self) -> Option<&'a str> {
        loop {
            let rest = &self.text[self.at..];
            let first = rest.chars().next()?;
            let length_until = |end: fn(char) -> bool| rest.find(end).unwrap_or(rest.len());
            if first == '#' {
                self.at += length_until(is_line_end);
            } else if is_separator(first) {
                self.cursor_line += usize::from(is_line_end(first) && !rest.starts_with("\r\n"));
                self.at += first.len_utf8();
            } else {
                let length = length_until(|c| c == '#' || is_separator(c));
                self.at += length;
                self.line = self.cursor_line;
                return Some(&rest[..length]);
            }
        }
    }
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// Besides spaces and list punctuation: a stray byte-order mark, a zero-width space, DOS's Ctrl-Z.
fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '"' | '，' | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// `5.0` is how data frames write 5. `5.000` may mean five thousand, and is refused.
fn value_of(word: &str) -> Option<u32> {
    let digits = word.strip_prefix('+').unwrap_or(word);
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    let value = digits.chars().try_fold(0u32, |value, c| {
        let digit = match c {
            '０'..='９' => c as u32 - '０' as u32,
            _ => c.to_digit(10)?,
        };
        value.checked_mul(10)?.checked_add(digit)
    });
    value.filter(|_| !digits.is_empty())
}

/// Writes rows of numbers in large blocks, so that `out` needs no buffer of its own.
pub(super) struct RowWriter<W> {
    out: W,
    block: Vec<u8>,
}

impl<W: Write> RowWriter<W> {
    const BLOCK: usize = 1 << 16;

    pub fn new(out: W) -> Self {
        Self { out, block: Vec::with_capacity(2 * Self::BLOCK) }
    }

    /// Writes a line of at least one number.
    pub fn row(&mut self, numbers: impl IntoIterator<Item = u32>) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        numbers.into_iter().for_each(|number| {
            // For so few bytes, a call to copy them takes longer than a loop.
            digits.format(number).bytes().for_each(|digit| self.block.push(digit));
            self.block.push(b' ');
        });
        self.block.pop();
        self.block.push(b'\n');
        if self.block.len() >= Self::BLOCK {
            self.out.write_all(&self.block)?;
            self.block.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.block)?;
        self.out.flush()
    }
}
