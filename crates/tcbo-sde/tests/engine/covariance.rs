//! Covariance-shaped noise.

use tcbo_sde::{Amplitude, Builtin, CodePath, Noise, Scheme, Setup, Start, Supplied, reference};

use crate::{assert_close, placed};

fn scheme() -> Scheme {
    Scheme::default().noise(Noise::Covariance).dt(0.25).lambda(2.0).sigma(2.0).alpha(0.0)
}

#[track_caller]
fn assert_step(scheme: &Scheme, dim: usize, start: &[f64], increments: &[f64], expected: &[f64]) {
    let mut swarm = placed(dim, start, scheme.clone()).swarm(&Builtin::Sphere, 0).unwrap();
    swarm.step_with(Supplied::default().increments(increments)).unwrap();
    assert_close(&swarm.positions(), expected, 1e-12);

    let (mut positions, mut next) = (start.to_vec(), increments.iter());
    reference::step(Builtin::Sphere, scheme, dim, &mut positions, || *next.next().unwrap());
    assert_close(&positions, expected, 1e-12);
}

#[test]
fn a_step_by_hand_in_the_plane() {
    // With α = 0, c = m = 0 and C = [4 2; 2 10], so L = [2 0; 1 3]. L⁻¹x is (±1, ±1), and a = 1.
    // The drift halves x, and L ΔW is (2, 1), (0, 3), (2, 4), 0.
    let start = [2.0, 4.0, -2.0, -4.0, 2.0, -2.0, -2.0, 2.0];
    let increments = [1.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0, 0.0];
    let full = [5.0, 4.0, -1.0, 4.0, 5.0, 7.0, -1.0, 1.0];
    assert_step(&scheme().truncation(f64::INFINITY), 2, &start, &increments, &full);
    // a = ½, by the cap or by measuring after the drift.
    let half = [3.0, 3.0, -1.0, 1.0, 3.0, 3.0, -1.0, 1.0];
    assert_step(&scheme().truncation(0.5), 2, &start, &increments, &half);
    assert_step(&scheme().amplitude(Amplitude::AfterDrift), 2, &start, &increments, &half);
}

#[test]
fn the_covariance_is_weighted_and_taken_about_the_unweighted_mean() {
    // The weights are 1, ½, ½ and 0: c = 0, m = 25, and C = (25² + ½ 24² + ½ 26²) / 2 = 625.5.
    let scheme = scheme().alpha(std::f64::consts::LN_2).truncation(2.0);
    // a L is |x| for the first three, and the last is capped at 2 √C.
    let expected = [0.0, 2.5, 1.5, 50.0 + 4.0 * 625.5_f64.sqrt()];
    assert_step(&scheme, 1, &[0.0, 1.0, -1.0, 100.0], &[1.0; 4], &expected);
}

#[test]
fn steps_agree_with_the_reference() {
    for (dim, particles) in [(1, 1), (3, 21), (7, 75)] {
        let scheme = scheme().alpha(0.1).radius(0.1);
        let normals = |seed| Setup::new(dim, particles).swarm(&Builtin::Sphere, seed).unwrap();
        let (start, increments) = (normals(1).positions(), normals(2).positions());
        let (mut expected, mut next) = (start.clone(), increments.iter());
        reference::step(Builtin::Sphere, &scheme, dim, &mut expected, || *next.next().unwrap());
        assert_step(&scheme, dim, &start, &increments, &expected);
    }
}

#[test]
fn on_a_line_and_without_a_cap_it_is_isotropic_noise_from_the_same_normals() {
    let run = |noise| {
        let setup = Setup::new(1, 45).scheme(scheme().noise(noise).truncation(f64::INFINITY));
        let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
        swarm.run(5).unwrap();
        swarm.positions()
    };
    assert_close(&run(Noise::Covariance), &run(Noise::Isotropic), 1e-12);
}

#[test]
fn every_code_path_gives_the_same_bits_and_a_flat_swarm_stays_finite() {
    for (alpha, std) in [(1.0, 1.0), (1e5, 1.0), (1.0, 0.0)] {
        let setup =
            Setup::new(5, 43).scheme(scheme().alpha(alpha)).start(Start::gaussian(1.0, std));
        let on = |path| {
            let mut swarm = setup.clone().code_path(path).swarm(&Builtin::Ackley, 1).unwrap();
            swarm.run(20).unwrap();
            swarm.positions()
        };
        let portable = on(CodePath::Scalar);
        assert!(portable.iter().all(|x| x.is_finite()));
        assert!(CodePath::available().all(|path| on(path) == portable));
    }
}

#[test]
fn a_huge_dimension_is_refused() {
    let error = Setup::new(1001, 8).scheme(scheme()).check().unwrap_err();
    assert!(error.to_string().contains("at most 1000"), "{error}");
}
