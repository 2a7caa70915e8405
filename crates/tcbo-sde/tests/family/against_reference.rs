//! Every combination of members against the plain loops, and the same bits however it is computed.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tcbo_sde::reference::Family;
use tcbo_sde::{Builtin, CodePath, Objective, Setup, Start, Supplied};

use crate::{MEMBERS, assert_close, at_alpha, noises, scheme};

fn settings() -> impl Strategy<Value = String> {
    let choices: [&'static [&str]; 15] = [
        &["noise=isotropic", "noise=anisotropic"],
        &["", "amplitude=after-drift"],
        &["truncation=0.7", "truncation=0.9 truncation-decay=0.7", "truncation=inf"],
        &["", "radius=0.5 center=0.2"],
        &["alpha=0", "alpha=2", "alpha=1 alpha-growth=2 alpha-max=3", "ess=0.6 alpha-max=50"],
        &[
            "",
            "memory=on",
            "memory=on memory-lambda=0.6",
            "memory=on memory-lambda=0.3 memory-sigma=0.5",
        ],
        &["", "", "batch=1", "batch=9", "batch=40", "batch=9 batch-update=full"],
        &["", "", "kernel-width=0.7", "kernel-width=0.7 kernel-alpha=on"],
        &["", "sigma-decay=0.8"],
        &["", "", "floor=0.4", "floor=1.2"],
        &["", "kick=0.5 kick-below=0.2"],
        &["", "", "inertia=0.3", "inertia=1"],
        &["", "", "constraint=x1<=-0.2", "constraint=x1>=1&x2==0.3 penalty=0.5 penalty-growth=2"],
        &["", "heaviside=on"],
        &[
            "",
            "domain=box:-0.3:inf",
            "domain=box:-1:1 confine=mirror",
            "domain=ball:1.5",
            "domain=sphere:1.5",
            "domain=sphere:1 confine=mirror",
            "domain=simplex",
            "domain=simplex confine=mirror",
        ],
    ];
    choices.map(select).prop_map(|parts| format!("dt=0.2 sigma=0.8 {}", parts.join(" ")))
}

/// Its values have no ties on any of the domains.
fn slope(x: &[f64]) -> f64 {
    x.iter().zip(1..).map(|(x, k)| (x - 0.1 * f64::from(k)).powi(2) + x.sin()).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn steps_agree_on_the_same_increments(settings in settings(), dim in 2..7_usize, particles in 1..60_usize, seed in 0..1000_u64) {
        let scheme = scheme(&settings);
        let start = Setup::new(dim, particles).swarm(&Builtin::Sphere, seed).unwrap().positions();
        let setup = Setup::new(dim, particles).scheme(scheme.clone()).start(Start::given(&start[..]));
        let mut swarm = setup.swarm(&slope, seed).unwrap();
        let mut plain = Family::new(slope, &scheme, dim, &start);
        for step in 1..5 {
            // Where f(x) and f(c) differ only by rounding, the switch may fall either way.
            let centers = swarm.consensus_points().unwrap();
            let gaps = centers.chunks(dim).zip(swarm.values()).map(|(c, value)| (slope(c) - value).abs());
            if settings.contains("heaviside") && gaps.fold(1.0, f64::min) < 1e-9 {
                break;
            }
            let noise = Setup::new(dim, noises(&settings) * particles).start(Start::gaussian(0.0, 0.4));
            let increments = noise.swarm(&Builtin::Sphere, seed + step).unwrap().positions();
            plain.step(&swarm.batches(), &increments, settings.contains("ess").then(|| swarm.alpha()));
            swarm.step_with(Supplied::default().increments(&increments)).unwrap();
            assert_close(&swarm.positions(), &plain.positions(), 1e-9);
        }
    }
}

fn end(settings: &str, objective: &dyn Objective, path: CodePath) -> Vec<f64> {
    let setup = Setup::new(3, 43).scheme(at_alpha(settings, 3.0).dt(0.1));
    let mut swarm = setup.code_path(path).swarm(objective, 1).unwrap();
    swarm.run(12).unwrap();
    [swarm.positions(), swarm.values(), swarm.consensus().unwrap().to_vec()].concat()
}

#[test]
fn paths_and_closures_give_the_same_bits() {
    let closure = |x: &[f64]| Builtin::Ackley.value(x);
    for member in MEMBERS {
        let portable = end(member, &Builtin::Ackley, CodePath::Scalar);
        assert_ne!(portable, end("", &Builtin::Ackley, CodePath::Scalar), "{member}");
        for path in CodePath::available() {
            assert_eq!(end(member, &Builtin::Ackley, path), portable, "{member}, {path}");
            assert_eq!(end(member, &closure, path), portable, "{member}, {path}");
        }
    }
}

/// If these change, so do stored results: raise [`tcbo_sde::NUMERICS_VERSION`] with them.
#[test]
fn seeded_members_are_pinned() {
    let mix = |digest: u64, x: f64| {
        (digest.rotate_left(5) ^ x.to_bits()).wrapping_mul(0x517c_c1b7_2722_0a95)
    };
    let digest = |members: &[&str]| {
        let unshaped = members.iter().filter(|member| !member.contains("covariance"));
        unshaped.flat_map(|member| end(member, &Builtin::Ackley, CodePath::Scalar)).fold(0, mix)
    };
    assert_eq!(digest(&MEMBERS[..16]), 18125293432386019530);
    assert_eq!(digest(&MEMBERS[16..]), 9563460785466683783);
}

#[test]
fn neutral_settings_are_the_papers_step_to_the_bit() {
    let path = CodePath::selected().unwrap();
    let neutral = [
        "batch=43",
        "batch=99 batch-update=full",
        "kernel-width=inf",
        "alpha-max=3",
        "domain=box:-inf:inf",
    ];
    for settings in neutral {
        assert_eq!(
            end(settings, &Builtin::Ackley, path),
            end("", &Builtin::Ackley, path),
            "{settings}"
        );
    }
}

#[test]
fn no_member_allocates_after_its_first_step() {
    for member in MEMBERS {
        let mut swarm =
            Setup::new(5, 43).scheme(at_alpha(member, 1.0)).swarm(&Builtin::Ackley, 1).unwrap();
        swarm.step().unwrap();
        assert_eq!(
            allocation_counter::measure(|| swarm.run(9).unwrap()).count_total,
            0,
            "{member}"
        );
    }
}

#[test]
fn failed_values_and_huge_numbers_poison_no_member() {
    let holes = |x: &[f64]| if x[0] < 0.1 { f64::NAN } else { 1e300 * x[1].sin() };
    for member in MEMBERS.into_iter().filter(|member| !member.contains("covariance")) {
        for (alpha, std) in [(0.0, 1.0), (1e300, 1.0), (1.0, 1e200)] {
            let setup = Setup::new(2, 30).scheme(at_alpha(member, alpha));
            let mut swarm = setup.start(Start::gaussian(0.0, std)).swarm(&holes, 1).unwrap();
            swarm.run(5).unwrap();
            assert!(swarm.positions().iter().all(|x| x.is_finite()), "{member}, {alpha}, {std}");
        }
    }
}
