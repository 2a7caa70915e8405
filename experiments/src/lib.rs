//! One binary for each table, figure and claim of the paper.
