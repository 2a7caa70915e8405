//! The members of the CBO family, through the public interface.

mod against_reference;
mod by_hand;
mod input;
mod known_answers;

use tcbo_sde::{Scheme, Setup, Start};

/// A scheme from `name=value` pairs.
fn scheme(settings: &str) -> Scheme {
    let mut scheme = Scheme::default();
    for (name, text) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        scheme.set(name, text).unwrap();
    }
    scheme
}

fn placed(dim: usize, positions: &[f64], settings: &str) -> Setup {
    Setup::new(dim, positions.len() / dim).scheme(scheme(settings)).start(Start::given(positions))
}

/// Each member, and some that are combined.
const MEMBERS: [&str; 16] = [
    "alpha-growth=1.1 alpha-max=20",
    "ess=0.3",
    "memory=on",
    "memory=on memory-lambda=0.5 memory-sigma=0.4",
    "batch=7",
    "batch=7 batch-update=full",
    "kernel-width=0.8",
    "kernel-width=0.8 batch=11 memory=on",
    "kernel-width=0.8 batch=11 batch-update=full radius=0.3",
    "heaviside=on",
    "heaviside=on batch=5",
    "domain=box:-0.5:1",
    "domain=ball:1 noise=covariance",
    "domain=sphere:2 confine=mirror",
    "domain=simplex",
    "domain=simplex confine=mirror noise=anisotropic",
];

#[track_caller]
fn assert_close(ours: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    for (a, b) in ours.iter().zip(expected) {
        assert!((a - b).abs() <= tolerance * b.abs().max(1.0), "{a} against {b}");
    }
}
