//! How a command fails.

/// A message for stderr and the exit code that goes with it.
#[derive(Debug)]
pub(crate) struct Failure {
    pub code: u8,
    pub message: String,
}

impl Failure {
    /// Exit code 1: the plan is invalid, or no plan can exist.
    pub fn rejected(message: impl ToString) -> Self {
        Self { code: 1, message: message.to_string() }
    }

    /// Exit code 2: bad usage, or a file that cannot be read or written.
    pub fn usage(message: impl ToString) -> Self {
        Self { code: 2, message: message.to_string() }
    }
}
