//! Signals where there are several, and where a parent may have chosen to ignore some.

use std::io;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{answer, on_ctrl_c};

/// A signal that was ignored at the start, as SIGHUP is under `nohup`, stays ignored.
pub(super) fn listen() -> io::Result<()> {
    let ignored = ignored_mask().unwrap_or(0);
    let is_wanted = |signal: &i32| ignored & (1 << (signal - 1)) == 0;
    if is_wanted(&SIGINT) {
        on_ctrl_c(|| drop(emulate_default_handler(SIGINT)))?;
    }
    // The thread comes first: a signal that nobody waited for would be swallowed.
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().name("signals".into()).spawn(move || {
        // Once SIGXFSZ is caught, a write beyond `ulimit -f` fails like one to a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            answer(&|| drop(emulate_default_handler(signal)));
        }
    })?;
    let mut wanted = [SIGHUP, SIGTERM, SIGXFSZ].into_iter().filter(is_wanted);
    wanted.try_for_each(|signal| handle.add_signal(signal))
}

/// Bit `n - 1` is set if signal `n` is ignored. Only Linux tells this to safe code.
fn ignored_mask() -> Option<u128> {
    // The process's name, in the same file, need not be UTF-8.
    let status = std::fs::read("/proc/self/status").ok()?;
    let status = String::from_utf8_lossy(&status);
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}
