//! Damaged and oversized files end in a result or a message, never in a crash.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

#[rustfmt::skip]
const SCRAPS: &[&str] = &[
    "", "\"", "[", "]", "{", "}", "<", ">", "/", ",", ";", "\t", "\n", "\r", "\0", "\u{1}", "#", "&#",
    "\\", "-", ".", "0", "999", "1e308", "NaN", "null", "é", "\u{feff}", "sep=", "sep=\"", "Bern", " ",
    "(", ")", "=", "%", "km", "Total", "Infinity", "18446744073709551615", "<!--", "\u{a0}",
];

/// Where, how many bytes go, and what comes: a scrap, or else a copy of another part of the file.
type Edit = (Index, usize, Result<&'static str, Index>);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let insert = prop::result::maybe_ok_weighted(0.8, select(SCRAPS), any::<Index>());
    vec((any::<Index>(), 0..6usize, insert), 0..4)
}

fn damaged(text: impl AsRef<[u8]>, edits: &[Edit]) -> Vec<u8> {
    let text = text.as_ref();
    let mut bytes = text.to_vec();
    for (at, cut, insert) in edits {
        let insert: Vec<u8> = match insert {
            Ok(scrap) => scrap.bytes().collect(),
            Err(from) => text.iter().copied().skip(from.index(text.len())).take(cut * 12).collect(),
        };
        let at = at.index(bytes.len());
        bytes.splice(at..bytes.len().min(at + cut), insert);
    }
    bytes
}

/// What is imported must be readable again, and an error must name its file.
fn assert_sound(job: Job) {
    match job.with(|options| options.split_long_links = true).run() {
        Ok(Done { instance, sites, .. }) => {
            let names: fxhash::FxHashSet<_> = sites.names().into_iter().collect();
            assert_eq!(names.len(), instance.node_count());
            let mut positions =
                (0..names.len() as u32).filter_map(|site| sites[NodeId(site)].position);
            assert!(
                positions
                    .all(|[x, y]| x.is_finite() && (y.abs() <= 90.0 || !sites.is_geographic()))
            );
            let mut text = Vec::new();
            instance.write(&mut text).unwrap();
            assert_eq!(Instance::parse(&text).unwrap(), instance);
        }
        Err(error) => {
            let error = error.to_string();
            assert!(["net: ", "demands: ", "sites: "].iter().any(|file| error.starts_with(file)));
        }
    }
}

fn great_circle_km(ends: [[f64; 2]; 2]) -> f64 {
    let [[x, y], [u, v]] = ends.map(|end| end.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    2.0 * 6371.0088 * (haversine(y - v) + y.cos() * v.cos() * haversine(x - u)).sqrt().asin()
}

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(6);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn damaged_topologies(edits in edits()) {
        for text in [GML, GRAPHML, NODE_LINK, GNPY, LINKS, LIST, GEOJSON, OFDS, KML, WKT, EDGE_LIST] {
            assert_sound(job(damaged(text, &edits)));
        }
    }

    #[test]
    fn damaged_tables(edits in edits()) {
        assert_sound(job(GML).demands(damaged(DEMANDS, &edits)));
        assert_sound(job(LINKS).sites(damaged(SITES, &edits)));
        for layer in [GEOJSON, KML, WKT] {
            assert_sound(job(LINKS).sites(damaged(layer, &edits)));
            assert_sound(job(WKT).sites(damaged(layer, &edits)));
        }
    }

    #[test]
    fn damaged_requests(edits in edits()) {
        let list = [("a", "Bern", "Basel", 150), ("b", "Basel", "Bern", 200)];
        let text = requests::requests(&list, r#""a", "b""#);
        assert_sound(job(GNPY).demands(damaged(text, &edits)).rate(100.0));
        assert_sound(job(damaged(requests::topohub(), &edits)).own_demands().rate(100.0));
    }

    /// On a small grid, lines often touch, fork and overlap.
    #[test]
    fn tangled_lines_keep_their_length(lines in vec(vec(vec([0..4u8, 0..4u8], 2..4), 1..4), 1..6)) {
        let part = |part: &Vec<[u8; 2]>| {
            Vec::from_iter(part.iter().map(|[x, y]| format!("{x} {y}"))).join(",")
        };
        let line = |parts: &Vec<_>| {
            format!("MULTILINESTRING (({}));x", Vec::from_iter(parts.iter().map(part)).join("),("))
        };
        let text = format!("wkt;name\n{}", Vec::from_iter(lines.iter().map(line)).join("\n"));
        let steps = lines.iter().flatten().flat_map(|part| part.windows(2));
        let drawn: f64 =
            steps.map(|step| great_circle_km([0, 1].map(|at| step[at].map(f64::from)))).sum();
        // Loops alone leave no two sites for a service.
        let job = job(text + "\nLINESTRING (50 0, 51 0);y").with(|options| {
            options.directed = Some(false);
            options.reach = 9999;
        });
        let distances = job.done().distances();
        let excess = f64::from(distances.iter().sum::<u32>() - 112) - drawn;
        prop_assert!((-1e-3..=distances.len() as f64).contains(&excess), "{excess}");
    }

    #[test]
    fn damaged_matrices(edits in edits()) {
        let (triangle, bare) = ("Bern Basel\nBern 0 1\nBasel 0", "0 1 2 3\n0 1 2\n0 1\n0");
        for text in [MATRIX, &MATRIX.replace(',', " "), triangle, bare] {
            assert_sound(job(GML).demands(damaged(text, &edits)));
            assert_sound(job(GML).demands(damaged(text, &edits)).rate(100.0));
        }
    }

    #[test]
    fn damaged_sndlib(edits in edits()) {
        for text in [SNDLIB, SNDLIB_XML] {
            assert_sound(job(damaged(text, &edits)).own_demands().rate(100.0));
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn damaged_workbooks(edits in edits(), at in any::<Index>(), byte in any::<u8>()) {
        let mut xls = XLS.to_vec();
        xls[at.index(XLS.len())] = byte;
        assert_sound(job(xls).own_demands());
        assert_sound(job(damaged(XLSX, &edits)).own_demands());
        let content = damaged(workbooks::part(ODS, "content.xml"), &edits);
        assert_sound(job(workbooks::ods(&content)).own_demands());

        let [nodes, links] = workbooks::GNPY_SHEETS.map(|sheet| damaged(sheet, &edits));
        let [nodes, links] = [&nodes, &links].map(|sheet| String::from_utf8_lossy(sheet));
        let [whole_nodes, whole_links] = workbooks::GNPY_SHEETS;
        assert_sound(job(workbooks::xlsx(&[("Nodes", &nodes), ("Links", whole_links)])));
        assert_sound(job(workbooks::xlsx(&[("Nodes", whole_nodes), ("Links", &links)])));
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    const DEPTH: usize = 100_000;
    job(format!("graph [ {}", "a [ ".repeat(DEPTH))).fails("the file ends inside");
    job(format!("{{\"nodes\": {}", "[".repeat(DEPTH))).fails("broken JSON");
    let xml = format!("<graphml>{}{}</graphml>", "<a>".repeat(DEPTH), "</a>".repeat(DEPTH));
    job(xml).fails("no links");
    let nested = |tag| format!("<{tag}>").repeat(DEPTH) + &format!("</{tag}>").repeat(DEPTH);
    job(format!("<kml><Placemark>{}</Placemark></kml>", nested("MultiGeometry"))).fails("no links");
    job(format!("<kml>{}</kml>", nested("Placemark"))).fails("inside another");
    job(format!("{WKT}{},,", "GEOMETRYCOLLECTION(".repeat(DEPTH))).fails("32 collections");
    job(format!("a b {{'x': {}}}", "[".repeat(DEPTH))).fails("has no length");
}

#[test]
fn small_files_cannot_ask_for_huge_instances() {
    job(GML).demands("from,to,count\nBern,Basel,4000000000").fails("from 0 to 500000");
    let many = format!("from,to,count\n{}", "Bern,Basel,400000\n".repeat(1000));
    job(GML).demands(many).fails("row 3: 800000 services");
    for links in ["from,to,km\nx,y,1e308", "from,to,km,fibers\nx,y,900,100000"] {
        let tiny_reach = job(links).with(|options| {
            options.split_long_links = true;
            options.reach = 1;
        });
        tiny_reach.fails("more than 200000 edges");
    }
}
