//! Finds the places and the lines near a position.

use std::cell::Cell;
use std::collections::BTreeMap;

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::shape::{Path, Position};
use crate::model::sites::Coordinates;
use crate::reading::import::geo::{EARTH_KM, great_circle_km, vector};

/// Nearer than this, two positions are one.
pub(super) const SAME_PLACE_KM: f64 = 0.01;
/// Of a position with a piece of a line. Only a heap of lines in one place needs so many.
const MOST_COMPARISONS: usize = 20_000_000;

/// Numbered places, in space, which has no date line.
#[derive(Default)]
pub(super) struct Places(RTree<GeomWithData<[f64; 3], usize>>);

impl Places {
    pub fn add(&mut self, at: Position, number: usize) {
        self.0.insert(GeomWithData::new(in_space(at), number));
    }

    /// The nearest place and the km to it.
    pub fn nearest(&self, at: Position, within_km: f64) -> Option<(usize, f64)> {
        let (place, squared) = self.0.nearest_neighbor_with_distance_2(in_space(at))?;
        Some((place.data, squared.sqrt())).filter(|&(_, km)| km <= within_km)
    }

    /// For each position, the number of the first that lies within `km` of it.
    pub fn gather(positions: impl Iterator<Item = Position>, km: f64) -> Vec<usize> {
        let mut places = Self::default();
        let first = |(number, at)| {
            let known = places.nearest(at, km).map(|(first, _)| first);
            known.unwrap_or_else(|| {
                places.add(at, number);
                number
            })
        };
        positions.enumerate().map(first).collect()
    }
}

fn in_space(at: Position) -> [f64; 3] {
    vector(Coordinates::Geographic, at).map(|axis| axis * EARTH_KM)
}

/// Where a path comes nearest to a position.
#[derive(Clone, Copy)]
pub(super) struct Touch {
    pub path: usize,
    pub along_km: f64,
    pub miss_km: f64,
}

/// The pieces of paths. They are straight in longitude and latitude, as a GIS draws them.
pub(super) struct Pieces<'a> {
    paths: Vec<&'a Path>,
    tree: RTree<GeomWithData<Line<Position>, (usize, usize)>>,
    comparisons: Cell<usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(paths: impl IntoIterator<Item = &'a Path>) -> Self {
        let (paths, mut pieces): (Vec<_>, _) = (paths.into_iter().collect(), Vec::new());
        for (number, path) in paths.iter().enumerate() {
            for (index, step) in path.positions.windows(2).enumerate() {
                // One that crosses the date line would seem to run around the Earth.
                if (step[0][0] - step[1][0]).abs() < 180.0 {
                    pieces.push(GeomWithData::new(Line::new(step[0], step[1]), (number, index)));
                }
            }
        }
        Self { paths, tree: RTree::bulk_load(pieces), comparisons: Cell::new(0) }
    }

    /// One for each path within `km`, in their order.
    pub fn near(&self, at: Position, km: f64) -> Result<Vec<Touch>, String> {
        let narrowing = at[1].to_radians().cos().max(1e-6);
        let north = (km / EARTH_KM).to_degrees();
        let corner = |sign: f64| [at[0] + sign * north / narrowing, at[1] + sign * north];
        let flat = |[x, y]: Position| [(x - at[0]) * narrowing, y - at[1]];
        let mut touches = BTreeMap::<usize, Touch>::new();
        let around = AABB::from_corners(corner(-1.0), corner(1.0));
        for piece in self.tree.locate_in_envelope_intersecting(around) {
            if self.comparisons.replace(self.comparisons.get() + 1) > MOST_COMPARISONS {
                return Err(format!(
                    "the lines overlap past the limit of {MOST_COMPARISONS} comparisons"
                ));
            }
            let (&Line { from, to, .. }, (path, index)) = (piece.geom(), piece.data);
            let [x, y] = Line::new(flat(from), flat(to)).nearest_point(&[0.0; 2]);
            let miss_km = x.hypot(y).to_radians() * EARTH_KM;
            if miss_km <= km && touches.get(&path).is_none_or(|old| miss_km < old.miss_km) {
                let [start, end] = [index, index + 1].map(|at| self.paths[path].km_to[at]);
                let along_km =
                    end.min(start + great_circle_km([from, [at[0] + x / narrowing, at[1] + y]]));
                touches.insert(path, Touch { path, along_km, miss_km });
            }
        }
        Ok(touches.into_values().collect())
    }

    pub fn is_in_the_middle(&self, touch: &Touch) -> bool {
        (SAME_PLACE_KM..self.paths[touch.path].km() - SAME_PLACE_KM).contains(&touch.along_km)
    }
}
