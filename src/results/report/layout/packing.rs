//! Puts the drawings of a network's separate parts on one map.

use super::{Point, move_to_origin};

/// Between drawings, in mean link lengths.
const GAP: f64 = 1.0;
const WIDTH_TO_HEIGHT: f64 = 1.4;

/// Shifts the drawings onto shelves, the tallest first.
pub(super) fn side_by_side(mut drawings: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut boxes: Vec<(Point, &mut Vec<Point>)> = drawings
        .iter_mut()
        .map(|points| (move_to_origin(points).map(|side| side + GAP), points))
        .collect();
    boxes.sort_by(|a, b| b.0[1].total_cmp(&a.0[1]));
    let area: f64 = boxes.iter().map(|(size, _)| size[0] * size[1]).sum();
    let widths = boxes.iter().map(|(size, _)| size[0]);
    let shelf_width = widths.fold((area * WIDTH_TO_HEIGHT).sqrt(), f64::max);
    let (mut corner, mut next_shelf) = ([0.0; 2], 0f64);
    for ([width, height], points) in boxes {
        if corner[0] + width > shelf_width {
            corner = [0.0, next_shelf];
        }
        points.iter_mut().for_each(|point| *point = [point[0] + corner[0], point[1] + corner[1]]);
        next_shelf = next_shelf.max(corner[1] + height);
        corner[0] += width;
    }
    drawings
}
