//! State that a change could leave behind: the screen's, and that of each member.

use tcbo_sde::{Builtin, Setup, Supplied, Swarm};

use crate::{MEMBERS, assert_close, at_alpha, placed, scheme};

#[test]
fn every_member_goes_on_with_more_particles_and_with_fewer() {
    for member in MEMBERS {
        let setup = Setup::new(2, 9).scheme(at_alpha(member, 30.0).dt(0.01));
        let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
        for particles in [35, 3] {
            swarm.run(2).unwrap();
            let positions = swarm.positions().repeat(4);
            swarm.set_positions(&positions[..2 * particles]).unwrap();
            swarm.run(2).unwrap();
            let positions = swarm.positions();
            assert!(positions.len() == 2 * particles && positions.iter().all(|x| x.is_finite()));
        }
    }
}

#[test]
fn a_new_centre_and_a_drift_reach_the_fused_step() {
    // λΔt = 1, so the particle lands on P(c) = 5, and then on P(5) + Δt g.
    let setup = placed(1, &[1.0], "dt=0.5 lambda=2 sigma=0");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    swarm.set_scheme(swarm.scheme().clone().center(7.0).radius(2.0)).unwrap();
    swarm.step().unwrap();
    swarm.step_with(Supplied::default().drift(&[-4.0])).unwrap();
    assert_eq!(swarm.positions(), [3.0]);
}

#[test]
fn a_supplied_move_replaces_the_pull_toward_the_memory_too() {
    let setup = placed(1, &[1.0], "memory=on memory-lambda=9");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    (0..2).try_for_each(|_| swarm.step_with(Supplied::default().moves(&[2.0]))).unwrap();
    assert_eq!(swarm.positions(), [5.0]);
}

#[test]
fn a_memory_without_noise_leaves_the_second_increments_to_the_kick() {
    let setup = placed(1, &[0.0], "memory=on memory-lambda=1 kick=3");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    (0..2).try_for_each(|_| swarm.step_with(Supplied::default().increments(&[9.0, 2.0]))).unwrap();
    assert_eq!(swarm.positions(), [6.0]);
}

#[test]
fn covariance_noise_is_weighed_with_the_penalty() {
    let end = |settings: &str, f: &dyn Fn(&[f64]) -> f64| {
        let setup =
            Setup::new(2, 9).scheme(scheme(&format!("noise=covariance alpha=1 {settings}")));
        let mut swarm = setup.swarm(f, 1).unwrap();
        swarm.run(2).map(|()| swarm.positions()).unwrap()
    };
    let by_hand = end("", &|x| x[1] + 3.0 * x[0].max(0.0));
    assert_close(&end("constraint=x1<=0 penalty=3", &|x| x[1]), &by_hand, 1e-14);
}

#[test]
fn a_long_feasible_stretch_leaves_a_tolerance_of_one_in_316() {
    // θ reaches 10⁹. The first violation takes it back to 10⁵, where 0.003 is allowed.
    let setup = placed(1, &[-1.0], "constraint=x1<=0 penalty-growth=10");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    swarm.run(9).unwrap();
    swarm.set_positions(&[0.003]).unwrap();
    swarm.run(2).unwrap();
    assert_eq!(swarm.scheme().value("penalty"), Some(10.0));
}

/// One particle lies so far ahead that the screen soon leaves only it, and it stands still.
fn led_by_one() -> Setup {
    placed(1, &[&[0.01][..], &[3.0; 15]].concat(), "lambda=0 sigma=0")
}

#[test]
fn the_screen_forgets_a_leader_that_was_weighed_without_it() {
    let mut stepper = led_by_one().stepper(1).unwrap();
    for _ in 0..5 {
        stepper.evaluate(&Builtin::Ackley);
        stepper.step().unwrap();
    }
    // The leader's value is as before, so that the screen still finds it alone.
    let least = stepper.best().unwrap().value;
    stepper.tell(&[&[9.0][..], &[least; 15]].concat()).unwrap();
    stepper.step().unwrap();
    stepper.evaluate(&Builtin::Ackley);
    assert_eq!(stepper.consensus(), Ok(&[0.01][..]));
}

#[test]
fn the_best_position_survives_an_evaluation_under_the_screen() {
    let mut swarm = led_by_one().swarm(&Builtin::Ackley, 1).unwrap();
    let keeps_its_best = |swarm: &mut Swarm<'_, Builtin>| {
        swarm.run(5).unwrap();
        swarm.evaluate();
        assert_eq!(swarm.best().unwrap().x, [0.01]);
    };
    keeps_its_best(&mut swarm);
    // The best position is now no particle's, and is the 17th value of the evaluation.
    swarm.step_with(Supplied::default().moves(&[1e-6])).unwrap();
    keeps_its_best(&mut swarm);
    assert_eq!(swarm.evaluations(), 14 * 16 + 1);
}

#[test]
fn the_screen_notes_a_best_position_among_several_and_a_new_alpha_gets_all_values() {
    let start = |x: f64| [&[x, x][..], &[3.0; 14]].concat();
    let mut swarm = placed(1, &start(0.02), "").swarm(&Builtin::Ackley, 1).unwrap();
    swarm.set_positions(&start(0.01)).unwrap();
    assert_eq!(swarm.best().unwrap().x, [0.01]);
    swarm.set_scheme(swarm.scheme().clone().alpha(0.0)).unwrap();
    assert_close(swarm.consensus().unwrap(), &swarm.mean(), 1e-15);
}
