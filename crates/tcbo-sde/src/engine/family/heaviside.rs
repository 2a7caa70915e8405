//! The Heaviside switch: Hⁱ = 1 if f(xⁱ) > f(cⁱ), else 0. A failed value counts as +∞.

use crate::engine::Blocks;

#[derive(Clone, Debug)]
pub(crate) struct Heaviside {
    /// H.
    pub(crate) gates: Blocks,
    /// The shared c, as a swarm of one.
    shared: Blocks,
    /// f(c), or f(cⁱ) for each particle.
    thresholds: Blocks,
}

impl Heaviside {
    /// With `local`, each particle has a consensus point of its own.
    pub(crate) fn new(dim: usize, particles: usize, local: bool) -> Self {
        Self {
            gates: Blocks::new(1, particles),
            shared: Blocks::new(dim, 1),
            thresholds: Blocks::new(1, if local { particles } else { 1 }),
        }
    }

    /// Shows the consensus points to `answer`, and compares.
    pub(crate) fn update(
        &mut self,
        values: &Blocks,
        c: &[f64],
        local: Option<&Blocks>,
        mut answer: impl FnMut(&Blocks, &mut Blocks),
    ) {
        self.shared.fill(|_, k| c[k]);
        answer(local.unwrap_or(&self.shared), &mut self.thresholds);
        for i in 0..values.particles() {
            let threshold = self.thresholds.number(if local.is_some() { i } else { 0 });
            let is_worse = values.number(i).min(f64::INFINITY) > threshold.min(f64::INFINITY);
            self.gates.set_number(i, f64::from(is_worse));
        }
    }
}
