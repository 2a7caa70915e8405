//! Where the particles start.

use rand::{Rng, RngExt};

use crate::blocks::Blocks;
use crate::error::require;
use crate::parameter::NON_NEGATIVE;
use crate::vector::{NormalRow, Normals, ROWS_PER_DRAW, on_path};
use crate::{CodePath, Error, Point, Seed};

/// The law of the start positions. The default is N(0, I).
#[derive(Clone, Debug, PartialEq)]
pub struct Start(Law);

#[derive(Clone, Debug, PartialEq)]
enum Law {
    Gaussian { mean: Point, std: f64 },
    Uniform { low: Point, high: Point },
    Given(Vec<f64>),
}

impl Default for Start {
    fn default() -> Self {
        Self::gaussian(0.0, 1.0)
    }
}

/// `count` standard normal numbers from the engine's generator. They are the same on every machine.
///
/// # Errors
/// As [`CodePath::selected`].
pub fn normals(seed: Seed, count: usize) -> Result<Vec<f64>, Error> {
    let mut numbers = Blocks::new(1, count);
    Start::default().place(&mut numbers, CodePath::selected()?, &mut seed.generator());
    Ok(numbers.to_vec())
}

impl Start {
    /// N(mean, std² I).
    pub fn gaussian(mean: impl Into<Point>, std: f64) -> Self {
        Self(Law::Gaussian { mean: mean.into(), std })
    }

    /// Uniform on the box from `low` to `high`.
    pub fn uniform(low: impl Into<Point>, high: impl Into<Point>) -> Self {
        Self(Law::Uniform { low: low.into(), high: high.into() })
    }

    /// The given positions, one particle after another.
    pub fn given(positions: impl Into<Vec<f64>>) -> Self {
        Self(Law::Given(positions.into()))
    }

    pub(crate) fn check(&self, dim: usize, particles: usize) -> Result<(), Error> {
        match &self.0 {
            Law::Gaussian { mean, std } => {
                mean.check("init-mean", dim)?;
                NON_NEGATIVE.check("init-std", std)
            }
            Law::Uniform { low, high } => {
                low.check("the start box's lower corner", dim)?;
                high.check("the start box's upper corner", dim)?;
                low.expand(dim).into_iter().zip(high.expand(dim)).try_for_each(|(low, high)| {
                    let holds = low <= high && (high - low).is_finite();
                    require(
                        holds,
                        "a side of the start box",
                        low..high,
                        "from low to high, with a finite length",
                    )
                })
            }
            Law::Given(positions) => {
                let needed = dim * particles;
                let remedy = format_args!("dim × particles = {needed}");
                require(
                    positions.len() == needed,
                    "the number of start coordinates",
                    positions.len(),
                    remedy,
                )?;
                positions
                    .iter()
                    .try_for_each(|x| require(x.is_finite(), "a start coordinate", x, "finite"))
            }
        }
    }

    /// Draws the positions from a checked law.
    pub(crate) fn place(&self, positions: &mut Blocks, path: CodePath, rng: &mut impl Rng) {
        let dim = positions.dim();
        match &self.0 {
            Law::Gaussian { mean, std } => {
                let mean = mean.expand(dim);
                let mut normals = Normals::new(rng);
                let mut rows = [NormalRow::default(); 16 * ROWS_PER_DRAW];
                let mut drawn = 0;
                positions.fill_blocks(|k| {
                    let next = drawn % rows.len();
                    if next == 0 {
                        on_path!(path, |simd, W| normals.fill(simd, &mut rows));
                    }
                    drawn += 1;
                    rows[next].0.map(|normal| mean[k] + std * f64::from(normal))
                });
            }
            Law::Uniform { low, high } => {
                let (low, high) = (low.expand(dim), high.expand(dim));
                positions
                    .fill(|_, k| (low[k] + rng.random::<f64>() * (high[k] - low[k])).min(high[k]));
            }
            Law::Given(given) => _ = positions.assign(positions.particles(), given),
        }
    }
}
