//! Statistics of counts and of measured numbers. Their bits are the same everywhere.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The 97.5% quantile of the standard normal law.
const Z: f64 = 1.959_963_984_540_054;

/// Past this, Student's quantile is within 0.002% of its limit, and slow to compute.
const MAX_FREEDOM: usize = 100_000;

/// What the runs of a cell say of one number. A NaN among them makes all of it NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The mean. For what is true or false, it is the rate.
    pub mean: f64,
    /// The median: the mean of the middle two for an even number of runs.
    pub median: f64,
    /// The lower end of the mean's 95% interval, which is Wilson's for a rate and Student's otherwise.
    pub low: f64,
    /// Its upper end. From a single run, Student's interval is the whole line.
    pub high: f64,
}

impl Summary {
    /// Of zeros and ones.
    pub(crate) fn of_rate(mut values: Vec<f64>) -> Self {
        let (low, high) = wilson_interval(values.iter().sum::<f64>() as u64, values.len() as u64);
        Self { mean: mean(&values), median: median(&mut values), low, high }
    }

    /// Summarises samples of `runs` numbers each, with the interval mean ± t s / √n.
    pub(crate) fn of_samples(runs: usize) -> impl Fn(Vec<f64>) -> Self {
        let law = StudentsT::new(0.0, 1.0, (runs - 1).min(MAX_FREEDOM) as f64).ok();
        // The last digits depend on the platform's logarithm.
        let t = law.map(|law| (law.inverse_cdf(0.975) * 1e8).round() / 1e8);
        move |mut values| {
            let (mean, n) = (mean(&values), runs as f64);
            let squares: f64 = values.iter().map(|x| (x - mean) * (x - mean)).sum();
            let margin = match t {
                _ if !mean.is_finite() => 0.0,
                Some(t) => t * (squares / (n - 1.0) / n).sqrt(),
                None => f64::INFINITY,
            };
            Self { mean, median: median(&mut values), low: mean - margin, high: mean + margin }
        }
    }
}

/// Of at least one number. That of equal numbers is exact.
pub(crate) fn mean(values: &[f64]) -> f64 {
    let are_equal = values.iter().all(|&x| x == values[0]);
    if are_equal { values[0] } else { values.iter().sum::<f64>() / values.len() as f64 }
}

/// Of at least one number.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    if values.iter().any(|x| x.is_nan()) {
        return f64::NAN;
    }
    values.sort_unstable_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// Wilson's 95% score interval for a rate, from k `successes` in n `runs`:
///
/// ```text
/// (k + z²/2 ± z √(k (n − k)/n + z²/4)) / (n + z²),      z = 1.96
/// ```
///
/// It is (0, 1) for no runs.
///
/// # Panics
/// If there are more successes than runs.
pub fn wilson_interval(successes: u64, runs: u64) -> (f64, f64) {
    assert!(successes <= runs, "{successes} successes in {runs} runs");
    let (k, n) = (successes as f64, runs as f64);
    let half_width = Z * (k * (n - k) / n + Z * Z / 4.0).sqrt();
    let end = |offset: f64| (k + Z * Z / 2.0 + offset) / (n + Z * Z);
    let low = if successes == 0 { 0.0 } else { end(-half_width) };
    (low, if successes == runs { 1.0 } else { end(half_width) })
}

/// The two-sided p-value of Fisher's exact test that two `(successes, runs)` have the same rate.
///
/// It sums the hypergeometric probabilities of all tables with these margins that are no more
/// likely than the one observed. A value below about 10⁻³⁰⁰ comes out as 0.
///
/// ```
/// assert!((tcbo_study::fisher_exact((3, 4), (1, 4)) - 34.0 / 70.0).abs() < 1e-15);
/// ```
///
/// # Panics
/// If there are more successes than runs.
pub fn fisher_exact(first: (u64, u64), second: (u64, u64)) -> f64 {
    assert!(first.0 <= first.1 && second.0 <= second.1, "more successes than runs");
    let (m, n) = (first.1 as f64, second.1 as f64);
    let (observed, total) = (first.0 as f64, first.0 as f64 + second.0 as f64);
    // P(k + 1) / P(k), for k successes in the first sample. It is 0 or ∞ at the ends of the range.
    let ratio = |k: f64| (m - k) * (total - k) / ((k + 1.0) * (n - total + k + 1.0));
    let mode = ((m + 1.0) * (total + 1.0) / (m + n + 2.0)).floor();

    // Weights relative to the mode cannot overflow.
    let matters = |&(_, weight): &(f64, f64)| weight >= f64::MIN_POSITIVE;
    let up = |&(k, weight): &(f64, f64)| Some((k + 1.0, weight * ratio(k))).filter(matters);
    let down = |&(k, weight): &(f64, f64)| Some((k - 1.0, weight / ratio(k - 1.0))).filter(matters);
    let below = std::iter::successors(Some((mode, 1.0)), down).skip(1);
    let tables: Vec<_> = std::iter::successors(Some((mode, 1.0)), up).chain(below).collect();

    let Some(&(_, seen)) = tables.iter().find(|(k, _)| *k == observed) else { return 0.0 };
    let weights = || tables.iter().map(|(_, weight)| weight);
    // The slack lets tables that tie with the observed one count in spite of rounding.
    weights().filter(|&&weight| weight <= seen * (1.0 + 1e-9)).sum::<f64>() / weights().sum::<f64>()
}
