//! A record of a run in bounded memory.

use tcbo::{Objective, Swarm};

use crate::error::{require, require_finite, require_non_negative};
use crate::{Error, Estimate, Sample, Weighted};

/// Records evenly spaced [`Snapshot`]s of a run of any length.
///
/// When it is full it drops every other snapshot and from then on records half as often. The steps
/// in between cost nothing.
///
/// ```
/// use tcbo::{Builtin, Setup};
/// use tcbo_diagnostics::Observer;
///
/// let mut swarm = Setup::new(2, 200).swarm(&Builtin::Ackley, 1)?;
/// let mut observer = Observer::new(&[0.0, 0.0], 0.1, 1e5, 16)?;
/// for _ in 0..500 {
///     observer.observe(&swarm)?;
///     swarm.step()?;
/// }
/// assert_eq!(observer.snapshots().len(), 16);
/// assert!(observer.snapshots()[15].mass.value() > 0.9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Observer {
    minimiser: Vec<f64>,
    radius: f64,
    alpha: f64,
    capacity: usize,
    calls: u64,
    stride: u64,
    snapshots: Vec<Snapshot>,
}

/// The state of a run at one time. The intervals treat the particles as independent, which they
/// are only in the mean-field limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The time t.
    pub time: f64,
    /// W₂(ρ_t, δ_v*).
    pub w2: Estimate,
    /// The ψ₂ norm of ‖v − v*‖.
    pub psi2_norm: Estimate,
    /// The mass of the observer's ball around v*.
    pub mass: Estimate,
    /// −(1/α) log E exp(−α f).
    pub soft_minimum: Estimate,
    /// The effective sample size of the weights exp(−α f).
    pub effective_size: f64,
}

impl Observer {
    /// Keeps up to `capacity` snapshots, with the mass within `radius` of the `minimiser` and the
    /// weights for `alpha`.
    ///
    /// # Errors
    /// If a number is not finite, `radius` or `alpha` is negative, or `capacity` is below 2.
    pub fn new(minimiser: &[f64], radius: f64, alpha: f64, capacity: usize) -> Result<Self, Error> {
        require_finite("minimiser coordinate", minimiser)?;
        require_non_negative("the radius", radius)?;
        require_non_negative("alpha", alpha)?;
        require(capacity >= 2, "the capacity", capacity, "2 or more")?;
        let minimiser = minimiser.to_vec();
        Ok(Self { minimiser, radius, alpha, capacity, calls: 0, stride: 1, snapshots: Vec::new() })
    }

    /// Looks at a swarm. Call it once a step.
    ///
    /// # Errors
    /// As [`Observer::observe_sample`], and if a position is not finite.
    pub fn observe<F: Objective + ?Sized>(&mut self, swarm: &Swarm<'_, F>) -> Result<(), Error> {
        self.record(|observer| {
            let positions = swarm.positions();
            observer.measure(swarm.time(), Sample::new(&positions, swarm.dim())?, &swarm.values())
        })
    }

    /// Looks at any sample, at whose points f has the given `values`.
    ///
    /// # Errors
    /// If a snapshot is due and the sample, the values and the minimiser do not fit together, or a
    /// value is not finite. The observer is then unchanged.
    pub fn observe_sample(
        &mut self,
        time: f64,
        sample: Sample<'_>,
        values: &[f64],
    ) -> Result<(), Error> {
        self.record(|observer| observer.measure(time, sample, values))
    }

    /// The snapshots, from the first call on.
    pub fn snapshots(&self) -> &[Snapshot] {
        &self.snapshots
    }

    fn record(&mut self, take: impl FnOnce(&Self) -> Result<Snapshot, Error>) -> Result<(), Error> {
        if self.calls.is_multiple_of(self.stride) {
            self.snapshots.push(take(self)?);
            if self.snapshots.len() > self.capacity {
                self.snapshots = self.snapshots.iter().copied().step_by(2).collect();
                self.stride *= 2;
            }
        }
        self.calls += 1;
        Ok(())
    }

    fn measure(&self, time: f64, sample: Sample<'_>, values: &[f64]) -> Result<Snapshot, Error> {
        let distances = sample.distances(&self.minimiser)?;
        let weighted = Weighted::new(sample, values, self.alpha)?;
        Ok(Snapshot {
            time,
            w2: distances.wasserstein(2.0)?,
            psi2_norm: distances.psi2_norm(),
            mass: distances.mass_within(self.radius)?,
            soft_minimum: weighted.soft_minimum(),
            effective_size: weighted.effective_size(),
        })
    }
}
