//! The engine through its public interface.

mod against_reference;
mod allocation;
mod by_hand;
mod covariance;
mod extremes;
mod input;
mod large;
mod normals;
mod reproducibility;
mod screen;
mod weights;

use tcbo_sde::{Scheme, Setup, Start};

/// Particles at the given positions.
fn placed(dim: usize, positions: &[f64], scheme: Scheme) -> Setup {
    Setup::new(dim, positions.len() / dim).scheme(scheme).start(Start::given(positions))
}

#[track_caller]
fn assert_close(ours: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    for (a, b) in ours.iter().zip(expected) {
        assert!((a - b).abs() <= tolerance * b.abs().max(1.0), "{a} against {b}");
    }
}
