//! The parts of one line, which may come in any order and run either way.

use super::joints::allowed_miss;
use super::nearby::{Pieces, Places, SAME_PLACE_KM};
use super::shape::{Path, Position};

/// What rounding leaves between two ends that were drawn together.
const DUST_KM: f64 = 1e-5;

/// The longest paths that the parts make without a fork.
pub(super) fn join(parts: Vec<Vec<Position>>) -> Vec<Path> {
    // A part that is shorter than the tolerance would look like a fork, so exact joints come first.
    let mut paths = join_within(parts.into_iter().map(Path::new).collect(), DUST_KM);
    if paths.iter().any(|path| path.km() > SAME_PLACE_KM) {
        paths.retain(|path| path.km() > SAME_PLACE_KM);
    }
    join_within(paths, SAME_PLACE_KM)
}

/// Joins the paths whose ends miss each other by no more than the least of their tolerances.
pub(super) fn bridge(paths: Vec<Path>) -> Vec<Path> {
    let km = paths.iter().map(allowed_miss).fold(f64::INFINITY, f64::min);
    join_within(paths, km)
}

/// Whether one of the joined paths ends on another.
pub(super) fn fork(paths: &[Path]) -> Result<bool, String> {
    if paths.len() > 1 {
        let pieces = Pieces::new(paths);
        for end in paths.iter().flat_map(Path::ends) {
            if pieces.near(end, SAME_PLACE_KM)?.len() > 1 {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The ends of part `n` have the numbers `2n` and `2n + 1`.
fn join_within(parts: Vec<Path>, km: f64) -> Vec<Path> {
    if parts.len() < 2 {
        return parts;
    }
    let place_of = Places::gather(parts.iter().flat_map(Path::ends), km);
    let mut ends_at = vec![Vec::new(); place_of.len()];
    place_of.iter().enumerate().for_each(|(end, &place)| ends_at[place].push(end));
    let partner = |end: usize| match ends_at[place_of[end]][..] {
        [a, b] => Some(a + b - end),
        _ => None,
    };

    let mut parts: Vec<_> = parts.into_iter().map(|part| Some(part.positions)).collect();
    let mut paths = Vec::new();
    for first in 0..parts.len() {
        let Some(mut positions) = parts[first].take() else { continue };
        for mut end in [2 * first + 1, 2 * first] {
            while let Some((next, mut part)) =
                partner(end).and_then(|next| Some((next, parts[next / 2].take()?)))
            {
                if next % 2 == 1 {
                    part.reverse();
                }
                positions.append(&mut part);
                end = next ^ 1;
            }
            positions.reverse();
        }
        paths.push(Path::new(positions));
    }
    paths
}
