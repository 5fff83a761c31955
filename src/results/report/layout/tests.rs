use super::*;
use crate::model::sites::{Coordinates, Site};

fn sites(coordinates: Coordinates, positions: &[Option<Point>]) -> Sites {
    let sites = positions.iter().map(|&position| Site { position, ..Site::default() }).collect();
    Sites::new(coordinates, sites)
}

fn graph(nodes: usize, links: impl IntoIterator<Item = [u32; 2]>) -> Graph {
    Graph::new(nodes, links.into_iter().map(|ends| ends.map(NodeId)).collect())
}

fn draw(graph: &Graph, distance: u64) -> MapLayout {
    MapLayout::new(graph, &vec![distance; graph.link_count()], None)
}

fn closest_pair(points: &[Point]) -> f64 {
    let pairs = (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| separation(points[a], points[b])).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_grid_is_drawn_flat_with_even_links() {
    let side = 20;
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| [node - 1, node]);
    let down = (side..side * side).map(|node| [node - side, node]);
    let grid = graph(400, across.chain(down));
    let points = draw(&grid, 100).points;
    let length =
        |link| separation(points[grid.ends(link)[0].index()], points[grid.ends(link)[1].index()]);
    let longest = grid.links().map(length).fold(0.0, f64::max);
    assert!(closest_pair(&points) > 0.5 * longest, "the grid is folded or uneven");
}

#[test]
fn a_longer_link_is_drawn_longer() {
    let points = MapLayout::new(&graph(3, [[0, 1], [1, 2]]), &[100, 900], None).points;
    assert!(separation(points[1], points[2]) > 3.0 * separation(points[0], points[1]));
}

#[test]
fn odd_networks_get_distinct_points_inside_the_box() {
    let networks = [
        graph(1, []),
        graph(2, [[0, 1]]),
        graph(300, (1..300).map(|leaf| [0, leaf])),
        graph(300, (1..300).map(|node| [node - 1, node])),
        graph(9, [[0, 1], [1, 2], [2, 0], [3, 4], [5, 5]]),
    ];
    for (network, distance) in networks.iter().flat_map(|network| [(network, 0), (network, 7)]) {
        let points = draw(network, distance).points;
        assert!(points.iter().flatten().all(|value| (0.0..=1.0).contains(value)), "{network:?}");
        assert!(closest_pair(&points) > 1e-4, "{network:?}");
    }
}

#[test]
fn north_is_up_and_the_date_line_does_not_split_a_network() {
    let coordinates = [Some([175.0, -40.0]), Some([-172.0, -14.0]), Some([178.0, -18.0]), None];
    let sites = sites(Coordinates::Geographic, &coordinates);
    let layout = MapLayout::new(&graph(4, [[0, 2], [2, 1], [1, 3]]), &[1; 3], Some(&sites));
    let [south_west, north_east, between, unknown] = layout.points[..] else { panic!() };
    assert!(south_west[0] < between[0] && between[0] < north_east[0]);
    assert!(south_west[1] > between[1] && between[1] > north_east[1]);
    assert!((0.001..0.05).contains(&separation(unknown, north_east)));
    assert_eq!(layout.wrap([NodeId(2), NodeId(1)]), 0.0);
}

#[test]
fn a_link_around_the_back_of_the_earth_wraps() {
    let coordinates = [-120.0, -20.0, 60.0, 130.0].map(|longitude| Some([longitude, 0.0]));
    let sites = sites(Coordinates::Geographic, &coordinates);
    let layout = MapLayout::new(&graph(4, [[0, 3]]), &[1], Some(&sites));
    assert_eq!(layout.wrap([NodeId(0), NodeId(3)]), -360.0 / 250.0);
}

#[test]
fn planar_positions_keep_their_shape() {
    let sites = sites(Coordinates::Planar, &[Some([0.0, 0.0]), Some([1000.0, 500.0])]);
    let layout = MapLayout::new(&graph(2, [[0, 1]]), &[1], Some(&sites));
    assert_eq!(layout.points, [[0.0, 0.5], [1.0, 0.0]]);
}
