//! A planner's tables: read right, or asked about.
