//! Sums, lists and tables as a terminal shows them.

/// Money for people: to the cent, unless it is small.
pub(crate) fn amount(money: f64) -> String {
    let cents = if money.abs() < 100.0 { 1e6 } else { 1e2 };
    ((money * cents).round() / cents + 0.0).to_string()
}

/// The first `most` items. If there are others, a last item counts them, and ends in `advice`.
pub(crate) fn first_few(
    mut items: impl Iterator<Item = String>,
    most: usize,
    advice: &str,
) -> Vec<String> {
    let mut shown: Vec<_> = items.by_ref().take(most).collect();
    let others = items.count();
    shown.extend((others > 0).then(|| format!("and {others} more{advice}")));
    shown
}

/// The `heading`, and below it each of the `items` on an indented line.
pub(crate) fn listing(
    heading: impl Into<String>,
    items: impl IntoIterator<Item = String>,
) -> String {
    items.into_iter().fold(heading.into(), |text, item| text + "\n  " + &item)
}

/// A line for each of the `rows`, which are equally long. A column is set flush right unless it
/// `is_text`.
pub(crate) fn aligned(rows: &[Vec<String>], is_text: impl Fn(usize) -> bool) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..rows[0].len()).filter_map(width).collect();
    let padded = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(widths[column] - cell.chars().count());
        if is_text(column) { format!("{cell}{padding}  ") } else { format!("{padding}{cell}  ") }
    };
    let line = |row: &Vec<String>| {
        row.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
