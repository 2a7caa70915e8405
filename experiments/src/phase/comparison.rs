//! Whether two grids of counts differ by more than sampling noise.
//!
//! If a cell has the same true rate in both grids, then given its total of successes, our share of
//! them is hypergeometric. That fixes what to expect of each statistic, with no fitted rate.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::factorial::ln_binomial;

use super::{Count, foreign};
use crate::text::{distinct, markdown_table, readable};

/// The chance that one panel shows some differing region although the true rates are equal.
const FALSE_ALARM: f64 = 0.01;
/// A region with less variance than this, in successes², is too sparse for a z-score.
const LEAST_VARIANCE: f64 = 5.0;

/// A statistic summed over cells, with its mean and variance under equal rates.
#[derive(Clone, Copy, Default)]
struct Sum {
    observed: f64,
    mean: f64,
    variance: f64,
}

impl Sum {
    /// Adds `statistic(our successes, their successes)` of one cell.
    fn add(&mut self, (ours, theirs): (&Count, &Count), statistic: impl Fn(u64, u64) -> f64) {
        let total = ours.successes + theirs.successes;
        let splits = total.saturating_sub(theirs.runs)..=total.min(ours.runs);
        let all_ways = ln_binomial(ours.runs + theirs.runs, total);
        let chance =
            |k| (ln_binomial(ours.runs, k) + ln_binomial(theirs.runs, total - k) - all_ways).exp();
        let law: Vec<_> = splits.map(|k| (chance(k), statistic(k, total - k))).collect();
        let mass: f64 = law.iter().map(|(chance, _)| chance).sum();
        let mean = law.iter().map(|(chance, x)| chance * x).sum::<f64>() / mass;
        self.observed += statistic(ours.successes, theirs.successes);
        self.mean += mean;
        self.variance +=
            law.iter().map(|(chance, x)| chance * (x - mean) * (x - mean)).sum::<f64>() / mass;
    }

    fn z(self) -> f64 {
        if self.variance > 0.0 { (self.observed - self.mean) / self.variance.sqrt() } else { 0.0 }
    }
}

/// The regions that hold a cell: the panel, its row, its column, and a patch of about 9 × 9 cells.
fn regions(cell: &Count) -> [String; 4] {
    let span = |x: f64, width: f64| match (x / width + 1e-9).floor() {
        patch if patch.is_finite() => {
            format!("{:.2} to {:.2}", patch * width, (patch + 1.0) * width)
        }
        _ => readable(x),
    };
    [
        "the whole panel".to_owned(),
        format!("σ = {}", cell.sigma),
        format!("M = {}", readable(cell.truncation)),
        format!("σ {}, M {}", span(cell.sigma, 0.45), span(cell.truncation, 4.5)),
    ]
}

struct Panel {
    cells: usize,
    /// Σ |our rate − their rate|.
    gap: Sum,
    /// The z-score of our successes in each region, the largest in size first.
    regions: Vec<(String, f64)>,
    /// The size of z that a region must pass to differ, by Bonferroni's correction.
    threshold: f64,
}

impl Panel {
    fn new(pairs: &[(&Count, &Count)]) -> Self {
        let (mut gap, mut successes) = (Sum::default(), BTreeMap::<String, Sum>::new());
        for &(ours, theirs) in pairs {
            gap.add((ours, theirs), |a, b| {
                (a as f64 / ours.runs as f64 - b as f64 / theirs.runs as f64).abs()
            });
            for region in regions(ours) {
                successes.entry(region).or_default().add((ours, theirs), |ours, _| ours as f64);
            }
        }
        let testable = successes.into_iter().filter(|(_, sum)| sum.variance >= LEAST_VARIANCE);
        let mut regions: Vec<_> = testable.map(|(region, sum)| (region, sum.z())).collect();
        regions.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let threshold =
            -Normal::standard().inverse_cdf(FALSE_ALARM / 2.0 / regions.len().max(1) as f64);
        Self { cells: pairs.len(), gap, regions, threshold }
    }

    fn differing(&self) -> usize {
        self.regions.iter().filter(|(_, z)| z.abs() > self.threshold).count()
    }

    fn row(&self, objective: &str) -> [String; 6] {
        let (n, gap) = (self.cells as f64, self.gap);
        [
            objective.to_owned(),
            self.cells.to_string(),
            format!("{:.5}", gap.observed / n),
            format!("{:.5} ± {:.5}", gap.mean / n, gap.variance.sqrt() / n),
            format!(
                "{} of {} (beyond z = ±{:.1})",
                self.differing(),
                self.regions.len(),
                self.threshold
            ),
            self.regions.first().map_or("none".into(), |(region, z)| format!("{z:+.1} ({region})")),
        ]
    }
}

/// Holds our grid against the one in `file`, and gives the statistics as a Markdown table.
pub fn compare(ours: &[Count], file: &Path) -> Result<String> {
    let theirs = foreign::read(file)?;
    let pairs: Vec<_> =
        ours.iter().filter_map(|count| Some((count, theirs.get(&count.key())?))).collect();
    ensure!(
        !pairs.is_empty(),
        "{} shares no objective, sigma and truncation with our grid",
        file.display()
    );
    let row = |objective: &String| {
        let pairs: Vec<_> =
            pairs.iter().copied().filter(|(ours, _)| ours.objective == *objective).collect();
        Panel::new(&pairs).row(objective)
    };
    let header = [
        "objective",
        "cells",
        "mean absolute difference",
        "expected from sampling",
        "regions that differ",
        "largest z",
    ];
    let table = markdown_table(
        &header,
        distinct(pairs.iter().map(|(ours, _)| &ours.objective)).into_iter().map(row),
    );
    Ok(format!(
        "{table}\nLeft out: {} cells only in our grid, {} only in the other.\n",
        ours.len() - pairs.len(),
        theirs.len() - pairs.len()
    ))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn grid(seed: u64, rate: impl Fn(f64, f64) -> f64) -> Vec<Count> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let cell = |i: u32| {
            let (sigma, truncation) = (f64::from(i / 27) / 20.0, f64::from(i % 27) / 2.0);
            let successes =
                (0..100).filter(|_| rng.random_bool(rate(sigma, truncation))).count() as u64;
            Count {
                objective: "ackley".into(),
                sigma,
                truncation,
                runs: 100,
                successes,
                median_error: None,
            }
        };
        (0..27 * 27).map(cell).collect()
    }

    /// The false-alarm rate is 1% for the regions, and 6·10⁻⁵ for the mean difference.
    #[test]
    fn equal_rates_pass_and_a_shifted_patch_does_not() {
        let rate = |sigma: f64, _| sigma / 2.0;
        let against =
            |other: Vec<Count>| Panel::new(&grid(1, rate).iter().zip(&other).collect::<Vec<_>>());

        let same = against(grid(2, rate));
        assert!(same.differing() == 0 && same.gap.z().abs() < 4.0);

        let patch = against(grid(2, |sigma, m| {
            rate(sigma, m) + if sigma >= 0.9 && m < 4.5 { 0.06 } else { 0.0 }
        }));
        assert!(patch.differing() > 0);
        assert_eq!(patch.regions[0].0, "σ 0.90 to 1.35, M 0.00 to 4.50");

        assert!(against(grid(2, |sigma, m| rate(sigma, m) + 0.04)).gap.z() > 4.0);
    }
}
