//! The `fiberplan` command.

fn main() -> std::process::ExitCode {
    fiberplan::cli::main()
}
