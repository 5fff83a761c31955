//! A search on a thread of its own, while the caller's thread answers Ctrl-C and reports progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use super::ctrl_c::Listener;
use super::error::bug;

/// How soon Ctrl-C is seen.
const PULSE: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The share of the budget that is spent, the best cost, and the stage.
pub(super) type State = (f64, Option<f64>, &'static str);

/// Tells the search to end, however the caller leaves.
struct Stop(Arc<AtomicBool>);

impl Drop for Stop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Gives what `search` returns, and whether Ctrl-C cut it short. A second Ctrl-C, or any other
/// exception of a signal handler or of `callback`, is raised at once.
pub(super) fn watched<T: Send + 'static>(
    py: Python<'_>,
    callback: Option<&Bound<'_, PyAny>>,
    search: impl FnOnce(&AtomicBool, &dyn Fn(State)) -> PyResult<T> + Send + 'static,
) -> PyResult<(T, bool)> {
    let (stop, (sender, mut receiver)) = (Stop(Arc::default()), channel());
    let mut listener = Listener::new(py)?;
    let flag = Arc::clone(&stop.0);
    let worker = std::thread::Builder::new().name("fiberplan".into()).stack_size(STACK_BYTES);
    let worker = worker.spawn(move || search(&flag, &|state| sender.send(state).unwrap_or(())))?;
    loop {
        let inbox = &mut receiver;
        // A slow callback gets only the latest.
        let state = py.detach(move || {
            inbox.recv_timeout(PULSE).map(|state| inbox.try_iter().last().unwrap_or(state))
        });
        let answered = py.check_signals().and_then(|()| match (state, callback) {
            (Ok(state), Some(callback)) => callback.call1(state).map(drop),
            _ => Ok(()),
        });
        if let Some(listener) = &mut listener
            && listener.is_pressed(py)?
        {
            stop.0.store(true, Ordering::Relaxed);
        }
        if let Err(error) = answered
            && (!error.is_instance_of::<PyKeyboardInterrupt>(py)
                || stop.0.swap(true, Ordering::Relaxed))
        {
            return Err(error);
        }
        if state == Err(RecvTimeoutError::Disconnected) {
            let found = py.detach(|| worker.join()).map_err(bug)??;
            return Ok((found, stop.0.load(Ordering::Relaxed)));
        }
    }
}
