//! `fiberplan init`, for a planner's own files and with modes.

use super::RING;
use crate::common::Folder;

const PLAN: &str = "plan mine/study.toml -o out --iterations 200 --threads 1";

#[test]
fn a_draft_shows_the_columns_and_has_the_questions_as_lines_to_choose() {
    let folder = Folder::with(&[
        ("a.csv", "Circuit ID,A End,Z End,Route,Channel\nW1,Alder,Cedar,Birch,1"),
        ("b.csv", "Circuit ID,A End,Z End,Max latency,Customer\nW1,Alder,Cedar,2,bank"),
        ("c.csv", RING),
        ("d.csv", "site,lat,lon\nAlder,50,8"),
    ]);
    folder.run("init mine --from a.csv b.csv c.csv d.csv").exits(0).says("open questions (1)");
    let draft = folder.read("mine/study.toml");
    let plain = draft.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "links = \"../c.csv\" sites = \"../d.csv\" demands = \"../b.csv\" lit = \"../a.csv\"",
        "A End -> source",
        "Customer -> unread",
    ] {
        assert!(plain.contains(part), "no {part:?} in:\n{draft}");
    }
    folder.run(PLAN).is_refused("Max latency");
    let answers: Vec<_> = draft.lines().filter(|line| line.starts_with("# columns.")).collect();
    assert_eq!(answers.len(), 3, "{draft}");
    for answer in answers {
        folder.write("mine/study.toml", draft.replace(answer, &answer[2..]));
        folder.run(PLAN).exits(0);
    }
    folder.run("init mine --from c.csv").is_refused("exists");
    folder.run("init other --from d.csv").is_refused("none of the files lists links");
    assert!(!folder.path("other").exists());
}

#[test]
fn one_workbook_may_hold_all() {
    let folder = Folder::with(&[]);
    folder.write("ring.xlsx", include_bytes!("../../fixtures/import/ring.xlsx"));
    folder.run("init mine --from ring.xlsx").exits(0);
    folder.run(PLAN).exits(0);
}

#[test]
fn the_example_with_modes_is_a_study_of_made_up_figures() {
    let folder = Folder::with(&[]);
    folder.run("init mine --modes").exits(0);
    assert!(folder.read("mine/study.toml").contains("made up"));
    let study = fiberplan::study::Study::read(folder.path("mine"), drop).unwrap();
    assert_eq!((study.modes.len(), study.channels), (3, 192));
}
