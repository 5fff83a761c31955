//! `check` on tables that were edited by hand.

use super::{assert_has, folder};
use crate::common::{Folder, with_line};

const LINKS: &str = "cable,source,target,km,max_fibers,reserved,risks\n\
    AB,A,B,100,2,,\nBC,B,C,100,,4,\nCD,C,D,300,,,\nDA,D,A,300,,,river\nAC,A,C,450,,,river\nBD,B,D,90,,,\n";
const DEMANDS: &str = "id,source,target,protection,max_km,avoid,year\n\
    s,A,C,1+1,,,2027\nt,A,B,,350,,2028\nu,B,C,,,D,\nold,C,D,,,,\n";
const ROUTES: &str = "service,circuit,role,year,channel,sites,cables,fibers,amplifiers
s,1,working,2027,1,A | B | C,AB | BC,1 | 1,
s,1,protection,2027,2,A | D | C,DA | CD,1 | 1,D
t,1,working,2028,1,A | B,AB,2,
u,1,working,2027,2,C | B,BC,1,
old,1,working,,3,C | D,CD,1,
";
const BUILD: &str = "year,cable,fibers,price\n2028,AB,1,1000000\n";

fn result(settings: &str) -> Folder {
    let folder = folder(
        &format!("channels = 4\nreach = 500\ndiscount = 0.25\n{settings}"),
        "lit = 'lit.csv'",
        LINKS,
        DEMANDS,
    );
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.write("lit.csv", "service,sites,channel\nold,D | C,3");
    folder.write("out/routes.csv", ROUTES);
    folder.write("out/build.csv", BUILD);
    folder
}

#[test]
fn tables_alone_are_judged_and_priced() {
    let folder = result("");
    let verdict = folder.run("check study.toml out").exits(0);
    assert_eq!(verdict.stderr, "");
    assert_has(
        &verdict.stdout,
        "valid: cost 800105.8: fibers 1 (100 km), amplifiers 1, new circuits 3",
    );
    folder.write(
        "out/routes.csv",
        format!("\u{feff}{}", ROUTES.replace(',', ";").replace('\n', "\r\n")),
    );
    assert_eq!(folder.run("check study.toml out --json").exits(0).json()["cost"], 800_105.8);
}

#[test]
fn each_broken_rule_of_a_row_is_named() {
    let folder = result("");
    for (line, row, fault) in [
        (
            4,
            "t,1,working,2028,1,A | B,AB,1,",
            "row 4: service \"t\", circuit 1: channel 1 of fiber 1 of cable \"AB\" is also taken by service \"s\"",
        ),
        (4, "t,1,working,2027,1,A | B,AB,2,", "fiber 2 of cable \"AB\", which has 1 in 2027"),
        (4, "t,1,working,2029,1,A | B,AB,2,", "it is lit in 2029, and needed in 2028"),
        (4, "t,1,working,2028,5,A | B,AB,2,", "channel 5, but a fiber has 1 to 4"),
        (4, "t,1,working,2028,1,A | B,BC,1,", "cable \"BC\" does not join \"A\" and \"B\""),
        (4, "t,1,working,2028,1,A | D,DA,1,", "it does not join \"A\" and \"B\""),
        (
            4,
            "t,1,working,2028,1,A | D | B,DA | BD,1 | 1,",
            "its route is 390 km, and its limit 350 km",
        ),
        (4, "t,1,working,2028,1,A | B,AB,2,D", "its amplifier at \"D\" is not on its route"),
        (4, "", "service \"t\": 1 of its circuits have no rows"),
        (4, "v,1,working,2028,1,A | B,AB,2,", "no demand asks for it"),
        (3, "s,1,protection,2027,2,A | D | C,DA | CD,1 | 1,", "from \"A\" it runs 600 km"),
        (
            3,
            "s,1,protection,2027,3,A | B | C,AB | BC,1 | 1,",
            "cable \"AB\" carries all its 2 paths",
        ),
        (2, "s,1,working,2027,1,A | C,AC,1,", "duct \"river\" carries all its 2 paths"),
        (3, "", "its protection takes 2 paths, and it has 1"),
        (5, "u,1,working,2027,4,C | B,BC,1,", "channel 4 is reserved on cable \"BC\""),
        (5, "u,1,working,2027,1,C | D | B,CD | BD,1 | 1,", "it passes \"D\", which it must avoid"),
        (
            6,
            "old,1,working,,4,C | D,CD,1,",
            "its path on channel 3 of \"CD\" was lit, and has moved",
        ),
        (6, "old,1,working,,3,C | D,CD,1,C", "it was lit with no amplifier"),
        (6, "old,1,working,2035,3,C | D,CD,1,", "it was lit in 2027, not 2035"),
        (6, "", "circuit 1 was lit, and is gone"),
    ] {
        folder.write("out/routes.csv", with_line(ROUTES, line, row));
        folder.run("check study.toml out").exits(1).says(fault);
    }
    folder.write("out/routes.csv", with_line(ROUTES, 4, "t,1,working,2028,x,A | B,AB,2,"));
    folder.run("check study.toml out").is_refused("routes.csv: row 4, column \"channel\"");
}

#[test]
fn each_broken_rule_of_a_purchase_is_named() {
    let folder = result("");
    for (row, fault) in [
        ("", "fiber 2 of cable \"AB\", which has 1"),
        ("2028,AB,2,", "cable \"AB\" gets 3 fibers, and holds 2"),
        ("2028,AB,1,5", "the price is 1000000, not 5"),
        ("2028,AB,1,$5", "the price is 1000000, not 5"),
        ("2028,ABB,1,", "no cable is named \"ABB\""),
    ] {
        folder.write("out/build.csv", with_line(BUILD, 2, row));
        folder.run("check study.toml out").exits(1).says(fault);
    }
    let build = |cells| format!("year,cable,fibers,source,target,km\n2028,AB,1,{cells}");
    folder.write("out/build.csv", build("C,B,100"));
    folder.run("check study.toml out").exits(1).says("its ends are \"A\" and \"B\"");
    folder.write("out/build.csv", build("b,A,999"));
    folder.run("check study.toml out").exits(0).says("cable \"AB\" has 100 km");
}

#[test]
fn protection_is_judged_as_the_study_asks() {
    result("protection.same_channel = true")
        .run("check study.toml out")
        .exits(1)
        .says("channels 1 and 2");
    let beside = with_line(ROUTES, 3, "s,1,protection,2027,3,A | B | C,AB | BC,1 | 1,");
    let folder = result("protection.disjoint = 'fiber'");
    folder.write("out/routes.csv", beside);
    folder.run("check study.toml out").exits(1).says("its paths share fiber 1 of cable \"AB\"");

    let links = "cable,source,target,km\nK1,A,B,1\nK2,A,B,1\nK3,B,C,1\nK4,B,C,1\nK5,A,C,1";
    let routes = "service,circuit,channel,sites,cables,fibers\ns,1,1,A | B | C,K1 | K3,1 | 1\ns,1,1,A | B | C,K2 | K4,1 | 1";
    let folder = result("");
    folder.write("links.csv", links);
    folder.write("demands.csv", "id,source,target,paths\ns,A,C,2");
    folder.write("out/routes.csv", routes);
    folder.write("out/build.csv", "cable,fibers\n");
    folder.write("study.toml", super::FILES);
    folder.run("check study.toml out").exits(0);
    folder.write("study.toml", format!("protection.disjoint = 'site'\n{}", super::FILES));
    folder.run("check study.toml out").exits(1).says("site \"B\" carries all its 2 paths");
}
