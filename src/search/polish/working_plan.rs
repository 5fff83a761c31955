//! A valid plan under edit, fiber by fiber. A copy costs only while some path uses it.

use crate::model::{Bill, Cost, EdgeId, NodeId, Path, Plan, PriceList};
use crate::realize::place_amplifiers;
use crate::route::Channels;
use crate::search::problem::Problem;

#[derive(Clone, Copy, Debug)]
struct Fiber<const WORDS: usize> {
    original: EdgeId,
    /// All channels but the lit ones, whose paths never make way.
    open: Channels<WORDS>,
    free: Channels<WORDS>,
    /// Whether a sibling of the path being routed uses it.
    barred: bool,
}

/// An original edge and its copies.
#[derive(Clone, Debug)]
struct Bundle<const WORDS: usize> {
    fibers: Vec<EdgeId>,
    /// Channels that some fiber in service has free.
    free: Channels<WORDS>,
    has_barred: bool,
}

#[derive(Debug)]
pub(super) struct WorkingPlan<'a, const WORDS: usize> {
    pub problem: &'a Problem<'a>,
    pub all_channels: Channels<WORDS>,
    fibers: Vec<Fiber<WORDS>>,
    bundles: Vec<Bundle<WORDS>>,
    /// A lifted path has no edges.
    paths: Vec<Path>,
    cost: Cost,
    /// The distances of the copies in use, summed.
    km: u64,
}

impl<'a, const WORDS: usize> WorkingPlan<'a, WORDS> {
    pub fn new(problem: &'a Problem<'a>, plan: &Plan) -> Self {
        let (all_channels, originals) =
            (Channels::of(0..problem.channels()), problem.instance.edges().len());
        let mut working = Self {
            problem,
            all_channels,
            fibers: Vec::new(),
            bundles: vec![
                Bundle { fibers: Vec::new(), free: all_channels, has_barred: false };
                originals
            ],
            paths: vec![Path::default(); plan.paths.len()],
            cost: Cost::default(),
            km: 0,
        };
        for original in (0..originals).map(EdgeId::at).chain(plan.added.iter().copied()) {
            working.add_fiber(original);
        }
        for (index, path) in plan.paths.iter().enumerate() {
            working.occupy(index, path.channel as usize, path.edges.clone());
        }
        (0..originals).map(EdgeId::at).for_each(|original| working.refresh_bundle(original));
        working
    }

    pub fn bill(&self, prices: &PriceList) -> Bill {
        let Cost { fibers, amplifiers, edges } = self.cost;
        let by_km = prices.fiber_km.saturating_mul(self.km);
        let fiber_cost = prices.fiber.saturating_mul(fibers).saturating_add(by_km);
        let total = fiber_cost.saturating_add(prices.of_routes(amplifiers, edges));
        Bill { total, fiber_cost, amounts: self.cost, km: self.km, overfull: 0 }
    }

    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    pub fn original(&self, fiber: EdgeId) -> EdgeId {
        self.fibers[fiber.index()].original
    }

    pub fn is_copy(&self, fiber: EdgeId) -> bool {
        fiber.index() >= self.bundles.len()
    }

    /// The paths on `fiber`.
    pub fn load(&self, fiber: EdgeId) -> usize {
        (self.all_channels - self.fibers[fiber.index()].free).iter().count()
    }

    pub fn is_free(&self, fiber: EdgeId, channel: usize) -> bool {
        self.fibers[fiber.index()].free.contains(channel)
    }

    pub fn open(&self, fiber: EdgeId) -> Channels<WORDS> {
        self.fibers[fiber.index()].open
    }

    /// The fibers of an original edge that are paid for and not barred.
    pub fn usable(&self, original: EdgeId) -> impl Iterator<Item = EdgeId> {
        let fibers = self.bundles[original.index()].fibers.iter().copied();
        fibers.filter(|&fiber| !self.is_idle_copy(fiber) && !self.fibers[fiber.index()].barred)
    }

    /// The channels that some [`usable`](Self::usable) fiber of an original edge has free.
    #[inline]
    pub fn free(&self, original: EdgeId) -> Channels<WORDS> {
        let bundle = &self.bundles[original.index()];
        if bundle.has_barred { self.collect_free(original) } else { bundle.free }
    }

    /// Runs `work` with the fibers of the laid siblings of `path` barred.
    pub fn beside_siblings<T>(&mut self, path: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bar_siblings(path, true);
        let result = work(self);
        self.bar_siblings(path, false);
        result
    }

    /// A copy of `original` that no path uses.
    pub fn idle_copy(&mut self, original: EdgeId) -> EdgeId {
        let mut fibers = self.bundles[original.index()].fibers.iter().copied();
        fibers.find(|&fiber| self.is_idle_copy(fiber)).unwrap_or_else(|| self.add_fiber(original))
    }

    pub fn lift(&mut self, index: usize) -> Path {
        let path = std::mem::take(&mut self.paths[index]);
        self.cost.edges -= path.edges.len() as u64;
        self.cost.amplifiers -= path.amplifiers.len() as u64;
        for &fiber in &path.edges {
            self.set_free(fiber, path.channel as usize, true);
            self.refresh_bundle(fiber);
        }
        path
    }

    pub fn lay(&mut self, index: usize, channel: usize, edges: Vec<EdgeId>) {
        self.occupy(index, channel, edges);
        for position in 0..self.paths[index].edges.len() {
            self.refresh_bundle(self.paths[index].edges[position]);
        }
    }

    fn occupy(&mut self, index: usize, channel: usize, edges: Vec<EdgeId>) {
        for &fiber in &edges {
            debug_assert!(self.is_free(fiber, channel));
            self.set_free(fiber, channel, false);
        }
        let instance = self.problem.instance;
        let source = self.problem.service(self.problem.service_of[index]).source;
        let originals = edges.iter().map(|&fiber| &instance.edges()[self.original(fiber).index()]);
        let amplifiers: Vec<NodeId> =
            place_amplifiers(source, originals, instance.reach()).collect();
        self.cost.edges += edges.len() as u64;
        self.cost.amplifiers += amplifiers.len() as u64;
        self.paths[index] = Path { channel: channel as u32, edges, amplifiers };
    }

    pub fn to_plan(&self) -> Plan {
        let mut plan = Plan { added: Vec::new(), paths: self.paths.clone() };
        let mut numbers: Vec<_> = (0..self.fibers.len()).map(EdgeId::at).collect();
        for number in
            numbers.iter_mut().filter(|fiber| self.is_copy(**fiber) && !self.is_idle_copy(**fiber))
        {
            plan.added.push(self.original(*number));
            *number = EdgeId::at(self.bundles.len() + plan.added.len() - 1);
        }
        for edge in plan.paths.iter_mut().flat_map(|path| &mut path.edges) {
            *edge = numbers[edge.index()];
        }
        plan
    }

    fn add_fiber(&mut self, original: EdgeId) -> EdgeId {
        let fiber = EdgeId::at(self.fibers.len());
        let lit = self.problem.network.lit_channels(fiber).iter().map(|&channel| channel.into());
        let open = self.all_channels - Channels::of(lit);
        self.fibers.push(Fiber { original, open, free: open, barred: false });
        self.bundles[original.index()].fibers.push(fiber);
        fiber
    }

    fn is_idle_copy(&self, fiber: EdgeId) -> bool {
        self.is_copy(fiber) && self.fibers[fiber.index()].free == self.all_channels
    }

    fn set_free(&mut self, fiber: EdgeId, channel: usize, free: bool) {
        let was_idle = self.is_idle_copy(fiber);
        self.fibers[fiber.index()].free.set(channel, free);
        if was_idle != self.is_idle_copy(fiber) {
            let length = self.problem.instance.edges()[self.original(fiber).index()].length;
            let change = if was_idle { 1 } else { -1 };
            self.cost.fibers = self.cost.fibers.wrapping_add_signed(change);
            self.km = self.km.wrapping_add_signed(change * i64::from(length.distance));
        }
    }

    fn refresh_bundle(&mut self, fiber: EdgeId) {
        let original = self.original(fiber);
        self.bundles[original.index()].free = self.collect_free(original);
    }

    fn collect_free(&self, original: EdgeId) -> Channels<WORDS> {
        self.usable(original)
            .fold(Channels::NONE, |free, fiber| free | self.fibers[fiber.index()].free)
    }

    fn bar_siblings(&mut self, path: usize, barred: bool) {
        let siblings = &self.paths[self.problem.paths(self.problem.service_of[path])];
        for fiber in siblings.iter().flat_map(|sibling| &sibling.edges) {
            let fiber = &mut self.fibers[fiber.index()];
            fiber.barred = barred;
            self.bundles[fiber.original.index()].has_barred = barred;
        }
    }
}
