//! Bad input is a typed error that names the value.

use tcbo_sde::{Builtin, Error, Noise, Scheme, Setup, Start, Supplied};

#[track_caller]
fn assert_refused(setup: Setup, expected: &str) {
    let error = setup.swarm(&Builtin::Sphere, 0).unwrap_err();
    assert!(matches!(error, Error::Invalid { .. }));
    assert!(error.to_string().contains(expected), "{error}");
}

#[test]
fn invalid_parameters() {
    let (setup, scheme) = (|| Setup::new(2, 3), Scheme::default);
    for (scheme, expected) in [
        (scheme().dt(0.0), "dt is 0.0"),
        (scheme().dt(f64::INFINITY), "dt is inf"),
        (scheme().lambda(-1.0), "lambda is -1.0"),
        (scheme().sigma(f64::NAN), "sigma is NaN"),
        (scheme().alpha(f64::INFINITY), "alpha is inf"),
        (scheme().truncation(f64::NAN), "truncation is NaN"),
        (scheme().radius(-2.0), "radius is -2.0"),
        (scheme().center([1.0; 3]), "center is a list of 3"),
        (scheme().center(vec![]), "center is a list of 0"),
    ] {
        assert_refused(setup().scheme(scheme), expected);
    }
    for (start, expected) in [
        (Start::gaussian(f64::NAN, 1.0), "init-mean is NaN"),
        (Start::gaussian(0.0, -1.0), "init-std is -1.0"),
        (Start::uniform(1.0, [2.0, 0.0]), "1.0..0.0"),
        (Start::uniform(-1e308, 1e308), "finite length"),
        (Start::given([0.0; 5]), "is 5, but must be dim × particles = 6"),
    ] {
        assert_refused(setup().start(start), expected);
    }
    assert_refused(Setup::new(0, 3), "dim is 0");
    assert_refused(Setup::new(3, 0), "particles is 0");
}

#[test]
fn a_huge_swarm_is_refused_before_allocating() {
    for (dim, particles) in [(1 << 14, 1 << 14), (1 << 25, 1), (usize::MAX, 2), (1, usize::MAX)] {
        let setup = Setup::new(dim, particles);
        assert!(matches!(setup.swarm(&Builtin::Sphere, 0), Err(Error::TooLarge { .. })));
    }
}

#[test]
fn wrong_supplies_leave_the_swarm_unchanged() {
    let mut swarm = Setup::new(2, 3).swarm(&Builtin::Sphere, 0).unwrap();
    let (start, none) = (swarm.positions(), Supplied::default());
    for supplied in
        [none.increments(&[0.0; 5]), none.consensus(&[0.0]), none.consensus(&[0.0, f64::NAN])]
    {
        assert!(matches!(swarm.step_with(supplied), Err(Error::Invalid { .. })));
    }
    assert_eq!((swarm.positions(), swarm.steps()), (start, 0));
}

#[test]
fn unknown_names_list_the_choices() {
    assert!("pink".parse::<Noise>().unwrap_err().to_string().contains("isotropic, anisotropic"));
    for name in ["akley", "rastrigin-nan", "rastrigin--1"] {
        assert!(name.parse::<Builtin>().unwrap_err().to_string().contains("ackley, alpine"));
    }
}

#[test]
fn a_uniform_start_fills_its_box() {
    let setup = Setup::new(2, 1000).start(Start::uniform([1.0, -3.0], [1.0, 5.0]));
    let positions = setup.swarm(&Builtin::Sphere, 0).unwrap().positions();
    assert!(positions.chunks(2).all(|x| x[0] == 1.0 && (-3.0..=5.0).contains(&x[1])));
    // False alarm: 2 (1 − 0.2/8)¹⁰⁰⁰ < 10⁻¹⁰.
    assert!(positions.iter().any(|&x| x < -2.8) && positions.iter().any(|&x| x > 4.8));
}
