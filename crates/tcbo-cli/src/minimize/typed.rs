//! Values of flags, as people type them.

use std::time::Duration;

use anyhow::{Context, ensure};
use tcbo::Formula;
use tcbo::text::Value;

/// A number, or a formula without coordinates, such as `-2*pi`.
pub(super) fn number(typed: &str) -> anyhow::Result<f64> {
    number_in(typed, None)
}

/// The same where the dimension may be known, so that the formula may use `d`.
pub(super) fn number_in(typed: &str, dim: Option<usize>) -> anyhow::Result<f64> {
    let number = f64::read(typed).ok().or_else(|| Formula::constant(typed, dim).ok());
    let number = number.filter(|number| !number.is_nan());
    number.context("expected a number, such as 0.3, 1e5, -2*pi or inf")
}

pub(super) fn side(typed: &str, dim: usize) -> anyhow::Result<(f64, f64)> {
    let (low, high) = typed.split_once(':').context("expected LOW:HIGH, such as -5:5 or 0:inf")?;
    Ok((number_in(low, Some(dim))?, number_in(high, Some(dim))?))
}

pub(super) fn seconds(typed: &str) -> anyhow::Result<Duration> {
    let seconds = number(typed)?;
    ensure!(seconds > 0.0, "expected seconds above 0, or inf");
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// A count from 1 to `MOST`.
pub(super) fn up_to<const MOST: usize>(typed: &str) -> anyhow::Result<usize> {
    let count = usize::read(typed).ok().filter(|count| (1..=MOST).contains(count));
    count.with_context(|| format!("expected a whole number from 1 to {MOST}"))
}
