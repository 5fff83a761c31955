//! `fiberplan report`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use super::bound::duration;
use super::failure::Failure;
use super::planning::{Planning, PlanningArgs};
use super::{input, output, protection, stats, verdict};
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::sites::Sites;
use crate::model::{Instance, Plan, PriceList, TraceRow};
use crate::reading::format::SizeLimit;
use crate::results::report::{Analysis, LowerBound, prove_bound};
use crate::results::stats::Stats;
use crate::results::trace;

/// Show a plan: as an interactive page, a map, a table of what to build, or JSON with names
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan report network.txt plan.txt -o report.html
  fiberplan report network.txt plan.txt --stats run.json --trace trace.csv -o report.html
  fiberplan report network.txt plan.txt --rules rules.toml -o report.html
  fiberplan report network.txt plan.txt -o plan.csv -o plan.json -o map.svg
  fiberplan report network.txt plan.txt --format csv -o -

Site names and coordinates come from the file that `import` or `generate` puts beside the instance.")]
pub(super) struct Args {
    /// The instance, or - for standard input
    instance: PathBuf,
    /// The plan, or - for standard input
    plan: PathBuf,
    /// A file ending in .html, .csv, .json or .svg, or - for standard output; may be repeated
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// What to write, whatever the file's ending
    #[arg(long)]
    format: Option<Format>,
    /// What `solve --stats` wrote for this plan: gives the bound and the convergence curve
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// What `solve --trace` wrote: the page plots it
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Without --stats, spend up to this long on the lower bound
    #[arg(long, value_name = "S", default_value = "2", allow_negative_numbers = true)]
    #[arg(value_parser = duration)]
    bound_seconds: Duration,
    /// The most edges the plan may add; the cap on the cost moves with it
    #[arg(long, value_name = "N", default_value_t = CONTEST_MAX_ADDED)]
    max_added: u64,
    #[command(flatten)]
    planning: PlanningArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// One self-contained page
    #[value(alias = "htm")]
    Html,
    /// The links to build
    Csv,
    /// The whole plan, with names
    Json,
    /// The map
    Svg,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let formats: Vec<Format> =
        args.output.iter().map(|path| args.prepare(path)).collect::<Result<_, _>>()?;
    args.planning.refuse_stdin_twice(&[
        ("the instance", Some(&args.instance)),
        ("the plan", Some(&args.plan)),
        ("--stats", args.stats.as_deref()),
        ("--trace", args.trace.as_deref()),
    ])?;
    let instance = input::read_instance(&args.instance)?;
    let mut planning = args.planning.read(&args.instance, &instance)?;
    let plan = args.read_valid_plan(&instance, &planning)?;
    let sites = Sites::load_beside(&args.instance, &instance).map_err(Failure::usage)?;
    let read_stats = |path| {
        stats::read_for(
            path,
            (&args.instance, &instance),
            &plan,
            &mut planning,
            args.planning.has_rules(),
        )
    };
    let stats = args.stats.as_deref().map(read_stats).transpose()?.flatten();
    let trace = args.trace.as_deref().map(read_trace).transpose()?.unwrap_or_default();
    if !args.planning.has_rules() {
        warn_of_missing_rules(stats.as_ref());
    }

    let title = args.title();
    let Planning { rules, kept } = &planning;
    let old = kept.as_ref().map(|kept| (&kept.plan, |service| kept.has(service)));
    let report = Analysis::new(&title, (&instance, &plan), sites.as_ref(), rules, old);
    let convergence = stats.as_ref().and_then(stats::convergence);
    let bound = match &stats {
        Some(stats) => LowerBound { cost: stats.bound, fibers: stats.bound_fibers },
        None if formats.iter().any(|format| matches!(format, Format::Html | Format::Json)) => {
            prove_bound(&instance, rules, kept.as_ref(), args.bound_seconds)
        }
        None => LowerBound::default(),
    };
    args.output.iter().zip(formats).try_for_each(|(path, format)| {
        output::write_file(path, |out| match format {
            Format::Html => report.write_html(bound, convergence.as_ref(), &trace, out),
            Format::Csv => report.write_csv(out),
            Format::Json => report.write_json(bound, out),
            Format::Svg => report.write_svg(out),
        })
    })?;
    let place = (args.instance.as_path(), &instance);
    protection::require_protection(report.unprotected(), "the report", &planning, place)
}

fn read_trace(path: &Path) -> Result<Vec<TraceRow>, Failure> {
    let rows = trace::read(&input::read_bytes(path, SizeLimit::RECORD)?);
    rows.map_err(|error| Failure::usage(format!("{}, {error}", input::name(path))))
}

/// A plan's file does not say which rules it was made under. Statistics give only their prices.
fn warn_of_missing_rules(stats: Option<&Stats>) {
    match stats.map(|stats| stats.prices == PriceList::default()) {
        Some(true) => {}
        Some(false) => output::warn(
            "the prices are those of the statistics; \
             give the same --rules for the protection and the ducts too",
        ),
        None => output::warn(
            "without --rules the plan is priced at the contest's prices; \
             if it was made under rules, give the same --rules",
        ),
    }
}

impl Args {
    /// The format of the output at `path`, once it is known to be writable and not an input.
    fn prepare(&self, path: &Path) -> Result<Format, Failure> {
        let by_ending = || Format::from_str(path.extension()?.to_str()?, true).ok();
        let format = self.format.or_else(by_ending).ok_or_else(|| {
            Failure::usage(format!(
                "cannot tell what to write to {}: end its name in .html, .csv, .json or .svg, \
                 or give --format",
                path.display()
            ))
        })?;
        output::refuse_overwriting(path, &self.instance, "the instance")?;
        output::refuse_overwriting(path, &self.plan, "the plan")?;
        output::refuse_overwriting(path, &Sites::path_beside(&self.instance), "the sites file")?;
        for (given, role) in [(&self.stats, "the statistics"), (&self.trace, "the trace")] {
            given.iter().try_for_each(|given| output::refuse_overwriting(path, given, role))?;
        }
        self.planning.refuse_overwriting(path)?;
        output::probe(path).map(|()| format)
    }

    fn read_valid_plan(&self, instance: &Instance, planning: &Planning) -> Result<Plan, Failure> {
        let verdict = verdict::judge(
            &input::read_bytes(&self.plan, SizeLimit::PLAN)?,
            instance,
            self.max_added,
        );
        let verdict = verdict.and_then(|file| verdict::require_kept(file, instance, planning));
        let file = verdict.map_err(|rejection| {
            let rejection = rejection.with_site_names(&self.instance, instance);
            Failure::rejected(rejection.describe(&self.plan))
        })?;
        planning.bill(instance, &file.plan).map(|_| file.plan)
    }

    fn title(&self) -> String {
        let stem = self.instance.file_stem().filter(|_| !input::is_stdin(&self.instance));
        stem.map_or("Network".into(), |stem| stem.to_string_lossy().into_owned())
    }
}
