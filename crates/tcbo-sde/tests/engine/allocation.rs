//! A step allocates nothing.

use tcbo_sde::{Builtin, Objective, Scheme, Setup};

#[test]
fn a_step_does_not_allocate() {
    let setup = Setup::new(5, 43).scheme(Scheme::default().radius(0.1));
    let objectives: [&dyn Objective; 2] = [&Builtin::Ackley, &|x: &[f64]| x[0]];
    for objective in objectives {
        let mut swarm = setup.swarm(objective, 1).unwrap();
        assert_eq!(allocation_counter::measure(|| swarm.run(20).unwrap()).count_total, 0);
        assert!(allocation_counter::measure(|| drop(swarm.positions())).count_total > 0);
    }
}
