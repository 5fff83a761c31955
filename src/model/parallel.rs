//! Jobs side by side.

/// The results of `work` on each of `jobs`, in order. The first runs on this thread, and each of
/// the others on its own. A panic on any of them goes on here.
pub(crate) fn map<J: Send, R: Send>(
    jobs: impl IntoIterator<Item = J>,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let (mut jobs, work) = (jobs.into_iter(), &work);
    let first = jobs.next();
    std::thread::scope(|scope| {
        let threads: Vec<_> = jobs.map(|job| scope.spawn(move || work(job))).collect();
        let ended = threads.into_iter().map(|thread| thread.join());
        let others = ended.map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        first.map(work).into_iter().chain(others).collect()
    })
}
