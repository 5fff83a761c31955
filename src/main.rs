//! The `fiberplan` command.

fn main() -> std::process::ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    share_one_heap_under_a_limit();
    fiberplan::cli::main()
}

/// The GNU allocator reserves 64 MB of address space for each thread's heap. Under `ulimit -v`,
/// eight threads would use up a judge's 512 MB before they had stored anything.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator has no safe interface to its settings")]
fn share_one_heap_under_a_limit() {
    use rustix::process::{Resource, getrlimit};

    if getrlimit(Resource::As).current.is_some() {
        // SAFETY: `mallopt` takes two integers, and no other thread exists yet.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}
