//! A valid plan under edit, fiber by fiber. A copy costs only while some path uses it.

use super::aims;
use super::ledger::Ledger;
use crate::model::{self, Bill, Channels, EdgeId, Path, Plan};
use crate::solving::realize::amplify;
use crate::solving::route::Passage;
use crate::solving::search::problem::Problem;

#[derive(Clone, Copy, Debug)]
struct Fiber<const WORDS: usize> {
    original: EdgeId,
    /// All channels but the lit ones, whose paths never make way.
    open: Channels<WORDS>,
    free: Channels<WORDS>,
    /// That of its first path, for a copy that has any. An original is there from year 0.
    year: Option<usize>,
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
    unreserved: Channels<WORDS>,
    surcharge: u128,
    /// Of a copy, without a build price.
    price: u64,
}

#[derive(Debug)]
pub(super) struct WorkingPlan<'a, const WORDS: usize> {
    pub problem: &'a Problem<'a>,
    all_channels: Channels<WORDS>,
    /// That of the path being routed. Each set of channels that is asked for holds those from
    /// which so many adjacent ones can be had.
    bandwidth: usize,
    /// By path, or empty: the fibers of its present place.
    places: Vec<Vec<EdgeId>>,
    fibers: Vec<Fiber<WORDS>>,
    bundles: Vec<Bundle<WORDS>>,
    /// A lifted path has no edges.
    paths: Vec<Path>,
    /// By fiber, then by year: its paths.
    loads: Vec<u16>,
    ledger: Ledger<'a>,
}

impl<'a, const WORDS: usize> WorkingPlan<'a, WORDS> {
    pub fn new(problem: &'a Problem<'a>, plan: &Plan) -> Self {
        let (all_channels, originals) =
            (Channels::of(0..problem.channels()), problem.instance.edges().len());
        let bundle = |edge| {
            let reserved = &problem.rules.cable_terms(edge).reserved;
            Bundle {
                fibers: Vec::new(),
                free: all_channels,
                has_barred: false,
                unreserved: all_channels
                    - Channels::of(reserved.iter().map(|&channel| channel as usize)),
                surcharge: aims::surcharge(problem, edge),
                price: problem.rules.fiber_price(problem.instance, edge),
            }
        };
        let mut working = Self {
            problem,
            all_channels,
            bandwidth: 1,
            places: Vec::new(),
            fibers: Vec::new(),
            bundles: (0..originals).map(EdgeId::at).map(bundle).collect(),
            paths: vec![Path::default(); plan.paths.len()],
            loads: Vec::new(),
            ledger: Ledger::new(problem),
        };
        for original in (0..originals).map(EdgeId::at).chain(plan.added.iter().copied()) {
            working.add_fiber(original);
        }
        for place in &problem.rules.terms.places {
            let fibers = place.iter().flat_map(|place| &place.fibers);
            let fibers = fibers.map(|&fiber| working.fiber_of(fiber)).collect();
            working.places.push(fibers);
        }
        for (index, path) in plan.paths.iter().enumerate() {
            working.occupy(index, path.channel as usize, path.edges.clone());
        }
        (0..originals).map(EdgeId::at).for_each(|original| working.refresh_bundle(original));
        working
    }

    pub fn bill(&self) -> Bill {
        self.ledger.bill()
    }

    /// A copy that no path uses yet is added, with those before it.
    fn fiber_of(&mut self, model::Fiber { edge, copy }: model::Fiber) -> EdgeId {
        let network = self.problem.network;
        let Some(link) = network.link_of(edge).filter(|_| copy > 0) else { return edge };
        let copied = network.link(link).copied;
        while self.bundles[copied.index()].fibers.len() <= copy as usize {
            self.add_fiber(copied);
        }
        self.bundles[copied.index()].fibers[copy as usize]
    }

    /// The channel and the fibers of the present place of `path`.
    pub fn place(&self, path: usize) -> Option<(usize, &[EdgeId])> {
        Some((self.problem.present(path)?.route.channel, &self.places[path]))
    }

    /// Whether `path` lies at its present place.
    pub fn stays(&self, path: usize) -> bool {
        let Path { channel, edges, .. } = &self.paths[path];
        self.place(path) == Some((*channel as usize, edges))
    }

    pub fn all_channels(&self) -> Channels<WORDS> {
        self.all_channels.starts(self.bandwidth)
    }

    pub fn year_of(&self, path: usize) -> usize {
        self.problem.rules.service_terms(self.problem.service_of[path]).year
    }

    /// The year from which a [`usable`](Self::usable) fiber is there.
    pub fn first_year(&self, fiber: EdgeId) -> usize {
        self.fibers[fiber.index()].year.unwrap_or(0)
    }

    /// What a path of `year` pays on an original edge. In the `free` channels it needs no new
    /// fiber, but may need one sooner.
    #[inline]
    pub fn passage(&self, original: EdgeId, year: usize, free: Channels<WORDS>) -> Passage<WORDS> {
        let (Bundle { unreserved, surcharge, price, .. }, rules) =
            (&self.bundles[original.index()], self.problem.rules);
        let unreserved = &unreserved.starts(self.bandwidth);
        let (build, built) = self.building(original);
        let overfull = if self.ledger.is_full(original) { aims::OVERFULL } else { 0 };
        let new = aims::of_fiber(price.saturating_add(if built.is_none() { build } else { 0 }))
            + overfull;
        let (mut late, mut sooner) = (Channels::NONE, 0);
        if year + 1 < rules.terms.years()
            && let Some(next) = self
                .usable(original)
                .map(|fiber| self.first_year(fiber))
                .filter(|&first| first > year)
                .min()
        {
            let there = self.usable(original).filter(|&fiber| self.first_year(fiber) <= year);
            late = there.fold(self.free(original) & free, |late, fiber| late - self.free_on(fiber));
            let [now, then] = [year, next].map(|year| rules.terms.weight(year).max(1) as f64);
            sooner = aims::of_price((*price as f64 * (1.0 - then / now)) as u64);
        }
        let offers = [(free - late, 0), (late, sooner), (*unreserved - free, new)];
        Passage {
            surcharge: *surcharge,
            offers: offers.map(|(channels, extra)| (channels & *unreserved, extra)),
        }
    }

    /// For a candidate: its build price, and the year in which that is paid.
    #[inline]
    fn building(&self, original: EdgeId) -> (u64, Option<usize>) {
        let Some(price) = self.problem.rules.cable_terms(original).build_price else {
            return (0, None);
        };
        let copies = &self.bundles[original.index()].fibers[1..];
        (price, copies.iter().filter_map(|copy| self.fibers[copy.index()].year).min())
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

    /// The channels that are taken on `fiber`.
    pub fn load(&self, fiber: EdgeId) -> usize {
        (self.all_channels - self.fibers[fiber.index()].free).iter().count()
    }

    pub fn is_free(&self, fiber: EdgeId, channel: usize) -> bool {
        self.free_on(fiber).contains(channel)
    }

    #[inline]
    fn free_on(&self, fiber: EdgeId) -> Channels<WORDS> {
        self.fibers[fiber.index()].free.starts(self.bandwidth)
    }

    pub fn is_barred(&self, fiber: EdgeId) -> bool {
        self.fibers[fiber.index()].barred
    }

    pub fn open(&self, fiber: EdgeId) -> Channels<WORDS> {
        self.fibers[fiber.index()].open.starts(self.bandwidth)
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
        if bundle.has_barred || self.bandwidth > 1 {
            self.collect_free(original)
        } else {
            bundle.free
        }
    }

    /// Runs `work` with the bandwidth of `path`, and the fibers of its siblings and rivals barred.
    pub fn beside_siblings<T>(&mut self, path: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bar_siblings(path, true);
        self.bandwidth = self.problem.bandwidth(self.problem.service_of[path]);
        let result = work(self);
        self.bandwidth = 1;
        self.bar_siblings(path, false);
        result
    }

    /// A copy of `original` that no path uses.
    pub fn idle_copy(&mut self, original: EdgeId) -> EdgeId {
        let mut fibers = self.bundles[original.index()].fibers.iter().copied();
        fibers.find(|&fiber| self.is_idle_copy(fiber)).unwrap_or_else(|| self.add_fiber(original))
    }

    pub fn lift(&mut self, index: usize) -> Path {
        let (stays, path) = (self.stays(index), std::mem::take(&mut self.paths[index]));
        if !path.edges.is_empty() {
            self.enter((index, &path), stays, -1);
        }
        for &fiber in &path.edges {
            self.set_free(fiber, index, path.channel as usize, true);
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
            self.set_free(fiber, index, channel, false);
        }
        let (&Problem { instance, rules, .. }, service) =
            (self.problem, self.problem.service_of[index]);
        let (stays, mut amplifiers) = (self.place(index) == Some((channel, &edges)), Vec::new());
        let originals = edges.iter().map(|&fiber| &instance.edges()[self.original(fiber).index()]);
        amplify((instance, rules), [index, service], originals, stays, &mut amplifiers);
        let path = Path { channel: channel as u32, edges, amplifiers };
        self.enter((index, &path), stays, 1);
        self.paths[index] = path;
    }

    fn enter(&mut self, (index, path): (usize, &Path), stays: bool, sign: i64) {
        let originals = path.edges.iter().map(|fiber| self.fibers[fiber.index()].original);
        self.ledger.enter_path((index, path), stays, originals, sign);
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
        let is_there = self.is_copy(fiber) || !self.problem.rules.is_candidate(fiber);
        let open = if is_there { self.all_channels - Channels::of(lit) } else { Channels::NONE };
        let year = (!self.is_copy(fiber)).then_some(0);
        self.fibers.push(Fiber { original, open, free: open, year, barred: false });
        self.loads.resize(self.fibers.len() * self.problem.rules.terms.years(), 0);
        self.bundles[original.index()].fibers.push(fiber);
        fiber
    }

    fn is_idle_copy(&self, fiber: EdgeId) -> bool {
        self.fibers[fiber.index()].year.is_none()
    }

    /// Frees or takes the channels of `path` on `fiber`, from `first` up.
    fn set_free(&mut self, fiber: EdgeId, path: usize, first: usize, free: bool) {
        let channels = self.problem.channels_of(path, first);
        channels.for_each(|channel| self.fibers[fiber.index()].free.set(channel, free));
        if !self.is_copy(fiber) {
            return;
        }
        let (year, years) = (self.year_of(path), self.problem.rules.terms.years());
        let loads = &mut self.loads[fiber.index() * years..][..years];
        loads[year] = if free { loads[year] - 1 } else { loads[year] + 1 };
        let (now, Fiber { original, year: before, .. }) =
            (loads.iter().position(|&load| load > 0), self.fibers[fiber.index()]);
        if now != before {
            let (build, built) = self.building(original);
            self.fibers[fiber.index()].year = now;
            self.ledger.redate(self.bundles[original.index()].price, [before, now]);
            self.ledger.redate(build, [built, self.building(original).1]);
            if before.is_none() || now.is_none() {
                self.ledger.count_copy(original, if free { -1 } else { 1 });
            }
        }
    }

    fn refresh_bundle(&mut self, fiber: EdgeId) {
        let original = self.original(fiber);
        self.bundles[original.index()].free = self.collect_free(original);
    }

    fn collect_free(&self, original: EdgeId) -> Channels<WORDS> {
        self.usable(original).fold(Channels::NONE, |free, fiber| free | self.free_on(fiber))
    }

    fn bar_siblings(&mut self, path: usize, barred: bool) {
        let service = self.problem.service_of[path];
        let others = self.problem.paths(service).chain(self.problem.rivals(service));
        for fiber in others.flat_map(|other| &self.paths[other].edges) {
            let fiber = &mut self.fibers[fiber.index()];
            fiber.barred = barred;
            self.bundles[fiber.original.index()].has_barred = barred;
        }
    }
}
