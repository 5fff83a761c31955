//! An inventory of circuits that are in service.

use fiberplan::study::{Role, Rule, State, Verdict};

use super::{BUDGET, RING, after, assert_has, folder, inputs, lit, places, plan, read};

#[test]
fn new_circuits_go_around_the_lit_ones() {
    let inventory = "service,sites,channel\ns,A | B | C,2\ns,c|d|a,1\nother,A | B,1";
    let demands = "id,source,target,count,protection\ns,A,C,1,1+1\nt,B,C,1,";
    let tables = plan(lit(inventory, inputs("channels = 2", RING, demands))).tables;
    let rows = tables
        .routes
        .iter()
        .map(|one| (&*one.service, one.circuit, one.role, one.state, one.channel));
    let expected = [
        ("other", 1, Role::Working, State::Kept, 1),
        ("s", 1, Role::Working, State::Kept, 2),
        ("s", 1, Role::Protection, State::Kept, 1),
        ("t", 1, Role::Working, State::New, 1),
    ];
    assert_eq!(Vec::from_iter(rows), expected);
    assert_eq!((tables.summary.cost, &*tables.summary.misses), (1.0, &[][..]));

    let next = plan(after(
        &tables,
        inputs("channels = 2\nabsent = 'cease'", RING, "id,source,target\nt,B,C"),
    ))
    .tables;
    assert_eq!(Vec::from_iter(next.routes.iter().map(|route| &route.service)), ["other", "t"]);
}

#[test]
fn unknown_fibers_and_amplifiers_are_chosen_to_fit() {
    let links = "source,target,km,fibers\nA,B,600,2\nB,C,600,1";
    let inventory = "service,sites,channel,fibers\na,A | B | C,1,\nb,B | A,1,1";
    let routes = plan(lit(inventory, inputs("", links, "id,source,target\na,A,C"))).tables.routes;
    assert_eq!((&routes[0].fibers[..], &routes[1].fibers[..]), (&[2, 1][..], &[1][..]));
    assert_eq!(routes[0].amplifiers, ["B"]);
}

#[test]
fn a_route_sheet_is_an_inventory() {
    let folder = folder("", "", RING, "id,source,target,count,protection\ns,A,C,3,1+1");
    folder.run(&format!("plan study.toml -o one {BUDGET}")).exits(0);
    let study = folder.read("study.toml");
    for file in ["routes.csv", "plan.xlsx"] {
        folder.write("study.toml", format!("{study}lit = 'one/{file}'"));
        folder.run(&format!("plan study.toml -o two {BUDGET}")).exits(0).says("cost 0:");
        let [one, two] =
            ["one", "two"].map(|name| fiberplan::study::Tables::read(folder.path(name)).unwrap());
        assert_eq!(places(&one), places(&two));
    }
}

#[test]
fn a_lit_circuit_that_breaks_a_rule_stays_with_a_warning() {
    let folder = folder("", "lit = 'lit.csv'", RING, "id,source,target,protection\ns,A,B,1+1");
    folder.write("lit.csv", "service,sites,channel\ns,A | B,1\ns,A | B,2");
    let warning = "warning: lit circuits miss rules of the study";
    folder
        .run(&format!("plan study.toml -o out {BUDGET}"))
        .exits(0)
        .says(warning)
        .says("cable \"AB\"");
    folder.run("check study.toml out").exits(0).says(warning);
    let tables = fiberplan::study::Tables::read(folder.path("out")).unwrap();
    let miss = &tables.summary.misses[0];
    assert_eq!((miss.rule, miss.verdict), (Rule::Protection, Verdict::Lit));
    assert!(tables.routes.iter().all(|route| route.misses.len() == 1));
}

#[test]
fn what_cannot_be_lit_is_refused() {
    for (rows, fault) in [
        (
            "a,A | B,1,\nb,B | A,1,",
            "row 3, column \"channel\": service \"b\": channel 1 of fiber 1 of cable \"AB\" is taken by service \"a\" in row 2",
        ),
        ("a,A | C,1,", "row 2, column \"sites\": service \"a\": no cable joins \"A\" and \"C\""),
        ("a,A | Bb,1,", "no site is named \"Bb\"; the nearest name is \"B\""),
        ("a,A | B,81,", "channel 81, but a fiber has 1 to 80"),
        ("a,A | B,0,", "row 2, column \"channel\""),
        ("a,A | B,1,2", "it is on fiber 2 of cable \"AB\", which has 1"),
        ("a,A - B - X,1,", "lists are joined by ` | `"),
        ("a,A,1,", "expected a route between two sites"),
        ("s,A | B,1,", "a path joins \"A\" and \"B\", but its ends are \"A\" and \"C\""),
    ] {
        let inventory = format!("service,sites,channel,fibers\n{rows}");
        let error =
            read(lit(&inventory, inputs("", RING, "id,source,target\ns,A,C"))).0.unwrap_err();
        assert_has(&error.to_string(), fault);
    }
}

#[test]
fn near_titles_are_read_and_the_others_are_named() {
    let links = "cable,source,target,km,fibers\nK1,A,B,100,2\nK2,A,B,110,2\nK3,B,C,5,1";
    let inventory = "service,Circuit No,sites,channel,cable,Fibre,Amplifier,owner\n\
        s,CKT-10,A | B | C,1,K2 | K3,2 | 1,B,up\ns,1,A | B | C,2,,,,\ns,CKT-9,A | B | C,3,,,,";
    let (study, remarks) =
        read(lit(inventory, inputs("lit_cables = 'shortest'", links, "id,source,target\ns,A,C")));
    let paths = study.unwrap().lit;
    assert_eq!(
        Vec::from_iter(paths.iter().map(|one| (one.circuit, one.channel))),
        [(1, 2), (2, 3), (3, 1)]
    );
    assert_eq!((&paths[2].cables[0], paths[2].fibers[0], &paths[2].amplifiers[0]), ("K2", 2, "B"));
    assert_has(&remarks, "lit: columns not read (1): \"owner\"");
}

#[test]
fn legs_get_fibers_of_their_own_if_any_choice_allows_it() {
    let links = "source,target,km,fibers\nA,B,100,2";
    let demands = "id,source,target,protection\na,A,B,\nb,A,B,\np,A,B,1+1";
    for fiber in ["", "2"] {
        let inventory = format!(
            "service,sites,channel,fibers\na,A | B,1,{fiber}\nb,A | B,2,\np,A | B,1,\np,A | B,2,"
        );
        assert_eq!(plan(lit(&inventory, inputs("", links, demands))).tables.summary.misses, []);
    }
}

#[test]
fn so_do_legs_that_are_several_steps_wide() {
    let settings = "grid = { from_thz = 191.3, to_thz = 191.5, step_ghz = 25 }";
    let inventory = "service,circuit,sites,channel,ghz\na,1,A | B,1,50\nb,1,A | B,3,50\n\
        p,1,A | B,1,50\np,1,A | B,3,50";
    let study = inputs(settings, "source,target,km,fibers\nA,B,100,2", "id,source,target\na,A,B");
    assert_eq!(plan(lit(inventory, study)).tables.summary.misses, []);
}

#[test]
fn rows_with_one_route_are_not_guessed_to_be_one_circuit() {
    let demands = "id,source,target,count,protection\np,A,C,2,1+1";
    let inventory = "service,sites,channel\np,A | B | C,1\np,C | B | A,2";
    let error = read(lit(inventory, inputs("", RING, demands))).0.unwrap_err();
    assert_has(&error.to_string(), "give each its `circuit` or its `role`");
}

#[test]
fn a_lit_service_is_doubted_only_if_it_looks_like_a_new_one() {
    let inventory = "service,sites,channel\nCKT-007,A | B,1\nother,C | D,1";
    let is_doubted =
        |demands| read(lit(inventory, inputs("", RING, demands))).1.contains("warning");
    assert!(is_doubted("id,source,target\nCKT7,B,A"));
    assert!(is_doubted("source,target\nB,A\nC,D"));
    assert!(!is_doubted("id,source,target\nCKT-700,B,A"));
    assert!(!is_doubted("source,target,count\nB,A,5\nC,D,2"));
}
