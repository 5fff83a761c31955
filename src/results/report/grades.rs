//! How added fibers stand out, the same in the page and in the SVG map.

use serde::Serialize;

use super::network::Link;

/// From few added fibers to many: a color, and a width as a multiple of an unchanged link's.
const STROKES: [(&str, f64); 4] =
    [("#f2a93b", 1.9), ("#ee7330", 2.6), ("#d63a4a", 3.4), ("#a0208c", 4.4)];

/// The links that get `least` to `most` added fibers.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Grade {
    pub least: usize,
    pub most: usize,
    pub label: String,
    pub color: &'static str,
    pub width: f64,
}

/// Up to four grades in geometric steps, as far as the most fibers added on one link.
pub(super) fn grades(links: &[Link]) -> Vec<Grade> {
    let largest = links.iter().map(Link::added).max().unwrap_or(0);
    let mut grades: Vec<Grade> = Vec::new();
    // The palest stroke is only for when all four are needed.
    let strokes = &STROKES[usize::from(largest < STROKES.len())..];
    for (step, &(color, width)) in (1..).zip(strokes) {
        let least = grades.last().map_or(1, |grade| grade.most + 1);
        if least > largest {
            break;
        }
        let share = f64::from(step) / strokes.len() as f64;
        let most = ((largest as f64).powf(share) as usize).max(least);
        let label = if least == most { format!("+{least}") } else { format!("+{least}–{most}") };
        grades.push(Grade { least, most, label, color, width });
    }
    grades
}
