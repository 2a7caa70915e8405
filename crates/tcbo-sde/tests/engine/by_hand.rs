//! One step worked out on paper, for the engine and for the reference.
//!
//! Two particles on the sphere: A = (3, 4) and B = (9, 12). With a large α, c = A, and B − c is
//! (6, 8), of length 10. λΔt = ½ and σ = 2. ΔW is (1, 1) for A and (0.1, −0.2) for B.

use tcbo_sde::{Amplitude, Builtin, Noise, Scheme, Supplied, reference};

use crate::{assert_close, placed};

const START: [f64; 4] = [3.0, 4.0, 9.0, 12.0];
const INCREMENTS: [f64; 4] = [1.0, 1.0, 0.1, -0.2];

fn scheme(noise: Noise, truncation: f64) -> Scheme {
    Scheme::default().dt(0.25).lambda(2.0).sigma(2.0).noise(noise).truncation(truncation)
}

#[track_caller]
fn assert_step(scheme: Scheme, expected: [f64; 4]) {
    let mut swarm = placed(2, &START, scheme.clone()).swarm(&Builtin::Sphere, 0).unwrap();
    swarm.step_with(Supplied::default().increments(&INCREMENTS)).unwrap();
    assert_close(&swarm.positions(), &expected, 1e-15);

    let (mut positions, mut increments) = (START, INCREMENTS.into_iter());
    reference::step(Builtin::Sphere, &scheme, 2, &mut positions, || increments.next().unwrap());
    assert_close(&positions, &expected, 1e-15);
}

// A stays. B drifts to (6, 8), and then gets 2a ⊙ (0.1, −0.2).

#[test]
fn isotropic_truncated() {
    assert_step(scheme(Noise::Isotropic, 7.0), [3.0, 4.0, 7.4, 5.2]); // a = 7
    assert_step(scheme(Noise::Isotropic, 0.0), [3.0, 4.0, 6.0, 8.0]);
}

#[test]
fn isotropic_standard() {
    assert_step(scheme(Noise::Isotropic, f64::INFINITY), [3.0, 4.0, 8.0, 4.0]); // a = 10
}

#[test]
fn anisotropic_truncated() {
    assert_step(scheme(Noise::Anisotropic, 7.0), [3.0, 4.0, 7.2, 5.2]); // a = (6, 7)
}

#[test]
fn anisotropic_standard() {
    assert_step(scheme(Noise::Anisotropic, f64::INFINITY), [3.0, 4.0, 7.2, 4.8]); // a = (6, 8)
}

#[test]
fn the_drift_uses_the_projection_and_the_noise_does_not() {
    // P(c) = (3, 2). A drifts to (3, 3) and gets no noise; B drifts to (6, 7), with a as before.
    let projected = |noise, truncation| scheme(noise, truncation).center([3.0, 1.0]).radius(1.0);
    assert_step(projected(Noise::Isotropic, f64::INFINITY), [3.0, 3.0, 8.0, 3.0]);
    assert_step(projected(Noise::Isotropic, 7.0), [3.0, 3.0, 7.4, 4.2]);
    assert_step(projected(Noise::Anisotropic, f64::INFINITY), [3.0, 3.0, 7.2, 3.8]);
    assert_step(projected(Noise::Anisotropic, 7.0), [3.0, 3.0, 7.2, 4.2]);
    // A ball that holds c changes nothing.
    assert_step(scheme(Noise::Isotropic, 7.0).radius(5.5), [3.0, 4.0, 7.4, 5.2]);
}

#[test]
fn amplitude_after_the_drift() {
    // B − c is then (3, 4).
    let after = |noise, truncation| scheme(noise, truncation).amplitude(Amplitude::AfterDrift);
    assert_step(after(Noise::Isotropic, 7.0), [3.0, 4.0, 7.0, 6.0]); // a = 5
    assert_step(after(Noise::Anisotropic, 3.5), [3.0, 4.0, 6.6, 6.6]); // a = (3, 3.5)
}

#[test]
fn a_supplied_consensus_point_replaces_the_swarms() {
    // With c = 0, A drifts to (1.5, 2) with a = 5, and B to (4.5, 6) with a = 7.
    let mut swarm =
        placed(2, &START, scheme(Noise::Isotropic, 7.0)).swarm(&Builtin::Sphere, 0).unwrap();
    swarm.step_with(Supplied::default().increments(&INCREMENTS).consensus(&[0.0, 0.0])).unwrap();
    assert_close(&swarm.positions(), &[11.5, 12.0, 5.9, 3.2], 1e-15);
    assert_eq!((swarm.steps(), swarm.time()), (1, 0.25));
}

#[test]
fn consensus_with_a_moderate_alpha() {
    // The values are 25 and 225, so α = ln 2 / 200 gives the weights 1 and ½.
    let scheme = Scheme::default().alpha(std::f64::consts::LN_2 / 200.0);
    let swarm = placed(2, &START, scheme).swarm(&Builtin::Sphere, 0).unwrap();
    assert_eq!(swarm.values(), [25.0, 225.0]);
    assert_close(swarm.consensus().unwrap(), &[5.0, 20.0 / 3.0], 1e-15);
    assert_eq!(swarm.mean(), [6.0, 8.0]);
}

#[test]
fn a_consensus_point_below_and_aslant_of_the_ball() {
    // c − center = (−3, −4) has length 5, so P(c) = (6, 8) − 4.5 · (0.6, 0.8) = (3.3, 4.4).
    let scheme = scheme(Noise::Isotropic, 0.0).center([6.0, 8.0]).radius(4.5);
    assert_step(scheme, [3.15, 4.2, 6.15, 8.2]);
}
