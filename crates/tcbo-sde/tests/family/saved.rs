//! A swarm that was saved goes on to the same bits.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use tcbo_sde::{Builtin, Setup, Stepper, Swarm};

use crate::{MEMBERS, at_alpha, scheme};

/// Written by release 0.3.0 from [`with_every_member`]. It is never regenerated.
const FORMAT_1: &str = include_str!("../fixtures/swarm-format-1.json");

fn with_every_member() -> Swarm<'static, Builtin> {
    let settings = "alpha=2 alpha-growth=1.1 sigma-decay=0.9 truncation-decay=0.9 floor=0.1 \
        memory=on memory-lambda=0.5 memory-sigma=0.4 batch=2 kernel-width=2 heaviside=on \
        domain=ball:1 confine=mirror kick=0.3 kick-below=0.5 inertia=0.2 \
        constraint=x1>=3&x2==0 penalty-growth=1.2";
    let mut swarm = Setup::new(2, 5).scheme(scheme(settings)).swarm(&Builtin::Ackley, 1).unwrap();
    swarm.run(4).unwrap();
    swarm.set_scheme(swarm.scheme().clone().sigma(0.7).dt(0.1)).unwrap();
    swarm.run(3).unwrap();
    swarm
}

#[track_caller]
fn assert_goes_on(saved: &str, mut swarm: Swarm<'_, Builtin>) {
    let mut loaded = Swarm::new(serde_json::from_str(saved).unwrap(), &Builtin::Ackley);
    for _ in 0..8 {
        let [ours, theirs] = [&swarm, &loaded].map(|swarm| {
            let numbers = (swarm.positions(), swarm.values(), swarm.consensus_points());
            (numbers, swarm.best(), swarm.time(), swarm.evaluations(), swarm.scheme().clone())
        });
        assert_eq!(ours, theirs);
        swarm.step().and(loaded.step()).unwrap();
    }
}

#[test]
fn every_member_survives_at_every_step() {
    for (member, alpha) in MEMBERS.into_iter().map(|member| (member, 3.0)).chain([("", 1e5)]) {
        let setup = Setup::new(3, 43).scheme(at_alpha(member, alpha).dt(0.1));
        let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
        let unevaluated = setup.stepper(1).unwrap();
        assert_goes_on(&serde_json::to_string(&unevaluated).unwrap(), swarm.clone());
        for _ in 0..4 {
            swarm.run(3).unwrap();
            assert_goes_on(&serde_json::to_string(&swarm).unwrap(), swarm.clone());
        }
    }
}

#[test]
fn format_1_goes_on() {
    assert_goes_on(FORMAT_1, with_every_member());
}

#[test]
fn another_format_or_a_damaged_part_is_refused() {
    let order = "0".repeat(5 * 16);
    for (part, value, expected) in [
        ("/format", json!(2), "the release of tcbo that wrote it"),
        ("/particles", json!(10_000_000), "swarm.points"),
        ("/dim", json!(0), "dim is 0"),
        ("/scheme/sigma", json!("-1"), "sigma is -1"),
        ("/state/velocities", json!("0"), "velocities"),
        ("/state/batches.order", json!(order), "batches.order"),
    ] {
        let mut saved: Value = serde_json::from_str(FORMAT_1).unwrap();
        *saved.pointer_mut(part).unwrap() = value;
        let message = serde_json::from_value::<Stepper>(saved).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_damage_leads_to_a_panic(at in 0..FORMAT_1.len() - 4, patch in "[07fé]{1,4}") {
        let mut text = FORMAT_1.to_owned();
        text.replace_range(at..at + patch.len().min(4), &patch);
        if let Ok(stepper) = serde_json::from_str(&text) {
            let _ = Swarm::new(stepper, &Builtin::Ackley).run(3);
        }
    }
}
