//! Changes to a live network: moves, retired cables, second legs, diverse groups and scale.

use fiberplan::study::{Inputs, Role, Rule, State, Tables, Verdict};

use super::{
    BUDGET, RING, after, assert_has, folder, inputs, lit, places, plan, plan_study, read, refusal,
};
use crate::common::with_line;

const CHAIN: &str = "cable,source,target,km\nAB,A,B,100\nBC,B,C,100";
/// With two channels, nothing can run from A to C unless one of these is retuned.
const CROSSED: &str = "service,sites,channel\nx,A | B,1\ny,B | C,2";
const THROUGH: &str = "id,source,target\nnew,A,C";

fn priced(price: &str) -> String {
    format!("channels = 2\nprices = {{ fiber = 1000, edge = 0, amplifier = 10{price} }}")
}

fn retiring(cable: &str, when: &str) -> String {
    let row = |row: &str| format!("{row},{}\n", if row.starts_with(cable) { when } else { "" });
    format!("cable,source,target,km,retire\n{}", String::from_iter(RING.lines().skip(1).map(row)))
}

fn states(tables: &Tables) -> Vec<(&str, State)> {
    tables.routes.iter().map(|route| (&*route.service, route.state)).collect()
}

#[test]
fn a_lit_path_moves_only_where_that_saves_more_than_its_price() {
    let result = |price, inventory| {
        let tables = plan(lit(inventory, inputs(&priced(price), CHAIN, THROUGH))).tables;
        (tables.summary.cost, tables.moves.len())
    };
    assert_eq!(result("", CROSSED), (1000.0, 0));
    assert_eq!(result(", move = 1001", CROSSED), (1000.0, 0));
    assert_eq!(result(", move = 300", CROSSED), (300.0, 1));
    let pinned = "service,sites,channel,movable\nx,A | B,1,no\ny,B | C,2,no";
    assert_eq!(result(", move = 300", pinned), (1000.0, 0));
}

#[test]
fn a_pin_outlasts_its_study() {
    let pinned = "service,sites,channel,movable\nx,A | B,1,no\ny,B | C,2,no";
    let folder = folder(&priced(", move = 1"), "lit = 'lit.csv'", CHAIN, "id,source,target");
    folder.write("lit.csv", pinned);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let first = Tables::read(folder.path("out")).unwrap();
    assert_eq!(plan(after(&first, inputs(&priced(", move = 1"), CHAIN, THROUGH))).tables.moves, []);
}

#[test]
fn a_retired_cable_moves_only_its_own_paths_and_keeps_them_protected() {
    let links = format!("{}AC,A,C,900,", retiring("AB", "yes"));
    let inventory = "service,sites,channel\np,A | B | C,1\np,A | D | C,1\nq,B | C,2";
    let demands = "id,source,target,protection\np,A,C,1+1";
    let tables = plan(lit(inventory, inputs(&priced(""), &links, demands))).tables;
    assert_eq!(states(&tables), [("p", State::Moved), ("p", State::Kept), ("q", State::Kept)]);
    assert_eq!((&tables.routes[0].cables[0], tables.routes[0].role), ("AC", Role::Working));
    assert_eq!((tables.summary.cost, &*tables.summary.misses), (0.0, &[][..]));
    let one = &tables.moves[0];
    assert_eq!(
        (one.step, one.is_hitless, one.before.cables.to_string()),
        (1, true, "AB | BC".into())
    );
}

#[test]
fn a_moved_path_keeps_its_equipment() {
    let links = "cable,source,target,km,retire\nold,A,B,600,yes\nnew,A,B,600,\nBC,B,C,600,";
    let study =
        |inventory| lit(inventory, inputs(&priced(", move = 3"), links, "id,source,target"));
    let summary =
        plan(study("service,sites,cables,channel\nx,A | B | C,old | BC,1")).tables.summary;
    assert_eq!((summary.cost, summary.bill.moves, &*summary.equipment), (3.0, 1, &[][..]));
    let pinned = "service,sites,cables,channel,movable\nx,A | B,old,1,no";
    assert_has(
        &refusal(study(pinned)),
        "must leave the retired cable \"old\", but it is not `movable`",
    );
    let stranded = inputs("", "source,target,km,retire\nA,B,1,yes", "id,source,target\ns,A,B");
    assert_has(&refusal(stranded), "no route joins \"A\" and \"B\" without the retired cables");
}

#[test]
fn a_path_leaves_in_the_year_that_its_cable_retires() {
    let settings = format!("discount = 0.25\n{}", priced(", move = 100"));
    let demands = "id,source,target,year\ns,C,D,2027";
    let study =
        |more: &str| inputs(&format!("{more}\n{settings}"), &retiring("AB", "2029"), demands);
    let tables = plan(lit("service,sites,channel\nx,A | B,1", study(""))).tables;
    assert_eq!((tables.moves[0].after.year, tables.summary.cost), (Some(2029), 64.0));
    let paths_on_ab = tables.summary.cables[0].years.iter().map(|year| year.paths);
    assert_eq!(Vec::from_iter(paths_on_ab), [1, 0]);
    assert_eq!(tables.routes_in(Some(2028))[1].cables, ["AB"]);

    let rewound = plan(after(&tables, study("after_year = 2027"))).tables;
    assert_eq!((rewound.moves.len(), rewound.summary.cost), (1, 64.0));
    assert_eq!(plan(after(&tables, study(""))).tables.summary.cost, 0.0);
}

#[test]
fn a_path_that_waits_for_a_candidate_holds_its_channels_until_then() {
    let links = "cable,source,target,km,fibers,retire,year\nAB,A,B,1,1,2029,\nBC,B,C,1,1,,\nAC,A,C,1,0,,2029";
    let study = inputs("channels = 1", links, "id,source,target,year\ns,B,C,2027");
    let tables = plan(lit("service,sites,channel\nx,A | B | C,1", study)).tables;
    let bought = tables.build.iter().map(|one| (&*one.cable, one.year.unwrap()));
    assert_eq!(Vec::from_iter(bought), [("BC", 2027), ("AC", 2029)]);
    assert_eq!(tables.summary.misses, []);
}

#[test]
fn a_candidate_is_not_built_before_its_year() {
    let links = "cable,source,target,km,fibers,price,year\nAB,A,B,1,1,900,\nnew,A,B,1,0,5,2029";
    let built = |demands| {
        let tables = plan(inputs("channels = 1", links, demands)).tables;
        Vec::from_iter(tables.build.into_iter().map(|one| (one.cable, one.year.unwrap())))
    };
    let demands = "id,source,target,count,year\ns,A,B,2,2027\ns,A,B,1,2029";
    assert_eq!(built(demands), [("AB".into(), 2027), ("new".into(), 2029)]);
    assert_has(&refusal(inputs("", links, "source,target\nA,B")), "the study has no years");
    let only = "source,target,km,fibers,year\nA,B,1,0,2029";
    let miss =
        plan(inputs("", only, "source,target,year\nA,B,2027")).tables.summary.misses.remove(0);
    assert_eq!((miss.rule, miss.verdict), (Rule::Year, Verdict::Impossible));
}

#[test]
fn a_lit_circuit_gets_its_second_leg() {
    let folder = folder("", "lit = 'lit.csv'", RING, "id,source,target,protection\ns,A,C,1+1");
    folder.write("lit.csv", "service,sites,channel\ns,C | D | A,7");
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let tables = Tables::read(folder.path("out")).unwrap();
    let legs =
        tables.routes.iter().map(|leg| (leg.circuit, leg.role, leg.state, leg.cables.to_string()));
    let expected = [
        (1, Role::Working, State::Kept, "CD | DA".to_owned()),
        (1, Role::Protection, State::New, "BC | AB".to_owned()),
    ];
    assert_eq!(Vec::from_iter(legs), expected);
    folder.write("out/routes.csv", with_line(&folder.read("out/routes.csv"), 3, ""));
    folder.run("check study.toml out").exits(1).says("its protection takes 2 paths, and it has 1");
}

#[test]
fn the_services_of_a_group_are_kept_apart() {
    let demands = |group| format!("id,source,target,diverse\none,A,B,{group}\ntwo,A,C,{group}");
    let study = |group| inputs("prices.route_km = 1", RING, &demands(group));
    let together = plan(study("")).tables;
    assert_eq!(together.routes[1].cables, ["AB", "BC"]);
    assert_eq!(plan(study("bank")).tables.routes[1].cables, ["DA", "CD"]);
    let beside_lit = plan(lit("service,sites,channel\ntwo,A | B | C,1", study("bank"))).tables;
    assert_eq!(beside_lit.summary.misses[0].rule, Rule::Diverse);

    let misses = read(study("bank")).0.unwrap().check(&together).unwrap().summary.misses;
    assert_has(
        &misses[0].message,
        "it shares cable \"AB\" with service \"one\" of its group \"bank\"",
    );
    let spur = plan(inputs("", CHAIN, &demands("bank"))).tables;
    assert_eq!((spur.summary.fibers, &*spur.summary.misses), (1, &[][..]));
}

#[test]
fn scale_rounds_so_that_the_total_of_new_circuits_grows_by_it() {
    let rows = String::from_iter((0..10).map(|id| format!("\ns{id},A,B,1")));
    let demands = format!("id,source,target,count\nbig,A,C,6{rows}");
    let study = |scale| inputs(&format!("scale = {scale}"), RING, &demands);
    let scaled = |scale| plan(lit("service,sites,channel\nbig,A | B | C,1", study(scale))).tables;
    let grown = scaled(1.2);
    let big = grown.routes.iter().filter(|route| route.service == "big").count();
    assert_eq!((grown.summary.bill.circuits, big), (18, 7));
    assert_eq!(scaled(0.4).summary.bill.circuits, 6);
    assert_eq!(plan(after(&grown, study(1.2))).tables.summary.ceased, []);
}

fn from(result: &Tables, inputs: Inputs) -> Tables {
    plan_study(&read(inputs).0.unwrap().starting_from(result)).tables
}

#[test]
fn a_study_goes_on_from_a_result_and_keeps_what_fits() {
    let demands = "id,source,target,count\nx,A,B,1\ny,B,C,1";
    let mut first = plan(inputs(&priced(""), CHAIN, demands)).tables;
    (first.routes[0].channel, first.routes[1].channel) = (1, 2);
    let same = from(&first, inputs(&priced(""), CHAIN, demands));
    assert_eq!((places(&same), states(&same)), (places(&first), states(&first)));

    let more = format!("{demands}\nz,A,C,1");
    let outcome = |price| {
        let tables = from(&first, inputs(&priced(price), CHAIN, &more));
        let judged = read(inputs(&priced(price), CHAIN, &more)).0.unwrap().check(&tables).unwrap();
        assert_eq!((judged.summary.cost, judged.summary.is_met()), (tables.summary.cost, true));
        (tables.summary.cost, tables.moves.len())
    };
    assert_eq!(
        [outcome(""), outcome(", move = 5"), outcome(", move = 5000")],
        [(0.0, 0), (5.0, 1), (1000.0, 0)]
    );

    let rerouted = from(&first, inputs(&priced(""), &retiring("AB", "yes"), demands));
    assert_eq!((rerouted.routes[0].cables.len(), rerouted.routes[1].channel), (3, 2));
}

#[test]
fn a_planned_path_may_leave_a_fiber_that_is_no_longer_bought() {
    let folder =
        folder(&priced(", move = 5"), "", CHAIN, "id,source,target,count\nx,A,B,2\ny,A,B,2");
    folder.run(&format!("plan study.toml -o first {BUDGET}")).exits(0);
    folder.write("study.toml", folder.read("study.toml").replace("channels = 2", "channels = 4"));
    folder.run(&format!("plan study.toml --from first -o next {BUDGET}")).exits(0);
    assert_eq!(folder.run("check study.toml next --json").exits(0).json()["cost"], 10.0);
}

const SWAPPED: &str = "service,circuit,role,state,channel,sites,cables,fibers
p,1,working,moved,2,A | B | C,AB | BC,1 | 1
p,1,protection,moved,2,A | D | C,DA | CD,1 | 1
x,1,working,moved,1,A | B,AB,1
y,1,working,moved,1,C | D,CD,1
";

#[test]
fn check_judges_moves_and_their_order() {
    let folder = folder(
        &priced(", move = 5"),
        "lit = 'lit.csv'",
        RING,
        "id,source,target,protection\np,A,C,1+1",
    );
    let inventory =
        "service,sites,channel,movable\np,A | B | C,1,\np,A | D | C,1,\nx,A | B,2,\ny,C | D,2,";
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.write("lit.csv", inventory);
    folder.write("out/build.csv", "cable,fibers\n");
    folder.write("out/routes.csv", SWAPPED);
    let check = |rows: &str| {
        let rows = rows.replace('w', "1,working").replace('b', "1,protection").replace(' ', "\n");
        folder.write("out/moves.csv", format!("step,service,circuit,role,hitless\n{rows}"));
        folder.run("check study.toml out --json")
    };
    assert_eq!(check("1,p,w,no 2,x,w,yes 3,p,b,no 4,y,w,yes").exits(0).json()["cost"], 20.0);
    for (rows, fault) in [
        ("1,p,w,yes 2,x,w,yes 3,p,b,no 4,y,w,yes", "holds until step 2"),
        ("1,p,w,no 2,p,b,no 3,x,w,yes 4,y,w,yes", "two of its paths are down in step 2"),
        ("1,p,w,no 2,x,w,yes 3,p,b,no", "no move has its role"),
        ("1,p,w,no 2,x,w,yes 3,p,b,no 4,y,w,yes 5,z,w,yes", "no path of the route sheet"),
        ("1,p,w,no 2,x,w,yes 3,p,b,no 3,y,w,yes", "another move has step 3 too"),
    ] {
        check(rows).exits(1).says(fault);
    }
    check("one,p,w,no").is_refused("moves.csv: row 2, column \"step\"");
    folder.write("lit.csv", format!("{inventory}no"));
    check("1,p,w,no 2,x,w,yes 3,p,b,no 4,y,w,yes").exits(1).says("it is not `movable`");
}

#[test]
fn a_result_with_moves_opens_as_it_was_written() {
    let folder = folder(&priced(", move = 5"), "lit = 'lit.csv'", CHAIN, THROUGH);
    folder.write("lit.csv", CROSSED);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    assert_eq!(folder.run("check study.toml out --json").exits(0).json()["cost"], 5.0);
    let tables = Tables::read(folder.path("out")).unwrap();
    let [one] = &tables.moves[..] else { panic!("{:?}", tables.moves) };
    assert_eq!((one.is_hitless, one.before.channel + one.after.channel), (true, 3));
}

#[test]
fn moves_may_spell_their_places_in_another_way() {
    let folder = folder(&priced(", move = 5"), "lit = 'lit.csv'", CHAIN, THROUGH);
    folder.write("lit.csv", CROSSED);
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    folder.write("out/moves.csv", folder.read("out/moves.csv").replace('B', "b"));
    folder.run("check study.toml out").exits(0);
}

#[test]
fn the_default_budget_follows_the_scaled_traffic() {
    let seconds = |settings, count| {
        let demands = format!("source,target,count\nA,C,{count}");
        read(inputs(settings, RING, &demands)).0.unwrap().default_seconds()
    };
    assert_eq!(seconds("scale = 10", 1000), seconds("", 10_000));
    assert!(seconds("", 1000) < seconds("", 10_000));
}
