//! Changes between steps, supplied parts, and what can be read.

use std::cell::Cell;

use tcbo_sde::{Builtin, CodePath, Objective, Scheme, Setup, Stepper, Supplied, Swarm};

use crate::{MEMBERS, assert_close, at_alpha, placed, scheme};

fn after(settings: &str, steps: u64) -> Swarm<'static, Builtin> {
    let setup = Setup::new(3, 43).scheme(scheme(settings));
    let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
    swarm.run(steps).unwrap();
    swarm
}

fn set<F: Objective>(swarm: &mut Swarm<'_, F>, change: impl Fn(Scheme) -> Scheme) {
    swarm.set_scheme(change(swarm.scheme().clone())).unwrap();
}

#[test]
fn targets_and_a_drift_by_hand() {
    // λΔt = ½. The offsets −2 and 6 give the amplitudes 2 and 3, and Δt g is 1 and −1.
    let setup = placed(1, &[1.0, 9.0], "dt=0.25 lambda=2 sigma=1 truncation=3");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    let parts = Supplied::default().targets(&[3.0, 3.0]).increments(&[0.1, -0.1]);
    assert_close(&swarm.noise_term(parts).unwrap(), &[0.2, -0.3], 1e-15);
    swarm.step_with(parts.drift(&[4.0, -4.0])).unwrap();
    assert_close(&swarm.positions(), &[3.2, 4.7], 1e-15);
}

#[test]
fn a_move_written_with_the_noise_term_is_the_step() {
    let pulls_elsewhere = ["memory-lambda", "heaviside", "radius"];
    for member in MEMBERS.into_iter().filter(|m| !pulls_elsewhere.iter().any(|p| m.contains(p))) {
        let setup = Setup::new(3, 43).scheme(at_alpha(member, 3.0).dt(0.1));
        let mut ours = setup.swarm(&Builtin::Ackley, 1).unwrap();
        let mut own = ours.clone();
        for _ in 0..5 {
            let mut moves = own.noise_term(Supplied::default()).unwrap();
            let pairs = own.positions().into_iter().zip(own.consensus_points().unwrap());
            moves.iter_mut().zip(pairs).for_each(|(noise, (x, c))| *noise -= 0.1 * (x - c));
            own.step_with(Supplied::default().moves(&moves)).unwrap();
            ours.step().unwrap();
        }
        assert_close(&own.positions(), &ours.positions(), 1e-10);
    }
}

#[test]
fn changes_that_change_nothing_keep_every_bit() {
    for (member, alpha) in MEMBERS.into_iter().map(|m| (m, 3.0)).chain([("", 1e5), ("", 1e3)]) {
        let setup = Setup::new(3, 43).scheme(at_alpha(member, alpha));
        let mut quiet = setup.swarm(&Builtin::Ackley, 1).unwrap();
        let mut busy = quiet.clone();
        for _ in 0..9 {
            busy.set_positions(&busy.positions()).unwrap();
            set(&mut busy, |scheme| scheme.center(1.0));
            set(&mut busy, |scheme| scheme.center(0.0));
            busy.evaluate();
            busy.step().and(quiet.step()).unwrap();
        }
        assert_eq!((busy.positions(), busy.best()), (quiet.positions(), quiet.best()), "{member}");
    }
}

#[test]
fn a_changed_swarm_steps_like_a_new_one() {
    let increments: Vec<f64> = (0..3 * 43).map(|i| f64::from(i % 7 - 3) * 0.05).collect();
    let own_stream = |member: &&str| ["batch", "memory-sigma"].iter().any(|m| member.contains(m));
    for member in MEMBERS.into_iter().filter(|member| !own_stream(member)) {
        let (mut changed, scheme) = (after("", 20), at_alpha(member, 2.0).kick_below(1e-5));
        let setup = placed(3, &changed.positions(), "").scheme(scheme.clone());
        let mut new = setup.swarm(&Builtin::Ackley, 1).unwrap();
        changed.set_scheme(scheme).unwrap();
        for swarm in [&mut changed, &mut new] {
            let supplied = Supplied::default().increments(&increments);
            (0..4).try_for_each(|_| swarm.step_with(supplied)).unwrap();
        }
        assert_eq!(changed.positions(), new.positions(), "{member}");
    }
}

#[test]
fn a_schedule_goes_on_from_the_value_that_was_set() {
    let mut swarm = after("alpha=1 alpha-growth=2 sigma=1 sigma-decay=0.5 dt=0.25", 3);
    let read = |swarm: &Swarm<'_, _>| (swarm.alpha(), swarm.scheme().value("sigma"), swarm.time());
    assert_eq!(read(&swarm), (8.0, Some(0.125), 0.75));
    set(&mut swarm, |scheme| scheme.alpha_growth(3.0).sigma(1.0).dt(0.5));
    assert_eq!(read(&swarm), (8.0, Some(1.0), 0.75));
    swarm.run(2).unwrap();
    assert_eq!(read(&swarm), (72.0, Some(0.25), 1.75));
}

#[test]
fn what_new_positions_do_to_memory_batches_and_mirror() {
    let mut swarm = placed(1, &[1.0, 5.0], "memory=on batch=1").swarm(&Builtin::Sphere, 1).unwrap();
    let batches = swarm.batches();
    swarm.set_positions(&[2.0, 3.0]).unwrap();
    assert_eq!((swarm.best_positions().unwrap(), swarm.batches()), (vec![1.0, 3.0], batches));
    swarm.set_positions(&[7.0, 8.0, 9.0]).unwrap();
    assert_eq!((swarm.best_positions().unwrap(), swarm.batches().len()), (vec![7.0, 8.0, 9.0], 3));
    assert_eq!((swarm.best().unwrap().x, swarm.steps(), swarm.evaluations()), (vec![1.0], 0, 7));

    // Both z go to 4. Only that of the particle that is moved comes back.
    let setup = placed(1, &[1.0, 1.0], "domain=box:0:1 confine=mirror");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    swarm.step_with(Supplied::default().moves(&[3.0])).unwrap();
    swarm.set_positions(&[1.0, 9.0]).unwrap();
    swarm.step_with(Supplied::default().moves(&[-0.5])).unwrap();
    assert_eq!(swarm.positions(), [1.0, 0.5]);
}

#[test]
fn a_new_domain_holds_the_memory_and_the_best_position_too() {
    let mut swarm = after("memory=on", 9);
    set(&mut swarm, |scheme| scheme.domain("box:2:3".parse().unwrap()));
    let points = [swarm.positions(), swarm.best_positions().unwrap(), swarm.best().unwrap().x];
    assert!(points.concat().iter().all(|x| (2.0..=3.0).contains(x)));
}

#[test]
fn a_changed_objective_reaches_the_memory_and_the_best_position() {
    for (settings, evaluations) in [("memory=on", 8), ("", 7)] {
        let shift = Cell::new(0.0);
        let f = |x: &[f64]| (x[0] - shift.get()).abs();
        let mut swarm = placed(1, &[1.0, 5.0], settings).swarm(&f, 1).unwrap();
        swarm.set_positions(&[8.0, 9.0]).unwrap();
        shift.set(-2.0);
        swarm.evaluate();
        let best = swarm.best().unwrap();
        assert_eq!((swarm.values(), best.x, best.value), (vec![10.0, 11.0], vec![1.0], 3.0));
        assert_eq!(swarm.best_values(), (!settings.is_empty()).then(|| vec![3.0, 7.0]));
        assert_eq!(swarm.evaluations(), evaluations);
    }
}

#[test]
fn the_best_position_the_spread_and_the_evaluations() {
    for (settings, each) in [("sigma=3", 43), ("alpha=1 sigma=3", 43), ("heaviside=on", 44)] {
        let (mut swarm, mut least) = (after(settings, 0), f64::INFINITY);
        for steps in 1..60 {
            least = swarm.values().into_iter().fold(least, f64::min);
            let best = swarm.best().unwrap();
            assert_eq!((best.value, Builtin::Ackley.value(&best.x)), (least, least));
            assert_eq!(swarm.evaluations(), each * steps);
            let (x, c) = (swarm.positions(), swarm.consensus_points().unwrap());
            let squares: f64 = x.iter().zip(c).map(|(x, c)| (x - c).powi(2)).sum();
            assert_close(&[swarm.spread().unwrap()], &[(squares / 43.0).sqrt()], 1e-14);
            swarm.step().unwrap();
        }
    }
    let on = |path| Setup::new(3, 77).code_path(path).swarm(&Builtin::Ackley, 1).unwrap().spread();
    assert!(CodePath::available().all(|path| on(path) == on(CodePath::Scalar)));

    let mut swarm = placed(1, &[0.0, 1e308], "").swarm(&Builtin::Sphere, 1).unwrap();
    swarm.step_with(Supplied::default().moves(&[0.0, 1e308])).unwrap();
    swarm.step().unwrap();
    assert_eq!(swarm.spread(), Ok(f64::INFINITY));
}

fn tell_all(stepper: &mut Stepper) {
    while let Some(points) = stepper.ask() {
        let values: Vec<f64> = points.chunks(3).map(|x| Builtin::Ackley.value(x)).collect();
        assert!(stepper.step().is_err() && stepper.tell(&values[1..]).is_err());
        stepper.tell(&values).unwrap();
    }
    assert!(stepper.tell(&[1.0]).is_err());
}

#[test]
fn told_values_give_the_bits_of_a_swarm() {
    for member in MEMBERS {
        let setup = Setup::new(3, 43).scheme(at_alpha(member, 3.0));
        let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
        let mut stepper = setup.stepper(1).unwrap();
        for _ in 0..5 {
            tell_all(&mut stepper);
            assert_eq!(stepper.consensus_points(), swarm.consensus_points(), "{member}");
            stepper.step().and(swarm.step_with(Supplied::default())).unwrap();
        }
    }
}

#[test]
fn a_change_without_meaning_is_refused_and_changes_nothing() {
    let (mut swarm, none) = (after("noise=covariance alpha=1", 2), Supplied::default());
    let (mut twin, x) = (swarm.clone(), swarm.positions());
    for (refusal, expected) in [
        (swarm.set_positions(&[]), "particles is 0"),
        (swarm.set_positions(&[1.0; 4]), "multiple of the dimension 3"),
        (swarm.set_positions(&[1.0, f64::NAN, 1.0]), "NaN, but must be finite"),
        (swarm.set_scheme(scheme("sigma=-1")), "sigma is -1"),
        (swarm.set_scheme(scheme("constraint=x4<=1")), "x4"),
        (swarm.step_with(none.targets(&x)), "a target for each"),
        (swarm.step_with(none.drift(&x[1..])), "3 or 129"),
        (swarm.step_with(none.drift(&[f64::INFINITY; 3])), "a drift is inf"),
        (swarm.step_with(none.moves(&x).drift(&x)), "alone"),
        (swarm.noise_term(none.drift(&x)).map(drop), "given to the step"),
    ] {
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    swarm.step().and(twin.step()).unwrap();
    assert_eq!(swarm.positions(), twin.positions());
}
