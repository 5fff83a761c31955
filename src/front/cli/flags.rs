//! The flags that several commands share. Those of the parameters are in `config`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::config::ConfigArgs;
use super::failure::Failure;
use super::problem::Problem;
use super::{input, output};
use crate::model::TraceRow;
use crate::model::limits::CONTEST_MAX_ADDED;
use crate::model::sites::Sites;
use crate::results::trace;

// Of every command that takes an instance.
#[derive(Debug, clap::Args)]
pub(super) struct PlanningArgs {
    /// Read prices, protection and ducts from a TOML file
    #[arg(long, value_name = "FILE")]
    pub rules: Option<PathBuf>,
    /// Keep the fibers that an old plan laid, and its paths for the services that remain
    #[arg(long, num_args = 2, value_names = ["OLD_INSTANCE", "OLD_PLAN"])]
    #[arg(action = clap::ArgAction::Set)]
    keep: Vec<PathBuf>,
}

// Of those among them that do not search, and so have no parameters.
#[derive(Debug, clap::Args)]
pub(super) struct JudgingArgs {
    /// The most edges a plan may add
    #[arg(long, value_name = "N", default_value_t = CONTEST_MAX_ADDED)]
    pub max_added: u64,
    #[command(flatten)]
    pub planning: PlanningArgs,
}

// Of `solve` and `plan`.
#[derive(Debug, clap::Args)]
pub(super) struct SearchArgs {
    /// Write the run's statistics here, as JSON
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Write how the search went here, as CSV
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Show no progress, notes or summary
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub config: ConfigArgs,
}

impl PlanningArgs {
    /// Refuses stdin for more than one of the `instance`, these files and the `others`.
    pub fn refuse_stdin_twice(
        &self,
        instance: &Path,
        others: &[(&str, Option<&Path>)],
    ) -> Result<(), Failure> {
        let own = self.inputs(instance);
        input::refuse_stdin_twice(&[&own[..1], others, &own[1..]].concat())
    }

    /// Those that the problem is read from, which no output may replace.
    pub fn files(&self, instance: &Path) -> Vec<(&'static str, PathBuf)> {
        let mut files = output::given(&self.inputs(instance));
        files.push(("the sites file", Sites::path_beside(instance)));
        files
    }

    pub fn read(&self, instance: &Path) -> Result<Problem, Failure> {
        let mut problem = Problem::read(instance, self.rules.as_deref())?;
        problem.warn_beyond_contest_limits();
        if let [old_instance, old_plan] = &self.keep[..] {
            problem.keep(old_instance, old_plan)?;
        }
        Ok(problem)
    }

    fn inputs<'a>(&'a self, instance: &'a Path) -> [(&'static str, Option<&'a Path>); 4] {
        [
            ("the instance", Some(instance)),
            ("the rules", self.rules.as_deref()),
            ("the old instance", self.keep.first().map(PathBuf::as_path)),
            ("the old plan", self.keep.last().map(PathBuf::as_path)),
        ]
    }
}

impl JudgingArgs {
    pub fn refuse_for_a_study(&self) -> Result<(), Failure> {
        let PlanningArgs { rules, keep } = &self.planning;
        if rules.is_some() || !keep.is_empty() || self.max_added != CONTEST_MAX_ADDED {
            let message =
                "a study holds its own rules, and takes no --rules, --keep or --max-added";
            return Err(Failure::usage(message));
        }
        Ok(())
    }
}

impl SearchArgs {
    /// The files that record the run.
    pub fn records(&self) -> [(&'static str, Option<&Path>); 2] {
        [("the statistics", self.stats.as_deref()), ("the trace", self.trace.as_deref())]
    }

    /// Writes those that were asked for.
    pub fn write_records(
        &self,
        stats: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        trace: &[TraceRow],
    ) -> Result<(), Failure> {
        self.stats.as_ref().map(|path| output::write_file(path, stats)).transpose()?;
        self.trace
            .iter()
            .try_for_each(|path| output::write_file(path, |out| trace::write(trace, out)))
    }
}

/// Reads the time that a bound may take.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
