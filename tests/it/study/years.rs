//! Several years in one study.

use fiberplan::study::{Comparison, State};

use super::{after, assert_has, inputs, places, plan, read};

const LINK: &str = "source,target,km\nA,B,10";
const SETTINGS: &str = "channels = 2\ndiscount = 0.25\nprices = { fiber = 100, edge = 0 }";
const GROWTH: &str = "id,source,target,count,year\ns,A,B,3,2027\ns,A,B,2,2029\nt,B,A,2,2030";

#[test]
fn a_fiber_is_bought_in_the_first_year_that_needs_it() {
    let tables = plan(inputs(SETTINGS, LINK, GROWTH)).tables;
    let bought: Vec<_> =
        tables.build.iter().map(|one| (one.year.unwrap(), one.fibers, one.price)).collect();
    assert_eq!(bought, [(2027, 1, 100.0), (2029, 1, 100.0), (2030, 1, 100.0)]);
    assert_eq!(tables.summary.cost, 100.0 + 64.0 + 51.2);
    assert!(tables.summary.bound <= tables.summary.cost);
    let lit: Vec<_> =
        tables.routes.iter().map(|route| (route.circuit, route.year.unwrap())).collect();
    assert_eq!(lit, [(1, 2027), (2, 2027), (3, 2027), (4, 2029), (5, 2029), (1, 2030), (2, 2030)]);
    let fill: Vec<_> =
        tables.summary.cables[0].years.iter().map(|year| (year.fibers, year.paths)).collect();
    assert_eq!(fill, [(2, 3), (3, 5), (4, 7)]);
}

#[test]
fn the_later_years_of_a_result_can_be_planned_anew() {
    let first = plan(inputs(SETTINGS, LINK, GROWTH)).tables;
    let forecast = GROWTH.replace("2,2029", "1,2028");
    let second =
        plan(after(&first, inputs(&format!("after_year = 2028\n{SETTINGS}"), LINK, &forecast)))
            .tables;
    let kept = second.routes.iter().filter(|route| route.state == State::Kept);
    assert_eq!(Vec::from_iter(kept.map(|route| route.circuit)), [1, 2, 3]);
    assert!(places(&first).into_iter().take(3).eq(places(&second).into_iter().take(3)));
    assert_eq!((second.summary.cables[0].old_fibers, second.summary.cost), (2, 51.2));
    assert_has(
        &Comparison::new(&first, &second).to_string(),
        "2029: spent 100 -> 0, fibers 1 -> 0",
    );
    assert_eq!(plan(after(&first, inputs(SETTINGS, LINK, GROWTH))).tables.summary.cost, 0.0);
}

#[test]
fn a_forecast_may_have_a_column_for_each_year() {
    let demand = |settings, columns: &str, cells: &str| {
        let study =
            read(inputs(settings, LINK, &format!("source,target,{columns}\nA,B,{cells}"))).0;
        let rows = study.map_err(|error| error.to_string())?.services.into_iter();
        Ok::<_, String>(rows.map(|row| (row.year.unwrap(), row.circuits)).collect::<Vec<_>>())
    };
    let (totals, additions) = ("forecast = 'totals'", "forecast = 'additions'");
    assert_eq!(
        demand(totals, "2028,2027,2029,2030", "5,2,,6").unwrap(),
        [(2027, 2), (2028, 3), (2030, 1)]
    );
    assert_eq!(demand(additions, "2027,2028", "2,5").unwrap(), [(2027, 2), (2028, 5)]);
    assert_eq!(demand("", "count 2027,new 2028", "2,5").unwrap(), [(2027, 2), (2028, 5)]);
    let traffic = demand(
        "channel_rate = 400\nforecast = 'additions'",
        "FY2027 (Gb/s),FY2028 (Gb/s)",
        "500,700",
    );
    assert_eq!(traffic.unwrap(), [(2027, 2), (2028, 1)]);
    assert_has(&demand("", "2027,2028", "2,5").unwrap_err(), "forecast = \"totals\"");
    assert_eq!(
        demand(totals, "2027,2028F,2029 est", "1,5,9").unwrap(),
        [(2027, 1), (2028, 4), (2029, 4)]
    );
    for (columns, fault) in [
        ("2027,2028 (high)", "\"2028 (high)\" may belong to the forecast"),
        ("2027,FY28", "\"FY28\" may belong to the forecast"),
        ("Y1,Y2", "`forecast` is set"),
        ("count,year", "`forecast` is set"),
    ] {
        assert_has(&demand(totals, columns, "1,2").unwrap_err(), fault);
    }
    assert_has(&demand(totals, "count,2027,2028", "1,2,5").unwrap_err(), "look like a forecast");
    assert_has(&demand(totals, "2027,2028", "2,2.5").unwrap_err(), "row 2, column \"2028\"");
}

#[test]
fn no_circuit_is_needed_before_the_end_of_what_is_taken_over() {
    let first = plan(inputs(SETTINGS, LINK, GROWTH)).tables;
    let refusal = |settings: &str, demands: &str| {
        let study = inputs(&format!("{settings}\n{SETTINGS}"), LINK, demands);
        read(after(&first, study)).0.err().map(|error| error.to_string())
    };
    for demands in [format!("{GROWTH}\nu,A,B,1,2028"), GROWTH.replace("2030", "2028")] {
        assert_has(&refusal("", &demands).unwrap(), "anew with `after_year = 2028`");
        assert_has(&refusal("after_year = 2029", &demands).unwrap(), "runs until 2029");
        assert_eq!(refusal("after_year = 2028", &demands), None);
    }
    assert_eq!(refusal("", &format!("{GROWTH}\nu,A,B,1,2030")), None);
    assert_has(&refusal("after_year = 27", GROWTH).unwrap(), "the result's first year is 2027");
    let undated = inputs(&format!("absent = 'keep'\n{SETTINGS}"), LINK, "id,source,target\nu,A,B");
    assert_has(&read(after(&first, undated)).1, "which runs until 2030");
}

#[test]
fn after_year_reaches_back_through_a_chain_of_results() {
    let first = plan(inputs(SETTINGS, LINK, GROWTH)).tables;
    let second = plan(after(&first, inputs(SETTINGS, LINK, GROWTH))).tables;
    let anew = |earlier| {
        plan(after(earlier, inputs(&format!("after_year = 2027\n{SETTINGS}"), LINK, GROWTH))).tables
    };
    let third = anew(&second);
    assert_eq!((third.summary.cables[0].old_fibers, third.summary.cost), (2, 64.0 + 51.2));
    assert_eq!(third.build, anew(&first).build);
}
