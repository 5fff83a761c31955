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
        let given = || positions.iter().flatten();
        let is_drawing = given().flatten().all(|value| value.abs() <= 1.0)
            || given().any(|&at| !coordinates.admit(at));
        let (meaning, coordinates) = match is_drawing {
            true => ("x and y of a drawing", Coordinates::Planar),
            false => ("longitude and latitude", coordinates),
        };
        notes.say(&format!("pos is taken as {meaning}"));
        return Ok((positions, coordinates));
    }
    Ok((vec![None; nodes.len()], Coordinates::Geographic))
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
