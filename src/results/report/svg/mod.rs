//! The map as a picture of its own.

mod labels;

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::Network;
use super::grades::{Grade, grades};
use super::layout::{MapLayout, Point};
use super::network::Link;
use crate::model::NodeId;

/// The most room for the network, in pixels.
const FRAME: Point = [880.0, 600.0];
const MARGIN: f64 = 40.0;
const HEADER: f64 = 56.0;
const WIDTH: f64 = FRAME[0] + 2.0 * MARGIN;
const INK: &str = "#1d2733";
const MUTED: &str = "#5d6b7b";
const UNCHANGED: &str = "#aab6c3";
const PAPER: &str = "#fbfcfd";

struct Picture<'a> {
    network: &'a Network<'a>,
    amplifiers: u64,
    layout: MapLayout,
    grades: Vec<Grade>,
    /// Pixels for one unit of the layout.
    scale: f64,
}

impl Network<'_> {
    /// The heading gives the count of new `amplifiers`.
    pub fn write_map(&self, amplifiers: u64, mut out: impl Write) -> io::Result<()> {
        let layout = self.layout();
        let picture = Picture {
            network: self,
            amplifiers,
            scale: (FRAME[0] / layout.size[0]).min(FRAME[1] / layout.size[1]).min(FRAME[0]),
            layout,
            grades: grades(&self.links),
        };
        picture.write(&mut out)
    }
}

impl Picture<'_> {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let height = (HEADER + self.layout.size[1] * self.scale + 2.0 * MARGIN + 16.0).ceil();
        let title = text(self.network.title);
        let links = &self.network.links;
        let changed = links.iter().filter(|link| link.added() > 0).count();
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round">
<title>{title}</title>
<rect width="100%" height="100%" rx="10" fill="{PAPER}"/>
<text x="24" y="36" font-size="18" font-weight="bold" fill="{INK}">{title}</text>
<text x="24" y="57" font-size="13" fill="{MUTED}">Added fibers: {}, on {} of {} links · Amplifiers: {} · Paths: {}</text>"#,
            links.iter().map(Link::added).sum::<usize>(),
            changed,
            links.len(),
            self.amplifiers,
            self.network.paths().filter(|path| !path.is_former).count(),
        )?;
        let stroke = stroke_among(links.len());
        self.write_links(out, 0..=0, UNCHANGED, stroke)?;
        // On a crowded map, sites on top would hide the added fibers.
        let crowded = stroke < 1.0;
        if crowded {
            self.write_sites(out, 0.7 * stroke)?;
        }
        for grade in &self.grades {
            let width = grade.width * stroke.midpoint(stroke_among(changed));
            self.write_links(out, grade.least..=grade.most, grade.color, width)?;
        }
        if !crowded {
            self.write_sites(out, stroke)?;
        }
        self.write_labels(out)?;
        self.write_legend(out, height - 22.0)?;
        writeln!(out, "</svg>")
    }

    fn at(&self, node: NodeId) -> Point {
        let [x, y] = self.layout.points[node.index()].map(|value| value * self.scale);
        [x + (WIDTH - self.layout.size[0] * self.scale) / 2.0, y + HEADER + MARGIN]
    }

    fn write_links(
        &self,
        out: &mut impl Write,
        added: RangeInclusive<usize>,
        color: &str,
        width: f64,
    ) -> io::Result<()> {
        writeln!(out, r#"<g stroke="{color}" stroke-width="{width:.2}">"#)?;
        let links = self.network.links_in_use();
        for (id, link) in links.filter(|(_, link)| added.contains(&link.added())) {
            let ends = self.network.graph.ends(id);
            let [[x0, y0], [x1, y1]] = ends.map(|node| self.at(node));
            write!(out, r#"<path d="M{x0:.1} {y0:.1}"#)?;
            let wrap = self.layout.wrap(ends) * self.scale;
            if wrap != 0.0 {
                let (x, y) = ((x0 + x1 + wrap) / 2.0, (y0 + y1) / 2.0);
                write!(out, "L{x:.1} {y:.1}M{:.1} {y:.1}", x - wrap)?;
            }
            let [from, to] = ends.map(|node| text(&self.network.name(node)));
            let (before, after) = (link.before, link.fibers.len());
            let title = format!("{from} – {to}: fibers {before} → {after}");
            writeln!(out, r#"L{x1:.1} {y1:.1}"><title>{title}</title></path>"#)?;
        }
        writeln!(out, "</g>")
    }

    fn write_sites(&self, out: &mut impl Write, stroke: f64) -> io::Result<()> {
        let (radius, outline) = (2.3 * stroke, 0.8 * stroke);
        writeln!(out, r#"<g fill="{PAPER}" stroke="{MUTED}" stroke-width="{outline:.2}">"#)?;
        for node in self.network.graph.nodes() {
            let [x, y] = self.at(node);
            let name = text(&self.network.name(node));
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.2}"><title>{name}</title></circle>"#
            )?;
        }
        writeln!(out, "</g>")
    }

    fn write_labels(&self, out: &mut impl Write) -> io::Result<()> {
        let size = labels::FONT_SIZE;
        writeln!(
            out,
            r#"<g font-size="{size}" fill="{INK}" stroke="{PAPER}" stroke-width="3" stroke-linejoin="round" paint-order="stroke">"#
        )?;
        for (name, [x, y]) in labels::place(self.network, |node| self.at(node), WIDTH) {
            writeln!(out, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, text(&name))?;
        }
        writeln!(out, "</g>")
    }

    fn write_legend(&self, out: &mut impl Write, y: f64) -> io::Result<()> {
        let graded = self.grades.iter().map(|grade| (&*grade.label, grade.color, grade.width));
        let mut x = 24.0;
        for (label, color, width) in [("no fiber added", UNCHANGED, 1.0)].into_iter().chain(graded)
        {
            writeln!(
                out,
                r#"<path d="M{x:.0} {y}h22" stroke="{color}" stroke-width="{:.2}"/><text x="{:.0}" y="{}" font-size="12" fill="{MUTED}">{label}</text>"#,
                width * 1.4,
                x + 30.0,
                y + 4.0,
            )?;
            x += 52.0 + labels::width(label);
        }
        Ok(())
    }
}

/// A line width that is finer where more lines must share the map.
fn stroke_among(lines: usize) -> f64 {
    (22.0 / (lines as f64).sqrt()).clamp(0.35, 1.4)
}

/// Escaped, and without the characters that XML forbids even when escaped.
fn text(raw: &str) -> String {
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    html_escape::encode_text(&raw.replace(forbidden, " ")).into_owned()
}
