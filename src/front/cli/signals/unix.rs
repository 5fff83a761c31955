//! Signals where there are several, and where a parent may have chosen to ignore some.

use std::io;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// Calls `answer` on a thread of its own for each signal, with the signal's default action.
/// One that was ignored at the start, as SIGHUP is under `nohup`, stays ignored.
pub(super) fn listen(answer: fn(&dyn Fn())) -> io::Result<()> {
    let ignored = ignored_mask().unwrap_or(0);
    let is_wanted = |signal: &i32| ignored & (1 << (signal - 1)) == 0;
    let mut wanted = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_wanted);
    // The thread comes first: a signal that nobody waited for would be swallowed.
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().name("signals".into()).spawn(move || {
        for signal in &mut signals {
            answer(&|| drop(emulate_default_handler(signal)));
        }
    })?;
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
