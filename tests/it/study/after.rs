//! One study on top of the result of another.

use std::collections::BTreeMap;

use fiberplan::study::{Comparison, State, Study, Tables};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::{BUDGET, RING, after, assert_has, folder, inputs, places, plan, read, refusal};

const CEASE: &str = "absent = 'cease'";

/// Rows of two ends and the other cells, shuffled and each turned either way.
fn table(header: &str, rows: impl Iterator<Item = ([usize; 2], String)>, rng: &mut Rng) -> String {
    let row = |(mut ends, rest): ([usize; 2], String)| {
        ends.shuffle(rng);
        format!("S{},S{},{rest}", ends[0], ends[1])
    };
    let mut rows: Vec<_> = rows.map(row).collect();
    rows.shuffle(rng);
    format!("source,target,{header}\n{}", rows.join("\n"))
}

/// Each year has more channels, cables and services, and has ceased or shrunk some.
fn three_years(seed: u64, plan_after: &dyn Fn(usize, &str, &str, &str) -> Tables) {
    let mut rng = Rng::seed_from_u64(seed);
    let sites = rng.random_range(3..8);
    let pair = |rng: &mut Rng| {
        let first = rng.random_range(0..sites);
        [first, (first + rng.random_range(1..sites)) % sites]
    };
    let mut links: Vec<_> =
        (0..sites).map(|site| ([site, (site + 1) % sites], 100.5 * (site + 1) as f64)).collect();
    let (mut demands, mut earlier) =
        (BTreeMap::<String, ([usize; 2], u32, u32)>::new(), None::<Tables>);
    for year in 0..4 {
        let is_unchanged = year == 3;
        if !is_unchanged {
            links.push((pair(&mut rng), 77.25 + 400.0 * year as f64));
            demands.retain(|_, _| rng.random_bool(0.7));
            demands.values_mut().for_each(|(_, count, _)| *count = rng.random_range(1..4));
            for number in 0..4 {
                demands.insert(
                    format!("s{year}{number}"),
                    (pair(&mut rng), rng.random_range(1..4), rng.random_range(1..4)),
                );
            }
        }
        let settings = format!(
            "absent = 'cease'\nchannels = {}\nreach = 600\nsplit_long_links = true",
            2 + year.min(2)
        );
        let links = table("km", links.iter().map(|(ends, km)| (*ends, km.to_string())), &mut rng);
        let rows = demands
            .iter()
            .map(|(id, (ends, count, paths))| (*ends, format!("{id},{count},{paths}")));
        let result =
            plan_after(year, &settings, &links, &table("id,count,protection", rows, &mut rng));

        let (before, now) = (earlier.as_ref().map(places).unwrap_or_default(), places(&result));
        assert!(result.summary.is_met(), "seed {seed}: {:?}", result.summary.misses);
        assert_eq!(now.len() as u32, demands.values().map(|(_, count, _)| count).sum::<u32>());
        for route in &result.routes {
            let circuit = (route.service.clone(), route.circuit);
            assert_eq!(route.state == State::Kept, before.contains_key(&circuit), "seed {seed}");
            assert!(
                before.get(&circuit).is_none_or(|place| *place == now[&circuit]),
                "seed {seed}"
            );
        }
        if let Some(earlier) = &earlier {
            assert_eq!(Comparison::new(earlier, &result).moved, []);
            let has = |tables: &Tables| {
                tables.summary.cables.iter().map(|one| one.old_fibers).sum::<u32>()
            };
            let grown = has(earlier) + earlier.summary.fibers as u32 + u32::from(!is_unchanged);
            assert_eq!(has(&result), grown, "seed {seed}");
        }
        assert!(!is_unchanged || result.summary.cost == 0.0 && before == now);
        earlier = Some(result);
    }
}

#[test]
fn no_lit_path_moves_from_folder_to_folder() {
    let folder = folder("", "", "", "");
    three_years(0, &|year, settings, links, demands| {
        let after = year.checked_sub(1).map(|last| format!("after = '{last}'")).unwrap_or_default();
        folder.write("study.toml", format!("{settings}\n{}{after}", super::FILES));
        folder.write("links.csv", links);
        folder.write("demands.csv", demands);
        folder.run(&format!("plan study.toml -o {year} {BUDGET}")).exits(0);
        folder.run(&format!("check study.toml {year}")).exits(0);
        Tables::read(folder.path(&year.to_string())).unwrap()
    });
    folder.run("plan study.toml -o 2").is_refused("the study comes `after` it");
}

#[test]
fn no_lit_path_moves_in_random_networks() {
    for seed in 1..=12 {
        let last = std::cell::RefCell::new(None);
        three_years(seed, &|_, settings, links, demands| {
            let mut inputs = inputs(settings, links, demands);
            inputs.after = last.take();
            last.borrow_mut().insert(plan(inputs).tables).clone()
        });
    }
}

#[test]
fn a_cable_may_go_only_if_nothing_uses_it() {
    let first = plan(inputs("", RING, "id,source,target\ns,A,B\nt,C,D")).tables;
    let links = RING.replace("CD,C,D,300\n", "");
    let next = plan(after(&first, inputs(CEASE, &links, "id,source,target\ns,A,B"))).tables;
    assert_eq!((next.routes.len(), next.summary.cost), (1, 0.0));
    assert_eq!(plan(after(&first, inputs(CEASE, &links, "id,source,target"))).tables.routes, []);
    let error =
        read(after(&first, inputs(CEASE, &links, "id,source,target\nt,C,D"))).0.unwrap_err();
    assert_has(&error.to_string(), "service \"t\": no cable is named \"CD\"");
}

#[test]
fn a_raised_count_of_fibers_includes_those_that_were_bought() {
    let study = |fibers| {
        inputs(
            "channels = 1",
            &format!("source,target,km,fibers\nA,B,5,{fibers}"),
            "source,target,count\nA,B,3",
        )
    };
    let first = plan(study(1)).tables;
    for (listed, expected) in [(1, 3), (2, 3), (3, 3), (5, 5)] {
        let (found, remarks) = read(after(&first, study(listed)));
        assert_eq!(found.unwrap().cables[0].fibers, expected);
        assert_eq!(remarks.contains("read as including those bought"), listed > 1);
    }
}

#[test]
fn a_stored_study_and_its_result_still_open() {
    let stored = "tests/fixtures/study/version-1";
    let (study, result) =
        (Study::read(stored, drop).unwrap(), Tables::read(format!("{stored}/result")).unwrap());
    let judged = study.check(&result).unwrap().summary;
    assert_eq!((judged.cost, &judged.cables), (result.summary.cost, &result.summary.cables));
    // It was stored when a lit circuit did not get the protection that its demand asks for.
    let [lacks_a_leg] = &judged.misses[..] else { panic!("{:?}", judged.misses) };
    assert_has(&lacks_a_leg.message, "circuit 1: its protection takes 2 paths, and it has 1");

    let mut next = fiberplan::study::Inputs::open(stored).unwrap();
    (next.lit, next.after) = (None, Some(result.clone()));
    let mut next = plan(next).tables;
    assert_eq!((next.summary.bill.paths, next.summary.is_met()), (1, true));
    next.routes.retain(|route| route.state == State::Kept);
    assert_eq!(places(&next), places(&result));
}

#[test]
fn no_circuit_is_ceased_unasked() {
    let first = plan(inputs("", RING, "id,source,target,count\n007,A,B,1\nt,C,D,3")).tables;
    let next = |settings, rows| {
        after(&first, inputs(settings, RING, &format!("id,source,target,count\n{rows}")))
    };
    let ceased = |inputs| {
        let all = plan(inputs).tables.summary.ceased.into_iter();
        Vec::from_iter(all.map(|one| format!("{} {}", one.service, one.circuit)))
    };
    let question = refusal(next("", "7,A,B,1"));
    for words in
        ["\"007\" (circuit 1), \"t\" (3 circuits)", "absent = \"keep\"", "absent = \"cease\""]
    {
        assert_has(&question, words);
    }
    assert_eq!(ceased(next(CEASE, "7,A,B,1")), ["007 1", "t 1", "t 2", "t 3"]);
    assert_eq!(ceased(next("", "007,A,B,0\nt,C,D,2")), ["007 1", "t 3"]);
    for settings in ["", "absent = 'keep'"] {
        assert_has(&refusal(next(settings, "007,A,C,1\nt,C,D,3")), "other ends");
    }

    let kept = plan(next("absent = 'keep'", "7,A,B,1")).tables;
    assert_eq!((kept.summary.kept_circuits, kept.routes.len()), (4, 5));
    let later = |settings| after(&kept, inputs(settings, RING, "id,source,target\n7,A,B"));
    assert_has(&refusal(later("")), "absent = \"keep\"");
    assert_eq!(ceased(later(CEASE)).len(), 4);
}

#[test]
fn a_renamed_cable_takes_its_lit_paths_and_their_amplifier_sites_along() {
    let study = |name| {
        let links = format!("cable,source,target,km\n{name},A,B,1500\nM,B,C,900");
        inputs("reach = 1000\nsplit_long_links = true", &links, "id,source,target\ns,A,C")
    };
    let next = plan(after(&plan(study("K at sea")).tables, study("L"))).tables;
    assert_eq!(next.routes[0].cables, ["L", "M"]);
    assert_eq!(next.routes[0].amplifiers, ["L at 750 km", "B"]);
    assert_eq!((next.summary.kept_circuits, next.summary.misses), (1, vec![]));
}

#[test]
fn amplifier_sites_stay_where_lit_paths_need_them() {
    let study = |reach, km, count| {
        inputs(
            &format!("reach = {reach}\nsplit_long_links = true"),
            &format!("cable,source,target,km\nK,B,A,{km}"),
            &format!("id,source,target,count\ns,A,B,{count}"),
        )
    };
    let first = plan(study(1000, 2500, 1)).tables;
    for (reach, km) in [(1000, 2510), (1300, 2500), (3000, 2500)] {
        let next = plan(after(&first, study(reach, km, 2))).tables;
        assert_eq!(next.summary.misses, []);
        assert_eq!(next.summary.cables[0].amplifier_sites, [833.333, 1666.666]);
    }
    let shorter = plan(after(&first, study(700, 2500, 2))).tables.summary;
    assert_eq!((shorter.misses.len(), shorter.cables[0].amplifier_sites.len()), (1, 3));
}
