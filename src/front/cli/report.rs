//! `fiberplan report`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use super::failure::Failure;
use super::flags::{JudgingArgs, duration};
use super::problem::Problem;
use super::{input, output, protection};
use crate::model::sites::Sites;
use crate::model::{Kept, Plan, PriceList};
use crate::reading::format::{FormatError, SizeLimit};
use crate::results::report::{Analysis, Run, Subject};
use crate::results::stats::{KeptPart, Stats};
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
    #[command(flatten)]
    judging: JudgingArgs,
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
    let JudgingArgs { max_added, planning } = &args.judging;
    let formats = args.prepare_outputs()?;
    let mut problem = planning.read(&args.instance)?;
    let sites_file = Sites::path_beside(&args.instance);
    if problem.sites.is_none() && sites_file.exists() {
        return Err(Failure::cannot(
            "use",
            &sites_file,
            "mend it, or delete it to go without names",
        ));
    }
    let plan = problem.read_plan(&args.plan, *max_added)?;
    let has_rules = planning.rules.is_some();
    let stats = match &args.stats {
        Some(path) => adopt_stats(path, &mut problem, &plan, has_rules)?,
        None => None,
    };
    let trace = args.trace.as_deref().map(|path| read_record(path, trace::read)).transpose()?;
    if !has_rules {
        warn_of_missing_rules(stats.as_ref());
    }

    let stem = args.instance.file_stem().filter(|_| !input::is_stdin(&args.instance));
    let subject = Subject {
        title: &stem.map_or("Network".into(), OsStr::to_string_lossy),
        instance: &problem.instance,
        plan: &plan,
        sites: problem.sites.as_ref(),
        rules: &problem.rules,
        kept: problem.kept.as_ref(),
    };
    let run = match stats {
        Some(Stats { bound, bound_fibers, history, seconds, .. }) => Run {
            bound,
            bound_fibers,
            seconds: history.last().map_or(seconds, |last| last.seconds.max(seconds)),
            history: history.iter().map(|sample| (sample.seconds, sample.best.cost)).collect(),
        },
        None if formats.iter().any(|format| matches!(format, Format::Html | Format::Json)) => {
            subject.bounded_in(args.bound_seconds)
        }
        None => Run::default(),
    };
    let (report, trace) = (Analysis::new(subject), trace.unwrap_or_default());
    args.output.iter().zip(formats).try_for_each(|(path, format)| {
        output::write_file(path, |out| match format {
            Format::Html => report.write_html(&run, &trace, out),
            Format::Csv => report.write_csv(out),
            Format::Json => report.write_json(&run, out),
            Format::Svg => report.write_svg(out),
        })
    })?;
    protection::require_protection(&problem, &report.unprotected, "the report")
}

fn read_record<T>(path: &Path, parse: fn(&[u8]) -> Result<T, FormatError>) -> Result<T, Failure> {
    parse(&input::read_bytes(path, SizeLimit::RECORD)?).map_err(|why| Failure::in_file(path, why))
}

/// The statistics at `path`, unless they are of another run, whose bound may not hold for `plan`.
/// They tell the `problem` what was kept, if it does not know, and the prices unless it `has_rules`.
fn adopt_stats(
    path: &Path,
    problem: &mut Problem,
    plan: &Plan,
    has_rules: bool,
) -> Result<Option<Stats>, Failure> {
    let stats = read_record(path, Stats::parse)?;
    let assumed = problem.rules.prices;
    if !has_rules {
        problem.rules.prices = stats.prices;
    }
    let (bill, solved) = (problem.bill(plan)?, stats.instance_digest.as_ref());
    let fault = if solved.is_some_and(|digest| *digest != problem.instance.digest()) {
        format!("its run solved an instance other than {}", input::name(&problem.path))
    } else if stats.prices != problem.rules.prices {
        "its run had other prices; give the same --rules".to_owned()
    } else if stats.best != bill.into() {
        format!("its run ended at cost {}, and the plan costs {}", stats.best.cost, bill.total)
    } else if stats.bound > bill.total || stats.bound_fibers > bill.amounts.fibers {
        "the plan is below its lower bound".to_owned()
    } else if problem.kept.is_some() && stats.kept != problem.kept_part() {
        "its run did not keep the same old plan".to_owned()
    } else {
        if let (None, Some(KeptPart { parts, new_services })) = (&problem.kept, &stats.kept) {
            let is_kept = |service| new_services.binary_search(&service).is_err();
            problem.kept =
                Some(Kept::within(&problem.instance, plan, parts.fibers as usize, is_kept));
        }
        return Ok(Some(stats));
    };
    problem.rules.prices = assumed;
    let name = input::name(path);
    output::warn(format_args!(
        "{name} belongs to another plan or instance and is not used: {fault}"
    ));
    Ok(None)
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
    /// The format of each output, once all are known to be writable and to be no input.
    fn prepare_outputs(&self) -> Result<Vec<Format>, Failure> {
        let planning = &self.judging.planning;
        let (plan, stats, trace) =
            (Some(&*self.plan), self.stats.as_deref(), self.trace.as_deref());
        let others = [("the plan", plan), ("--stats", stats), ("--trace", trace)];
        planning.refuse_stdin_twice(&self.instance, &others)?;
        let mut read = planning.files(&self.instance);
        read.extend(output::given(&[others[0], ("the statistics", stats), ("the trace", trace)]));
        let prepare = |path: &PathBuf| {
            let by_ending = || Format::from_str(path.extension()?.to_str()?, true).ok();
            let format = self.format.or_else(by_ending).ok_or_else(|| {
                let advice = "end its name in .html, .csv, .json or .svg, or give --format";
                Failure::usage(format!("cannot tell what to write to {}: {advice}", path.display()))
            })?;
            output::probe_all(&[("an output", Some(path))], &read).map(|()| format)
        };
        self.output.iter().map(prepare).collect()
    }
}
