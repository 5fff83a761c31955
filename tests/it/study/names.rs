//! Nothing depends on row order, on the way of a link, on rounding, or on how a name looks.

use fiberplan::study::{State, Tables};

use super::{BUDGET, RING, after, assert_has, folder, inputs, places, plan, read};

#[test]
fn the_order_of_rows_and_ends_changes_no_route() {
    let planned = |links, demands| plan(inputs("channels = 2", links, demands)).tables.routes;
    let one = planned(
        "source,target,km\nA,B,10\nB,C,10\nC,D,10\nD,A,10\nA,C,30\nA,C,31.5",
        "source,target,count,protection\nA,C,3,1+1\nB,D,2,\nA,C,2,\nB,D,1,",
    );
    let other = planned(
        "source,target,km\nC,A,31.5\nA,D,10\nD,C,10\nC,A,30\nC,B,10\nB,A,10",
        "source,target,count,protection\nB,D,1,\nA,C,2,\nB,D,2,\nA,C,3,1+1",
    );
    assert_eq!(one, other);
    assert_eq!(one.iter().filter(|route| route.service == "B - D").count(), 3);
}

#[test]
fn cables_are_told_apart_by_name_or_else_by_typed_length() {
    let cables = |links: &str| {
        let (study, remarks) = read(inputs("", links, "source,target\nA,B"));
        let cables = study.unwrap().cables.into_iter();
        (
            cables
                .map(|cable| format!("{}: {} x {}", cable.name, cable.fibers, cable.km))
                .collect::<Vec<_>>(),
            remarks,
        )
    };
    let (found, remarks) = cables("source,target,km\nA,B,80.2\nA,B,80.9\nA,B,80.20");
    assert_eq!(found, ["A - B (80.2 km): 2 x 80.2", "A - B (80.9 km): 1 x 80.9"]);
    assert_has(&remarks, "taken as one cable (1): \"A\" to \"B\", 80.2 km");
    assert_has(
        &remarks,
        "warning: links: parallel links of unequal length, taken as separate cables",
    );
    assert_eq!(cables("cable,source,target,km\nK,A,B,80.0\nK,A,B,80.1").0, ["K: 2 x 80.1"]);
    assert_eq!(cables("cable,source,target,km\nK,A,B,80\nL,B,A,80").0, ["K: 1 x 80", "L: 1 x 80"]);
}

#[test]
fn cables_of_one_length_protect_each_other() {
    let links = "cable,source,target,km,fibers\nK,A,B,80,2\nL,A,B,80,1";
    let routes = plan(inputs("", links, "source,target,protection\nA,B,1+1")).tables.routes;
    assert_eq!([&routes[0].cables[0], &routes[1].cables[0]], ["K", "L"]);
}

#[test]
fn odd_names_come_back_through_after() {
    let names = ["=1+1", "'=1+1", "007", "7", "a | b", "# x", "-5", "a,-b", "total"];
    let rows: String =
        names.iter().map(|name| format!("=A,B amplifier 1,\"{name}\",@x\n")).collect();
    let links = "cable,source,target,km\n+K,=A,-C,700\n007,-C,B amplifier 1,700\n";
    let folder = folder("", "", links, &format!("source,target,id,state\n{rows}"));
    folder.run(&format!("plan study.toml -o one {BUDGET}")).exits(0);
    assert_has(&folder.read("one/routes.csv"), "\n'=1+1,1,working,new,");
    folder.write("study.toml", folder.read("study.toml") + "after = 'one'");
    folder.run(&format!("plan study.toml -o two {BUDGET}")).exits(0);
    folder.run("check study.toml two").exits(0);

    let [one, two] = ["one", "two"].map(|name| Tables::read(folder.path(name)).unwrap());
    assert_eq!((places(&one), two.summary.cost), (places(&two), 0.0));
    assert_eq!(two.columns, ["demand state"]);
    for name in names {
        let route = two.routes.iter().find(|route| route.service == name).unwrap();
        assert_eq!((route.state, &*route.own[0], &route.amplifiers[0]), (State::Kept, "@x", "-C"));
    }
}

#[test]
fn a_service_without_an_id_keeps_its_paths_when_its_twin_is_ceased() {
    for (title, ceased, kept) in [
        ("customer", "alpha", "beta"),
        ("km", "5", "6"),
        ("max_km", "200", "300"),
        ("avoid", "C", "D"),
    ] {
        let both = format!("source,target,{title}\nA,B,{ceased}\nA,B,{kept}");
        let first = plan(inputs("", RING, &both)).tables;
        let one = format!("source,target,{title}\nB,A,{kept}");
        let second = plan(after(&first, inputs("absent = 'cease'", RING, &one))).tables;
        assert_eq!(
            Vec::from_iter(places(&second)),
            [places(&first).pop_last().unwrap()],
            "{title}"
        );
    }
}

#[test]
fn a_service_is_known_in_another_spelling_and_doubted_under_another_name() {
    let first = plan(inputs("", RING, "id,source,target\nAMS-1,A,B")).tables;
    let next = |id: &str| inputs("", RING, &format!("id,source,target\n{id},B,A"));
    let routes = plan(after(&first, next("ams-1"))).tables.routes;
    assert_eq!((routes.len(), &*routes[0].service, routes[0].state), (1, "ams-1", State::Kept));
    assert_has(&read(after(&first, next("x"))).1, "as its `id` (1): \"AMS-1\" and \"x\"");

    let mut listed = next("ams-1");
    listed.lit =
        Some(fiberplan::import::Source::new("lit", "service,sites,channel\nAMS 1,A | B,7"));
    assert_eq!(Vec::from_iter(plan(listed).tables.routes.iter().map(|route| route.channel)), [7]);
}

#[test]
fn a_cable_that_takes_the_place_of_another_is_named() {
    let demands = "id,source,target\ns,A,B";
    let first = plan(inputs("", RING, demands)).tables;
    let remarks =
        |row| read(after(&first, inputs("", &RING.replace("AB,A,B,100.5", row), demands))).1;
    assert_has(&remarks("new,A,B,100.5"), "note: after: cables with a new name (1)");
    assert_has(&remarks("new,A,B,140"), "warning: after: cables with a new name and length");
}
