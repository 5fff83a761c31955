//! `fiberplan solve`, which is also what runs when no command is named.

mod args;

use std::path::Path;
use std::time::Instant;

use super::autosave::Autosave;
use super::failure::Failure;
use super::progress::Progress;
use super::{input, output, protection, signals, stats, summary};
use crate::check::unprotected;
use crate::model::config::Config;
use crate::model::sites::Sites;
use crate::model::{Instance, Plan, Rules};
use crate::results::trace;
use crate::solving::solver::{Event, Solution, SolveError, Solver, StopReason};
pub(super) use args::Args;

pub(super) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    args.planning.refuse_stdin_twice(&[
        ("the instance", Some(args.instance())),
        ("--config", args.config.file()),
        ("--from", args.from.as_deref()),
    ])?;
    let config = args.config.resolve()?;
    args.probe_outputs()?;
    let instance = input::read_instance(args.instance())?;
    let planning = args.planning.read(args.instance(), &instance)?;
    let start_plan = args.read_start_plan(&instance, &planning)?;

    let mut autosave = autosave(&args, &instance, (&config, &planning.rules), start_plan.as_ref());
    let progress = Progress::new(started, args.quiet);
    let observer = observer(progress, autosave.as_mut(), started);
    let mut solver = Solver::new(&instance, &config)
        .started_at(started)
        .under(planning.rules.clone())
        .around(planning.kept.clone())
        .interrupted_by(signals::interrupt_flag())
        .observed_by(observer);
    if let Some(plan) = start_plan {
        solver = solver.starting_from(plan);
    }
    if args.trace.is_some() {
        solver = solver.traced();
    }
    let solution = solver.run().map_err(|error| no_plan(&error, args.instance(), &instance))?;

    if !autosave.is_some_and(|saved| saved.holds(&solution.plan, solution.total)) {
        output::write_to(args.output.as_deref(), |out| solution.plan.write(out))?;
    }
    let seconds = started.elapsed().as_secs_f64();
    if let StopReason::Failed(_) = solution.stop {
        output::warn(format_args!("{}; the plan is the best from before", solution.stop));
    }
    solution.warnings.iter().for_each(output::warn);
    if !args.quiet {
        output::note(summary::describe_run(&instance, &solution, (&config, &planning), seconds));
        let describe = || describe_exposure(&args, &instance, &solution.plan, &planning.rules);
        if let Some(exposure) = (!was_short_of_time(&solution)).then(describe).flatten() {
            output::note(exposure);
        }
    }
    if let Some(path) = &args.stats {
        let stats = stats::of_run(&instance, &solution, (&config, &planning), seconds);
        output::write_file(path, |out| stats.write(out))?;
    }
    if let Some(path) = &args.trace {
        output::write_file(path, |out| trace::write(&solution.trace, out))?;
    }
    let place = (args.instance(), &instance);
    let mut protected =
        protection::require_protection(&solution.unprotected, "the plan", &planning, place);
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

fn autosave<'a>(
    args: &'a Args,
    instance: &Instance,
    (config, rules): (&Config, &Rules),
    start_plan: Option<&Plan>,
) -> Option<Autosave<'a>> {
    // A plan that lacks protection is no standard for those that have it.
    let standard = start_plan.filter(|plan| unprotected(instance, plan, rules).is_empty());
    let start_cost = standard.map(|plan| rules.bill(instance, plan).total);
    Autosave::new(args.output.as_ref()?, config, start_cost)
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

fn no_plan(error: &SolveError, path: &Path, instance: &Instance) -> Failure {
    let advice = match *error {
        SolveError::Config(_) | SolveError::TooDear => return Failure::usage(error),
        SolveError::Disconnected { from, to, .. } => {
            input::site_legend(path, instance, &[from, to])
        }
        SolveError::TooManyFibers { .. } => "\n--max-added raises the cap".to_owned(),
        _ => String::new(),
    };
    Failure::rejected(format!("{}: {}{advice}", input::name(path), error.to_string().trim_end()))
}

/// Only for a planner, who has named sites or given rules: a contest's network has no cables.
fn describe_exposure(
    args: &Args,
    instance: &Instance,
    plan: &Plan,
    rules: &Rules,
) -> Option<String> {
    let sites = Sites::load_beside(args.instance(), instance).ok().flatten();
    let is_for_planner = sites.is_some() || args.planning.has_rules();
    is_for_planner.then(|| protection::describe_exposure(instance, plan, rules, sites.as_ref()))?
}
