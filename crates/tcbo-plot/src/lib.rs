//! The chart kinds of tcbo, saved as SVG, PDF and PNG.
