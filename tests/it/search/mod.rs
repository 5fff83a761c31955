//! What the search promises of its plans.
