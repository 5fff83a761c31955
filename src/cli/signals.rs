//! Ctrl-C and SIGTERM.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::output;

/// How a shell reports a process that Ctrl-C ended.
const ABORTED: i32 = 128 + SIGINT;

/// `timeout` and other wrappers pass one signal on twice in a row. That is not a second Ctrl-C.
const ECHO: Duration = Duration::from_millis(25);

/// The flag that Ctrl-C and SIGTERM set from now on. A second Ctrl-C ends the process at once.
pub(crate) fn interrupt_flag() -> &'static AtomicBool {
    static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    INTERRUPTED.get_or_init(|| {
        let interrupted = Arc::default();
        if let Err(error) = listen(&interrupted) {
            output::warn(format_args!("Ctrl-C may end this run without a result: {error}"));
        }
        interrupted
    })
}

fn listen(interrupted: &Arc<AtomicBool>) -> io::Result<()> {
    let armed = Arc::new(AtomicBool::new(false));
    flag::register_conditional_shutdown(SIGINT, ABORTED, Arc::clone(&armed))?;
    flag::register(SIGINT, Arc::clone(interrupted))?;
    flag::register(SIGTERM, Arc::clone(interrupted))?;
    let interrupted = Arc::clone(interrupted);
    thread::Builder::new().spawn(move || {
        while !interrupted.load(Ordering::Relaxed) {
            thread::sleep(ECHO);
        }
        thread::sleep(ECHO);
        armed.store(true, Ordering::SeqCst);
    })?;
    Ok(())
}
