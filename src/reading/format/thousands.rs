//! `50.000` is fifty in some countries and fifty thousand in others.

/// Refuses a typed number whose point could also group thousands, and says how to write either.
pub(crate) fn refuse_ambiguous(typed: &str) -> Result<(), String> {
    let Some((whole, fraction)) = typed.trim().split_once('.') else { return Ok(()) };
    let lead = whole.strip_prefix(['+', '-']).unwrap_or(whole);
    let could_group = (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && fraction.len() == 3
        && lead.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    if !could_group {
        return Ok(());
    }
    let small = match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        digits if digits == fraction => format!("{whole}.{digits}0"),
        digits => format!("{whole}.{digits}"),
    };
    Err(format!(
        "{whole}.{fraction} could mean thousands or a fraction: write {whole}{fraction} or {small}"
    ))
}

/// Whether `line` has a number in groups, such as `50,000`, `50 000` or `1.000.000`.
pub(crate) fn has_groups(line: &str) -> bool {
    let is_mark = |c: char| ",.'’".contains(c) || c.is_whitespace();
    let parts: Vec<_> = line.split(is_mark).collect();
    parts.windows(2).any(|pair| {
        let digits = pair[1].bytes().take_while(u8::is_ascii_digit).count();
        pair[0].ends_with(|c: char| c.is_ascii_digit()) && digits == 3
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_out_are_themselves_clear() {
        for (typed, large, small) in
            [("50.000", "50000", "50"), ("+1.500", "+1500", "+1.5"), ("1.234", "1234", "1.2340")]
        {
            assert!(refuse_ambiguous(typed).unwrap_err().ends_with(&format!("{large} or {small}")));
            assert_eq!([large, small].map(refuse_ambiguous), [Ok(()), Ok(())]);
        }
    }

    #[test]
    fn a_point_that_groups_nothing_is_clear() {
        for typed in ["0.080", "1000.000", "50.00", "50.0000", "1.5e3", ".500", "50_000", "a.bcd"] {
            assert_eq!(refuse_ambiguous(typed), Ok(()), "{typed}");
        }
    }
}
