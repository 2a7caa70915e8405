//! A setting that means nothing is a typed error that names it.

use tcbo_sde::{Builtin, Domain, Error, Scheme, Setup, Supplied};

use crate::scheme;

#[test]
fn values_and_combinations_without_meaning() {
    for (settings, expected) in [
        ("alpha-growth=0.9", "alpha-growth is 0.9"),
        ("alpha-max=inf", "alpha-max is inf"),
        ("ess=1", "ess is 1"),
        ("ess=0.5 alpha-growth=2", "1 with ess"),
        ("ess=0.5 alpha=7", "off when alpha is given"),
        ("memory-lambda=1", "unless memory is on"),
        ("memory=on memory-sigma=-1", "memory-sigma is -1"),
        ("batch=0", "batch is 0"),
        ("batch-update=full", "unless batch is given"),
        ("kernel-width=0", "kernel-width is 0"),
        ("kernel-width=nan", "kernel-width is NaN"),
        ("kernel-width=1 noise=covariance", "use isotropic"),
        ("confine=mirror", "unless a domain is given"),
        ("domain=box:2:1", "domain is box:2:1"),
        ("domain=box:inf:inf", "domain is box:inf:inf"),
        ("domain=sphere:0", "domain is sphere:0"),
        ("kernel-alpha=on", "unless kernel-width is given"),
        ("sigma-decay=1.5", "sigma-decay is 1.5"),
        ("truncation-decay=0.9 truncation=inf", "unless truncation is finite"),
        ("floor=-1", "floor is -1"),
        ("floor=1 noise=covariance", "use isotropic"),
        ("kick-below=0.1", "unless kick is above 0"),
        ("inertia=1.1", "inertia is 1.1"),
        ("penalty=2", "unless a constraint is given"),
        ("penalty-growth=2", "unless a constraint is given"),
        ("constraint=x1<=1 penalty=0", "penalty is 0"),
        ("constraint=x1+x2", "needs `<=`"),
        ("constraint=x1<=1&", "constraint is \"\""),
    ] {
        let error = Setup::new(2, 3).scheme(scheme(settings)).check().unwrap_err();
        assert!(
            matches!(error, Error::Invalid { .. }) && error.to_string().contains(expected),
            "{error}"
        );
    }
    let mut swarm =
        Setup::new(1, 3).scheme(scheme("heaviside=on")).swarm(&Builtin::Sphere, 1).unwrap();
    assert!(swarm.step_with(Supplied::default().consensus(&[0.0])).is_err());
}

#[test]
fn text_is_read_as_people_type_it() {
    assert_eq!(" Box:−1:∞".parse(), Ok(Domain::Box(-1.0, f64::INFINITY)));
    assert_eq!(scheme("memory=True batch=1e1 ess=OFF"), Scheme::default().memory(true).batch(10));
    for (name, typed) in
        [("domain", "ball"), ("domain", "box:1"), ("memory", "2"), ("batch", "-1"), ("bach", "1")]
    {
        assert!(Scheme::default().set(name, typed).unwrap_err().to_string().contains("must be"));
    }
}

#[test]
fn a_second_constraint_joins_the_first() {
    let both = Scheme::default().constraint(" x1  <= 1").constraint("r = norm(x); r >= 2");
    assert_eq!(both.get("constraint").unwrap(), "x1 <= 1 and r = norm(x); r >= 2");
    assert!(both.check(2).is_ok() && scheme("constraint=None") == Scheme::default());
}

#[test]
fn the_violation_of_a_point() {
    let constraints = tcbo_sde::Constraints::from("x1 <= 1 and x1 >= 0 and sqrt(x2) == 5");
    assert_eq!(constraints.violation(&[2.0, 4.0]), Ok(4.0));
    assert!(constraints.violation(&[2.0, -4.0]).unwrap().is_nan());
    assert!(constraints.violation(&[2.0]).is_err());
}
