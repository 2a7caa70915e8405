//! Saving and resuming.

use serde_json::{Value, json};
use tcbo_sde::{Error, Noise, Scheme};
use tcbo_search::{Alpha, Search, Stop};

use crate::{finish, rosenbrock, square};

fn with_holes(x: &[f64]) -> f64 {
    if x[0] > 3.0 { f64::NAN } else { rosenbrock(x) }
}

fn checkpoint_after(search: &Search, evaluations: u64) -> String {
    finish(search.clone().max_evaluations(evaluations).optimizer().unwrap(), with_holes)
        .checkpoint()
}

#[test]
fn resuming_gives_the_bits_of_an_unbroken_run() {
    for search in [
        square(),
        square().integer([0]),
        square().scheme(Scheme::default().truncation(f64::INFINITY)),
    ] {
        let mut checkpoint = search.optimizer().unwrap().checkpoint();
        for budget in (1..=5001).step_by(125) {
            let resumed = search.clone().max_evaluations(budget).resume(&checkpoint).unwrap();
            checkpoint = finish(resumed, with_holes).checkpoint();
        }
        assert_eq!(checkpoint, checkpoint_after(&search, 5001));
    }
}

#[test]
fn any_damage_is_refused() {
    let whole = checkpoint_after(&square(), 30);
    let refused = |text: &str| matches!(square().resume(text), Err(Error::Checkpoint { .. }));
    assert!(!refused(&whole) && refused(&whole.repeat(2)));
    for i in 0..whole.len() - 1 {
        let mut bytes = whole.clone().into_bytes();
        bytes[i] ^= 1;
        assert!(refused(&whole[..i]) && refused(&String::from_utf8(bytes).unwrap()), "{i}");
    }
    let later = square().resume(&whole.replacen("checkpoint 1", "checkpoint 2", 1));
    assert!(later.unwrap_err().to_string().contains("format 2"));
}

#[test]
fn another_search_is_refused_by_the_setting_that_differs() {
    let checkpoint = checkpoint_after(&square(), 30);
    let others = [
        (Search::within(&[(-5.0, 5.0); 3]), "bounds"),
        (Search::within(&[(-5.0, 6.0); 2]), "bounds"),
        (square().label("another"), "objective"),
        (square().seed(2), "seed"),
        (square().start(1.0), "start"),
        (square().scale(1.0), "scale"),
        (square().particles(30), "particles"),
        (square().noise(Noise::Isotropic), "scheme"),
        (square().alpha(Alpha::Fixed(1.0)), "alpha"),
        (square().integer([1]), "integer coordinates"),
        (square().maximize(true), "maximize"),
        (square().tolerance(0.1), "tolerance"),
    ];
    for (search, setting) in others {
        let message = search.resume(&checkpoint).unwrap_err().to_string();
        assert!(message.contains(&format!("its {setting}")), "{message}");
    }
}

/// Written by the first release in the middle of a swarm with a learned covariance, and with a scheme.
#[test]
fn released_checkpoints_go_on_where_they_stopped() {
    let scheme = Scheme::default().truncation(f64::INFINITY).radius(2.0).center([0.5, -0.25]);
    for (search, checkpoint) in [
        (square(), include_str!("../fixtures/format-1-covariance.checkpoint")),
        (square().scheme(scheme), include_str!("../fixtures/format-1-scheme.checkpoint")),
    ] {
        let search = search.max_evaluations(1000);
        let mut resumed = search.resume(checkpoint).unwrap();
        let stored: Value = serde_json::from_str(checkpoint.lines().nth(2).unwrap()).unwrap();
        let (best, swarm) = (&stored["state"]["best"], &stored["state"]["swarm"]);
        // That release held positions in units of a quarter of the side.
        let points = |units: &Value| -> Vec<f64> {
            units.as_array().unwrap().iter().map(|u| 2.5 * u.as_f64().unwrap()).collect()
        };
        let told = swarm["values"].as_array().unwrap().len();
        assert_eq!(resumed.ask().unwrap().concat(), points(&swarm["positions"])[2 * told..]);
        let before = resumed.minimum().unwrap();
        assert_eq!((&before.x, before.evaluations), (&points(&best["position"]), 101));
        assert_eq!(before.failed_evaluations, stored["state"]["failed_evaluations"]);
        assert_eq!(with_holes(&before.x), before.value);
        let best_at = stored["state"]["best_at"].as_u64().unwrap();
        assert_eq!(resumed.improvements(), [(best_at, before.value)]);

        resumed = search.resume(&resumed.checkpoint()).unwrap();
        let after = finish(resumed, with_holes).minimum().unwrap();
        assert!(after.evaluations == 1000 && after.value <= before.value, "{after:?}");
    }
}

/// Written by release 0.2.0 in the middle of a descent, and of a nearby swarm while maximising.
#[test]
fn checkpoints_of_strategy_2_go_on_where_they_stopped() {
    for (search, sign, checkpoint) in [
        (square(), 1.0, include_str!("../fixtures/strategy-2-descent.checkpoint")),
        (
            Search::from_start(&[-1.2, 1.0]).maximize(true),
            -1.0,
            include_str!("../fixtures/strategy-2-nearby.checkpoint"),
        ),
    ] {
        let resumed = search.resume(checkpoint).unwrap();
        let stored: Value = serde_json::from_str(checkpoint.lines().nth(2).unwrap()).unwrap();
        let (state, before) = (&stored["state"], resumed.minimum().unwrap());
        let current = &state["portfolio"]["current"];
        let told = current["values"].as_array().unwrap().len();
        assert_eq!(
            resumed.ask().unwrap().concat(),
            current["positions"].as_array().unwrap()[2 * told..]
                .iter()
                .map(|x| x.as_f64().unwrap())
                .collect::<Vec<_>>()
        );
        assert_eq!(json!(before.x), state["best"]["position"]);
        assert_eq!(json!(resumed.improvements()), state["improvements"]);
        assert_eq!(before.evaluations, state["evaluations"]);
        assert_eq!(before.failed_evaluations, state["failed_evaluations"]);

        let resumed = search.resume(&resumed.checkpoint()).unwrap();
        let after = finish(resumed, |x| sign * with_holes(x)).minimum().unwrap();
        assert!(after.value.abs() < 1e-20 && after.stop == Stop::Converged, "{after:?}");
        assert!(search.maximize(sign > 0.0).resume(checkpoint).is_err());
    }
}

#[test]
fn every_stage_of_a_search_can_be_resumed() {
    let search = Search::from_start(&[1e-20, 0.0, 3.0]).max_evaluations(1500);
    let mut optimizer = search.optimizer().unwrap();
    while let Some(points) = optimizer.ask() {
        optimizer.tell(&[with_holes(&points[0])]).unwrap();
        optimizer = search.resume(&optimizer.checkpoint()).unwrap();
    }
    assert_eq!(optimizer.checkpoint(), checkpoint_after(&search, 1500));
}

#[test]
fn a_search_takes_the_members_without_state_and_records_them() {
    let [memory, plain, batch] =
        [Scheme::default().memory(true), Scheme::default(), Scheme::default().batch(5)]
            .map(|scheme| square().scheme(scheme));
    assert!(memory.optimizer().unwrap_err().to_string().starts_with("memory is on"));
    let [unbatched, batched] =
        [&plain, &batch].map(|search| search.optimizer().unwrap().checkpoint());
    assert!(!unbatched.contains("batch") && batch.resume(&batched).is_ok());
    for (search, checkpoint) in [(batch, unbatched), (plain, batched)] {
        assert!(search.resume(&checkpoint).unwrap_err().to_string().contains("its batch"));
    }
}
