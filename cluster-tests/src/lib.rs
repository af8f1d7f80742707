//! What the fault tests and the scale benchmarks share.
