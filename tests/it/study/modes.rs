//! Channels in the planner's own numbering, a flexible grid, and modes.

use fiberplan::study::{Inputs, Rule, State, Tables, Verdict};

use super::{BUDGET, RING, after, assert_has, folder, inputs, lit, plan, read, refusal};
use crate::common::with_line;

const LINK: &str = "cable,source,target,km\nK,A,B,100";
const CHAIN: &str = "cable,source,target,km\nAB,A,B,400\nBC,B,C,400";
/// Eight steps of 25 GHz.
const MODES: &str = "prices = { fiber = 1000, edge = 0, amplifier = 7 }
grid = { from_thz = 193.0, to_thz = 193.2, step_ghz = 25 }
mode = [
  { name = '100G', gbps = 100, ghz = 50, reach = 2000, transponder = 1 },
  { name = '400G', gbps = 400, ghz = 75, reach = 500, transponder = 10, regenerator = 30 },
]";

fn with_modes(links: &str, demands: &str) -> Inputs {
    inputs(MODES, links, demands)
}

#[test]
fn channels_keep_the_numbers_of_the_planner() {
    let links = "source,target,km,reserved\nA,B,5,0";
    let study = inputs("channels = '0-2'", links, "id,source,target\ns,A,B");
    let tables = plan(lit("service,sites,channel\nold,A | B,2", study)).tables;
    assert_eq!(Vec::from_iter(tables.routes.iter().map(|route| route.channel)), [2, 1]);
    assert_eq!((tables.summary.fibers, tables.routes[1].thz), (0, None));
}

#[test]
fn itu_labels_go_in_and_come_out_with_their_frequencies() {
    let folder = folder("channels = 'C21-C22'", "lit = 'lit.csv'", LINK, "id,source,target\ns,A,B");
    folder.write("lit.csv", "service,sites,channel\nold,A | B,C21");
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let routes = folder.read("out/routes.csv");
    assert!(routes.starts_with("\u{feff}service,"));
    assert_has(&routes, "s,1,working,new,,C22,100,0.49,A | B,K,1,,,A,B,,192.2,100,");
    folder.run("check study.toml out").exits(0);
    folder.write("out/routes.csv", routes.replace("C22", "C23"));
    folder.run("check study.toml out").exits(1).says("channel C23, but a fiber has C21 to C22");
}

#[test]
fn a_path_takes_adjacent_steps_and_its_mode_sets_reach_and_prices() {
    let demands = "id,source,target,count,mode\nfar,A,C,1,100G\nfast,A,C,2,400g";
    let tables = plan(with_modes(CHAIN, demands)).tables;
    let rows = tables.routes.iter().map(|route| (route.ghz.unwrap(), route.amplifiers.len()));
    assert_eq!(Vec::from_iter(rows), [(50.0, 0), (75.0, 1), (75.0, 1)]);
    for route in &tables.routes {
        let lower_edge = 193_000.0 + 25.0 * f64::from(route.channel - 1);
        assert_eq!(
            (route.thz.unwrap() * 1e4).round(),
            (lower_edge + route.ghz.unwrap() / 2.0) * 10.0
        );
    }
    let summary = &tables.summary;
    assert_eq!((summary.fibers, summary.cables[0].fill, summary.cost), (0, 1.0, 2.0 + 40.0 + 60.0));
    let equipment = summary.equipment.iter().map(|row| {
        format!(
            "{} {} {} {} {}",
            row.site,
            row.mode.as_ref().unwrap(),
            row.transponders,
            row.regenerators,
            row.price
        )
    });
    let expected =
        ["A 100G 1 0 1", "A 400G 2 0 20", "B 400G 0 2 60", "C 100G 1 0 1", "C 400G 2 0 20"];
    assert_eq!(Vec::from_iter(equipment), expected);
}

#[test]
fn traffic_takes_as_many_circuits_as_it_needs_and_lit_ones_count() {
    let demands = "id,source,target,gbps,mode,year\ns,A,B,550,400G,2027\ns,A,B,300,400G,2028\ns,A,B,200,400G,2029";
    let tables =
        plan(lit("service,sites,channel,mode\ns,A | B,1,100G", with_modes(LINK, demands))).tables;
    let rows = tables.routes.iter().map(|route| (route.mode.as_deref().unwrap(), route.year));
    let expected =
        [("100G", None), ("400G", Some(2027)), ("400G", Some(2027)), ("400G", Some(2029))];
    assert_eq!(Vec::from_iter(rows), expected);
}

#[test]
fn a_lit_path_may_have_any_width_and_position() {
    let inventory = "service,sites,channel,ghz\nalien,A | B,193.1 THz,100";
    let study = |mode| {
        lit(inventory, with_modes(LINK, &format!("id,source,target,count,mode\ns,A,B,2,{mode}")))
    };
    let tables = plan(study("100G")).tables;
    let mut channels = Vec::from_iter(tables.routes.iter().map(|route| route.channel));
    channels.sort_unstable();
    assert_eq!((channels, tables.summary.fibers), (vec![1, 3, 7], 0));
    assert_eq!(plan(study("400G")).tables.summary.fibers, 1);
}

#[test]
fn a_result_is_taken_over_by_frequency() {
    let demands = "id,source,target,count,mode\ns,A,B,2,400G";
    let first = plan(with_modes(LINK, demands)).tables;
    let finer = MODES.replace("193.0", "192.9").replace("step_ghz = 25", "step_ghz = 12.5");
    let next = plan(after(&first, inputs(&finer, LINK, demands))).tables;
    for (before, now) in first.routes.iter().zip(&next.routes) {
        assert_eq!((now.state, now.thz, now.ghz), (State::Kept, before.thz, Some(75.0)));
        assert_eq!(now.channel, 8 + 2 * before.channel - 1);
    }
    let numbered = plan(inputs("channels = 4", LINK, "id,source,target\ns,A,B")).tables;
    assert_has(&refusal(after(&numbered, with_modes(LINK, demands))), "knows no frequencies");
}

#[test]
fn a_split_cable_serves_each_mode_at_its_own_reach() {
    let links = "cable,source,target,km\nK,A,B,1200";
    let demands = "id,source,target,mode\nfar,A,B,100G\nfast,A,B,400G";
    let routes =
        plan(inputs(&format!("split_long_links = true\n{MODES}"), links, demands)).tables.routes;
    assert!(routes[0].amplifiers.is_empty());
    assert_eq!(routes[1].amplifiers, ["K at 400 km", "K at 800 km"]);
}

#[test]
fn a_mode_goes_around_a_cable_that_it_cannot_span() {
    let links = format!("{CHAIN}\nAC,A,C,700");
    let tables = plan(with_modes(&links, "id,source,target,mode\nfast,A,C,400G")).tables;
    assert_eq!(tables.routes[0].cables, ["AB", "BC"]);
    let pair = plan(with_modes(&links, "id,source,target,mode,protection\nfast,A,C,400G,1+1"));
    let miss = &pair.tables.summary.misses[0];
    assert_eq!((miss.rule, miss.verdict), (Rule::Protection, Verdict::Impossible));
}

#[test]
fn what_no_mode_can_carry_is_refused() {
    let one = |mode| format!("id,source,target,mode\ns,A,B,{mode}");
    let inventory = |cells| {
        lit(&format!("service,sites,channel,mode,ghz\n{cells}"), with_modes(LINK, &one("100G")))
    };
    for (study, fault) in [
        (with_modes(LINK, &one("800G")), "no mode is named \"800G\""),
        (with_modes(LINK, &one("")), "names no mode"),
        (with_modes(&LINK.replace("100", "600"), &one("400G")), "such as \"K\" of 600 km"),
        (with_modes(&LINK.replace("100", "2500"), &one("100G")), "no mode can span 2500 km"),
        (inventory("x,A | B,193.11 THz,400G,"), "off the grid"),
        (inventory("x,A | B,7,400G,"), "channels 7 to 9, but a fiber has 1 to 8"),
        (inventory("x,A | B,1,,60"), "no whole number of steps"),
        (inventory("x,A | B,1,400G,50"), "but mode \"400G\" is 75 GHz"),
        (inventory("x,A | B,1,,"), "its width is unknown"),
        (inventory("x,A | B,1,400G,\ny,A | B,3,100G,"), "taken by service \"x\""),
    ] {
        assert_has(&refusal(study), fault);
    }
    let mut in_code = read(with_modes(LINK, &one("100G"))).0.unwrap();
    in_code.modes[1].ghz = 80.0;
    assert_has(&in_code.check(&Tables::default()).unwrap_err().to_string(), "no whole number");
}

#[test]
fn check_judges_overlap_edges_reach_and_modes() {
    const ROUTES: &str = "service,circuit,channel,mode,sites,cables,fibers,amplifiers,thz
a,1,1,400G,A | B | C,AB | BC,1 | 1,B,193.0375
b,1,4,100G,A | B,AB,1,,
b,2,6,100G,A | B,AB,1,,
";
    let demands = "id,source,target,gbps,mode\na,A,C,400,400G\nb,A,B,150,";
    let links = "cable,source,target,km,reserved\nAB,A,B,400,8\nBC,B,C,400,";
    let folder = folder(MODES, "", links, demands);
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.write("out/build.csv", "cable,fibers\n");
    folder.write("out/routes.csv", ROUTES);
    assert_eq!(folder.run("check study.toml out --json").exits(0).json()["cost"], 54.0);
    for (line, row, fault) in [
        (3, "b,1,3,100G,A | B,AB,1,,", "channels 3 to 4 of fiber 1 of cable \"AB\" overlap"),
        (4, "b,2,8,100G,A | B,AB,1,,", "channels 8 to 9, but a fiber has 1 to 8"),
        (4, "b,2,7,100G,A | B,AB,1,,", "channel 8 is reserved"),
        (4, "b,2,6,100G,A | B,AB,1,,193.1", "is 193.15 THz, not 193.1"),
        (4, "b,2,6,400G,A | B,AB,1,,", "not that of the service's other new circuits"),
        (4, "", "50 Gb/s of its traffic have no circuit"),
        (2, "a,1,1,400G,A | B | C,AB | BC,1 | 1,,", "the reach is 500 km"),
        (2, "a,1,1,100G,A | B | C,AB | BC,1 | 1,,", "does not allow mode \"100G\""),
    ] {
        folder.write("out/routes.csv", with_line(ROUTES, line, row));
        folder.run("check study.toml out").exits(1).says(fault);
    }
}

#[test]
fn a_stored_result_has_its_grid_modes_and_equipment() {
    let folder = folder(MODES, "", RING, "id,source,target,mode\ns,A,C,400G");
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0);
    let expected =
        "year,site,mode,transponders,regenerators,price\n,A,400G,1,0,10\n,C,400G,1,0,10\n";
    assert_eq!(folder.read("out/equipment.csv"), format!("\u{feff}{expected}"));
    let study = read(with_modes(RING, "id,source,target,mode\ns,A,C,400G")).0.unwrap();
    let summary = Tables::read(folder.path("out")).unwrap().summary;
    assert_eq!((summary.grid, summary.channels, summary.modes), (study.grid, 8, study.modes));
}
