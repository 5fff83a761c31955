//! Which column is the length, and in what unit.

use super::*;

fn link(titles: &str, values: &str) -> Job {
    job(format!("from;to;{titles}\nx;y;{values}"))
}

#[test]
fn a_title_names_its_unit_in_many_ways() {
    for (title, value, km, unit) in [
        ("Route mileage", "100", 161, "miles"),
        ("Mileage (km)", "100", 100, "km"),
        ("Entfernung (Meilen)", "100", 161, "miles"),
        ("Sea distance (nautical miles)", "100", 186, "nautical miles"),
        ("Sheath footage", "10000", 4, "feet"),
        ("Longitud (metros)", "5000", 5, "metres"),
        ("Lunghezza (metri)", "5000", 5, "metres"),
        ("OTDR length (mts)", "5000", 5, "metres"),
        ("otdrlengthm", "5000", 5, "metres"),
        ("Metro length", "50", 50, "km"),
        ("Length (measured)", "50", 50, "km"),
        ("Length (A to B)", "50", 50, "km"),
        ("End-to-end length (km)", "50", 50, "km"),
        ("Length incl. slack (km)", "50", 50, "km"),
        ("Length per link (km)", "50", 50, "km"),
    ] {
        let done = link(title, value).done().noted(&format!("{title:?}, in {unit}"));
        assert_eq!(done.distances(), [km], "{title}");
    }
}

#[test]
fn an_unknown_unit_must_be_set() {
    let unknown = || link("Length (stopy)", "10000");
    unknown().fails("--length-unit");
    link("Length (1000 m)", "120").fails("the unit \"1000 m\"");
    let set = unknown().with(|options| options.length_unit = Some("ft".into()));
    assert_eq!(set.done().distances(), [4]);
}

#[test]
fn a_length_that_loses_is_named_with_its_flag() {
    link("Straight km;Trasse", "72;120").done().warned("--column \"km=Trasse\"");
    let two = || link("Distance (km);Measured km", "72;120");
    two().done().warned("--column \"km=Measured km\"");
    for sure in [
        two().column("km", "Measured km"),
        link("Luftlinie (km);Trassenlänge (km)", "72;120"),
        link("km;weight", "120;3"),
    ] {
        let done = sure.done();
        assert!(done.distances() == [120] && !done.notes.contains("warning"), "{}", done.notes);
    }
}

#[test]
fn each_column_that_may_be_meant_is_offered() {
    for part in ["Aerial length (km)", "Overlap km", "Lead-in length (m)"] {
        link(&format!("Trasse;{part}"), "120;5").fails(&format!("or --column \"km={part}\""));
    }
    link("OSNR", "21").fails("--column FIELD=TITLE");
    link("km;miles", "1;1").fails("or --column \"km=miles\"");
    link(&"x".repeat(10_000), "1").fails("\"km=TITLE\"");
    link("km", "1").demands("from,to,p,q\nx,y,4,2").done().warned("count=p").warned("count=q");
}
