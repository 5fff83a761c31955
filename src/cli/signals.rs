//! Ctrl-C, SIGTERM and SIGHUP.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::output;

/// How a shell reports a process that Ctrl-C ended.
const ABORTED: i32 = 130;

/// `timeout` and other wrappers pass one signal on twice in a row. That is not a second Ctrl-C.
const ECHO: Duration = Duration::from_millis(25);

/// The flag that these signals set from now on. A second signal ends the process at once.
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

/// Keeps what the parent chose to ignore, as `nohup` does SIGHUP, from ever interrupting the run.
///
/// `ctrlc` replaces the action of all three signals, but a blocked signal reaches no handler.
/// Threads inherit what is blocked, so call this before the first is started.
#[cfg(target_os = "linux")]
pub(super) fn keep_ignored() {
    use nix::sys::signal::{SigSet, Signal};

    let Some(ignored) = ignored_mask() else { return };
    let handled = [Signal::SIGHUP, Signal::SIGINT, Signal::SIGTERM].into_iter();
    let kept: SigSet =
        handled.filter(|&signal| ignored & (1 << (signal as u32 - 1)) != 0).collect();
    if let Err(error) = kept.thread_block() {
        output::warn(format_args!("an ignored signal may end this run early: {error}"));
    }
}

/// Other systems do not tell safe code what is ignored. There, such a signal ends the search as
/// Ctrl-C does, with the best plan written.
#[cfg(not(target_os = "linux"))]
pub(super) fn keep_ignored() {}

/// Bit `n - 1` is set if signal `n` is ignored.
#[cfg(target_os = "linux")]
fn ignored_mask() -> Option<u128> {
    // The process's name, in the same file, need not be UTF-8.
    let status = std::fs::read("/proc/self/status").ok()?;
    let status = String::from_utf8_lossy(&status);
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}
