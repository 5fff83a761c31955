//! `fiberplan solve`, which is also what runs when no command is named.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::autosave::Autosave;
use super::failure::Failure;
use super::flags::{PlanningArgs, SearchArgs};
use super::problem::Problem;
use super::progress::Progress;
use super::{input, output, protection, signals, summary};
use crate::check::unprotected;
use crate::model::Plan;
use crate::solving::solver::{Event, Solution, SolveError, StopReason};

/// Find the cheapest plan that the time allows (the default command)
#[derive(Debug, clap::Args)]
#[group(id = "solve")]
#[command(after_help = "\
Examples:
  fiberplan solve network.txt -o plan.txt --seconds 10
  fiberplan solve network.txt --iterations 100000 --seed 7 --threads 2 > plan.txt
  fiberplan solve network.txt --from plan.txt -o plan.txt --seconds 3600 --stats run.json
  fiberplan solve network.txt -o plan.txt --seconds 10 --trace trace.csv
  fiberplan solve network.txt --rules rules.toml -o plan.txt
  fiberplan solve next-year.txt --keep network.txt plan.txt -o next-year.plan

Ctrl-C or SIGTERM ends the search and writes the best plan so far. A second signal aborts.")]
pub(super) struct Args {
    /// The instance [default: standard input]
    pub instance: Option<PathBuf>,
    /// Write the plan here, and save the best so far every few seconds [default: standard output]
    #[arg(short, long, value_name = "PLAN")]
    output: Option<PathBuf>,
    /// Continue from this plan; the result never costs more
    #[arg(long, value_name = "PLAN")]
    from: Option<PathBuf>,
    #[command(flatten)]
    planning: PlanningArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    let Args { planning, search, .. } = &args;
    let [instance, output] =
        [&args.instance, &args.output].map(|path| path.as_deref().unwrap_or(Path::new("-")));
    let others = [("--config", search.config.file()), ("--from", args.from.as_deref())];
    planning.refuse_stdin_twice(instance, &others)?;
    let config = search.config.layers()?.config();
    args.probe_outputs(instance, output)?;
    let problem = planning.read(instance)?;
    let start_plan = args.from.as_ref().map(|path| read_start_plan(&problem, path)).transpose()?;

    let start_cost = start_plan.as_ref().and_then(|plan| cost_if_protected(&problem, plan));
    let mut autosave = Autosave::new(output, &config, start_cost);
    let observer = observer(Progress::new(started, search.quiet), autosave.as_mut(), started);
    let solver = problem.solver(&config, signals::interrupt_flag());
    let mut solver = solver.started_at(started).observed_by(observer);
    if let Some(plan) = start_plan {
        solver = solver.starting_from(plan);
    }
    if search.trace.is_some() {
        solver = solver.traced();
    }
    let solution = solver.run().map_err(|error| no_plan(&problem, &error))?;

    if !autosave.is_some_and(|saved| saved.holds(&solution.plan, solution.total)) {
        output::write_file(output, |out| solution.plan.write(out))?;
    }
    let seconds = started.elapsed().as_secs_f64();
    if let StopReason::Failed(_) = solution.stop {
        output::warn(format_args!("{}; the plan is the best from before", solution.stop));
    }
    solution.warnings.iter().for_each(output::warn);
    if !search.quiet {
        output::note(summary::describe_run(&problem, &solution, &config, seconds));
        // Only a planner names sites or gives rules: a contest's network has no cables.
        let is_for_planner = problem.sites.is_some() || planning.rules.is_some();
        if is_for_planner && !was_short_of_time(&solution) {
            protection::describe_exposure(&problem, &solution.plan).iter().for_each(output::note);
        }
    }
    let stats = || problem.stats(&solution, &config, seconds);
    search.write_records(|out| stats().write(out), &solution.trace)?;
    let mut protected = protection::require_protection(&problem, &solution.unprotected, "the plan");
    if let Some(failure) = protected.as_mut().err().filter(|_| solution.was_hurried) {
        failure.message += "\nthe time ran out before every service was tried; give more --seconds";
    }
    let (added, cap) = (solution.cost.fibers, config.max_added);
    if added > cap {
        output::warn(format_args!("the plan adds {added} edges, above the cap of {cap}"));
        protected.err().inspect(|failure| output::warn(&failure.message));
        return Err(Failure::rejected(format!(
            "the plan is written, but is valid only with --max-added {added}"
        )));
    }
    protected
}

/// A run that had no time to protect services, or to search, has none to count them again.
fn was_short_of_time(solution: &Solution) -> bool {
    let was_stopped = matches!(solution.stop, StopReason::Deadline | StopReason::Interrupted);
    solution.was_hurried || was_stopped && solution.iterations == 0
}

impl Args {
    /// Finds a bad output path before the search rather than after it.
    fn probe_outputs(&self, instance: &Path, plan: &Path) -> Result<(), Failure> {
        let [stats, trace] = self.search.records();
        // Only the plan may replace the start plan.
        output::probe_all(
            &[stats, trace],
            &output::given(&[("the start plan", self.from.as_deref())]),
        )?;
        let mut read = self.planning.files(instance);
        read.extend(output::given(&[("the config", self.search.config.file())]));
        output::probe_all(&[("the plan", Some(plan)), stats, trace], &read)
    }
}

/// It may be above the cap on added edges: the search may yet bring it below.
fn read_start_plan(problem: &Problem, path: &Path) -> Result<Plan, Failure> {
    problem.read_plan(path, u64::MAX).map_err(|mut failure| {
        if failure.code == Failure::REJECTED && problem.kept.is_none() {
            failure.message += &format!(
                "\n--from needs a plan for this very instance; to build on a plan for an earlier \
                 one, give --keep OLD_INSTANCE {}",
                path.display()
            );
        }
        failure
    })
}

/// A plan that lacks protection is no standard for those that have it.
fn cost_if_protected(Problem { instance, rules, .. }: &Problem, plan: &Plan) -> Option<u64> {
    unprotected(instance, plan, rules).is_empty().then(|| rules.bill(instance, plan).total)
}

/// Shows the progress, and saves the best plan.
fn observer(
    progress: Progress,
    mut autosave: Option<&mut Autosave<'_>>,
    started: Instant,
) -> impl FnMut(Event<'_>) {
    move |event| match event {
        Event::Preparing => progress.show(0.0, "first plan"),
        Event::Progress { done, best, total, stage, plan } => {
            progress.show(done, format_args!("{}  {stage}", summary::describe_cost(total, best)));
            let clock = || started.elapsed().as_secs_f64();
            let saved = autosave.as_mut().map(|saver| saver.offer(plan, total, clock));
            if let Some(Err(failure)) = saved {
                progress.warn(&failure.message);
            }
        }
        Event::Improved(_) => {}
    }
}

fn no_plan(problem: &Problem, error: &SolveError) -> Failure {
    let advice = match *error {
        SolveError::Config(_) | SolveError::TooDear => return Failure::usage(error),
        SolveError::Disconnected { from, to, .. } => problem.legend(&[from, to]),
        SolveError::TooManyFibers { .. } => "\n--max-added raises the cap".to_owned(),
        _ => String::new(),
    };
    Failure::rejected(format!(
        "{}: {}{advice}",
        input::name(&problem.path),
        error.to_string().trim_end()
    ))
}
