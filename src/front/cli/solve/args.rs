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
