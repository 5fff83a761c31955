//! Bad input names its file, row, column and cause, and nothing is written.

use fiberplan::Config;
use fiberplan::study::{Cable, PlanError, Service, Study};

use super::{FILES, RING, assert_has, folder, inputs, read};

const DEMANDS: &str = "source,target\nA,C";

#[test]
fn the_faults_of_all_tables_are_told_at_once() {
    let links = "source,target,km,price\nA,B,ten,\nB,C,5,-1\nC,A,5,";
    let demands =
        "id,source,target,protection,year\ns,A,Cc,,\nt,A,C,gold,\nu,A,C,,2027.5\nv,A,C,,\nv,A,C,,";
    let faults = read(inputs("", links, demands)).0.unwrap_err().faults;
    let places =
        faults.iter().map(|one| (&*one.table, one.row.unwrap(), one.column.as_deref().unwrap()));
    let expected = [
        ("links", 2, "km"),
        ("links", 3, "price"),
        ("demands", 2, "target"),
        ("demands", 3, "protection"),
        ("demands", 4, "year"),
        ("demands", 6, "id"),
    ];
    assert_eq!(Vec::from_iter(places), expected);

    let folder = folder("", "", links, demands);
    folder
        .run("plan study.toml -o out")
        .is_refused("links.csv: row 2, column \"km\": \"ten\" is not a number")
        .says("demands.csv: row 6");
    assert_eq!(folder.names(), ["demands.csv", "links.csv", "study.toml"]);
}

#[test]
fn a_wrong_setting_is_named_with_its_line() {
    let folder = folder("", "", RING, DEMANDS);
    for (settings, fault) in [
        ("version = 2\nnews = 1", "study.toml: line 1: version 2 needs a newer fiberplan"),
        (
            "reach = 5\nchanels = 40",
            "line 2: unknown key `chanels`; the nearest valid key is `channels`",
        ),
        ("channels = 0", "line 1: `channels` is 0, expected a whole number from 1 to 512"),
        ("discount = 8", "for 8% a year, write 0.08"),
        ("discount = '8%'", "expected a share such as 0.08"),
        ("reach = 1.500", "1.500 could mean thousands or a fraction"),
        ("[prices]\nfiber = -1\nedge = nan", "line 3: `edge` is nan"),
        ("[prices]\nchannels = 4", "it belongs at the top"),
        ("protection.disjoint = 'node'", "expected \"cable\" or \"fiber\" or \"site\""),
        ("[duct]\nname = 'x'", "double brackets"),
        (
            "[[duct]]\ncables = ['ABB']",
            "line 1: duct \"duct 1\": no cable is named \"ABB\"; the nearest name is \"AB\"",
        ),
        ("[[duct]]\nlinks = [['A', 'C']]", "no cable joins \"A\" and \"C\""),
        ("[[duct]]\nname = ''\ncables = ['AB']", "line 1: duct \"\": a name must not be empty"),
        ("length_unit = 'furlong'", "expected km, m, mi or ft"),
        ("after_year = 2027", "`after_year` needs `after`"),
        ("reach = 200", "300 km are beyond the reach of 200 km; raise `reach`"),
    ] {
        folder.write("study.toml", format!("{settings}\n{FILES}"));
        let stderr = folder.run("plan study.toml -o out").is_refused(fault).stderr;
        assert!(!stderr.contains(" --"), "{stderr}");
    }
    folder.write("study.toml", format!("{FILES}lit = 'none.csv'"));
    folder.run("plan study.toml -o out").is_refused("line 4: cannot read none.csv");
}

#[test]
fn a_wrong_cell_is_named_with_its_cause() {
    let link = |title: &str, cell: &str| {
        (format!("source,target,km,{title}\nA,B,1,{cell}\nB,C,1,{cell}"), DEMANDS.to_owned())
    };
    let demand =
        |title: &str, cell: &str| (RING.to_owned(), format!("source,target,{title}\nA,C,{cell}"));
    for ((links, demands), fault) in [
        (link("reserved", "79-81"), "\"79-81\", expected channels from 1 to 80"),
        (link("price", "50.000"), "50.000 could mean thousands or a fraction"),
        (link("max_fibers", "0"), "0, but the cable has 1 fibers already"),
        (link("cable", "K"), "the link of \"A\" and \"B\" has this name too"),
        (link("cable", "K | L"), "\"K | L\": a name must not be empty or hold a |"),
        (
            ("source,target,km\nA,B,1\nC,D,1".into(), DEMANDS.into()),
            "no route joins \"A\" and \"C\"",
        ),
        (demand("avoid", "BCC"), "no site or cable is named \"BCC\"; the nearest name is \"BC\""),
        (demand("avoid", "A"), "it cannot avoid \"A\", where it ends"),
        (demand("max_ms", "fast"), "row 2, column \"max_ms\""),
        (demand("year", "27\nA,B,2028"), "its year is 27, but another's is 2028"),
        (demand("avoid", "\"B,D\""), "lists are joined by ` | `"),
        (demand("Gb/s", "400"), "channel_rate = 400"),
    ] {
        assert_has(&read(inputs("", &links, &demands)).0.unwrap_err().to_string(), fault);
    }
}

#[test]
fn a_study_from_code_is_checked_as_one_from_files() {
    let sound =
        Study::new(vec![Cable::new("K", ["A", "B"], 5.0)], vec![Service::new("s", ["A", "B"], 1)]);
    type Change = fn(&mut Study);
    let changes: [(Change, &str); 6] = [
        (|study| study.cables[0].km = f64::NAN, "cable \"K\": `km` is NaN"),
        (|study| study.reach = 0.0, "`reach` is 0.0"),
        (|study| study.cables.clear(), "the network has 0 sites"),
        (|study| study.cables[0].fibers = u32::MAX, "4294967295 fibers"),
        (|study| study.services[0].ends[1] = "Z".into(), "no site is named \"Z\""),
        (|study| study.services[0].circuits = u32::MAX, "4294967295 circuits"),
    ];
    for (change, fault) in changes {
        let mut study = sound.clone();
        change(&mut study);
        let Err(PlanError::Input(error)) = study.plan(&Config::default()) else {
            panic!("{fault}")
        };
        assert_has(&error.to_string(), fault);
    }
}

#[test]
fn a_row_names_each_bad_limit_and_causes_no_further_faults() {
    let links = "cable,source,target,km,price,reserved\nK1,A,B,1,,\nK2,B,C,1,x,99";
    let demands = "source,target,avoid,max_km,year\nA,B,K2,,\nA,B,,-5,2027.5";
    let mut study = inputs("[[duct]]\ncables = ['K1', 'K2']", links, demands);
    study.lit = Some(fiberplan::import::Source::new("lit", "service,sites,channel\ns,B | C,1"));
    let faults = read(study).0.unwrap_err().faults;
    assert_eq!(faults.len(), 2, "{faults:?}");
    assert_has(&faults[0].message, "; reserved: \"99\"");
    assert_has(&faults[1].message, "; year: ");
}
