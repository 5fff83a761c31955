//! Whole imports, from bytes to instance.

mod attributes;
mod columns;
mod expansion;
mod exports;
mod fuzz;
mod joints;
mod lengths;
mod lists;
mod maps;
mod matrices;
mod networks;
mod readers;
mod requests;
mod sndlib;
mod tables;
mod variants;
mod workbooks;

use fiberplan::import::{Import, ImportError, Imported, Remark, Source};
use fiberplan::{Instance, NodeId, Sites};

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../../fixtures/import/", $name))
    };
}

const GML: &str = fixture!("ring.gml");
const GRAPHML: &str = fixture!("ring.graphml");
const NODE_LINK: &str = fixture!("ring.json");
const GNPY: &str = fixture!("ring.gnpy.json");
const LINKS: &str = fixture!("ring.csv");
const LIST: &str = fixture!("ring.txt");
const SNDLIB: &str = fixture!("ring.sndlib.txt");
const SNDLIB_XML: &str = fixture!("ring.sndlib.xml");
const GEOJSON: &str = fixture!("ring.geojson");
const OFDS: &str = fixture!("ring.ofds.json");
const KML: &str = fixture!("ring.kml");
const WKT: &str = fixture!("ring.wkt.csv");
const EDGE_LIST: &str = fixture!("ring.edgelist");
const XLSX: &[u8] = include_bytes!("../../../fixtures/import/ring.xlsx");
const XLS: &[u8] = include_bytes!("../../../fixtures/import/ring.xls");
const ODS: &[u8] = include_bytes!("../../../fixtures/import/ring.ods");
const MATRIX: &str = fixture!("matrix.csv");
const DEMANDS: &str = fixture!("demands.csv");
const SITES: &str = fixture!("sites.csv");
const RING: [&str; 4] =
    ["Zürich-Basel 87", "Basel-Genève 250", "Genève-Bern 160", "Bern-Zürich 125"];

struct Job(Import);

struct Done {
    instance: Instance,
    sites: Sites,
    notes: String,
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> Source {
    Source::new(name, bytes.as_ref())
}

fn job(topology: impl AsRef<[u8]>) -> Job {
    let mut import = Import::new(file("net", topology));
    (import.channels, import.random_services) = (8, Some(20));
    Job(import)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

impl Job {
    fn demands(mut self, table: impl AsRef<[u8]>) -> Self {
        (self.0.demands, self.0.random_services) = (Some(file("demands", table)), None);
        self
    }

    fn sites(mut self, table: impl AsRef<[u8]>) -> Self {
        self.0.sites = Some(file("sites", table));
        self
    }

    fn with(mut self, change: impl FnOnce(&mut Import)) -> Self {
        change(&mut self.0);
        self
    }

    fn own_demands(mut self) -> Self {
        self.0.random_services = None;
        self
    }

    fn column(self, field: &str, title: &str) -> Self {
        self.with(|options| options.column.push(format!("{field}={title}")))
    }

    fn rate(self, gbps: f64) -> Self {
        self.with(|options| options.channel_rate = Some(gbps))
    }

    fn run(&self) -> Result<Done, ImportError> {
        let mut notes = String::new();
        let Imported { instance, sites, .. } = self.0.clone().run(|remark| match remark {
            Remark::Note(text) => notes += &format!("{text}\n"),
            Remark::Warning(text) => notes += &format!("warning: {text}\n"),
        })?;
        Ok(Done { instance, sites, notes })
    }

    #[track_caller]
    fn done(&self) -> Done {
        self.run().unwrap()
    }

    #[track_caller]
    fn fails(&self, cause: &str) {
        assert_has(&self.run().err().expect(cause).to_string(), cause);
    }
}

impl Done {
    fn pair(&self, [a, b]: [NodeId; 2]) -> String {
        format!("{}-{}", self.sites[a].name, self.sites[b].name)
    }

    fn edges(&self) -> Vec<String> {
        let edges = self.instance.edges().iter();
        edges.map(|edge| format!("{} {}", self.pair(edge.ends), edge.length.distance)).collect()
    }

    fn distances(&self) -> Vec<u32> {
        self.instance.edges().iter().map(|edge| edge.length.distance).collect()
    }

    fn services(&self) -> Vec<String> {
        let services = self.instance.services().iter();
        services.map(|s| format!("{} {}", self.pair([s.source, s.target]), s.paths)).collect()
    }

    #[track_caller]
    fn warned(self, part: &str) -> Self {
        let warnings = self.notes.lines().filter(|line| line.starts_with("warning: "));
        assert_has(&warnings.collect::<String>(), part);
        self
    }

    #[track_caller]
    fn noted(self, part: &str) -> Self {
        assert_has(&self.notes, part);
        self
    }
}
