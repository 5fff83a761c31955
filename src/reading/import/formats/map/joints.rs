//! Joins lines to sites and to each other by position, and cuts them where they branch.

use super::nearby::{Pieces, Places, SAME_PLACE_KM, Touch};
use super::shape::{Path, Position};
use super::sites::Sites;
use crate::model::limits;
use crate::model::study::notes::Notes;

/// A line is drawn to the street, or to the town. It may miss its site by this share of its length.
const MISS_SHARE: f64 = 0.02;
const MOST_MISS_KM: f64 = 2.0;
/// A line passes its site in the street. A point further off may have nothing to do with it.
const STREET_KM: f64 = 0.1;

/// An unbroken part of a line.
pub(super) struct Stroke {
    pub origin: String,
    pub path: Path,
    /// The sites at its first and last position, if it names them.
    pub named: Option<[usize; 2]>,
}

/// The ends and the drawn km of a link.
pub(super) type Branch = ([usize; 2], f64);

pub(super) fn allowed_miss(path: &Path) -> f64 {
    (MISS_SHARE * path.km()).clamp(SAME_PLACE_KM, MOST_MISS_KM)
}

/// The branches of each stroke, from its start to its end.
pub(super) fn branches(
    strokes: &[Stroke],
    sites: &mut Sites,
    notes: &mut Notes,
) -> Result<Vec<Vec<Branch>>, String> {
    let pieces = Pieces::new(strokes.iter().map(|stroke| &stroke.path));
    let first_junction = sites.len();
    let ends = find_ends(strokes, &pieces, sites, notes)?;
    let mut ending = vec![Vec::new(); sites.len()];
    ends.iter().enumerate().for_each(|(end, &site)| ending[site].push(end / 2));

    let (mut stops, mut count) = (vec![Vec::new(); strokes.len()], strokes.len());
    for (site, own) in ending.iter().enumerate() {
        let Some(at) = sites.position(site) else { continue };
        let touches = passing(at, own, site >= first_junction, strokes, &pieces)?;
        for Touch { path, along_km, miss_km } in &touches {
            let origin = &strokes[*path].origin;
            notes
                .case("lines cut where another ends or a site lies", format!("{origin} at {at:?}"));
            note_miss(own.first().map_or(origin, |&own| &strokes[own].origin), *miss_km, notes);
            stops[*path].push((site, *along_km));
        }
        count += touches.len();
        if count > limits::MAX_EDGES {
            return Err(format!("the lines make more than {} links", limits::MAX_EDGES));
        } else if site >= first_junction && sites.has_points() {
            let case = format!("{} at {at:?}", strokes[own[0]].origin);
            match own.len() == 1 && touches.is_empty() {
                true => notes.warn_of_case("ends of lines at no point, made junctions", case),
                false => notes.case("places where lines meet, made junctions", case),
            }
        }
    }
    let cut = |(index, mut stops): (usize, Vec<(usize, f64)>)| {
        stops.extend([(ends[2 * index], 0.0), (ends[2 * index + 1], strokes[index].path.km())]);
        stops.sort_by(|a, b| a.1.total_cmp(&b.1));
        stops.windows(2).map(|pair| ([pair[0].0, pair[1].0], pair[1].1 - pair[0].1)).collect()
    };
    Ok(stops.into_iter().enumerate().map(cut).collect())
}

/// The sites at the start and the end of each stroke: the nearest, or else a junction.
fn find_ends(
    strokes: &[Stroke],
    pieces: &Pieces,
    sites: &mut Sites,
    notes: &mut Notes,
) -> Result<Vec<usize>, String> {
    // Ends that meet go to one site, and no further than the shortest of their lines may.
    let place_of = Places::gather(strokes.iter().flat_map(|s| s.path.ends()), SAME_PLACE_KM);
    let mut allowed = vec![MOST_MISS_KM; place_of.len()];
    for (end, &place) in place_of.iter().enumerate() {
        allowed[place] = allowed[place].min(allowed_miss(&strokes[end / 2].path));
    }
    let (mut ends, mut junctions) = (Vec::new(), Places::default());
    for (end, &place) in place_of.iter().enumerate() {
        let Stroke { origin, path, named } = &strokes[end / 2];
        let at = path.ends()[end % 2];
        if let Some(site) = named.map(|named| named[end % 2]).or(ends.get(place).copied()) {
            ends.push(site);
            continue;
        }
        let mut near = sites.nearest(at, allowed[place]);
        if near.is_none() {
            let is_fork = |touch: &Touch| pieces.is_in_the_middle(touch);
            let is_on_a_line = pieces.near(at, SAME_PLACE_KM)?.iter().any(is_fork);
            near = junctions.nearest(at, if is_on_a_line { SAME_PLACE_KM } else { allowed[place] });
        }
        let (site, miss_km) = near.unwrap_or_else(|| {
            let junction = sites.add_junction(at);
            junctions.add(at, junction);
            (junction, 0.0)
        });
        note_miss(origin, miss_km, notes);
        ends.push(site);
    }
    Ok(ends)
}

/// The strokes to cut at a site. `own` are those that end there.
fn passing(
    at: Position,
    own: &[usize],
    is_junction: bool,
    strokes: &[Stroke],
    pieces: &Pieces,
) -> Result<Vec<Touch>, String> {
    // Lines that all name their ends say how they are joined.
    let is_drawn = |stroke: usize| strokes[stroke].named.is_none();
    let has_drawn_end = own.iter().any(|&stroke| is_drawn(stroke));
    let tolerance = |stroke: usize| allowed_miss(&strokes[stroke].path);
    let within = match own {
        [] => STREET_KM,
        _ if is_junction => own.iter().copied().map(tolerance).fold(MOST_MISS_KM, f64::min),
        _ => SAME_PLACE_KM,
    };
    let mut touches = pieces.near(at, within)?;
    touches.retain(|touch| {
        pieces.is_in_the_middle(touch)
            && own.binary_search(&touch.path).is_err()
            && (has_drawn_end || is_drawn(touch.path))
            && (!own.is_empty() || touch.miss_km <= tolerance(touch.path))
    });
    let least = touches.iter().map(|touch| touch.miss_km).fold(within, f64::min);
    touches.retain(|touch| touch.miss_km <= least.max(SAME_PLACE_KM));

    // An express cable shares a trench with those that stop at the sites on its way. Nor do two
    // routes side by side meet wherever one of them is drawn in pieces.
    let trench_km = if own.len() > 1 { within } else { SAME_PLACE_KM };
    for path in own.iter().map(|&stroke| &strokes[stroke].path) {
        if touches.is_empty() {
            break;
        }
        let [start, end] = path.ends();
        let mut apart = Vec::new();
        for place in [start, path.middle(), end] {
            let near = pieces.near(place, trench_km)?;
            let is_apart =
                |touch: &&Touch| near.binary_search_by_key(&touch.path, |t| t.path).is_err();
            apart.extend(touches.iter().filter(is_apart).map(|touch| touch.path));
        }
        apart.sort_unstable();
        touches.retain(|touch| apart.binary_search(&touch.path).is_ok());
    }
    Ok(touches)
}

fn note_miss(origin: &str, km: f64, notes: &mut Notes) {
    if km > SAME_PLACE_KM {
        let case = format!("{origin} by {:.0} m", km * 1e3);
        notes.case("ends of lines that miss a site or a line, joined to it", case);
    }
}
