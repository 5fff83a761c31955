//! The keys that describe the spectrum, and those that answer questions.

use super::*;

const GRID: &str = "[grid]\nfrom_thz = 191.3\nto_thz = 196.1\nstep_ghz = 25\n";
const MODE: &str = "[[mode]]\nname = '400G'\ngbps = 400\nghz = 75\n";

#[test]
fn a_wrong_grid_or_mode_is_named_with_its_cause() {
    let sound = format!("{GRID}{MODE}");
    for (settings, cause) in [
        ("channels = '60-21'".into(), "a range of as many such as \"21-60\""),
        (format!("channels = 40\n{GRID}"), "`channels` or `[grid]`, not both"),
        (GRID.replace("step_ghz = 25", ""), "[grid] has no `step_ghz`"),
        (GRID.replace("191.3", "1530"), "`from_thz` is 1530, expected a number from 150 to 250"),
        (GRID.replace("191.3", "197"), "`to_thz` is 196.1, expected more than 197"),
        (GRID.replace("191.3", "191.31"), "no whole number of steps"),
        (GRID.replace("= 25", "= 6.25"), "768 steps, expected at most 512"),
        (MODE.into(), "give it a `[grid]`"),
        (sound.replace("75", "80"), "80 GHz wide, which is no whole number of steps of 25 GHz"),
        (sound.replace("gbps", "gpbs"), "[[mode]] has no `gbps`"),
        (format!("{sound}{MODE}"), "a second mode is named \"400G\""),
        (format!("{GRID}[mode]\nname = 'a'"), "double brackets"),
        ("columns.links.km = 'latency'".into(), "the links have no field \"latency\""),
        ("columns.links.Trasse = 'km'".into(), "no column is named \"Trasse\""),
    ] {
        case(&settings).fails(cause);
    }
}

#[test]
fn with_modes_traffic_stays_traffic_in_every_layout() {
    let traffic = |settings: &str, demands| {
        let services = case(&format!("{settings}\n{GRID}{MODE}")).demands(demands).study().services;
        Vec::from_iter(services.iter().map(|one| one.gbps.unwrap()))
    };
    assert_eq!(traffic("", "source,target,count,Gb/s\nAlder,Cedar,2,500"), [1000.0]);
    assert_eq!(traffic("", "Gb/s,Alder,Cedar\nAlder,0,300\nCedar,500,0"), [500.0]);
    assert_eq!(
        traffic(
            "forecast = 'totals'",
            "source,target,2027 (Gb/s),2028 (Gb/s)\nAlder,Cedar,300,500"
        ),
        [300.0, 200.0]
    );
}

#[test]
fn a_stored_length_field_is_a_line_of_columns() {
    let study =
        |settings| case(settings).links("source,target,Trasse,Cost\nAlder,Cedar,5,7").study();
    let today = study("columns.links = { Trasse = 'km', Cost = 'unread' }");
    assert_eq!(
        (study("length_field = 'Trasse'\ncolumns.links.Cost = 'unread'"), today.cables[0].km),
        (today.clone(), 5.0)
    );
}

#[test]
fn a_factor_may_have_three_decimals() {
    let mut inputs = Inputs::from_toml("scale = 1.075\ndetour = 1.125", ".").unwrap();
    inputs.links = Some(Source::new("links", RING));
    inputs.demands = Some(Source::new("demands", "source,target\nAlder,Cedar"));
    assert_eq!(inputs.read(drop).unwrap().scale, 1.075);
}
