//! The page: its files from `page/`, and the data that `page/types.js` describes.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::{Value, json};

use super::grades::grades;
use super::layout::Layout;
use super::links::{Cause, LinkUse, Peak};
use super::protection::shared_links;
use super::{Convergence, LowerBound, Report, routes};
use crate::model::{Cost, Path, Service};
use crate::network::LinkId;

const STYLES: [&str; 3] = [
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/widgets.css"),
];

/// Each module after those it imports.
const MODULES: [&str; 16] = [
    include_str!("page/dom.js"),
    include_str!("page/text.js"),
    include_str!("page/routes.js"),
    include_str!("page/plan.js"),
    include_str!("page/summary.js"),
    include_str!("page/convergence.js"),
    include_str!("page/table.js"),
    include_str!("page/lists.js"),
    include_str!("page/viewport.js"),
    include_str!("page/painter.js"),
    include_str!("page/marks.js"),
    include_str!("page/map.js"),
    include_str!("page/spectrum.js"),
    include_str!("page/link-detail.js"),
    include_str!("page/service-detail.js"),
    include_str!("page/main.js"),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LinkRow {
    ends: [u32; 2],
    wrap: f32,
    distance: u32,
    before: usize,
    edges: Vec<u32>,
    paths: u32,
    cause: Cause,
    bridge_floor: Option<u32>,
    busiest_channel: Peak,
    widest_service: Peak,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ServiceRow {
    ends: [u32; 2],
    paths: u32,
    shared_links: usize,
    fatal_links: usize,
    fatal_bridges: usize,
    worst_cut: usize,
}

#[derive(Serialize)]
struct PageData {
    #[serde(flatten)]
    summary: Value,
    names: Option<Vec<String>>,
    points: Vec<[f32; 2]>,
    links: Vec<LinkRow>,
    services: Vec<ServiceRow>,
}

impl Report<'_> {
    pub fn write_html(
        &self,
        bound: LowerBound,
        convergence: Option<&Convergence>,
        mut out: impl Write,
    ) -> io::Result<()> {
        write!(
            out,
            include_str!("page/page.html"),
            title = html_escape::encode_text(self.title),
            version = env!("CARGO_PKG_VERSION"),
            style = STYLES.concat(),
            data = packed(&serde_json::to_vec(&self.page_data(bound, convergence))?),
            routes = packed(&routes::encode(self)),
            script = bundled(),
        )
    }

    fn page_data(&self, bound: LowerBound, convergence: Option<&Convergence>) -> PageData {
        let layout = self.layout();
        let sites = self.sites.map(|sites| sites.sites.iter());
        let guessed = sites.clone().into_iter().flatten();
        let lengths = self.instance.edges().iter().map(|edge| edge.length.distance);
        PageData {
            summary: json!({
                "cost": self.cost_json(),
                "prices": { "fiber": Cost::PER_FIBER, "amplifier": Cost::PER_AMPLIFIER },
                "bound": bound,
                "convergence": convergence,
                "channels": self.instance.channels(),
                "grades": grades(&self.links),
                "automatic": layout.automatic,
                "guessedSites": guessed.filter(|site| site.placed || site.position.is_none()).count(),
                "distances": lengths.collect::<Value>(),
                "copies": self.plan.added.iter().map(|edge| edge.0).collect::<Value>(),
            }),
            names: sites.map(|sites| sites.map(|site| site.name.clone()).collect()),
            points: layout.points.iter().map(|point| point.map(|value| value as f32)).collect(),
            links: self.links.iter().map(|(id, link)| self.link_row(id, link, &layout)).collect(),
            services: self.services().map(|(one, paths)| self.service_row(one, paths)).collect(),
        }
    }

    fn link_row(&self, id: LinkId, link: &LinkUse, layout: &Layout) -> LinkRow {
        let ends = self.links.graph.ends(id);
        LinkRow {
            ends: ends.map(|node| node.0),
            wrap: layout.wrap(ends) as f32,
            distance: link.distance,
            before: link.before,
            edges: link.fibers.iter().map(|edge| edge.0).collect(),
            paths: link.paths,
            cause: link.cause(),
            bridge_floor: link.bridge_floor,
            busiest_channel: link.busiest_channel,
            widest_service: link.widest_service,
        }
    }

    fn service_row(&self, service: &Service, paths: &[Path]) -> ServiceRow {
        let shared = shared_links(&self.links, paths);
        let fatal = shared.iter().filter(|shared| shared.paths == paths.len());
        let fatal = fatal.map(|shared| &self.links.uses[shared.link.index()]);
        ServiceRow {
            ends: [service.source.0, service.target.0],
            paths: service.paths,
            shared_links: shared.len(),
            fatal_links: fatal.clone().count(),
            fatal_bridges: fatal.filter(|link| link.bridge_floor.is_some()).count(),
            worst_cut: shared.iter().map(|shared| shared.paths).max().unwrap_or(1),
        }
    }
}

/// Deflated, in Base64: small, and no character of a site's name reaches the HTML parser.
fn packed(bytes: &[u8]) -> String {
    const LEVEL: u8 = 4;
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, LEVEL))
}

/// The modules as one, which needs no imports. An import must therefore fit on a line.
fn bundled() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
