//! Where the paths of one service run in the same cable.

use super::links::Links;
use crate::model::Path;
use crate::network::LinkId;

/// A link that carries several paths of one service: one cut takes them together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SharedLink {
    pub link: LinkId,
    pub paths: usize,
}

/// The links that two or more of `paths` take, in the order of their numbers.
pub(super) fn shared_links(links: &Links, paths: &[Path]) -> Vec<SharedLink> {
    let mut uses: Vec<(LinkId, usize)> = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        uses.extend(path.edges.iter().map(|&edge| (links.of(edge), index)));
    }
    uses.sort_unstable();
    // A path that doubles back over a link is still one path.
    uses.dedup();
    let shared = uses.chunk_by(|a, b| a.0 == b.0).filter(|same_link| same_link.len() > 1);
    shared.map(|same_link| SharedLink { link: same_link[0].0, paths: same_link.len() }).collect()
}
