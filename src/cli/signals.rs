//! Ctrl-C and SIGTERM.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::output;

/// How a shell reports a process that Ctrl-C ended.
const ABORTED: i32 = 130;

/// `timeout` and other wrappers pass one signal on twice in a row. That is not a second Ctrl-C.
const ECHO: Duration = Duration::from_millis(25);

/// The flag that Ctrl-C and SIGTERM set from now on. A second signal ends the process at once.
pub(crate) fn interrupt_flag() -> &'static AtomicBool {
    static INTERRUPTED: AtomicBool = AtomicBool::new(false);
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        let mut first = None;
        let listening = ctrlc::set_handler(move || {
            INTERRUPTED.store(true, Ordering::Relaxed);
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(ABORTED);
            }
        });
        if let Err(error) = listening {
            output::warn(format_args!("Ctrl-C may end this run without a result: {error}"));
        }
    });
    &INTERRUPTED
}
