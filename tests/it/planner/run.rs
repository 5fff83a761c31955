//! What a run hands over while it goes on, and when it ends.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fiberplan::StopReason;

use super::{iterations, mesh, with_modes};

#[test]
fn a_saved_result_passes_the_check_and_the_last_one_is_no_dearer() {
    for study in [mesh(4), with_modes(mesh(8), 40.0)] {
        let (stop, mut saved) = (AtomicBool::new(false), Vec::new());
        let config = iterations(u64::from(u32::MAX));
        // The first save is due a second after the start.
        let started = std::time::Instant::now() - std::time::Duration::from_secs(1);
        let planner = study.planner(&config).started_at(started).interrupted_by(&stop);
        let save = |outcome: &fiberplan::study::Outcome| {
            saved.push(outcome.tables.clone());
            stop.store(true, Relaxed);
        };
        let (last, record) = planner.saved_by(save).run_recorded().unwrap();
        assert_eq!(record.stop, StopReason::Interrupted);
        let judged = study.check(&saved[0]).unwrap().summary;
        assert!(judged.is_met() && judged.cost == saved[0].summary.cost);
        assert!(last.tables.summary.cost <= judged.cost);
    }
}

#[test]
fn history_and_trace_run_forward_in_the_currency_of_the_study() {
    let (study, config) = (with_modes(mesh(8), 40.0), iterations(10_000));
    let (outcome, record) = study.planner(&config).traced().run_recorded().unwrap();
    let summary = &outcome.tables.summary;
    assert_eq!(outcome.history.last().unwrap().1, summary.cost);
    assert!(outcome.history.is_sorted_by(|a, b| a.0 <= b.0 && a.1 >= b.1));
    assert_eq!(record.amounts.len(), outcome.history.len());
    assert!(outcome.trace.is_sorted_by(|a, b| a.iterations <= b.iterations && a.best >= b.best));
    assert!((summary.cost..2.0 * summary.cost).contains(&outcome.trace.last().unwrap().best));
    assert!(record.moves.iter().any(|one| one.tries > 0));
    assert_eq!(outcome.tables, study.plan(&config).unwrap().tables, "a trace changes no plan");
}
