//! A swarm that threads share has the bits that release 0.2.0 gave it on one.

use std::num::NonZero;

use tcbo_sde::{Builtin, CodePath, Domain, Formula, Noise, Objective, Scheme, Setup, Stepper};

const STEPS: usize = 8;
/// Computed with that release.
const DIGESTS: [u64; 6] = [
    11897822771745177512,
    13872565792192382501,
    13519589369678898807,
    6681005247271663060,
    7720493653604870746,
    7529814450511021348,
];

/// The screen with success and without, all weights, a last group that is narrow, a piece of one
/// group, no noise, a domain, and a member.
fn cases() -> [(Box<dyn Objective>, Setup); 6] {
    let builtin = |name: &str| Box::new(name.parse::<Builtin>().unwrap());
    let (plain, table) = (Scheme::default, || Setup::new(15, 35_003));
    let soft = plain().alpha(3.0).noise(Noise::Anisotropic).sigma(2.0);
    let formula = Box::new(Formula::parse("sum(abs(x - 1))", 4100).unwrap());
    [
        (builtin("rastrigin"), table()),
        (builtin("ackley"), Setup::new(1, 600_001)),
        (builtin("salomon"), Setup::new(7, 80_020).scheme(soft)),
        (formula, Setup::new(4100, 129).scheme(plain().alpha(0.1))),
        (builtin("sphere"), table().scheme(plain().sigma(0.0).domain(Domain::Ball(2.0)))),
        (builtin("alpine"), table().scheme(plain().memory(true).alpha(10.0))),
    ]
}

fn digest(stepper: &Stepper) -> u64 {
    let numbers = [&stepper.positions(), &stepper.values(), stepper.consensus().unwrap()].concat();
    let terms = numbers.iter().zip((1..).step_by(2)).map(|(x, k)| x.to_bits().wrapping_mul(k));
    terms.fold(0, u64::wrapping_add)
}

#[test]
fn no_bit_depends_on_the_threads_or_on_the_fused_pass() {
    let paths: Vec<_> = CodePath::available().skip(1).chain(CodePath::selected()).collect();
    for ((objective, setup), expected) in cases().into_iter().zip(DIGESTS) {
        for (threads, &path) in [1, 2, 5].into_iter().zip(paths.iter().cycle()) {
            let setup = setup.clone().threads(NonZero::new(threads).unwrap()).code_path(path);
            let mut stepper = setup.stepper(1).unwrap();
            stepper.evaluate(&*objective);
            for step in 0..STEPS {
                if step % 3 == threads % 3 {
                    stepper.step().unwrap();
                    stepper.evaluate(&*objective);
                } else {
                    stepper.step_and_evaluate(Default::default(), &*objective).unwrap();
                }
            }
            assert_eq!(digest(&stepper), expected, "{setup:?}");
            assert_eq!(stepper.evaluations(), ((STEPS + 1) * stepper.particles()) as u64);
        }
    }
}

#[test]
fn a_closure_moves_a_large_swarm_alike() {
    let [.., (formula, setup), _, _] = cases();
    let mut stepper = setup.stepper(1).unwrap();
    let closure = |x: &[f64]| formula.value(x);
    stepper.evaluate(&closure);
    (0..STEPS).for_each(|_| stepper.step_and_evaluate(Default::default(), &closure).unwrap());
    assert_eq!(digest(&stepper), DIGESTS[3]);
}
