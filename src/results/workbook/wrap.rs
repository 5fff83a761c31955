//! How much room a text takes in a cell. LibreOffice does not fit the height of a row by itself.

/// More lines than this do not fit in a row, whose height Excel limits to 409 pt.
const MOST_LINES: usize = 32;
/// Widths are in tenths of a digit. A column's width counts whole digits.
const DIGIT: usize = 10;
const SPACE: usize = 5;
/// The indent and the margins of a cell.
const MARGIN: usize = 15;
/// No row is high enough to show more characters than this.
const MOST_SHOWN: usize = 4000;

/// The widths of a text's words.
pub(super) struct Words(Vec<u16>);

impl Words {
    pub fn new(text: &str) -> Self {
        let mut words = vec![0u16];
        for letter in text.chars().take(MOST_SHOWN) {
            match words.last_mut() {
                Some(word) if !letter.is_whitespace() => *word = word.saturating_add(width(letter)),
                _ => words.push(0),
            }
        }
        Self(words)
    }

    /// The width of a column that holds the text on one line.
    pub fn whole(&self) -> usize {
        let words: usize = self.0.iter().map(|&word| usize::from(word) + SPACE).sum();
        (words - SPACE + MARGIN).div_ceil(DIGIT)
    }

    /// The width of a column that breaks none of its words.
    pub fn longest(&self) -> usize {
        (usize::from(self.0.iter().copied().max().unwrap_or(0)) + MARGIN).div_ceil(DIGIT)
    }

    /// In a column of that width.
    pub fn lines(&self, column: usize) -> usize {
        let room = (column * DIGIT).saturating_sub(MARGIN).max(DIGIT);
        let (mut lines, mut used) = (1, 0);
        for word in self.0.iter().map(|&word| usize::from(word)) {
            if used > 0 && used + word > room {
                (lines, used) = (lines + 1, 0);
            }
            let breaks = word.saturating_sub(1) / room;
            (lines, used) = (lines + breaks, used + word - breaks * room + SPACE);
        }
        lines.min(MOST_LINES)
    }
}

/// In Arial, rounded up by kind of letter.
fn width(letter: char) -> u16 {
    match letter {
        'i' | 'j' | 'l' | 'f' | 't' | 'I' | '|' | '.' | ',' | ':' | ';' | '/' => 5,
        'r' | '-' | '(' | ')' => 6,
        'm' | 'M' | 'W' => 16,
        '\u{2e80}'.. => 18,
        _ if letter == 'w' || letter.is_uppercase() => 13,
        _ => 10,
    }
}

#[cfg(test)]
mod tests {
    use super::Words;

    #[test]
    fn words_wrap_whole_unless_one_is_wider_than_the_column() {
        let list = Words::new("1234 | 5678 | 9012");
        assert_eq!((list.whole(), list.longest()), (17, 6));
        assert_eq!([17, 16, 7].map(|column| list.lines(column)), [1, 2, 3]);
        assert_eq!(Words::new("12345678901234567890").lines(10), 3);
    }
}
