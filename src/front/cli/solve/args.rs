//! The flags of `solve`, and the files that they name.

use std::path::{Path, PathBuf};

use crate::front::cli::config::ConfigArgs;
use crate::front::cli::failure::Failure;
use crate::front::cli::planning::{Planning, PlanningArgs};
use crate::front::cli::{input, output, verdict};
use crate::model::sites::Sites;
use crate::model::{Instance, Plan};
use crate::reading::format::SizeLimit;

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
pub(in crate::front::cli) struct Args {
    /// The instance [default: standard input]
    pub instance: Option<PathBuf>,
    /// Write the plan here, and save the best so far every few seconds [default: standard output]
    #[arg(short, long, value_name = "PLAN")]
    pub(super) output: Option<PathBuf>,
    /// Continue from this plan; the result never costs more
    #[arg(long, value_name = "PLAN")]
    pub(super) from: Option<PathBuf>,
    /// Write the run's statistics here, as JSON
    #[arg(long, value_name = "FILE")]
    pub(super) stats: Option<PathBuf>,
    /// Write how the search went here, as CSV
    #[arg(long, value_name = "FILE")]
    pub(super) trace: Option<PathBuf>,
    /// Show no progress and no summary
    #[arg(short, long)]
    pub(super) quiet: bool,
    #[command(flatten)]
    pub(super) planning: PlanningArgs,
    #[command(flatten)]
    pub(super) config: ConfigArgs,
}

impl Args {
    pub(super) fn instance(&self) -> &Path {
        self.instance.as_deref().unwrap_or(Path::new("-"))
    }

    /// Finds a bad output path before the search rather than after it.
    pub(super) fn probe_outputs(&self) -> Result<(), Failure> {
        let plan = self.output.as_deref().unwrap_or(Path::new("-"));
        let records = [("--stats", self.stats.as_deref()), ("--trace", self.trace.as_deref())];
        let mut read = vec![
            ("the instance", self.instance().into()),
            ("the sites file", Sites::path_beside(self.instance())),
        ];
        read.extend(self.config.file().map(|path| ("the config", path.into())));
        let records_given = records.iter().filter_map(|(_, path)| *path);
        for path in records_given.clone().chain([plan]) {
            self.planning.refuse_overwriting(path)?;
        }
        // Only the plan may replace the start plan.
        for (path, from) in records_given.zip(self.from.iter().cycle()) {
            output::refuse_overwriting(path, from, "the start plan")?;
        }
        output::probe_all(&[("the plan", Some(plan)), records[0], records[1]], &read)
    }

    /// A start plan may be above the cap on added edges: the search may yet bring it below.
    pub(super) fn read_start_plan(
        &self,
        instance: &Instance,
        planning: &Planning,
    ) -> Result<Option<Plan>, Failure> {
        let Some(path) = &self.from else { return Ok(None) };
        let judged = verdict::judge(&input::read_bytes(path, SizeLimit::PLAN)?, instance, u64::MAX);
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
}
