//! `fiberplan completions`.

use clap_complete::Shell;

use super::failure::Failure;
use super::output;

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  fiberplan completions bash > ~/.local/share/bash-completion/completions/fiberplan
  fiberplan completions zsh > ~/.zfunc/_fiberplan
  fiberplan completions fish > ~/.config/fish/completions/fiberplan.fish")]
pub(super) struct Args {
    /// The shell that will run the script
    shell: Shell,
}

pub(super) fn run(args: Args, mut command: clap::Command) -> Result<(), Failure> {
    // The generator panics on a write error, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "fiberplan", &mut script);
    output::write_stdout(|out| out.write_all(&script))
}
