//! `fiberplan import`.

mod args;
mod ways_out;

use super::failure::Failure;
use super::output;
use crate::model::Reach;
use crate::model::sites::Sites;
use crate::reading::import::{ImportError, Imported};

pub(super) use args::Args;

pub(super) fn run(args: Args) -> Result<(), Failure> {
    // Nothing lies beside a pipe.
    let sites_path = output::is_replaceable(&args.output).then(|| Sites::path_beside(&args.output));
    for path in sites_path.iter().chain([&args.output]) {
        for input in args.input_paths() {
            output::refuse_overwriting(path, input, "an input")?;
        }
        output::probe(path)?;
    }

    let path = args.output.clone();
    let import = args.into_import()?;
    let reach = Reach { distance: import.reach, hops: import.max_hops };
    let Imported { instance, sites } =
        import.run(output::note).map_err(|error| failure(error, reach))?;

    output::write_file(&path, |out| instance.write(out))?;
    match &sites_path {
        Some(path) => output::write_file(path, |out| sites.write(&instance, out))?,
        None => output::warn("site names are not saved, because the output is not a file"),
    }
    output::note(format_args!(
        "wrote {}{}: sites {}, fibers {}, services {}, paths {}, \
         channels {}, reach {} km or {} hops",
        path.display(),
        sites_path.map(|path| format!(" and {}", path.display())).unwrap_or_default(),
        instance.node_count(),
        instance.edges().len(),
        instance.services().len(),
        instance.path_count(),
        instance.channels(),
        reach.distance,
        reach.hops,
    ));
    Ok(())
}

fn failure(error: ImportError, reach: Reach) -> Failure {
    match error {
        ImportError::Input(why) => Failure::usage(why),
        ImportError::NoRoute(why) => Failure::rejected(why),
        ImportError::BeyondReach { why, needed, may_be_meters } => {
            let words = super::invocation::words()
                .iter()
                .skip(1)
                .map(|word| word.to_string_lossy().into_owned());
            let given: Vec<_> = ["fiberplan".into()].into_iter().chain(words).collect();
            Failure::usage(why + &ways_out::describe(&given, reach, needed, may_be_meters))
        }
    }
}
