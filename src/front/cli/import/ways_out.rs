//! The command lines that would get past links that are longer than the reach.

use crate::model::Reach;

/// One line of advice and one command for each way out. `given` is the command that failed.
pub(super) fn describe(
    given: &[String],
    reach: Reach,
    needed: Option<Reach>,
    may_be_meters: bool,
) -> String {
    let mut ways = Vec::new();
    if may_be_meters {
        ways.push(("If the lengths are metres", with_flag(given, "--length-unit", "m")));
    }
    let split = [given, &["--split-long-links".into()]].concat();
    ways.push(("To insert amplifier sites", split));
    if let Some(needed) = needed {
        let mut words = given.to_vec();
        if needed.distance > reach.distance {
            words = with_flag(&words, "--reach", needed.distance);
        }
        if needed.hops > reach.hops {
            words = with_flag(&words, "--max-hops", needed.hops);
        }
        ways.push(("If your signals reach that far", words));
    }
    let way = |(advice, words): (_, Vec<String>)| {
        let words: Vec<_> = words.iter().map(|word| for_shell(word)).collect();
        format!("\n{advice}:\n  {}", words.join(" "))
    };
    ways.into_iter().map(way).collect()
}

/// Replaces the flag, since it may be given only once.
fn with_flag(given: &[String], flag: &str, value: impl ToString) -> Vec<String> {
    let (mut kept, mut words) = (Vec::new(), given.iter());
    while let Some(word) = words.next() {
        if word == flag {
            words.next();
        } else if !word.starts_with(&format!("{flag}=")) {
            kept.push(word.clone());
        }
    }
    kept.extend([flag.into(), value.to_string()]);
    kept
}

fn for_shell(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=:,+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
