//! Re-inflation: if ‖cₖ − cₖ₋₁‖₂ < δ for the plain c, every particle's move gains s ΔW′, with no cap.

use crate::engine::archive::Archive;
use crate::engine::increments::Brownian;
use crate::engine::member::{Member, Site};
use crate::engine::pull::Move;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Kick {
    /// cₖ₋₁, or NaN if there was none.
    earlier: Vec<f64>,
    noise: Brownian,
}

impl Member for Kick {
    fn new(old: Option<Self>, site: &Site<'_>) -> Option<Self> {
        (site.scheme.kick > 0.0).then(|| {
            let new = || Self { earlier: vec![f64::NAN; site.dim], noise: site.noise("kick") };
            let mut kick = old.unwrap_or_else(new);
            kick.noise.fit(site.dim, site.particles);
            kick
        })
    }

    fn archive(&mut self, archive: &mut Archive) {
        archive.numbers("kick.consensus", &mut self.earlier);
        self.noise.archive("kick.noise", archive);
    }

    fn shift(&mut self, step: &mut Move<'_>) {
        let Some(c) = step.consensus else { return self.earlier.fill(f64::NAN) };
        // In units of δ, no square that matters can underflow.
        let offsets =
            c.iter().zip(&self.earlier).map(|(c, old)| (c - old) / step.scheme.kick_below);
        if offsets.map(|offset| offset * offset).sum::<f64>() < 1.0 {
            step.shake(step.scheme.kick, &mut self.noise);
        }
        self.earlier.copy_from_slice(c);
    }

    fn weighs(&self) -> bool {
        false
    }
}
