//! Finds the attributes in which a file's nodes keep their positions.

use super::record::Record;
use crate::model::sites::Coordinates;
use crate::model::study::notes::Notes;
use crate::reading::import::choices::Choices;
use crate::reading::schema::Field;
use crate::reading::schema::number;

/// Where nodes keep their positions, best first. One kind serves a whole file.
const POSITIONS: [(Axes, Coordinates); 4] = [
    (GLOBE, Coordinates::Geographic),
    (POS, Coordinates::Geographic),
    ([&["x"], &["y"]], Coordinates::Planar),
    (SCREEN, Coordinates::Planar),
];
const GLOBE: Axes = [&["longitude", "lon", "long", "lng"], &["latitude", "lat"]];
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
        let given: Vec<_> = positions.iter().flatten().copied().collect();
        let (meaning, coordinates) = match is_drawn(&given) {
            true => ("x and y of a drawing", Coordinates::Planar),
            false => ("longitude and latitude", coordinates),
        };
        notes.say(&format!("pos is taken as {meaning}"));
        return Ok((positions, coordinates));
    }
    Ok((vec![None; nodes.len()], Coordinates::Geographic))
}

/// Whether positions of no stated kind are those of a drawing. No map has many sites all on whole
/// degrees, distant ones all on half degrees, or all of them in the open sea around 0°, 0°.
pub(super) fn is_drawn(positions: &[[f64; 2]]) -> bool {
    const FEW_SITES: usize = 4;
    const FEW_DEGREES: f64 = 5.0;
    let is_far =
        |at: &[f64; 2]| (0..2).any(|axis| (at[axis] - positions[0][axis]).abs() > FEW_DEGREES);
    let are_multiples = |step: f64| positions.iter().flatten().all(|value| value % step == 0.0);
    positions.iter().any(|&at| !Coordinates::Geographic.admit(at))
        || are_multiples(1.0) && positions.len() > FEW_SITES
        || are_multiples(0.5) && positions.iter().any(is_far)
        || !positions.is_empty()
            && positions.iter().flatten().all(|value| value.abs() <= FEW_DEGREES)
}

fn position(node: &Record, axes: Axes, choices: &Choices) -> Result<Option<[f64; 2]>, String> {
    let read = |field, keys: &[&str]| {
        let guessed = || (axes == GLOBE).then(|| node.ranked(field, choices).first().copied())?;
        let text = node.get_chosen(field, keys, choices).or_else(guessed);
        let text = text.filter(|text| !text.eq_ignore_ascii_case("nan"));
        let value = text.map(number::coordinate).transpose();
        value.map_err(|why| node.blame(format!("{}: {why}", keys[0])))
    };
    let up = if axes == SCREEN { -1.0 } else { 1.0 };
    let (x, y) = (read(Field::Longitude, axes[0])?, read(Field::Latitude, axes[1])?);
    Ok(x.zip(y).map(|(x, y)| [x, up * y]))
}
