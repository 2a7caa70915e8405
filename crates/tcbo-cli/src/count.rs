//! Whole numbers as people type them.

/// Reads `10000`, and also `1e4` or `10000.0`.
pub(crate) fn parse(typed: &str) -> Result<u64, &'static str> {
    let is_exact = |x: &f64| x.fract() == 0.0 && (0.0..9e15).contains(x);
    let from_float = || typed.trim().parse().ok().filter(is_exact).map(|x| x as u64);
    typed.trim().parse().ok().or_else(from_float).ok_or("give a whole number, such as 500 or 1e4")
}
