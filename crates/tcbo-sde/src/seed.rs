//! The one source of randomness.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

/// A 256-bit key that fixes everything random in a run. Any `u64` converts into one.
///
/// ```
/// let cell = tcbo_sde::Seed::new(1).derive("sigma=0.3");
/// assert_ne!(cell.run(0), cell.run(1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// The key for a number. Every number is a good seed, 0 too.
    pub fn new(seed: u64) -> Self {
        Self(Sha256::digest(seed.to_le_bytes()).into())
    }

    /// An independent key for each `label`, such as a cell's parameters.
    #[must_use]
    pub fn derive(self, label: impl AsRef<[u8]>) -> Self {
        Self(Sha256::new().chain_update(self.0).chain_update(label).finalize().into())
    }

    /// An independent key for each run number.
    #[must_use]
    pub fn run(self, number: u64) -> Self {
        self.derive(number.to_le_bytes())
    }

    /// The key itself, to seed a generator of your own.
    pub fn key(self) -> [u8; 32] {
        self.0
    }

    pub(crate) fn generator(self) -> ChaCha8Rng {
        ChaCha8Rng::from_seed(self.0)
    }
}

impl From<u64> for Seed {
    fn from(seed: u64) -> Self {
        Self::new(seed)
    }
}
