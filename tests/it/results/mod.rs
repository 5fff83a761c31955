//! The result folder, and the commands that read it.
