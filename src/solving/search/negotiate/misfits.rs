//! Paths that fit a lit link by the counts, but not fiber by fiber.
//!
//! Such a path's slot is filled with stand-ins until the counts ask for the fibers that the link
//! really needs. The negotiation then sees an ordinary conflict, and moves a path or buys a fiber.

use crate::model::network::{LinkId, LitFibers};
use crate::solving::search::problem::Problem;
use crate::solving::search::state::State;

pub(super) struct Misfits {
    links: Vec<LitLink>,
}

struct LitLink {
    id: LinkId,
    /// Of its paths when they were last given fibers.
    signature: Option<u32>,
    /// A channel for each stand-in.
    stand_ins: Vec<usize>,
}

impl Misfits {
    pub fn new(problem: &Problem<'_>) -> Self {
        let lit = problem.links().filter(|&link| !problem.network.link(link).lit.is_empty());
        Self {
            links: lit.map(|id| LitLink { id, signature: None, stand_ins: Vec::new() }).collect(),
        }
    }

    pub fn mark(&mut self, state: &mut State<'_>) {
        state.set_stand_ins(&[]);
        let mut slots = Vec::new();
        // Lone paths always fit.
        for link in self.links.iter_mut().filter(|link| state.usage(link.id).widest > 1) {
            let signature = Some(state.usage(link.id).signature);
            if std::mem::replace(&mut link.signature, signature) != signature {
                link.stand_ins = stand_ins(state, link.id);
            }
            slots.extend(link.stand_ins.iter().map(|&channel| (link.id, channel)));
        }
        state.set_stand_ins(&slots);
    }
}

fn stand_ins(state: &State<'_>, link: LinkId) -> Vec<usize> {
    let (problem, counted) = (state.problem, u32::from(state.usage(link).fibers()));
    let on_channel = |channel| state.occupants(link, channel).map(move |path| (path, channel));
    let mut paths: Vec<_> = (0..problem.channels()).flat_map(on_channel).collect();
    paths.sort_unstable();
    let pair =
        |&(path, channel): &(usize, usize)| (problem.service_of[path] as u32, channel as u32);
    let pairs: Vec<_> = paths.iter().map(pair).collect();
    let (_, colors) = LitFibers::new(problem.network, link, problem.channels(), 0).color(&pairs);
    let mut stand_ins = Vec::new();
    for (&(_, channel), color) in paths.iter().zip(colors).filter(|&(_, color)| color >= counted) {
        let so_far = stand_ins.iter().filter(|&&other| other == channel).count();
        let uses = usize::from(state.prices().uses(link)[channel]) + so_far;
        stand_ins.extend(std::iter::repeat_n(channel, (color as usize + 1).saturating_sub(uses)));
    }
    stand_ins
}
