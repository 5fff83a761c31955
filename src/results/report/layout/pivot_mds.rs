//! The drawing's overall shape: classical scaling of the distances to a few pivots (pivot MDS).

use super::distances::Pivots;
use super::{Point, separation};

const MOST_PIVOTS: usize = 32;
const POWER_ITERATIONS: usize = 100;

/// A point for each node, with the drawing's longest direction along x.
pub(super) fn embed(pivots: &Pivots) -> Vec<Point> {
    let rows = double_centered(&pivots.distances[..pivots.nodes.len().min(MOST_PIVOTS)]);
    let gram: Vec<Vec<f64>> = rows.iter().map(|row| multiply(&rows, row)).collect();
    let first = leading_eigenvector(&gram, &vec![0.0; rows.len()]);
    let second = leading_eigenvector(&gram, &first);
    let [x, y] = [first, second].map(|weights| coordinate(&rows, &weights));
    let points: Vec<Point> = x.into_iter().zip(y).map(Point::from).collect();
    let scale = true_scale(&points, pivots);
    points.into_iter().map(|point| point.map(|value| value * scale)).collect()
}

/// Squared distances, less the means of their row and their column.
fn double_centered(distances: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let centered = |row: &Vec<f64>| {
        let mean = dot(row, row) / row.len() as f64;
        row.iter().map(|distance| distance * distance - mean).collect()
    };
    let mut rows: Vec<Vec<f64>> = distances.iter().map(centered).collect();
    for node in 0..rows[0].len() {
        let mean = rows.iter().map(|row| row[node]).sum::<f64>() / rows.len() as f64;
        rows.iter_mut().for_each(|row| row[node] -= mean);
    }
    rows
}

/// The strongest direction of a symmetric matrix at a right angle to `excluded`.
fn leading_eigenvector(matrix: &[Vec<f64>], excluded: &[f64]) -> Vec<f64> {
    let mut vector: Vec<f64> = (1..=matrix.len()).map(|index| (index as f64).sin()).collect();
    for _ in 0..POWER_ITERATIONS {
        vector = multiply(matrix, &vector);
        let overlap = dot(&vector, excluded);
        vector.iter_mut().zip(excluded).for_each(|(value, other)| *value -= overlap * other);
        let norm = dot(&vector, &vector).sqrt().max(f64::MIN_POSITIVE);
        vector.iter_mut().for_each(|value| *value /= norm);
    }
    vector
}

fn coordinate(rows: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
    let project = |node: usize| rows.iter().zip(weights).map(|(row, w)| row[node] * w).sum();
    let values: Vec<f64> = (0..rows[0].len()).map(project).collect();
    // The projection's norm grows as the square of the drawing's extent along this axis.
    let extent = dot(&values, &values).powf(0.25).max(f64::MIN_POSITIVE);
    values.into_iter().map(|value| value / extent).collect()
}

/// The factor that makes the drawn distances from the first pivot add up to the true ones.
fn true_scale(points: &[Point], pivots: &Pivots) -> f64 {
    let pivot = points[pivots.nodes[0].index()];
    let drawn: f64 = points.iter().map(|&point| separation(point, pivot)).sum();
    if drawn > 0.0 { pivots.distances[0].iter().sum::<f64>() / drawn } else { 1.0 }
}

fn multiply(matrix: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
