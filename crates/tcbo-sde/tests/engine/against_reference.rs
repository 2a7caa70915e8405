//! The engine against the plain loops, for sizes that leave lanes and groups part empty.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tcbo_sde::{
    Amplitude, Builtin, CodePath, Noise, Objective, Scheme, Setup, Start, Supplied, reference,
};

use crate::assert_close;

prop_compose! {
    fn schemes()(
        noise in select(vec![Noise::Isotropic, Noise::Anisotropic]),
        amplitude in select(vec![Amplitude::BeforeDrift, Amplitude::AfterDrift]),
        truncation in select(vec![0.0, 0.7, f64::INFINITY]),
        radius in select(vec![0.0, 0.5, f64::INFINITY]),
        alpha in select(vec![0.0, 0.1, 10.0]),
        (dt, lambda, sigma) in (0.001..0.5, 0.0..2.0, 0.0..2.0),
    ) -> Scheme {
        let scheme = Scheme::default().dt(dt).lambda(lambda).sigma(sigma).alpha(alpha);
        scheme.noise(noise).amplitude(amplitude).truncation(truncation).radius(radius).center(0.2)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn steps_agree_on_the_same_increments(
        scheme in schemes(), objective in select(Builtin::ALL), dim in 1..22_usize, particles in 1..80_usize, seed in 0..1000_u64,
    ) {
        let noise = Setup::new(dim, particles).start(Start::gaussian(0.0, 0.1));
        for path in CodePath::available() {
            let setup = Setup::new(dim, particles).scheme(scheme.clone()).code_path(path);
            let mut swarm = setup.swarm(&objective, seed).unwrap();
            for step in 1..4 {
                let increments = noise.swarm(&Builtin::Sphere, seed + step).unwrap().positions();
                let (mut expected, mut next) = (swarm.positions(), increments.iter());
                reference::step(objective, &scheme, dim, &mut expected, || *next.next().unwrap());
                swarm.step_with(Supplied::default().increments(&increments)).unwrap();
                assert_close(&swarm.positions(), &expected, 1e-10);
            }
        }
    }

    #[test]
    fn objectives_agree_with_their_definitions(
        objective in select(Builtin::ALL), dim in 1..22_usize, exponent in -9..100, seed in 0..1000_u64,
    ) {
        let setup = Setup::new(dim, 37).start(Start::gaussian(0.0, 10_f64.powi(exponent / if seed % 4 == 0 { 1 } else { 30 })));
        let swarm = setup.swarm(&objective, seed).unwrap();
        for (x, value) in swarm.positions().chunks(dim).zip(swarm.values()) {
            prop_assert_eq!(objective.value(x), value);
            // Rounding a cosine's argument costs both sides its size times ε.
            let size = x.iter().fold(1.0, |size: f64, x| size.max(x.abs()));
            assert_close(&[value], &[reference::value(objective, x)], 1e-13 * size);
        }
    }

    #[test]
    fn a_closure_steps_like_the_built_in_that_it_calls(
        scheme in schemes(), objective in select(Builtin::ALL), dim in 1..6_usize, particles in 1..50_usize,
    ) {
        let setup = Setup::new(dim, particles).scheme(scheme);
        let closure = |x: &[f64]| objective.value(x);
        let (mut direct, mut wrapped) = (setup.swarm(&objective, 1).unwrap(), setup.swarm(&closure, 1).unwrap());
        direct.run(3).unwrap();
        wrapped.run(3).unwrap();
        prop_assert_eq!(direct.positions(), wrapped.positions());
    }
}

#[test]
fn every_objective_is_zero_at_the_origin_and_has_its_name() {
    for &objective in Builtin::ALL {
        assert!(objective.value(&[0.0; 7]) == 0.0, "{objective}");
        assert_eq!(objective.to_string().parse(), Ok(objective));
    }
    assert_eq!(" Rastrigin_2.5".parse(), Ok(Builtin::Rastrigin(2.5)));
    assert_eq!("rastrigin-4".parse(), Ok(Builtin::Rastrigin(4.0)));
}

#[test]
fn a_batch_objective_is_called_once_a_step() {
    struct Batch(std::cell::Cell<usize>);
    impl Objective for Batch {
        fn value(&self, _: &[f64]) -> f64 {
            panic!("the batch form should be used")
        }
        fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
            self.0.set(self.0.get() + 1);
            values.iter_mut().zip(points.chunks(dim)).for_each(|(value, x)| *value = x[2]);
        }
    }
    let batch = Batch(0.into());
    let mut swarm = Setup::new(3, 45).swarm(&batch, 1).unwrap();
    swarm.run(4).unwrap();
    assert_eq!(batch.0.get(), 5);
    assert_eq!(swarm.values(), swarm.positions().chunks(3).map(|x| x[2]).collect::<Vec<_>>());
}
