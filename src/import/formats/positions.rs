//! Finds the attributes in which a file's nodes keep their positions.

use super::record::Record;
use crate::import::choices::Choices;
use crate::import::fields::Field;
use crate::import::notes::Notes;
use crate::import::{fields, number};
use crate::sites::Coordinates;

/// Where nodes keep their positions, best first. One kind serves a whole file.
const POSITIONS: [(Axes, Coordinates); 4] = [
    ([fields::LONGITUDE, fields::LATITUDE], Coordinates::Geographic),
    (POS, Coordinates::Geographic),
    ([&["x"], &["y"]], Coordinates::Planar),
    (SCREEN, Coordinates::Planar),
];
/// NetworkX's pair, which may hold degrees or a drawing's x and y.
const POS: Axes = [&["pos0"], &["pos1"]];
/// A graph editor's position, whose y grows downward.
const SCREEN: Axes = [&["graphicsx"], &["graphicsy"]];

type Axes = [&'static [&'static str]; 2];
type Positions = Vec<Option<[f64; 2]>>;

pub(super) fn read(
    nodes: &[Record],
    choices: &Choices,
    notes: &mut Notes,
) -> Result<(Positions, Coordinates), String> {
    for (axes, coordinates) in POSITIONS {
        let positions = nodes.iter().map(|node| position(node, axes, choices));
        let positions: Positions = positions.collect::<Result<_, _>>()?;
        if positions.iter().all(Option::is_none) {
            continue;
        }
        if axes != POS {
            return Ok((positions, coordinates));
        }
        // NetworkX's layouts fill the square from -1 to 1.
        let given: Vec<_> = positions.iter().flatten().copied().collect();
        let is_drawing = given.iter().flatten().all(|value| value.abs() <= 1.0) || is_drawn(&given);
        let (meaning, coordinates) = match is_drawing {
            true => ("x and y of a drawing", Coordinates::Planar),
            false => ("longitude and latitude", coordinates),
        };
        notes.say(&format!("pos is taken as {meaning}"));
        return Ok((positions, coordinates));
    }
    Ok((vec![None; nodes.len()], Coordinates::Geographic))
}

/// Whether positions of no stated kind are those of a drawing. No map has many sites, or distant
/// ones, all on whole degrees.
pub(super) fn is_drawn(positions: &[[f64; 2]]) -> bool {
    const FEW_SITES: usize = 4;
    const FEW_DEGREES: f64 = 5.0;
    let is_far =
        |at: &[f64; 2]| (0..2).any(|axis| (at[axis] - positions[0][axis]).abs() > FEW_DEGREES);
    positions.iter().any(|&at| !Coordinates::Geographic.admit(at))
        || positions.iter().flatten().all(|value| value.fract() == 0.0)
            && (positions.len() > FEW_SITES || positions.iter().any(is_far))
}

fn position(node: &Record, axes: Axes, choices: &Choices) -> Result<Option<[f64; 2]>, String> {
    let read = |field, keys: &[&str]| {
        let text = node.get_chosen(field, keys, choices);
        let text = text.filter(|text| !text.eq_ignore_ascii_case("nan"));
        let value = text.map(number::coordinate).transpose();
        value.map_err(|why| node.blame(format!("{}: {why}", keys[0])))
    };
    let up = if axes == SCREEN { -1.0 } else { 1.0 };
    let (x, y) = (read(Field::Longitude, axes[0])?, read(Field::Latitude, axes[1])?);
    Ok(x.zip(y).map(|(x, y)| [x, up * y]))
}
