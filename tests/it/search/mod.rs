//! What the search promises of its plans.

use crate::common::Folder;

macro_rules! bundled {
    ($name:literal) => {
        Study {
            settings: include_str!(concat!("../../../instances/studies/", $name, "/study.toml"))
                .into(),
            links: include_str!(concat!("../../../instances/studies/", $name, "/links.csv")).into(),
            demands: include_str!(concat!("../../../instances/studies/", $name, "/demands.csv"))
                .into(),
        }
    };
}

#[derive(Clone)]
struct Study {
    settings: String,
    links: String,
    demands: String,
}

impl Study {
    /// The cost of its plan, which must meet every limit.
    #[track_caller]
    fn cost(&self, seed: u64, iterations: u64) -> f64 {
        let folder = Folder::with(&[
            ("study.toml", &self.settings),
            ("links.csv", &self.links),
            ("demands.csv", &self.demands),
        ]);
        let budget = format!("--seed {seed} --iterations {iterations} --threads 1");
        folder.run(&format!("plan study.toml -o result {budget}")).exits(0);
        let summary = folder.read("result/summary.json");
        serde_json::from_str::<serde_json::Value>(&summary).unwrap()["cost"].as_f64().unwrap()
    }
}

/// A ring of eight sites with two chords, at uneven prices. The long route of D0 is too long.
fn ring() -> Study {
    let prices = [90, 20, 400, 30, 70, 250, 10, 60, 150, 40];
    let ends = (0..8).map(|site| (site, (site + 1) % 8)).chain([(0, 3), (2, 6)]);
    let link = |((a, b), price)| format!("S{a},S{b},100,1,{price}000,,\n");
    let demand = |n: usize| format!("D{n},S{},S{},{},\n", n % 8, (n + 2 + n % 3) % 8, 1 + n % 3);
    Study {
        settings: "channels = 4\n[files]\nlinks = 'links.csv'\ndemands = 'demands.csv'\n".into(),
        links: "source,target,km,fibers,price,build_price,max_fibers\n".to_owned()
            + &ends.zip(prices).map(link).collect::<String>(),
        demands: "id,source,target,count,max_km\nD0,S1,S4,5,300\n".to_owned()
            + &(1..14).map(demand).collect::<String>(),
    }
}

#[test]
fn more_freedom_never_makes_a_small_study_dearer() {
    let ring = ring();
    let with_link = |row: &str| Study { links: ring.links.clone() + row, ..ring.clone() };
    let freer = [
        Study { settings: ring.settings.replace("= 4", "= 5"), ..ring.clone() },
        Study { demands: ring.demands.replace(",300", ",700"), ..ring.clone() },
        with_link("S1,S5,100,0,20000,30000,\n"),
        with_link("S1,S5,100,0,20000,900000,\n"),
    ];
    for seed in 1..=2 {
        let cost = ring.cost(seed, 60_000);
        for (number, study) in freer.iter().enumerate() {
            assert!(study.cost(seed, 60_000) <= 1.005 * cost, "seed {seed}, study {number}");
        }
    }
}

#[test]
fn candidates_that_do_not_pay_leave_the_cost_as_it_is() {
    let without = bundled!("without-candidates").cost(1, 300_000);
    assert!(without < 320_000.0, "{without}: no corridor was moved");
    assert!(bundled!("with-candidates").cost(1, 300_000) <= 1.03 * without);
}

#[test]
fn limits_on_fibers_that_few_plans_meet_are_met() {
    // The search is exhausted long before this budget ends.
    assert!(bundled!("full-cables").cost(1, 3_000_000) < 21_000_000.0);
}
