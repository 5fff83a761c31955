//! The page: its files from `page/`, with the plan packed inside.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

use super::{Analysis, Convergence, LowerBound, routes};

const STYLES: [&str; 3] = [
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/widgets.css"),
];

/// Each module after those it imports.
const MODULES: [&str; 23] = [
    include_str!("page/dom.js"),
    include_str!("page/text.js"),
    include_str!("page/routes.js"),
    include_str!("page/plan.js"),
    include_str!("page/risks.js"),
    include_str!("page/summary.js"),
    include_str!("page/planning.js"),
    include_str!("page/convergence.js"),
    include_str!("page/table.js"),
    include_str!("page/columns.js"),
    include_str!("page/study/lists.js"),
    include_str!("page/lists.js"),
    include_str!("page/viewport.js"),
    include_str!("page/painter.js"),
    include_str!("page/marks.js"),
    include_str!("page/map.js"),
    include_str!("page/spectrum.js"),
    include_str!("page/detail.js"),
    include_str!("page/link-detail.js"),
    include_str!("page/service-detail.js"),
    include_str!("page/study/bottleneck-detail.js"),
    include_str!("page/study/years.js"),
    include_str!("page/main.js"),
];

impl Analysis<'_> {
    pub fn write_html(
        &self,
        bound: LowerBound,
        convergence: Option<&Convergence>,
        out: impl Write,
    ) -> io::Result<()> {
        self.write_page(self.page_figures(bound, convergence), out)
    }

    /// `figures` are the part of `page/types.js` that speaks of money, of rules and of a study.
    pub fn write_page(&self, figures: impl Serialize, mut out: impl Write) -> io::Result<()> {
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
