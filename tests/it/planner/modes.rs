//! The run chooses the modes.

use fiberplan::study::Study;

use super::{iterations, mesh, network, service, with_modes};

/// The costs with a free choice, with the cheapest equipment, and with the narrowest spectrum.
fn costs(study: &Study, budget: u64) -> [f64; 3] {
    [None, Some("wide"), Some("narrow")].map(|mode| {
        let mut study = study.clone();
        for service in &mut study.services {
            service.modes.retain(|name| mode.is_none_or(|mode| name == mode));
        }
        let tables = study.plan(&iterations(budget)).unwrap().tables;
        assert!(study.check(&tables).unwrap().summary.is_met());
        assert!(tables.summary.bound <= tables.summary.cost);
        tables.summary.cost
    })
}

#[test]
fn a_narrow_mode_is_taken_only_where_it_saves_a_fiber() {
    let study = network("AB BC CD DE", 4, vec![service("AC", 3), service("CE", 2)]);
    assert_eq!(costs(&with_modes(study, 40.0), 5_000), [170.0, 2050.0, 250.0]);
}

#[test]
fn a_choice_is_no_dearer_than_either_fixed_rule_and_cheaper_on_some_study() {
    let mut cheaper = 0;
    for regenerator in [2.0, 150.0] {
        let [chosen, wide, narrow] = costs(&with_modes(mesh(12), regenerator), 150_000);
        assert!(chosen <= wide.min(narrow), "{regenerator}: {chosen}, {wide}, {narrow}");
        cheaper += u32::from(chosen < wide.min(narrow));
    }
    assert!(cheaper > 0);
}

#[test]
fn traffic_takes_as_many_circuits_as_its_mode_needs() {
    let mut study = with_modes(network("AB", 4, vec![service("AB", 1)]), 0.0);
    (study.modes[1].gbps, study.modes[1].transponder) = (400.0, 15.0);
    study.services[0].modes.clear();
    for (gbps, mode, circuits) in [(200.0, "narrow", 2), (800.0, "wide", 2), (400.0, "wide", 1)] {
        study.services[0].gbps = Some(gbps);
        let routes = study.plan(&iterations(2_000)).unwrap().tables.routes;
        assert_eq!((routes[0].mode.as_deref(), routes.len()), (Some(mode), circuits), "{gbps}");
    }
}

#[test]
fn going_on_from_a_result_never_costs_more() {
    let study = with_modes(mesh(12), 60.0);
    let first = study.plan(&iterations(20_000)).unwrap().tables;
    let again = study.starting_from(&first).plan(&iterations(500)).unwrap().tables;
    assert!(again.summary.cost <= first.summary.cost);
}
