//! An operator's limits: each changes the plan, and one that cannot be met says why.

use fiberplan::study::{Rule, Verdict};

use super::{BUDGET, RING, after, assert_has, folder, inputs, plan, read};

/// The cables of each path, and what is bought.
#[track_caller]
fn planned(settings: &str, links: &str, demands: &str) -> (Vec<String>, Vec<(String, u32, f64)>) {
    let tables = plan(inputs(settings, links, demands)).tables;
    assert_eq!(tables.summary.misses, []);
    let mut routes: Vec<_> =
        tables.routes.iter().map(|route| Vec::from_iter(route.cables.iter()).join(" ")).collect();
    routes.sort();
    (routes, tables.build.into_iter().map(|one| (one.cable, one.fibers, one.price)).collect())
}

/// [`RING`] with a further column, which is filled for `AB` and `DA`.
fn ring_with(title: &str, ab: &str, da: &str) -> String {
    format!(
        "cable,source,target,km,{title}\nAB,A,B,100.5,{ab}\nBC,B,C,100\nCD,C,D,300\nDA,D,A,300,{da}"
    )
}

#[test]
fn a_limit_of_a_service_costs_the_fiber_that_a_detour_would_save() {
    let demands = |title, cell| format!("source,target,count,{title}\nA,B,2,{cell}");
    assert_eq!(planned("channels = 1", RING, &demands("max_km", "700.5")).0, ["AB", "DA CD BC"]);
    for (title, cell) in
        [("max_km", "699.9"), ("max_ms", "3.4"), ("avoid", "D"), ("avoid", "bc | CD")]
    {
        assert_eq!(
            planned("channels = 1", RING, &demands(title, cell)).1,
            [("AB".into(), 1, 1e6)],
            "{title}"
        );
    }
    let dear_km = planned(
        "channels = 1\nprices = { fiber = 500, route_km = 1 }",
        RING,
        "source,target,count\nA,B,2",
    );
    assert_eq!(dear_km.0, ["AB", "AB"]);
}

#[test]
fn the_terms_of_a_cable_steer_paths_and_purchases() {
    let three = "source,target,count\nA,B,3";
    assert_eq!(planned("channels = 1", &ring_with("max_fibers", "1", ""), three).1.len(), 3);
    let cheap =
        planned("channels = 1\nprices.fiber = 10", &ring_with("price", "99.5", "2.25"), three);
    assert_eq!(cheap.1.iter().map(|one| one.2).sum::<f64>(), 22.25);
    let routes =
        plan(inputs("channels = 4", &ring_with("reserved", "1-2 | 4", "1-4"), three)).tables.routes;
    assert!(routes.iter().all(|route| route.channel == 3 && route.cables == ["AB"]));
}

#[test]
fn protection_keeps_clear_of_ducts_and_sites() {
    let links = "cable,source,target,km,risks\nK1,A,B,1,x\nK2,A,B,2,\nK3,B,C,1,\nK4,B,C,2,\nK5,A,D,9,\nK6,D,E,9,\nK7,E,C,9,";
    let pair = "source,target,protection\nA,C,1+1";
    assert!(!planned("", links, pair).0.concat().contains("K5"));
    assert_eq!(planned("protection.disjoint = 'site'", links, pair).0, ["K1 K3", "K5 K6 K7"]);
    assert_eq!(
        planned("[[duct]]\nname = 'x'\ncables = ['K2']", links, pair).0,
        ["K1 K3", "K5 K6 K7"]
    );
}

#[test]
fn legs_take_one_channel_only_if_asked() {
    let (links, pair) = (ring_with("reserved", "1", "2"), "source,target,protection\nA,C,1+1");
    let channels = |settings| {
        plan(inputs(settings, &links, pair))
            .tables
            .routes
            .iter()
            .map(|one| one.channel)
            .collect::<Vec<_>>()
    };
    assert_eq!(channels("channels = 2"), [2, 1]);
    assert_eq!(channels("channels = 3\nprotection.same_channel = true"), [3, 3]);
}

#[test]
fn a_candidate_is_built_only_where_it_pays_and_only_once() {
    let links = |price| {
        format!(
            "cable,source,target,km,fibers,build_price\nAB,A,B,1,1\nBC,B,C,1,1\nAC,A,C,1,0,{price}"
        )
    };
    let study = |price, count| {
        inputs(
            "channels = 1\nprices = { fiber = 100, edge = 0 }",
            &links(price),
            &format!("source,target,count\nA,C,{count}"),
        )
    };
    assert_eq!(plan(study(250, 3)).tables.summary.bill.new_cables, 0);
    let built = plan(study(150, 3)).tables;
    assert_eq!(
        (&*built.build[0].cable, built.build[0].fibers, built.summary.cost),
        ("AC", 2, 350.0)
    );
    assert_eq!(plan(after(&built, study(150, 4))).tables.summary.cost, 100.0);
}

#[test]
fn what_cannot_be_met_is_proven_and_marked() {
    let of_a_to_c =
        |columns: &str, cells: &str| format!("id,source,target,{columns}\ns,A,C,{cells}");
    let full = ring_with("max_fibers", "1", "1");
    for (links, demands, words) in [
        (RING, of_a_to_c("max_km", "150"), "its shortest route is 200.5 km, and its limit 150 km"),
        (RING, of_a_to_c("max_ms", "0.5"), "0.98245 ms, and its limit 0.5 ms"),
        (
            RING,
            of_a_to_c("avoid", "B | CD"),
            "every route from \"A\" to \"C\" needs what it avoids",
        ),
        (RING, of_a_to_c("protection,max_km", "1+1,500"), "the shortest such route is 600 km"),
        (
            RING,
            of_a_to_c("protection,avoid", "1+1,D"),
            "one of its paths must do without cable \"AB\"",
        ),
        (
            &ring_with("reserved", "1-2", "1-2"),
            of_a_to_c("count", "1"),
            "every channel is reserved",
        ),
        (
            &full,
            of_a_to_c("count", "5"),
            "cables \"AB\" and \"DA\" are full with at most 4 new paths, and 5 circuits",
        ),
        (
            &ring_with("max_fibers", "1", ""),
            of_a_to_c("count,max_km", "3,300"),
            "3 have no other route",
        ),
    ] {
        let tables = plan(inputs("channels = 2", links, &demands)).tables;
        let miss = tables.summary.misses.first().unwrap_or_else(|| panic!("{words}"));
        assert_has(&miss.message, words);
        assert_eq!((miss.verdict, tables.summary.is_met()), (Verdict::Impossible, false));
        assert!(tables.routes.iter().any(|route| !route.misses.is_empty()), "{words}");
    }
}

#[test]
fn what_has_no_proof_is_not_called_impossible() {
    // The circuits are the edges of the Petersen graph. Three channels are too few, and no count shows it.
    let (mut star, mut demands) =
        ("source,target,km,max_fibers".to_owned(), "source,target".to_owned());
    for n in 0..5 {
        star += &format!("\nH,A{n},1,1\nH,B{n},1,1");
        demands += &format!("\nA{n},A{}\nA{n},B{n}\nB{n},B{}", (n + 1) % 5, (n + 2) % 5);
    }
    let misses = plan(inputs("channels = 3", &star, &demands)).tables.summary.misses;
    assert_eq!((misses[0].rule, misses[0].verdict), (Rule::MaxFibers, Verdict::NotFound));
    assert_has(&misses[0].message, "not found in the time");
}

#[test]
fn a_result_that_misses_a_limit_is_written_with_exit_code_1() {
    let folder = folder("", "", RING, "id,source,target,max_km\nslow,A,C,150\nfine,A,B,150");
    folder
        .run(&format!("plan study.toml -o out {BUDGET}"))
        .exits(1)
        .says("service \"slow\"")
        .says("impossible");
    assert_has(&folder.read("out/routes.csv"), "its route is 200.5 km, and its limit 150 km");
    folder.run("check study.toml out").exits(1).says("service \"slow\"");
}

#[test]
fn ducts_are_matched_as_other_names_are() {
    let links = |first: &str, second: &str| {
        format!(
            "cable,source,target,km,risks\nK1,A,B,1,{first}\nK2,A,B,2,{second}\nK3,A,C,9,\nK4,C,B,9,"
        )
    };
    let pair = "source,target,protection,avoid\nA,B,1+1,-";
    assert_eq!(planned("", &links("Río Sur", "rio_sur"), pair).0, ["K1", "K3 K4"]);
    assert_eq!(planned("", &links("none", "none"), pair).0, ["K1", "K2"]);
    assert_has(&read(inputs("", &links("x", "y"), pair)).1, "ducts with only one cable");
    let refusal =
        |links: String, demands| read(inputs("", &links, demands)).0.unwrap_err().to_string();
    assert_has(&refusal(links("\"x, y\"", "y"), pair), "may be one duct or several");
    assert_has(&refusal(links("C", ""), "source,target,avoid\nA,B,C"), "rename the duct");
}

#[test]
fn a_protected_circuit_that_one_failure_takes_down_is_named() {
    let links = format!("{RING}spur,C,E,5");
    let folder = folder("", "", &links, "id,source,target,protection\nfar,A,E,1+1\nsafe,A,C,1+1");
    let warning = "service \"far\" (1): all paths cross cable \"spur\"";
    folder.run(&format!("plan study.toml -o out {BUDGET}")).exits(0).says(warning);
    let verdict = folder.run("check study.toml out --json").exits(0).says(warning).json();
    assert_eq!(verdict["exposed"].as_array().unwrap().len(), 1);
}

#[test]
fn a_miss_advises_its_own_limit_and_gives_its_figures_once() {
    let message = |links: &str, demands| {
        plan(inputs("channels = 2", links, demands)).tables.summary.misses.remove(0).message
    };
    let reserved = message("source,target,km,reserved\nA,B,1,1\nB,C,1,2", "source,target\nA,C");
    assert_has(&reserved, "reserve fewer channels");
    assert_eq!(message(RING, "source,target,max_km\nA,C,150").matches("200.5 km").count(), 1);
}

#[test]
fn a_diverse_group_that_cannot_be_kept_apart_is_proven_so() {
    let title = "id,source,target,protection,max_km,diverse";
    for (rows, words) in [
        (
            "a,A,C,,,g\nb,A,C,,,g\nc,A,B,,,g",
            "3 services of its group need 3 cables where only cables",
        ),
        ("a,A,C,1+1,,g\nb,A,B,,,g", "2 services of its group need 3 cables where only cables"),
        ("a,A,C,,250,g\nb,A,B,,250,g", "has a route without cable \"AB\""),
    ] {
        let summary = plan(inputs("", RING, &format!("{title}\n{rows}"))).tables.summary;
        let proven = summary.misses.iter().find(|miss| miss.verdict == Verdict::Impossible);
        assert_has(&proven.unwrap_or_else(|| panic!("{:?}", summary.misses)).message, words);
    }
}
