//! The tcbo program: minimise a function, or run a parameter study.
