//! Paths that fit a link by the counts, but not fiber by fiber.
//!
//! Such a path's slot is filled with stand-ins until the counts ask for the fibers that the link
//! really needs. The negotiation then sees an ordinary conflict, and moves a path or buys a fiber.

use crate::model::network::LinkId;
use crate::solving::realize::{FiberChoice, User};
use crate::solving::search::problem::Problem;
use crate::solving::search::state::State;

pub(super) struct Misfits<'a> {
    links: Vec<Watched>,
    choice: FiberChoice<'a>,
}

struct Watched {
    id: LinkId,
    /// Of its paths when they were last given fibers.
    signature: Option<u32>,
    /// A channel for each stand-in.
    stand_ins: Vec<usize>,
}

impl<'a> Misfits<'a> {
    pub fn new(problem: &Problem<'a>) -> Self {
        let choice = FiberChoice::new(problem.instance, problem.network, problem.rules);
        let may_misfit =
            |&link: &LinkId| choice.needs_intervals() || !problem.network.link(link).lit.is_empty();
        let watched = |id| Watched { id, signature: None, stand_ins: Vec::new() };
        Self { links: problem.links().filter(may_misfit).map(watched).collect(), choice }
    }

    pub fn mark(&mut self, state: &mut State<'_>) {
        state.set_stand_ins(&[]);
        let (problem, mut slots) = (state.problem, Vec::new());
        let (has_wide, has_groups) = (problem.mean_bandwidth() > 1.0, problem.has_groups());
        // Paths that need not keep apart always fit, unless they are wide and some cannot move.
        let may_misfit = |link: LinkId| {
            let has_fixed = problem.has_places() || !problem.network.link(link).lit.is_empty();
            state.usage(link).widest > 1
                || has_groups
                || has_wide && has_fixed && state.usage(link).fibers() > 1
        };
        for link in self.links.iter_mut().filter(|link| may_misfit(link.id)) {
            let signature = Some(state.usage(link.id).signature);
            if std::mem::replace(&mut link.signature, signature) != signature {
                link.stand_ins = stand_ins(state, link.id, &mut self.choice);
            }
            slots.extend(link.stand_ins.iter().map(|&channel| (link.id, channel)));
        }
        state.set_stand_ins(&slots);
    }
}

fn stand_ins(state: &State<'_>, link: LinkId, choice: &mut FiberChoice<'_>) -> Vec<usize> {
    let (problem, counted) = (state.problem, u32::from(state.usage(link).fibers()));
    let mut paths: Vec<_> = state.paths_on(link).collect();
    paths.sort_unstable();
    let user = |&path: &usize| {
        User::new(
            problem.network,
            problem.rules,
            [path, problem.service_of[path]],
            &state.routes()[path],
        )
    };
    let (mut fibers, mut stand_ins) = (Vec::new(), Vec::new());
    choice.choose(link, paths.iter().map(user), &mut fibers);
    for (&path, fiber) in paths.iter().zip(fibers).filter(|&(_, fiber)| fiber >= counted) {
        let channel = state.routes()[path].channel;
        let so_far = stand_ins.iter().filter(|&&other| other == channel).count();
        let uses = usize::from(state.prices().uses(link)[channel]) + so_far;
        stand_ins.extend(std::iter::repeat_n(channel, (fiber as usize + 1).saturating_sub(uses)));
    }
    stand_ins
}
