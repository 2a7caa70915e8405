//! One seed gives one result, whatever computes it.

use tcbo_sde::{Amplitude, Builtin, CodePath, Noise, Scheme, Setup, Start};

/// A digest of every bit of a run's end state.
fn digest(setup: &Setup, objective: Builtin, seed: u64) -> u64 {
    let mut swarm = setup.swarm(&objective, seed).unwrap();
    swarm.run(30).unwrap();
    let numbers = [swarm.positions(), swarm.values(), swarm.consensus().unwrap().to_vec()].concat();
    numbers.iter().fold(0, |digest: u64, x| {
        (digest.rotate_left(5) ^ x.to_bits()).wrapping_mul(0x517c_c1b7_2722_0a95)
    })
}

fn setups() -> [Setup; 4] {
    let soft = Scheme::default().alpha(3.0);
    [
        Setup::new(15, 75),
        Setup::new(4, 100).scheme(soft.clone().amplitude(Amplitude::AfterDrift).radius(0.1)),
        Setup::new(7, 53)
            .scheme(soft.noise(Noise::Anisotropic).sigma(5.0))
            .start(Start::uniform(-9.0, 9.0)),
        Setup::new(1, 3).scheme(Scheme::default().truncation(f64::INFINITY)),
    ]
}

/// If these change, so does every stored result: raise [`tcbo_sde::NUMERICS_VERSION`] with them.
#[test]
fn seeded_outputs_are_pinned() {
    let over_objectives =
        |setup: Setup| Builtin::ALL.iter().fold(0, |all, &f| all ^ digest(&setup, f, 1));
    assert_eq!(
        (tcbo_sde::NUMERICS_VERSION, setups().map(over_objectives)),
        (2, [1077864789311727284, 11176455524833257725, 17817001528481055190, 178060043962295342])
    );
}

#[test]
fn seeded_covariance_runs_are_pinned() {
    let shaped = Scheme::default().noise(Noise::Covariance).alpha(0.3).dt(0.1).sigma(1.0);
    let setups = [
        Setup::new(5, 43).scheme(shaped.clone()),
        Setup::new(2, 100).scheme(shaped.amplitude(Amplitude::AfterDrift).truncation(0.5)),
    ];
    assert_eq!(
        setups.map(|setup| digest(&setup, Builtin::Ackley, 1)),
        [11378217845572259059, 2518874298461023272]
    );
}

#[test]
fn every_code_path_gives_the_same_bits() {
    for setup in setups() {
        for &objective in Builtin::ALL {
            let on = |path| digest(&setup.clone().code_path(path), objective, 2);
            let portable = on(CodePath::Scalar);
            assert!(
                CodePath::available().all(|path| on(path) == portable),
                "{objective}, {setup:?}"
            );
        }
    }
}

#[test]
fn threads_give_the_same_bits_and_seeds_do_not() {
    let run = |seed| digest(&Setup::new(3, 20), Builtin::Ackley, seed);
    let threaded = std::thread::scope(|scope| {
        [0, 1, 2].map(|seed| scope.spawn(move || run(seed))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(threaded, [0, 1, 2].map(run));
    assert!(threaded[0] != threaded[1] && threaded[1] != threaded[2]);
}
