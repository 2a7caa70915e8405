use tcbo_diagnostics::{
    Distances, Error, Estimate, Growth, Observer, Sample, Survey, Weighted, power_law_exponent,
};

#[test]
fn empty_one_point_and_non_finite_samples_are_refused() {
    let errors = |numbers: &[f64]| {
        [
            Sample::new(numbers, 1).unwrap_err(),
            Distances::new(numbers).unwrap_err(),
            Estimate::mean_of(numbers).unwrap_err(),
        ]
    };
    for error in [errors(&[]), errors(&[1.0])].concat() {
        assert!(matches!(error, Error::TooFewPoints { found: 0 | 1, .. }), "{error}");
    }
    for error in [errors(&[1.0, f64::NAN]), errors(&[1.0, f64::INFINITY])].concat() {
        assert!(matches!(error, Error::NotFinite { index: 1, .. }), "{error}");
    }
}

#[test]
fn bad_parameters_are_refused() {
    let sample = Sample::new(&[0.0, 1.0, 2.0], 1).unwrap();
    let distances = sample.distances(&[0.0]).unwrap();
    let undefined = |v: &[f64]| v[0].sqrt();
    let errors = [
        Sample::new(&[1.0; 4], 0).err(),
        Sample::new(&[1.0; 5], 2).err(),
        Sample::new(&[1.0; 2050], 1025).unwrap().covariance().err(),
        sample.distances(&[0.0, 0.0]).err(),
        Distances::new([1.0, -1.0]).err(),
        distances.log_moment(0.0).err(),
        distances.wasserstein(f64::NAN).err(),
        distances.mass_within(-1.0).err(),
        distances.tail_index(2).err(),
        distances.log_exp_moment(0.0).err(),
        Estimate::share(3, 2).err(),
        Weighted::new(sample, &[1.0; 2], 1.0).err(),
        Weighted::new(sample, &[1.0; 3], -1.0).err(),
        Observer::new(&[0.0], 1.0, 1.0, 1).err(),
        Growth::new(1.5, 1.0).err(),
        Survey::new(&[], 1.0).err(),
        Survey::new(&[0.0], 1.0).unwrap().a3(&undefined, Growth::new(0.0, 1e9).unwrap()).err(),
        power_law_exponent(&[1.0, 1.0], &[[1.0; 2]; 2]).err(),
        power_law_exponent(&[1.0, 2.0], &[[1.0; 3]; 2]).err(),
        power_law_exponent(&[1.0, 2.0], &[[1.0, 0.0]; 2]).err(),
    ];
    for (case, error) in errors.into_iter().enumerate() {
        assert!(matches!(error, Some(Error::Invalid { .. })), "case {case}: {error:?}");
    }
}

#[test]
fn collapsed_and_huge_samples_give_no_nan() {
    let collapsed = Distances::new([0.0; 40]).unwrap();
    assert_eq!(collapsed.wasserstein(2.0), Ok(Estimate::exact(0.0)));
    assert_eq!(collapsed.psi2_norm(), Estimate::exact(0.0));
    let huge = Distances::new([1e300, 1.0]).unwrap().log_exp_moment(1.0).unwrap();
    assert!(huge.value() == f64::INFINITY && !huge.is_reliable());
    assert_eq!(Estimate::mean_of(&[f64::MAX; 2]), Ok(Estimate::exact(f64::MAX)));
    let sample = Sample::new(&[0.0, 2.0], 1).unwrap();
    assert_eq!(Weighted::new(sample, &[f64::MIN, f64::MAX], 0.0).unwrap().consensus(), [1.0]);
}
