//! Import, site names and reports through the library.

use fiberplan::import::{Import, ImportError, Imported, Remark, Source};
use fiberplan::{Config, Instance, NodeId, Report, ReportError, Rules, Sites, Solution, Solver};
use serde_json::Value;

fn import(links: &str, demands: &str) -> Import {
    let mut import = Import::new(Source::new("links", format!("source,target,km\n{links}")));
    import.demands = Some(Source::new("demands", format!("source,target,count\n{demands}")));
    import.channels = 1;
    import
}

fn chain(services: u32) -> Imported {
    import("Aa,Bb,10\nBb,Cc,30", &format!("Aa,Cc,{services}")).run(drop).unwrap()
}

fn solved(instance: &Instance, prepare: impl FnOnce(Solver<'_>) -> Solver<'_>) -> Solution {
    let config = Config::from_toml("iterations = 100\nthreads = 1").unwrap();
    prepare(Solver::new(instance, &config)).run().unwrap()
}

fn json(report: Report<'_>) -> Result<Value, ReportError> {
    let mut bytes = Vec::new();
    report.write_json(&mut bytes).map(|()| serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn sites_are_named_and_can_be_stored_beside_their_instance() {
    let Imported { instance, sites, .. } = chain(1);
    assert_eq!(sites.names(), ["Aa", "Bb", "Cc"]);
    assert_eq!(sites[NodeId(1)].position, None);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.txt");
    sites.write(&instance, std::fs::File::create(Sites::path_beside(&path)).unwrap()).unwrap();
    assert_eq!(Sites::load_beside(&path, &instance).unwrap(), Some(sites));
}

#[test]
fn remarks_come_before_an_error_that_tells_the_reach_needed() {
    let mut remarks = Vec::new();
    let error = import("Aa,Bb,1200\nBb,Aa,1200", "Aa,Bb,1").run(|remark| remarks.push(remark));
    let Err(ImportError::BeyondReach { needed, .. }) = error else { panic!("{error:?}") };
    assert_eq!(needed.unwrap().distance, 1200);
    assert!(matches!(&remarks[0], Remark::Note(line) if line.contains("both directions")));
}

#[test]
fn a_bad_option_is_refused_by_name() {
    let refusal = |spoil: fn(&mut Import)| {
        let mut import = import("Aa,Bb,10", "Aa,Bb,1");
        spoil(&mut import);
        import.run(drop).unwrap_err().to_string()
    };
    for (message, expected) in [
        (refusal(|import| import.reach = 0), "'0'; give --reach (1 to"),
        (refusal(|import| import.paths = 11), "--paths (1 to 10)"),
        (refusal(|import| import.channel_rate = Some(f64::NAN)), "--channel-rate"),
        (refusal(|import| import.default_length = Some(-1.0)), "--default-length"),
        (refusal(|import| import.length_unit = Some("ell".into())), "km, m, mi or ft"),
        (refusal(|import| import.column = vec!["size=km".into()]), "FIELD=TITLE"),
        (refusal(|import| import.encoding = Some("klingon".into())), "--encoding"),
        (refusal(|import| import.random_services = Some(3)), "given twice"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_report_has_the_names_the_prices_and_what_is_new() {
    let (now, next) = (chain(2), chain(3));
    let text = "prices = { fiber = 0, fiber_km = 100, edge = 0 }";
    let rules = Rules::from_toml(text, &now.instance, &[]).unwrap();
    let old = solved(&now.instance, |solver| solver.under(rules.clone())).plan;
    let run = solved(&next.instance, |solver| {
        solver.under(rules.clone()).keeping(&now.instance, &old).unwrap()
    });
    for report in [Report::of_run(&next.instance, &run), Report::new(&next.instance, &run.plan)] {
        let report = report.with_sites(&next.sites).under(&rules).keeping(&now.instance, &old);
        let shown = json(report).unwrap();
        assert_eq!(shown["links"][1]["to"], "Cc");
        assert_eq!([&shown["cost"]["total"], &shown["bound"]["cost"]], [8000, 8000]);
        assert_eq!(shown["new"]["total"], 4000);

        let (mut page, mut map) = (Vec::new(), Vec::new());
        report.titled("Next year").write_html(&mut page).unwrap();
        report.write_svg(&mut map).unwrap();
        assert!(String::from_utf8(page).unwrap().contains("Next year"));
        assert!(String::from_utf8(map).unwrap().contains(">Bb<"));
    }
}

#[test]
fn a_report_refuses_what_does_not_go_together() {
    let (one, two) = (chain(1), chain(2));
    let [small, large] = [&one, &two].map(|year| solved(&year.instance, |solver| solver));
    let pair = import("Aa,Bb,10", "Aa,Bb,1").run(drop).unwrap();
    let dear = Rules::from_toml("prices.edge = 9", &one.instance, &[]).unwrap();
    let report = Report::of_run(&one.instance, &small);
    for (report, expected) in [
        (Report::new(&two.instance, &small.plan), "the plan is invalid"),
        (report.with_sites(&pair.sites), "2 sites for 3 nodes"),
        (report.under(&dear), "other prices"),
        (report.keeping(&two.instance, &large.plan), "does not keep the old one"),
        (report.keeping(&two.instance, &small.plan), "cannot be kept"),
    ] {
        let message = json(report).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
