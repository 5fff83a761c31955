//! `otherwise` of an explanation against the optimum under the same restriction.

use fiberplan::Config;
use fiberplan::study::{Alternative, Finding, Study};

use super::draw::{Kind, tiny_study};
use super::{exceeds, is_wanted, optimum_where, seeds};

/// With one fiber fewer on the row's cable, or with that candidate built.
fn optimum_for(study: &Study, row: &Alternative) -> f64 {
    let cable = study.cables.iter().position(|cable| cable.name == row.cable).unwrap();
    let listed = &study.cables[cable];
    match row.bought.checked_sub(1) {
        Some(fewer) => optimum_where(study, |tiny| {
            tiny.links[cable].most_fibers = Some((listed.fibers + fewer) as usize);
        }),
        None => {
            let paid = listed.build_price + listed.fiber_price(&study.prices);
            paid + optimum_where(study, |tiny| tiny.links[cable].build_price -= paid)
        }
    }
}

#[test]
fn an_alternative_is_never_below_its_optimum_and_mostly_at_it() {
    let [plan, explain] = [5_000, 50_000].map(|iterations| {
        Config::from_toml(&format!("iterations = {iterations}\nthreads = 1")).unwrap()
    });
    let (mut faults, mut missed, mut rows, mut impossible) = (Vec::new(), Vec::new(), 0, 0);
    for seed in seeds(90) {
        let kind = [Kind::Plain, Kind::Modes, Kind::Changes][seed as usize % 3];
        // The oracle cannot choose the year in which a candidate is built.
        let study = tiny_study(kind, seed, |limit| limit != "years" && is_wanted(limit)).0;
        let result = study.plan(&plan).ok().filter(|outcome| outcome.tables.summary.is_met());
        let Some(result) = result else { continue };
        for row in study.explain(&result.tables, &explain).unwrap().rows {
            let (optimum, found) =
                (optimum_for(&study, &row), row.otherwise.unwrap_or(f64::INFINITY));
            let case = format!("SEEDS={seed}: {row:?} for {optimum}");
            let is_impossible = row.finding == Finding::Impossible;
            if exceeds(optimum, found) || is_impossible && optimum.is_finite() {
                faults.push(case);
            } else if exceeds(found, optimum) {
                missed.push(case);
            }
            (rows, impossible) = (rows + 1, impossible + usize::from(is_impossible));
        }
    }
    println!(
        "of {rows} rows, {impossible} are impossible and {} miss:\n{}",
        missed.len(),
        missed.join("\n")
    );
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(20 * missed.len() <= rows && (1..rows / 2).contains(&impossible));
}
