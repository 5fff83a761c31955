//! The page: its files from `page/`, with the plan packed inside.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

use super::page_data::Figures;
use super::{Network, routes};

const STYLES: &[&str] = &[
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/widgets.css"),
    include_str!("page/media.css"),
];

/// Each module after those it imports.
const MODULES: &[&str] = &[
    include_str!("page/dom.js"),
    include_str!("page/text.js"),
    include_str!("page/address.js"),
    include_str!("page/routes.js"),
    include_str!("page/risks.js"),
    include_str!("page/plan.js"),
    include_str!("page/pager.js"),
    include_str!("page/table.js"),
    include_str!("page/focus.js"),
    include_str!("page/lists/columns.js"),
    include_str!("page/lists/network.js"),
    include_str!("page/lists/risks.js"),
    include_str!("page/lists/study.js"),
    include_str!("page/lists/search.js"),
    include_str!("page/lists/tabs.js"),
    include_str!("page/map/viewport.js"),
    include_str!("page/map/painter.js"),
    include_str!("page/map/marks.js"),
    include_str!("page/map/legend.js"),
    include_str!("page/map/map.js"),
    include_str!("page/panel/parts.js"),
    include_str!("page/panel/failure.js"),
    include_str!("page/panel/site.js"),
    include_str!("page/panel/cable.js"),
    include_str!("page/panel/cause.js"),
    include_str!("page/panel/path.js"),
    include_str!("page/panel/spectrum.js"),
    include_str!("page/panel/link.js"),
    include_str!("page/panel/service.js"),
    include_str!("page/panel/bottleneck.js"),
    include_str!("page/panel/guide.js"),
    include_str!("page/head/summary.js"),
    include_str!("page/head/rules.js"),
    include_str!("page/charts/axes.js"),
    include_str!("page/charts/convergence.js"),
    include_str!("page/charts/trace.js"),
    include_str!("page/charts/years.js"),
    include_str!("page/main.js"),
];

impl Network<'_> {
    pub fn write_page(
        &self,
        figures: Figures<impl Serialize>,
        mut out: impl Write,
    ) -> io::Result<()> {
        write!(
            out,
            include_str!("page/page.html"),
            title = html_escape::encode_text(self.title),
            version = env!("CARGO_PKG_VERSION"),
            style = STYLES.concat(),
            data = packed(&serde_json::to_vec(&self.page_data(figures))?)?,
            routes = packed(&routes::encode(self))?,
            script = bundled(),
        )
    }
}

/// Deflated, in Base64: small, and no character of a site's name reaches the HTML parser.
fn packed(bytes: &[u8]) -> io::Result<String> {
    const LEVEL: u32 = 3;
    let mut deflated = ZlibEncoder::new(Vec::new(), Compression::new(LEVEL));
    deflated.write_all(bytes)?;
    Ok(BASE64_STANDARD.encode(deflated.finish()?))
}

/// The modules as one, which needs no imports. An import must therefore fit on a line.
fn bundled() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
