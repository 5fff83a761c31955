//! Ctrl-C for a search that was not started by Python's main thread, the only one that hears of it.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// A thread that starts another search this soon after Ctrl-C is working off the same queue.
const SAME_QUEUE: Duration = Duration::from_secs(1);

static PRESSES: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static INTERRUPTED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Listens for the length of one search.
pub(super) struct Listener {
    presses_before: u64,
    is_pressed: bool,
}

impl Listener {
    /// `None` on the main thread.
    pub fn new(py: Python<'_>) -> PyResult<Option<Self>> {
        let threading = py.import("threading")?;
        if threading.call_method0("current_thread")?.is(threading.call_method0("main_thread")?) {
            return Ok(None);
        }
        let is_pressed = INTERRUPTED_AT.get().is_some_and(|then| then.elapsed() < SAME_QUEUE);
        count_presses(py)?;
        Ok(Some(Self { presses_before: PRESSES.load(Relaxed), is_pressed }))
    }

    pub fn is_pressed(&mut self, py: Python<'_>) -> PyResult<bool> {
        // Each `signal.signal` undoes this, and a notebook calls that for every cell.
        count_presses(py)?;
        self.is_pressed |= PRESSES.load(Relaxed) != self.presses_before;
        Ok(self.is_pressed)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        INTERRUPTED_AT.set(self.is_pressed.then(Instant::now));
    }
}

/// Puts a counter in front of Python's handler of SIGINT, if there is one. The program sees no
/// difference, so the counter may stay.
#[cfg(unix)]
#[expect(unsafe_code, reason = "Python's `signal` module serves only the main thread")]
fn count_presses(py: Python<'_>) -> PyResult<()> {
    use pyo3::ffi::{PyErr_SetInterrupt, PyOS_setsig};

    extern "C" fn count(_: std::ffi::c_int) {
        PRESSES.fetch_add(1, Relaxed);
        // SAFETY: it is async-signal-safe, and needs no thread state.
        unsafe { PyErr_SetInterrupt() };
    }

    let signal = py.import("signal")?;
    let sigint = signal.getattr("SIGINT")?.extract()?;
    if signal.call_method1("getsignal", (sigint,))?.is_callable() {
        // SAFETY: `count` is async-signal-safe. The handler that this returns is Python's, not null.
        unsafe { PyOS_setsig(sigint, count) };
    }
    Ok(())
}

#[cfg(not(unix))]
fn count_presses(_: Python<'_>) -> PyResult<()> {
    Ok(())
}
