//! A built-in's screen changes nothing that can be read. A closure has no screen.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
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

/// No number shows it, by design.
fn has_spared_values(swarm: &Swarm<'_, Builtin>) -> bool {
    format!("{swarm:?}").contains("screened: Some")
}

fn setups() -> impl Strategy<Value = Setup> {
    let step = (
        select(vec![Noise::Isotropic, Noise::Anisotropic]),
        select(vec![0.0, 300.0, 1e4, 1e5, 1e300]),
        select(vec![0.3, 1.5, 5.0, 1e30]),
        select(vec![1.0, f64::INFINITY]),
        select(vec![0.5, f64::INFINITY, f64::INFINITY]),
    );
    let members = (select(vec![0.0, 0.0, 0.2]), select(vec![0.0, 0.0, 0.3]));
    let swarm = (1..9_usize, 8..110_usize, select(vec![1.0, 40.0, 1e153]));
    (step, members, swarm).prop_map(|(step, (inertia, kick), (dim, particles, std))| {
        let (noise, alpha, sigma, truncation, radius) = step;
        let scheme = Scheme::default().dt(0.05).noise(noise).alpha(alpha).sigma(sigma);
        let scheme = scheme.truncation(truncation).radius(radius).inertia(inertia).kick(kick);
        Setup::new(dim, particles).scheme(scheme).start(Start::gaussian(0.0, std))
    })
}

#[test]
fn runs_with_and_without_it_have_the_same_bits() {
    let rng_seed = RngSeed::Fixed(1);
    let config = Config { cases: 150, rng_seed, failure_persistence: None, ..Config::default() };
    let objectives = select([Builtin::ALL, &[Builtin::Rastrigin(-1.0)]].concat());
    let engaged = RefCell::new(BTreeSet::new());
    let compare = |(objective, setup, seed): (Builtin, Setup, u64)| {
        let closure = |x: &[f64]| objective.value(x);
        let mut plain = setup.swarm(&closure, seed).unwrap();
        let on = |path| setup.clone().code_path(path).swarm(&objective, seed).unwrap();
        let mut screened: Vec<_> = CodePath::available().map(on).collect();
        for _ in 0..3 {
            let outcome = plain.run(20);
            for swarm in &mut screened {
                prop_assert_eq!((swarm.run(20), bits(swarm)), (outcome, bits(&plain)));
            }
            if screened.iter().all(has_spared_values) {
                engaged.borrow_mut().insert(objective.to_string());
            }
        }
        Ok(())
    };
    TestRunner::new(config).run(&(objectives, setups(), 0..1000_u64), compare).unwrap();
    // The others have no bound.
    let expected = ["ackley", "alpine", "griewank", "rastrigin", "rastrigin-2.5"];
    assert_eq!(Vec::from_iter(engaged.take()), expected);
}
