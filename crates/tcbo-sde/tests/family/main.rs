//! The members of the CBO family, through the public interface.

mod against_reference;
mod by_hand;
mod changes;
mod input;
mod known_answers;
mod laws;
mod open;
mod saved;

use tcbo_sde::{Scheme, Setup, Start};

/// A scheme from `name=value` pairs. `&` joins constraints.
fn scheme(settings: &str) -> Scheme {
    let mut scheme = Scheme::default();
    for (name, text) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        scheme.set(name, &text.replace('&', " and ")).unwrap();
    }
    scheme
}

fn placed(dim: usize, positions: &[f64], settings: &str) -> Setup {
    Setup::new(dim, positions.len() / dim).scheme(scheme(settings)).start(Start::given(positions))
}

/// Each member, and some that are combined.
const MEMBERS: [&str; 25] = [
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
    "kernel-width=0.8 kernel-alpha=on",
    "sigma-decay=0.9 truncation-decay=0.8",
    "floor=0.7",
    "kick=0.5 kick-below=0.1",
    "inertia=0.3",
    "inertia=0.3 kick=0.5 kick-below=0.1 domain=ball:1 confine=mirror noise=covariance",
    "inertia=0.2 memory=on memory-lambda=0.5 memory-sigma=0.4 floor=0.1 noise=anisotropic",
    "constraint=x1>=2&x1+x2==1 penalty=0.5 penalty-growth=1.5",
    "constraint=x1>=2 penalty-growth=2 memory=on batch=9 heaviside=on",
];

/// A member with this α, unless it chooses its own.
fn at_alpha(member: &str, alpha: f64) -> Scheme {
    if member.starts_with("ess") { scheme(member) } else { scheme(member).alpha(alpha) }
}

/// How many increments a particle's coordinate takes in a step.
fn noises(settings: &str) -> usize {
    1 + usize::from(settings.contains("memory-sigma")) + usize::from(settings.contains("kick="))
}

#[track_caller]
fn assert_close(ours: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    for (a, b) in ours.iter().zip(expected) {
        assert!((a - b).abs() <= tolerance * b.abs().max(1.0), "{a} against {b}");
    }
}
