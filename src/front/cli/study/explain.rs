//! `fiberplan explain`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::ResultArgs;
use crate::front::cli::config::ConfigArgs;
use crate::front::cli::failure::Failure;
use crate::front::cli::progress::Progress;
use crate::front::cli::{output, signals};
use crate::model::study::{Outcome, Tables};
use crate::results::folder::vacant_beside;
use crate::results::words::amount;
use crate::solving::study::public::{Explanation, Finding};

/// Say why a result buys each fiber, and what each candidate cable is worth
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan explain europe/study.toml 2027
  fiberplan explain europe/study.toml 2027 -o why.csv -o why.html --seconds 60

For each cable that gets fibers, it finds the best plan with one fiber fewer there. For each
candidate that is not built, it finds the best plan that builds it. If one of these is cheaper than
the result, it is written beside it, as in 2027-cheaper.

The budget is for all answers together; with none it takes under a minute. Ctrl-C or SIGTERM writes
the answers so far.")]
pub(in crate::front::cli) struct Args {
    #[command(flatten)]
    of: ResultArgs,
    /// Write the answers as CSV, or into the result's page if FILE ends in .html; may be repeated
    /// [default: a table on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Show no progress and no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    config: ConfigArgs,
}

pub(in crate::front::cli) fn run(args: Args, started: Instant) -> Result<(), Failure> {
    let layers = args.config.layers()?;
    let outputs: Vec<_> = args.output.iter().map(|path| ("an output", Some(&**path))).collect();
    output::probe_all(&outputs, &output::given(&[("the config", args.config.file())]))?;
    let study = args.of.read_study(&args.output)?;
    let result = study.open(&args.of.result)?;
    let config = super::config(&layers, study.default_seconds_to_explain())?;

    let progress = Progress::new(started, args.quiet);
    let explanation = (study.planner(&config).started_at(started))
        .interrupted_by(signals::interrupt_flag())
        .observed_by(|state| progress.show(state.done, state.stage))
        .explain(&result.tables)?;
    drop(progress);

    args.output.iter().try_for_each(|path| write(&explanation, &result, path))?;
    if args.output.is_empty() {
        output::print(explanation.sheet().into_text())?;
    }
    if !args.quiet {
        output::note(describe(&explanation));
    }
    explanation
        .cheaper
        .iter()
        .try_for_each(|cheaper| offer(cheaper, &result.tables, &args.of.result))
}

/// The name of the file chooses between the table and the page.
pub(crate) fn write(answers: &Explanation, result: &Outcome, path: &Path) -> Result<(), Failure> {
    output::write_file(path, |out| match path.extension() {
        Some(ending) if ending.eq_ignore_ascii_case("html") => result.write_html_with(answers, out),
        _ => answers.write_csv(out),
    })
}

fn describe(explanation: &Explanation) -> String {
    let count = |finding| explanation.rows.iter().filter(|row| row.finding == finding).count();
    let findings = [
        Finding::Dearer,
        Finding::Equal,
        Finding::Cheaper,
        Finding::Impossible,
        Finding::NotFound,
        Finding::NotTried,
    ];
    let found = findings.into_iter().filter(|&finding| count(finding) > 0);
    let found: Vec<_> = found.map(|one| format!("{} {}", count(one), one.name())).collect();
    if found.is_empty() {
        return "the result buys no fiber, and the study has no candidate".into();
    }
    let advice = if explanation.was_interrupted {
        "\ninterrupted: these are the answers so far"
    } else if count(Finding::NotFound) + count(Finding::NotTried) > 0 {
        "\nmore --seconds may answer the open ones"
    } else {
        ""
    };
    format!(
        "the result costs {}; alternatives: {}{advice}",
        amount(explanation.cost),
        found.join(", ")
    )
}

/// Writes the `cheaper` plan beside the `folder` of the `result`, and says so even with `--quiet`.
fn offer(cheaper: &Outcome, result: &Tables, folder: &Path) -> Result<(), Failure> {
    let cost = cheaper.tables.summary.cost;
    let saving = amount(result.summary.cost - cost);
    output::note(format_args!(
        "a cheaper plan was found: it costs {}, {saving} less",
        amount(cost)
    ));
    let beside = vacant_beside(folder, "cheaper").map_err(Failure::usage)?;
    cheaper.write(&beside).map_err(Failure::usage)?;
    let [folder, beside] = [folder, &beside].map(Path::display);
    output::note(format_args!("wrote {beside}; see `fiberplan compare {folder} {beside}`"));
    Ok(())
}
