use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tcbo::{Builtin, Objective, Setup};
use tcbo_diagnostics::{
    Confinement, Error, Finding, Growth, InverseContinuity, Observer, Sample, Survey, Weighted,
    theorem,
};

fn survey() -> Survey {
    Survey::new(&[0.0, 0.0], 5.0).unwrap()
}

#[test]
fn rastrigin_is_not_refuted_with_its_true_constants() {
    let f = Builtin::Rastrigin(2.5);
    for finding in [
        survey().a1(&f, Confinement::new(1.0, 0.43).unwrap()),
        survey().a2(&f, InverseContinuity::new(0.5, 21_f64.sqrt(), 0.5, 0.95).unwrap()),
        survey().a3(&f, Growth::new(1.0, 1.0 + 5.0 * PI * PI).unwrap()),
    ] {
        let text = finding.unwrap().to_string();
        assert!(text.ends_with("40100 points, which is not a proof"), "{text}");
    }
}

#[test]
fn alpine_has_other_minimisers() {
    let lenient = InverseContinuity::new(1.0, 1e-9, 0.1, 1e-9).unwrap();
    let Ok(Finding::CounterExample { points, .. }) = survey().a2(&Builtin::Alpine, lenient) else {
        panic!("no counter-example");
    };
    assert!(Builtin::Alpine.value(&points[0]) <= 1e-9 && points[0].iter().any(|x| x.abs() > 0.005));
}

#[test]
fn each_inequality_can_be_refuted() {
    let shifted = |v: &[f64]| (v[0] - 1.0).powi(2) + v[1] * v[1];
    let flat = |_: &[f64]| 0.0;
    let quartic = |v: &[f64]| Builtin::Sphere.value(v).powi(2);
    let step = |v: &[f64]| Builtin::Sphere.value(v) + f64::from(u8::from(v[0] > 1.0));
    let rastrigin = Builtin::Rastrigin(2.5);
    let findings = [
        survey().a1(&shifted, Confinement::new(1.0, 1e9).unwrap()),
        survey().a1(&flat, Confinement::new(1.0, 3.0).unwrap()),
        survey().a2(&quartic, InverseContinuity::new(0.5, 0.1, 1.0, 0.5).unwrap()),
        survey().a2(&rastrigin, InverseContinuity::new(0.5, 1.0, 0.5, 1.0).unwrap()),
        survey().a3(&quartic, Growth::new(1.0, 10.0).unwrap()),
        survey().a3(&step, Growth::new(1.0, 1.5).unwrap()),
    ];
    for (case, finding) in findings.into_iter().enumerate() {
        assert!(finding.unwrap().is_counter_example(), "case {case}");
    }
}

fn parabola() -> InverseContinuity {
    InverseContinuity::new(0.5, 1.0, 1.0, 1.0).unwrap()
}

#[test]
fn lemma_14_by_hand_and_outside_its_hypotheses() {
    let sample = Sample::new(&[0.5, -2.0], 1).unwrap();
    let bound = |values| Weighted::new(sample, values, 2.0).unwrap().bound(&[0.0], parabola());
    let lemma = bound(&[0.25, 4.0]).unwrap();
    let far = (-7.5_f64).exp();
    assert!((lemma.left() - (0.5 - 2.0 * far) / (1.0 + far)).abs() < 1e-14);
    let right = 0.75_f64.sqrt() + (-1.0_f64).exp() / 0.5 * 1.25;
    assert!((lemma.right(0.5, 0.25, 0.5).unwrap() - right).abs() < 1e-14);
    assert_eq!(lemma.right(0.1, 0.01, 0.5), Ok(f64::INFINITY));

    for (r, f_r, q) in [(1.5, 0.25, 0.5), (0.5, 0.25, 0.8), (0.5, 0.2, 0.5)] {
        assert!(matches!(lemma.right(r, f_r, q), Err(Error::Precondition(_))));
    }
    assert!(matches!(bound(&[0.25, 0.0]), Err(Error::Precondition(_))));
    assert!(matches!(bound(&[0.1, 4.0]), Err(Error::Precondition(_))));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lemma_14_holds_for_every_sample(
        points in prop::collection::vec(-1.0..3.0_f64, 2..40),
        alpha in 0.0..100.0,
        r in 0.01..0.7_f64,
        q in 0.001..0.5,
    ) {
        let values: Vec<f64> = points.iter().map(|v| v * v).collect();
        let weighted = Weighted::new(Sample::new(&points, 1)?, &values, alpha)?;
        let lemma = weighted.bound(&[0.0], parabola())?;
        prop_assert!(lemma.left() <= lemma.right(r, r * r, q)?);
    }

    #[test]
    fn norms_scale_with_the_sample(
        points in prop::collection::vec(0.1..3.0_f64, 2..40),
        p in 1.0..500.0,
        exponent in -300..300,
    ) {
        let scale = 10_f64.powi(exponent);
        let scaled: Vec<f64> = points.iter().map(|v| v * scale).collect();
        let [plain, scaled] = [points, scaled].map(|v| Sample::new(&v, 1).unwrap().distances(&[0.0]).unwrap());
        let ratios = [
            scaled.wasserstein(p)?.value() / plain.wasserstein(p)?.value(),
            scaled.psi2_norm().value() / plain.psi2_norm().value(),
        ];
        prop_assert!(ratios.iter().all(|ratio| (ratio / scale - 1.0).abs() < 1e-9), "{ratios:?}");
    }
}

#[test]
fn theorem_3_by_hand() {
    assert!((theorem::time_horizon(2.0, 5.0, 0.1).unwrap() - 10_f64.ln()).abs() < 1e-14);
    assert_eq!(theorem::drift_dominates(1.0, 0.5, 2), Ok(true));
    assert_eq!(theorem::drift_dominates(1.0, 0.5, 3), Ok(false));
    assert_eq!(theorem::noise_floor(0.5, 3.0, 4), Ok(9.0));
    assert_eq!(theorem::least_radius(1.0, 0.5), Ok(1.5));
    assert_eq!(theorem::least_particles(7.0, 0.5, 3.0, 10.0, 2.0), Ok(103.0));
    assert!(theorem::time_horizon(1.0, 5.0, 5.0).is_err());
    assert!(theorem::noise_floor(0.5, f64::INFINITY, 4).is_err());
}

#[test]
fn the_observer_stays_bounded_and_evenly_spaced() {
    let sample = Sample::new(&[1.0, -1.0], 1).unwrap();
    for capacity in 2..8 {
        let mut observer = Observer::new(&[0.0], 1.0, 1.0, capacity).unwrap();
        for step in 0..300 {
            observer.observe_sample(f64::from(step), sample, &[1.0, 1.0]).unwrap();
            let times: Vec<f64> = observer.snapshots().iter().map(|s| s.time).collect();
            let stride = times.get(1).copied().unwrap_or(1.0);
            assert!(times.len() <= capacity && times.len() as f64 * stride > f64::from(step));
            assert!(times.iter().zip(0..).all(|(&time, k)| time == f64::from(k) * stride));
        }
    }
}

#[test]
fn the_observer_and_the_engine_agree() {
    let setup = Setup::new(3, 100).scheme(tcbo::Scheme::default().alpha(2.0));
    let swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    let (positions, values) = (swarm.positions(), swarm.values());
    let weighted = Weighted::new(Sample::new(&positions, 3).unwrap(), &values, 2.0).unwrap();
    for (ours, engines) in weighted.consensus().iter().zip(swarm.consensus().unwrap()) {
        assert!((ours - engines).abs() < 1e-9);
    }
    let mut observer = Observer::new(&[0.0; 3], 1.0, 2.0, 2).unwrap();
    observer.observe(&swarm).unwrap();
    let snapshot = observer.snapshots()[0];
    assert!((snapshot.w2.value().powi(2) - values.iter().sum::<f64>() / 100.0).abs() < 1e-12);
    assert_eq!(snapshot.mass.value(), values.iter().filter(|&&f| f <= 1.0).count() as f64 / 100.0);
    assert_eq!(snapshot.soft_minimum, weighted.soft_minimum());
}
