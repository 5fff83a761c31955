//! Instances and plans as people save them, and broken ones.

use crate::common::{Folder, INSTANCE, PLAN, Run, with_line};
use fiberplan::{Instance, Plan};

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let full_width = |c: char| c.to_digit(10).map_or(c, |d| char::from_u32(0xff10 + d).unwrap());
    let texts = [
        ("CRLF and a byte-order mark", windows.clone()),
        ("CR", text.replace('\n', "\r")),
        ("tabs", text.replace(' ', "\t")),
        ("commas", text.replace(' ', ", ")),
        ("a spreadsheet's padding", text.replace(' ', ";").replace('\n', ";;\n")),
        ("full-width spaces", text.replace(' ', "\u{3000}")),
        ("full-width digits", text.chars().map(full_width).collect()),
        ("non-breaking spaces", text.replace(' ', "\u{a0}")),
        ("blank lines", format!("\n \n{}", text.replace('\n', "\n\n"))),
        ("comments", format!("# 1 2 3\n{}# 4", text.replace('\n', "# 5 more\n"))),
        ("a title", format!("Backbone plan\n{text}")),
        ("a title with numbers", format!("Case 3 2024\n{text}")),
        ("a title that starts with a number", format!("2024 plan\n{text}")),
        ("an underlined title and headings", format!("网络\n-----\nN M T R P D H\n{text}")),
        ("no last newline", text.trim_end().to_owned()),
        ("one line", text.replace('\n', " ")),
        ("one number a line", text.replace(' ', "\n")),
        ("a data frame's decimals", text.replace(' ', ".0 ")),
    ];
    let mut forms = Vec::from(texts.map(|(name, text)| (name, text.into_bytes())));
    forms.push(("UTF-16LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()));
    forms.push(("UTF-16BE", windows.encode_utf16().flat_map(u16::to_be_bytes).collect()));
    forms.push(("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()));
    forms.push(("Windows-1252", [b"R\xe9seau\n\xa0", text.as_bytes()].concat()));
    forms
}

fn instance() -> Instance {
    Instance::parse(INSTANCE.as_bytes()).unwrap()
}

#[test]
fn every_form_reads_as_the_clean_file() {
    let plan = Plan::parse(PLAN.as_bytes(), &instance()).unwrap();
    for (name, bytes) in forms(INSTANCE) {
        assert_eq!(Instance::parse(&bytes), Ok(instance()), "{name}");
    }
    for (name, bytes) in forms(PLAN) {
        assert_eq!(Plan::parse(&bytes, &instance()).as_ref(), Ok(&plan), "{name}");
    }
}

#[test]
fn writing_gives_the_clean_file() {
    let (mut instance_text, mut plan_text) = (Vec::new(), Vec::new());
    instance().write(&mut instance_text).unwrap();
    Plan::parse(PLAN.as_bytes(), &instance()).unwrap().write(&mut plan_text).unwrap();
    assert_eq!(instance_text, INSTANCE.as_bytes());
    assert_eq!(plan_text, PLAN.as_bytes());
}

#[track_caller]
fn assert_broken(text: &str, line: usize, words: &str) -> Run {
    let run = Folder::with(&[("net.txt", text)]).run("net.txt --seconds 1");
    run.is_refused(&format!("error: net.txt, line {line}: ")).says(words)
}

#[track_caller]
fn assert_broken_line(line: usize, text: &str, words: &str) -> Run {
    assert_broken(&with_line(INSTANCE, line, text), line, words)
}

#[test]
fn a_short_header_gets_both_causes() {
    for (header, count) in [("5 63 6 3 9 5", "6 numbers"), ("5 6 3 3 9", "5 numbers")] {
        assert_broken_line(1, header, count).says("earlier round").says("run together");
    }
    assert_broken_line(1, "5 6 3 6 3 1,000 5", "8 numbers, expected 7");
}

#[test]
fn a_header_of_four_numbers_may_be_the_first_edge() {
    let (_, headless) = INSTANCE.split_once('\n').unwrap();
    for text in [headless, &with_line(INSTANCE, 1, "5 6 3 6")] {
        let run = assert_broken(text, 1, "4 numbers, expected 7");
        run.says("the header is missing").says("Start the file with all seven");
    }
}

#[test]
fn a_wrapped_header_is_not_blamed_for_a_later_fault() {
    let wrapped = with_line(INSTANCE, 1, "5 6 3 6\n3 9 5");
    assert_eq!(Instance::parse(wrapped.as_bytes()), Ok(instance()));
    assert_broken(&with_line(&wrapped, 4, "1 2 4"), 4, "3 values, expected the 4 of edge 1");
    assert_broken(&with_line(&wrapped, 5, "2 5 4 1"), 5, "edge 2: node 5");
}

#[test]
fn stdin_named_twice_is_refused_before_it_is_read() {
    let folder = Folder::with(&[("net", INSTANCE), ("plan", PLAN)]);
    for (arguments, both) in [
        ("--config -", "the instance and --config"),
        ("- --from -", "the instance and --from"),
        ("net --config - --from -", "--config and --from"),
        ("check - /dev/stdin", "the instance and the plan"),
        ("report net - --stats - -o map.svg", "the plan and --stats"),
    ] {
        let run =
            folder.run(arguments).is_refused(&format!("{both} cannot both be standard input"));
        run.says("name a file for one of them");
    }
}

#[test]
fn a_file_that_ends_early_or_late() {
    assert_broken("", 1, "ends early");
    assert_broken(&with_line(INSTANCE, 10, ""), 9, "ends early: expected S of service 2 (T = 3)");
    assert_broken(&format!("{INSTANCE}3 4 1\n"), 11, "`3` is left over");
}

#[test]
fn a_missing_or_extra_number_is_found_on_its_own_line() {
    assert_broken_line(3, "1 2 4", "3 values, expected the 4 of edge 1");
    assert_broken_line(3, "1 2 4,5 1", "5 values");
    assert_broken(&with_line(INSTANCE, 1, "5 7 3 6 3 9 5"), 8, "the header says M = 7");
}

#[test]
fn values_that_break_the_rules() {
    assert_broken_line(1, "5 6 3 7 3 9 5", "R is 7, expected 6, the sum of K");
    assert_broken_line(1, "5 6 3 6 0 9 5", "P (channels) is 0");
    assert_broken_line(4, "2 5 4 1", "edge 2: node 5, expected a number below N = 5");
    assert_broken_line(4, "2 3 10 1", "distance 10, expected at most D = 9");
    assert_broken_line(4, "2 3 4 6", "6 hops, expected at most H = 5");
    assert_broken_line(9, "0 7 1", "service 1: node 7");
    assert_broken_line(9, "0 2 0", "K is 0");
    assert_broken_line(9, "2 2 1", "node 2 to itself");
}

#[test]
fn words_that_are_not_whole_numbers() {
    assert_broken_line(1, "S 6 3 6 3 9 5", "found `S`");
    for word in ["-4", "4.5", "4.000", "4km", "+"] {
        assert_broken_line(2, &format!("0 1 {word} 1"), &format!("found `{word}`"));
    }
    assert_broken_line(2, "0 1 4294967296 1", "`4294967296` is too large for d of edge 0");
    assert_broken_line(2, "0 1 \u{1b}[2J 1", "`\\u{1b}[2J`");
}

#[test]
fn input_past_the_limits_of_the_product_is_refused() {
    assert_broken("4000000000 4000000000 9 9 9 9 9\n", 1, "N (nodes) is 4000000000, expected");
    assert_broken("200000 200000 500000 1000000 512 9 9\n0 1 1 1\n", 2, "ends early");
    assert_broken_line(1, "5 6 3 6 513 9 5", "P (channels) is 513, expected 1 to 512");
}

#[test]
fn exceeding_the_limits_of_the_contest_gets_one_warning() {
    let large = with_line(INSTANCE, 1, "7000 6 3 6 121 9 5");
    let run = Folder::with(&[("net", &large), ("plan", PLAN)]).run("check net plan").exits(0);
    assert_eq!(run.stderr.lines().count(), 1);
    let run = run.says("warning: net exceeds the contest's limits");
    run.says("N (nodes) is 7000, above 6000").says("P (channels) is 121");
}
