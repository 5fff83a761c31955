//! What the import knows of sites, cables and services reaches `--rules` and `--keep`.

use fiberplan::import::{Import, Source};
use fiberplan::{Config, Instance, Plan, Sites, Solver, check_keeping};

use super::BUDGET;
use crate::common::Folder;

const KEEP: &str = "--keep old old.plan";

fn import(folder: &Folder, name: &str, [links, demands]: [&str; 2], flags: &str) {
    folder.write("links.csv", links);
    folder.write("demands.csv", demands);
    folder.run(&format!("import links.csv --demands demands.csv -o {name} {flags}")).exits(0);
}

/// A folder with `new`, and `old` with its plan.
fn grown(old: [&str; 2], new: [&str; 2], flags: &str) -> Folder {
    let folder = Folder::with(&[]);
    import(&folder, "old", old, flags);
    import(&folder, "new", new, flags);
    folder.run(&format!("solve old -o old.plan {BUDGET}")).exits(0);
    folder
}

#[test]
fn parallel_cables_are_not_told_by_rounded_length() {
    let folder = Folder::with(&[("rules", "protection.disjoint = 'cable'")]);
    for (links, exposed) in [
        ("source,target,km\nA,B,80.2\nA,B,80.9", 0),
        ("cable,source,target,km\nK,A,B,80\nL,A,B,80", 0),
        ("cable,source,target,km\nK,A,B,80.0\nK,A,B,80.1", 1),
    ] {
        import(&folder, "net", [links, "source,target,Protection\nA,B,1+1"], "");
        for flags in ["", "--rules rules"] {
            let run = folder.run(&format!("solve net {flags} {BUDGET}")).exits(0);
            run.says(&format!("one cut would take down {exposed} of 1 protected"));
        }
    }
}

#[test]
fn the_summary_tells_whether_any_service_could_avoid_its_cut() {
    // Each of the first two ducts holds a spur. The third holds the two shortest ways from C to D.
    let ducts = "duct = [{ links = [['A', 'B']] }, { links = [['B', 'C']] }, \
                 { links = [['C', 'D'], ['C', 'E']] }]";
    let links = "source,target,km\nA,B,5\nB,C,5\nC,D,5\nC,E,5\nE,D,5\nC,F,5\nF,G,5\nG,D,5";
    let folder = Folder::with(&[("rules", ducts)]);
    for (demands, verdict) in [
        ("A,B,1+1\nB,C,1+1", "no route avoids these cuts"),
        ("A,B,1+1\nC,D,1+1", "for separate cables"),
        ("C,D,1+1\nA,B,1+1", "for separate cables"),
    ] {
        import(&folder, "net", [links, &format!("source,target,Protection\n{demands}")], "");
        let run = folder.run(&format!("solve net --rules rules {BUDGET}")).exits(0);
        run.says("one cut would take down 2 of 2 protected").says(verdict);
    }
}

#[test]
fn a_duct_ends_at_a_site_whatever_its_name() {
    let folder = Folder::with(&[("rules", "[[duct]]\nlinks = [['A', 'C']]")]);
    let demands = "source,target\nA,C";
    import(
        &folder,
        "net",
        ["source,target,km\nA,C,5\nA,x amplifier 1,5", demands],
        "--reach 2 --split-long-links",
    );
    folder.run(&format!("solve net --rules rules {BUDGET}")).exits(0);
    import(
        &folder,
        "net",
        ["source,target,km\nA,D,5\nC,D,5\nA,x amplifier 1,5\nC,x amplifier 1,5", demands],
        "",
    );
    folder.run("solve net --rules rules").is_refused("no link joins");
}

#[test]
fn sites_are_kept_by_name() {
    let old = ["source,target,km\nA,B,5\nB,C,5", "source,target\nA,B"];
    let folder = grown(old, ["source,target,km\nC,B,5\nB,A,5", "source,target\nC,B\nA,B"], "");
    folder.write("old.plan", "0\n7 1 0 0\n");
    assert_eq!(
        folder.run(&format!("solve new {KEEP} {BUDGET}")).exits(0).stdout,
        "0\n0 1 0 0\n7 1 0 1\n"
    );
    import(&folder, "new", ["source,target,km\nC,B,5\nB,A,6", old[1]], "");
    folder
        .run(&format!("solve new {KEEP}"))
        .is_refused("edge 0, from \"A\" to \"B\", was `0 1 5 1`");
    import(&folder, "new", ["source,target,km\nB,A,5", old[1]], "");
    folder.run(&format!("solve new {KEEP}")).is_refused("the site \"C\" is gone");
}

#[test]
fn a_service_stays_in_its_place_when_its_twin_is_ceased() {
    let links = "source,target,km\nA,B,5";
    let folder =
        grown([links, "id,source,target\nx,A,B\ny,A,B"], [links, "id,source,target\ny,A,B"], "");
    folder.write("old.plan", "0\n3 1 0 0\n7 1 0 0\n");
    assert_eq!(folder.run(&format!("solve new {KEEP} {BUDGET}")).exits(0).stdout, "0\n7 1 0 0\n");
}

#[test]
fn links_and_fibers_may_be_added_to_split_links() {
    let demands = "source,target,count\nA,C,3";
    let old = "source,target,km,fibers\nA,B,4000,1\nB,C,5,1";
    let new = "source,target,km,fibers\nA,B,4000,2\nB,C,5,1\nC,D,1600,1";
    let folder =
        grown([old, demands], [new, demands], "--channels 2 --reach 1500 --split-long-links");
    let run = folder.run(&format!("solve new {KEEP} -o new.plan {BUDGET}")).exits(0);
    assert!(!run.says("services 3, gone 0").says("new:  cost 0").stderr.contains("contest"));
    folder.run(&format!("check new new.plan {KEEP}")).exits(0);
}

#[test]
fn a_site_may_be_spelled_anew_but_is_never_taken_for_another() {
    let old = ["source,target,km\nZürich,B,5\nB,C,5", "source,target\nZürich,B"];
    let folder = grown(old, ["source,target,km\nC,B,5\nB,ZURICH,5", "source,target\nZURICH,B"], "");
    folder.run(&format!("solve new {KEEP} {BUDGET}")).exits(0).says("services 1, gone 0");
    import(&folder, "new", ["source,target,km\nBern,B,5\nB,C,5", "source,target\nBern,B"], "");
    folder.run(&format!("solve new {KEEP}")).is_refused("the site \"Zürich\" is gone");
}

#[test]
fn the_library_keeps_what_the_command_keeps() {
    let old = ["source,target,km\nA,B,5\nB,C,5", "id,source,target\nx,A,B\ny,A,B"];
    let new = ["source,target,km\nC,B,5\nB,A,5", "id,source,target\nz,C,B\ny,A,B"];
    let folder = grown(old, new, "");
    folder.write("old.plan", "0\n3 1 0 0\n7 1 0 0\n");
    let by_command = folder.run(&format!("solve new {KEEP} {BUDGET}")).exits(0).stdout;
    assert!(by_command.ends_with("\n7 1 0 1\n"), "{by_command}");

    let stored = ["old", "new"].map(|name| {
        let instance = Instance::parse(folder.read(name).as_bytes()).unwrap();
        let sites = Sites::load_beside(&folder.path(name), &instance).unwrap().unwrap();
        instance.with_sites(&sites)
    });
    let imported = [old, new].map(|[links, demands]| {
        let mut import = Import::new(Source::new("links", links));
        import.demands = Some(Source::new("demands", demands));
        import.run(drop).unwrap().instance
    });
    let config = Config::from_toml("iterations = 100").unwrap();
    for [old, new] in [stored, imported] {
        let old_plan = Plan::parse(folder.read("old.plan").as_bytes(), &old).unwrap();
        let run = Solver::new(&new, &config).keeping(&old, &old_plan).unwrap().run().unwrap();
        assert_eq!(run.plan.paths[1], Plan::parse(by_command.as_bytes(), &new).unwrap().paths[1]);
        assert_eq!(check_keeping(&new, &run.plan, &old, &old_plan), Ok(()));
    }
}

#[test]
fn a_split_link_may_turn_round() {
    let (demands, flags) = ("source,target,count\nA,C,3", "--channels 1 --split-long-links");
    let old = "source,target,km\nA,B,2500\nA,B,2402\nB,C,1501";
    let folder =
        grown([old, demands], ["source,target,km\nC,B,1501\nB,A,2402\nB,A,2500", demands], flags);
    let run = folder.run(&format!("solve new {KEEP} -o new.plan {BUDGET}")).exits(0);
    run.says("services 3, gone 0").says("new:  cost 0");
    folder.run(&format!("check new new.plan {KEEP}")).exits(0);

    // 167 km and the nearest section make just the reach, until that gets the spare km.
    let demands = "source,target\nA,C";
    let old = ["source,target,km\nA,B,2500\nB,C,167", demands];
    let folder = grown(old, ["source,target,km\nB,A,2500\nB,C,167", demands], flags);
    folder.run(&format!("solve new {KEEP}")).is_refused("list its ends as before");
}
