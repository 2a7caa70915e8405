//! A built-in's screen changes nothing that can be read. A closure has no screen.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tcbo_sde::{Builtin, CodePath, Noise, Objective, Scheme, Setup, Start, Swarm};

fn bits<F: Objective + ?Sized>(swarm: &Swarm<'_, F>) -> Vec<u64> {
    let values =
        swarm.values().into_iter().map(|value| if value.is_finite() { value } else { f64::NAN });
    let numbers = swarm
        .consensus()
        .unwrap_or_default()
        .iter()
        .copied()
        .chain(values)
        .chain(swarm.positions())
        .chain(swarm.best().into_iter().flat_map(|best| [best.x, vec![best.value]].concat()))
        .chain([swarm.evaluations() as f64]);
    numbers.map(|x| if x.is_nan() { 1 } else { x.to_bits() }).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn runs_with_and_without_it_have_the_same_bits(
        objective in select([Builtin::ALL, &[Builtin::Rastrigin(-1.0)]].concat()),
        noise in select(vec![Noise::Isotropic, Noise::Anisotropic]),
        alpha in select(vec![0.0, 300.0, 1e4, 1e5, 1e300]),
        sigma in select(vec![0.3, 1.5, 5.0, 1e30]),
        truncation in select(vec![1.0, f64::INFINITY]),
        radius in select(vec![0.5, f64::INFINITY, f64::INFINITY]),
        std in select(vec![1.0, 40.0, 1e153]),
        (dim, particles, seed) in (1..9_usize, 8..110_usize, 0..1000_u64),
    ) {
        let scheme = Scheme::default().noise(noise).alpha(alpha).sigma(sigma).truncation(truncation).radius(radius);
        let setup = Setup::new(dim, particles).scheme(scheme.dt(0.05)).start(Start::gaussian(0.0, std));
        let closure = |x: &[f64]| objective.value(x);
        let mut plain = setup.swarm(&closure, seed).unwrap();
        let on = |path| setup.clone().code_path(path).swarm(&objective, seed).unwrap();
        let mut screened: Vec<_> = CodePath::available().map(on).collect();
        for _ in 0..3 {
            let outcome = plain.run(20);
            for swarm in &mut screened {
                prop_assert_eq!((swarm.run(20), bits(swarm)), (outcome, bits(&plain)));
            }
        }
    }
}
