//! Why a fiber is bought, and what a candidate is worth.

use std::sync::atomic::AtomicBool;

use fiberplan::Config;
use fiberplan::study::{Cell, Finding, PlanError, Study};

use super::{iterations, mesh, network, service};

/// AB needs a second fiber, or else the way round by C does. CD is a bridge, and AD a candidate.
fn triangle() -> Study {
    let services = [("AB", 2), ("AC", 1), ("BC", 1), ("CD", 2)];
    let mut study = network("AB AC BC CD AD", 1, services.map(|(ends, n)| service(ends, n)).into());
    (study.cables[4].fibers, study.cables[4].build_price) = (0, 5000.0);
    study
}

#[test]
fn each_purchase_and_each_candidate_gets_its_alternative() {
    let mut study = triangle();
    study.services[3].avoid = vec!["AD".into()];
    let result = study.plan(&iterations(5_000)).unwrap().tables;
    let explained = study.explain(&result, &iterations(20_000)).unwrap();
    assert!(explained.cost == 2000.0 && explained.cheaper.is_none());
    let [ab, ad, cd] = &explained.rows[..] else { panic!("{:?}", explained.rows) };

    assert_eq!((ab.bought, ab.otherwise, ab.finding), (1, Some(3000.0), Finding::Dearer));
    assert_eq!(
        ab.cells()[3..5],
        ["AB -1 | AC +1 | BC +1", "AB"].map(|text| Cell::Text(text.into()))
    );
    assert_eq!((ad.bought, ad.otherwise, ad.difference), (0, Some(8000.0), Some(6000.0)));
    assert!(ad.services.is_empty());
    assert_eq!((&*cd.cable, cd.otherwise, cd.finding), ("CD", None, Finding::Impossible));
}

#[test]
fn a_cheaper_alternative_is_offered_as_a_checked_result() {
    let (study, mut steered) = (triangle(), triangle());
    steered.cables[0].max_fibers = Some(1);
    let result = steered.plan(&iterations(5_000)).unwrap().tables;
    let explained = study.explain(&result, &iterations(20_000)).unwrap();
    assert_eq!(explained.rows[0].finding, Finding::Cheaper);
    let judged = study.check(&explained.cheaper.unwrap().tables).unwrap().summary;
    assert_eq!((explained.cost, judged.cost, judged.is_met()), (3000.0, 2000.0, true));
}

#[test]
fn with_iterations_the_threads_change_no_answer() {
    let study = mesh(6);
    let result = study.plan(&iterations(10_000)).unwrap().tables;
    let [one, three] = [1, 3].map(|threads| {
        let config = Config::from_toml(&format!("iterations = 30000\nthreads = {threads}"));
        study.explain(&result, &config.unwrap()).unwrap().rows
    });
    assert!(one.iter().filter(|row| row.otherwise.is_some()).count() > 3, "{one:?}");
    assert_eq!(one, three);
}

#[test]
fn an_interrupt_leaves_every_row_and_claims_nothing() {
    let (study, config) = (triangle(), iterations(5_000));
    let result = study.plan(&config).unwrap().tables;
    let stop = AtomicBool::new(true);
    let explained = study.planner(&config).interrupted_by(&stop).explain(&result).unwrap();
    assert!(explained.was_interrupted && explained.rows.len() == 3);
    assert!(explained.rows.iter().all(|row| row.finding == Finding::NotTried));
}

#[test]
fn a_result_of_another_study_is_refused() {
    let result = triangle().plan(&iterations(1_000)).unwrap().tables;
    let error = mesh(4).explain(&result, &iterations(1_000)).unwrap_err();
    assert!(matches!(error, PlanError::Input(_)) && error.to_string().contains("no valid plan"));
}

#[test]
fn a_result_that_spells_its_cables_in_another_way_gets_the_same_answers() {
    let study = triangle();
    let result = study.plan(&iterations(5_000)).unwrap().tables;
    let mut typed = result.clone();
    for route in &mut typed.routes {
        route.cables = route.cables.iter().map(str::to_lowercase).collect();
    }
    typed.build.iter_mut().for_each(|row| row.cable = row.cable.to_lowercase());
    let [a, b] = [result, typed].map(|one| study.explain(&one, &iterations(20_000)).unwrap().rows);
    assert_eq!(a, b);
}
