//! Ctrl-C, SIGTERM and SIGHUP. They end a search with its best result, and any other work at once.
//! Neither leaves a half-written file behind.

#[cfg(unix)]
mod unix;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::output;
use crate::results::draft::Draft;

/// `timeout` and other wrappers pass one signal on twice in a row. That is not a second Ctrl-C.
const ECHO: Duration = Duration::from_millis(25);

/// Set once a command can end early by itself.
static INTERRUPTED: OnceLock<AtomicBool> = OnceLock::new();

/// Takes over the signals. Every command starts with this.
pub(super) fn listen() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        #[cfg(unix)]
        let listening = unix::listen();
        #[cfg(not(unix))]
        let listening = on_ctrl_c(|| std::process::exit(Failure::INTERRUPTED.into()));
        if let Err(error) = listening {
            output::warn(format_args!("Ctrl-C may end this run without a result: {error}"));
        }
    });
}

/// `die` ends the process as Ctrl-C would have.
fn on_ctrl_c(die: fn()) -> std::io::Result<()> {
    ctrlc::set_handler(move || answer(&die)).map_err(std::io::Error::other)
}

/// The flag that a signal sets from now on. Only a second signal ends the process.
pub(crate) fn interrupt_flag() -> &'static AtomicBool {
    INTERRUPTED.get_or_init(AtomicBool::default)
}

/// `die` ends the process as the signal would have.
fn answer(die: &dyn Fn()) {
    static FIRST: OnceLock<Instant> = OnceLock::new();
    let Some(interrupted) = INTERRUPTED.get() else { return Draft::abandon_all(die) };
    interrupted.store(true, Ordering::Relaxed);
    if FIRST.get_or_init(Instant::now).elapsed() > ECHO {
        Draft::abandon_all(|| std::process::exit(Failure::INTERRUPTED.into()));
    }
}
