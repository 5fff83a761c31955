//! The ranking as an SVG picture: the leading configurations, then a panel for each varied key.

mod scale;

use std::fmt::{self, Formatter};

use html_escape::encode_text;

use super::Ranking;
use super::ranking::Row;
use scale::Scale;

const MOST_ROWS: usize = 25;
const MARGIN: f64 = 24.0;
const CHART_TOP: f64 = 112.0;
const ROW_HEIGHT: f64 = 22.0;
const CHARACTER_WIDTH: f64 = 7.3;
const PANEL: [f64; 2] = [280.0, 200.0];
const PANELS_ACROSS: usize = 3;

const STYLE: &str = "text{font:12px sans-serif;fill:#333}.title{font-size:16px;font-weight:bold}\
    .code{font-family:monospace}.middle{text-anchor:middle}.end{text-anchor:end}.grid{stroke:#e3e3e3}\
    .leading{fill:#0b62c4;stroke:#0b62c4}.behind{fill:#8a8a8a;stroke:#8a8a8a}.seed{opacity:.35}";

pub(crate) struct Plot<'a>(pub &'a Ranking<'a>);

impl fmt::Display for Plot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Ranking { manifest, rows, finished, .. } = self.0;
        let labels: Vec<_> = rows.iter().take(MOST_ROWS).map(|row| self.label(row)).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or_default();
        let left = 2.0 * MARGIN + CHARACTER_WIDTH * longest as f64;
        let width = (2.0 * MARGIN + PANELS_ACROSS as f64 * PANEL[0]).max(left + 480.0);
        let panels_top = CHART_TOP + ROW_HEIGHT * labels.len() as f64 + 72.0;
        let height = panels_top + PANEL[1] * manifest.varied.len().div_ceil(PANELS_ACROSS) as f64;

        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height}" viewBox="0 0 {width:.0} {height}">"#
        )?;
        writeln!(f, r#"<style>{STYLE}</style><rect width="100%" height="100%" fill="white"/>"#)?;
        let title = format!(
            "Best {} of {} configurations, after {finished} of {} runs",
            labels.len(),
            rows.len(),
            manifest.run_count()
        );
        text(f, "title", [MARGIN, 32.0], &title)?;
        text(f, "", [MARGIN, 54.0], &self.0.verdict())?;
        let legend =
            "Large dot: mean. Small dots: seeds. Line: one standard deviation. Blue: the leaders.";
        text(f, "", [MARGIN, 72.0], legend)?;
        text(f, "code", [MARGIN, CHART_TOP - 8.0], &manifest.varied.join(", "))?;
        self.chart(f, &labels, [left, width - 2.0 * MARGIN])?;
        for (index, key) in manifest.varied.iter().enumerate() {
            let (column, row) = ((index % PANELS_ACROSS) as f64, (index / PANELS_ACROSS) as f64);
            self.panel(f, key, [MARGIN + PANEL[0] * column, panels_top + PANEL[1] * row])?;
        }
        writeln!(f, "</svg>")
    }
}

impl Plot<'_> {
    fn label(&self, row: &Row) -> String {
        let manifest = self.0.manifest;
        let candidate = &manifest.candidates[row.candidate];
        let values: Vec<_> = manifest.varied.iter().map(|key| candidate.text(key)).collect();
        let baseline = if self.0.is_baseline(row) { " (baseline)" } else { "" };
        match row.failed {
            0 => values.join(", ") + baseline,
            failed => format!("{}{baseline} ({failed} failed)", values.join(", ")),
        }
    }

    /// One line a configuration, between the two `sides`.
    fn chart(&self, f: &mut Formatter<'_>, labels: &[String], sides: [f64; 2]) -> fmt::Result {
        let rows = &self.0.rows[..labels.len()];
        let extent = rows
            .iter()
            .flat_map(|row| row.by_seed.iter().copied().chain(whisker(row).into_iter().flatten()));
        let scale = Scale::new(extent.chain([0.0]), sides);
        let bottom = CHART_TOP + ROW_HEIGHT * rows.len() as f64;
        for (x, tick) in scale.ticks() {
            line(f, "grid", [x, CHART_TOP], [x, bottom])?;
            text(f, "middle", [x, bottom + 16.0], &format!("{tick}%"))?;
        }
        let caption = "cost above each instance's best (less is better)";
        text(f, "middle", [sides[0].midpoint(sides[1]), bottom + 36.0], caption)?;
        for (index, (row, label)) in rows.iter().zip(labels).enumerate() {
            let y = CHART_TOP + ROW_HEIGHT * (index as f64 + 0.5);
            text(f, "code", [MARGIN, y + 4.0], label)?;
            line(f, "grid", [sides[0], y], [sides[1], y])?;
            if let Some([low, high]) = whisker(row) {
                line(f, class(row), [scale.place(low), y], [scale.place(high), y])?;
            }
            for &seed in &row.by_seed {
                dot(f, &format!("{} seed", class(row)), [scale.place(seed), y], 2.5)?;
            }
            if let Some(score) = row.score {
                dot(f, class(row), [scale.place(score), y], 4.5)?;
            }
        }
        Ok(())
    }

    /// Every configuration's score against its value of `key`.
    fn panel(&self, f: &mut Formatter<'_>, key: &str, [x, y]: [f64; 2]) -> fmt::Result {
        let value = |row: &Row| self.0.manifest.candidates[row.candidate].number(key);
        let points: Vec<_> = self
            .0
            .rows
            .iter()
            .filter_map(|row| Some((value(row)?, row.score?, class(row))))
            .collect();
        let [left, right, bottom] = [x + 56.0, x + PANEL[0] - 20.0, y + PANEL[1] - 60.0];
        let values = points.iter().map(|point| point.0);
        let is_logarithmic = self.0.manifest.logarithmic.iter().any(|one| one == key);
        let across = match is_logarithmic {
            true => Scale::logarithmic(values.filter(|&value| value > 0.0), [left, right]),
            false => Scale::new(values, [left, right]),
        };
        let up = Scale::new(points.iter().map(|point| point.1).chain([0.0]), [bottom, y]);
        for (x, tick) in across.ticks() {
            line(f, "grid", [x, y], [x, bottom])?;
            text(f, "middle", [x, bottom + 16.0], &tick)?;
        }
        for (y, tick) in up.ticks() {
            line(f, "grid", [left, y], [right, y])?;
            text(f, "end", [left - 8.0, y + 4.0], &format!("{tick}%"))?;
        }
        let caption = if is_logarithmic { &format!("{key} (log scale)") } else { key };
        text(f, "code middle", [left.midpoint(right), bottom + 34.0], caption)?;
        // The leaders come last, and so lie on top.
        points.iter().rev().try_for_each(|&(value, score, class)| {
            // A baseline of 0 has no place on a logarithmic scale.
            dot(f, class, [across.place(value).max(left), up.place(score)], 3.0)
        })
    }
}

fn class(row: &Row) -> &'static str {
    if row.leading { "leading" } else { "behind" }
}

fn whisker(row: &Row) -> Option<[f64; 2]> {
    let (score, spread) = (row.score?, row.spread()?);
    Some([(score - spread).max(0.0), score + spread])
}

fn text(f: &mut Formatter<'_>, class: &str, [x, y]: [f64; 2], words: &str) -> fmt::Result {
    writeln!(f, r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, encode_text(words))
}

fn line(f: &mut Formatter<'_>, class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> fmt::Result {
    writeln!(f, r#"<path class="{class}" d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"/>"#)
}

fn dot(f: &mut Formatter<'_>, class: &str, [x, y]: [f64; 2], radius: f64) -> fmt::Result {
    writeln!(f, r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#)
}
