//! `fiberplan solve`, which is also what runs when no command is named.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::autosave::Autosave;
use super::config::ConfigArgs;
use super::failure::Failure;
use super::planning::{Planning, PlanningArgs};
use super::progress::Progress;
use super::{input, output, protection, signals, stats, summary, verdict};
use crate::check::unprotected;
use crate::config::Config;
use crate::model::{Instance, Plan};
use crate::sites::Sites;
use crate::solver::{Event, Solution, SolveError, Solver, StopReason};

/// As a share of the budget.
const LAST_AUTOSAVE: f64 = 0.95;

/// Find the cheapest plan that the time allows (the default command)
#[derive(Debug, clap::Args)]
#[group(id = "solve")]
#[command(after_help = "\
Examples:
  fiberplan solve network.txt -o plan.txt --seconds 10
  fiberplan solve network.txt --iterations 100000 --seed 7 --threads 2 > plan.txt
  fiberplan solve network.txt --from plan.txt -o plan.txt --seconds 3600 --stats run.json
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
    /// Write the run's statistics here, as JSON
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Show no progress and no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    planning: PlanningArgs,
    #[command(flatten)]
    config: ConfigArgs,
}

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

    let solution = search(&args, &instance, (&config, &planning), start_plan, started)
        .map_err(|error| no_plan(&error, args.instance(), &instance))?;

    output::write_to(args.output.as_deref(), |out| solution.plan.write(out))?;
    let seconds = started.elapsed().as_secs_f64();
    if let StopReason::Failed(_) = solution.stop {
        output::warn(format_args!("{}; the plan is the best from before", solution.stop));
    }
    solution.warnings.iter().for_each(output::warn);
    if !args.quiet {
        output::note(summary::describe_run(&instance, &solution, (&config, &planning), seconds));
        if let Some(exposure) = args.describe_exposure(&instance, &solution.plan, &planning) {
            output::note(exposure);
        }
    }
    if let Some(path) = &args.stats {
        let stats = stats::of_run(&instance, &solution, (&config, &planning), seconds);
        output::write_file(path, |out| stats.write(out))?;
    }
    let place = (args.instance(), &instance);
    let protected =
        protection::require_protection(&solution.unprotected, "the plan", &planning, place);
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

fn search(
    args: &Args,
    instance: &Instance,
    (config, planning): (&Config, &Planning),
    start_plan: Option<Plan>,
    started: Instant,
) -> Result<Solution, SolveError> {
    let mut progress = Progress::new(started, args.quiet);
    let Planning { rules, kept } = planning;
    // A plan that lacks protection is no standard for those that have it.
    let standard = start_plan.as_ref().filter(|plan| unprotected(instance, plan, rules).is_empty());
    let start_cost = standard.map(|plan| rules.prices.total(instance, plan));
    let mut autosave = args.output.as_ref().and_then(|path| Autosave::new(path, start_cost));
    let observer = move |event: Event<'_>| match event {
        Event::Preparing => progress.show(0.0, "first plan"),
        Event::Progress { done, best, total, stage, plan } => {
            progress.show(done, format_args!("{}  {stage}", summary::describe_cost(total, best)));
            // A save this late would only hold up the last one.
            let autosave = autosave.as_mut().filter(|_| done < LAST_AUTOSAVE);
            let saved = autosave.map(|saver| saver.offer(plan, total, Instant::now()));
            if let Some(Err(failure)) = saved {
                progress.warn(&failure.message);
            }
        }
        Event::Improved(_) => {}
    };
    let mut solver = Solver::new(instance, config)
        .started_at(started)
        .under(rules.clone())
        .around(kept.clone())
        .interrupted_by(signals::interrupt_flag())
        .observed_by(observer);
    if let Some(plan) = start_plan {
        solver = solver.starting_from(plan);
    }
    solver.run()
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

impl Args {
    fn instance(&self) -> &Path {
        self.instance.as_deref().unwrap_or(Path::new("-"))
    }

    /// Finds a bad output path before the search rather than after it.
    fn probe_outputs(&self) -> Result<(), Failure> {
        for path in self.output.iter().chain(&self.stats) {
            output::refuse_overwriting(path, self.instance(), "the instance")?;
            output::refuse_overwriting(
                path,
                &Sites::path_beside(self.instance()),
                "the sites file",
            )?;
            if let Some(config) = self.config.file() {
                output::refuse_overwriting(path, config, "the config")?;
            }
            self.planning.refuse_overwriting(path)?;
            output::probe(path)?;
        }
        let Some(stats) = &self.stats else { return Ok(()) };
        let plan = self
            .output
            .as_deref()
            .filter(|path| !output::is_stdout(path))
            .unwrap_or(Path::new("/dev/stdout"));
        if output::is_stdout(stats) && output::is_stdout(plan) {
            return Err(Failure::usage("the plan and --stats cannot both be standard output"));
        }
        output::refuse_overwriting(stats, plan, "the plan")?;
        self.from
            .iter()
            .try_for_each(|from| output::refuse_overwriting(stats, from, "the start plan"))
    }

    /// A start plan may be above the cap on added edges: the search may yet bring it below.
    fn read_start_plan(
        &self,
        instance: &Instance,
        planning: &Planning,
    ) -> Result<Option<Plan>, Failure> {
        let Some(path) = &self.from else { return Ok(None) };
        let judged = verdict::judge(&input::read_bytes(path)?, instance, u64::MAX);
        let file = judged.and_then(|file| verdict::require_kept(file, instance, planning));
        let file = file.map_err(|rejection| {
            let mut message = rejection.with_site_names(self.instance(), instance).describe(path);
            if !self.planning.keeps() {
                message += &format!(
                    "\n--from needs a plan for this very instance; to build on a plan for an \
                     earlier one, give --keep OLD_INSTANCE {}",
                    path.display()
                );
            }
            Failure::rejected(message)
        })?;
        planning.bill(instance, &file.plan).map(|_| Some(file.plan))
    }

    /// Only for a planner, who has named sites or given rules: a contest's network has no cables.
    fn describe_exposure(
        &self,
        instance: &Instance,
        plan: &Plan,
        planning: &Planning,
    ) -> Option<String> {
        let sites = Sites::load_beside(self.instance(), instance).ok().flatten();
        let is_for_planner = sites.is_some() || self.planning.has_rules();
        let describe =
            || protection::describe_exposure(instance, plan, &planning.rules, sites.as_ref());
        is_for_planner.then(describe)?
    }
}
