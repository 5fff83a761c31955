//! Runs of a study: saving, bounds, modes and explanations.
