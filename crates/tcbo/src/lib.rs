//! Consensus-based optimization with truncated noise.
