//! Extreme α, overflow, collapse, and the policy for non-finite numbers.

use tcbo_sde::{Builtin, CodePath, Noise, Objective, Scheme, Setup, Start, Supplied, reference};

use crate::{assert_close, placed};

#[test]
fn alpha_from_zero_to_1e15() {
    for alpha in [0.0, 1e-300, 1e-3, 1.0, 1e2, 1e5, 1e10, 1e15] {
        let setup = Setup::new(3, 101).scheme(Scheme::default().alpha(alpha));
        let swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
        let (consensus, positions, values) =
            (swarm.consensus().unwrap(), swarm.positions(), swarm.values());
        assert_close(
            consensus,
            &reference::consensus(Builtin::Ackley, alpha, 3, &positions),
            1e-12,
        );
        if alpha == 0.0 {
            assert_close(consensus, &swarm.mean(), 1e-15);
        } else if alpha >= 1e10 {
            let best = (0..101).min_by(|&i, &j| values[i].total_cmp(&values[j])).unwrap();
            assert_eq!(consensus, &positions[3 * best..][..3]);
        }
    }
}

#[test]
fn an_unusable_value_has_weight_zero() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for alpha in [0.0, 1e5] {
            let objective = |x: &[f64]| if x[0] < 0.0 { bad } else { 1.0 };
            let setup = placed(1, &[-7.0, 1.0, 3.0, -1e300], Scheme::default().alpha(alpha));
            assert_eq!(setup.swarm(&objective, 0).unwrap().consensus().unwrap(), [2.0]);
        }
    }
}

#[test]
fn an_overflowed_particle_is_never_evaluated_and_cannot_poison_the_consensus() {
    let finite_only = |x: &[f64]| {
        assert!(x.iter().all(|x| x.is_finite()));
        x[0]
    };
    let builtins = Builtin::ALL.iter().map(|builtin| builtin as &dyn Objective);
    for objective in builtins.chain([&finite_only as &dyn Objective]) {
        for path in CodePath::available() {
            let scheme = Scheme::default().lambda(0.0).sigma(1e9).alpha(0.0);
            let setup = placed(2, &[1.0, 1.0, 9.0, 9.0, 3.0, 5.0], scheme).code_path(path);
            let mut swarm = setup.swarm(objective, 0).unwrap();
            swarm
                .step_with(Supplied::default().increments(&[0.0, 0.0, 0.0, 1e305, 0.0, 0.0]))
                .unwrap();
            assert_eq!(swarm.positions()[3], f64::INFINITY, "nothing is clipped");
            assert_eq!(swarm.consensus().unwrap(), [2.0, 3.0]);
        }
    }
}

#[test]
fn a_swarm_with_no_usable_particle_diverges() {
    let mut swarm = Setup::new(2, 5).swarm(&|_: &[f64]| f64::NAN, 0).unwrap();
    assert_eq!(swarm.run(0).unwrap_err().steps(), 0);

    let wild = Scheme::default().sigma(100.0).alpha(0.0).truncation(f64::INFINITY);
    let mut swarm = Setup::new(4, 20).scheme(wild.clone()).swarm(&Builtin::Sphere, 0).unwrap();
    let diverged = swarm.run(5000).unwrap_err();
    assert!((1..5000).contains(&diverged.steps()));
    assert_eq!(swarm.step(), Err(diverged));

    let mut capped =
        Setup::new(4, 20).scheme(wild.truncation(1.0)).swarm(&Builtin::Sphere, 0).unwrap();
    assert_eq!(capped.run(5000), Ok(()));
}

#[test]
fn collapse_through_the_subnormals_ends_at_the_point() {
    for noise in [Noise::Isotropic, Noise::Anisotropic] {
        let setup = Setup::new(3, 11).scheme(Scheme::default().dt(0.6).sigma(0.1).noise(noise));
        let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
        for _ in 0..1000 {
            swarm.step_with(Supplied::default().consensus(&[0.0; 3])).unwrap();
        }
        assert!(swarm.positions().iter().chain(&swarm.values()).all(|&x| x == 0.0));
    }
}

#[test]
fn a_single_particle_stays_where_it_is() {
    for seed in 0..100 {
        let mut swarm = Setup::new(5, 1).swarm(&Builtin::Salomon, seed).unwrap();
        let start = swarm.positions();
        swarm.run(100).unwrap();
        assert_eq!(swarm.positions(), start);
    }
}

#[test]
fn a_far_consensus_point_is_still_projected() {
    let scheme = Scheme::default().dt(1.0).sigma(0.0).radius(5.0);
    let mut swarm = Setup::new(2, 1)
        .scheme(scheme)
        .start(Start::given([3e200, 4e200]))
        .swarm(&|_: &[f64]| 0.0, 0)
        .unwrap();
    swarm.step().unwrap();
    assert_close(&swarm.positions(), &[3.0, 4.0], 1e-15);
}

#[test]
fn a_mean_that_overflows_is_no_consensus_point() {
    let swarm = placed(1, &[1e308, 1e308], Scheme::default()).swarm(&|_: &[f64]| 1.0, 1).unwrap();
    assert!(swarm.consensus().is_err());
}
