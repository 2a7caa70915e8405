//! Steps worked out on paper, for the engine and for the reference.
//!
//! On f = x², with λΔt = ½, σ = 1, M = 3, and ΔW = 0.1 for every particle.

use std::f64::consts::LN_2;

use tcbo_sde::reference::Family;
use tcbo_sde::{Builtin, Objective, Supplied};

use crate::{assert_close, noises, placed, scheme};

const BASE: &str = "dt=0.25 lambda=2 sigma=1 truncation=3";

#[track_caller]
fn assert_steps(settings: &str, dim: usize, start: &[f64], expected: &[&[f64]]) {
    let settings = format!("{BASE} {settings}");
    let mut swarm = placed(dim, start, &settings).swarm(&Builtin::Sphere, 1).unwrap();
    let mut plain =
        Family::new(|x: &[f64]| Builtin::Sphere.value(x), &scheme(&settings), dim, start);
    let increments = vec![0.1; start.len() * noises(&settings)];
    for expected in expected {
        plain.step(&swarm.batches(), &increments, None);
        swarm.step_with(Supplied::default().increments(&increments)).unwrap();
        assert_close(&swarm.positions(), expected, 1e-14);
        assert_close(&plain.positions(), expected, 1e-14);
    }
}

#[test]
fn a_growing_alpha() {
    // Without a drift or noise nothing moves. The weights are 1 and 2⁻¹, 2⁻², then 2⁻³ for good.
    let settings = format!("lambda=0 sigma=0 alpha={LN_2} alpha-growth=2 alpha-max={}", 3.0 * LN_2);
    let mut swarm = placed(1, &[0.0, 1.0], &settings).swarm(&Builtin::Sphere, 1).unwrap();
    for c in [1.0 / 3.0, 1.0 / 5.0, 1.0 / 9.0, 1.0 / 9.0] {
        assert_close(swarm.consensus().unwrap(), &[c], 1e-15);
        swarm.step().unwrap();
    }
}

#[test]
fn an_effective_share() {
    // Weights 1 and w leave (1 + w)² / (1 + w²) = 1.8 particles at w = ½. The search is good to 1%.
    let swarm = placed(1, &[0.0, 10.0], "ess=0.9").swarm(&Builtin::Sphere, 1).unwrap();
    assert_close(&[swarm.alpha() * 100.0], &[LN_2], 0.01);
}

#[test]
fn memory() {
    // α = 0, so c = 5: the first particle gets worse, 1 + 2 + 0.3, and keeps y = 1.
    // Then c = (1 + 7.3)/2 = 4.15. The first gets 0.425 + 0.085 from c, and −0.575 + 0.46 from y.
    let settings = "alpha=0 memory=on memory-lambda=1 memory-sigma=2";
    assert_steps(settings, 1, &[1.0, 9.0], &[&[3.3, 7.3], &[3.695, 6.025]]);
}

#[test]
fn batches() {
    // Whatever the shuffle, a particle that is alone in its batch stays.
    assert_steps("batch=1", 1, &[1.0, 9.0], &[&[1.0, 9.0]]);
    let start = [1.0, 3.0, 9.0];
    for (update, batches) in [("partial", 2), ("full", 1)] {
        let settings = format!("{BASE} batch=2 batch-update={update}");
        let drawn = placed(1, &start, &settings).swarm(&Builtin::Sphere, 1).unwrap().batches();
        assert_eq!((drawn.len(), drawn[0].len()), (batches, 2));
        // The better of the pair is its consensus point.
        let expected = match (drawn[0][0].min(drawn[0][1]), drawn[0][0].max(drawn[0][1]), update) {
            (0, 1, "partial") => [1.0, 2.2, 9.0],
            (0, 2, "partial") => [1.0, 3.0, 5.3],
            (1, 2, "partial") => [1.0, 3.0, 6.3],
            (0, _, _) => [1.0, 2.2, 5.3],
            _ => [2.2, 3.0, 6.3],
        };
        assert_steps(&settings, 1, &start, &[&expected]);
    }
}

#[test]
fn a_kernel() {
    // Each hears the other with k = ½, so c = 1 for the first and c = 2 for the second.
    let width = (9.0 / (2.0 * LN_2)).sqrt();
    assert_steps(&format!("alpha=0 kernel-width={width}"), 1, &[0.0, 3.0], &[&[0.6, 2.6]]);
    // Times α, the exponent at twice that width is the same.
    let settings = format!("alpha=4 kernel-width={} kernel-alpha=on", 2.0 * width);
    let flat = placed(1, &[0.0, 3.0], &settings).swarm(&|_: &[f64]| 1.0, 1).unwrap();
    assert_close(&flat.consensus_points().unwrap(), &[1.0, 2.0], 1e-15);
}

#[test]
fn the_heaviside_switch() {
    // c = 3. The first particle is better than c, and gets only its noise.
    assert_steps("alpha=0 heaviside=on", 1, &[1.0, 5.0], &[&[1.2, 4.2]]);
}

#[test]
fn projection_and_mirror() {
    // With λΔt = 3 the second particle overshoots c = 1 to 2 − 3 + 0.1, and is put on the bound 0.5.
    // Then c = 0.5: the first goes to 1 − 1.5 + 0.05, and the second has Δ = 0.
    let settings = "lambda=12 domain=box:0.5:9";
    assert_steps(settings, 1, &[1.0, 2.0], &[&[1.0, 0.5], &[0.5, 0.5]]);
    // With α = 0, c = 1.5 and Δ = 1.55 and −1.45, so x = (2.55, 0.55). Then Δ = −2.9 and 3.1, so
    // z = (−0.35, 3.65). Then c = 2.075 and the first has Δ = 4.8825, which a mirror adds to z.
    let steps: [&[f64]; 2] = [&[2.55, 0.55], &[0.5, 3.65]];
    for (confine, last) in [("projection", 5.3825), ("mirror", 4.5325)] {
        let settings = format!("{settings} alpha=0 confine={confine}");
        assert_steps(&settings, 1, &[1.0, 2.0], &[steps[0], steps[1], &[last, 0.5]]);
    }
}

#[test]
fn the_start_is_projected() {
    let start = |domain: &str, x: &[f64]| {
        placed(x.len(), x, &format!("domain={domain}"))
            .swarm(&Builtin::Sphere, 1)
            .unwrap()
            .positions()
    };
    assert_eq!(start("box:-1:2", &[-3.0, 0.5, 7.0]), [-1.0, 0.5, 2.0]);
    assert_eq!(start("ball:10", &[3.0, 4.0]), [3.0, 4.0]);
    assert_close(&start("ball:1", &[3e200, 4e200]), &[0.6, 0.8], 1e-15);
    assert_close(&start("sphere:10", &[3e-200, -4e-200]), &[6.0, -8.0], 1e-15);
    assert_eq!(start("sphere:2", &[0.0, 0.0]), [2.0, 0.0]);
    assert_close(&start("simplex", &[0.9, 0.5, -0.2, 0.1]), &[0.7, 0.3, 0.0, 0.0], 1e-15);
    assert_eq!(start("simplex", &[1e300, 1e300, -1e300]), [0.5, 0.5, 0.0]);
}

// In the rest c is the better particle, at 1, which stays unless its noise has a floor or a kick.

#[test]
fn cooling() {
    // The other drifts to 9, 5.15 and 3.15. σ is 1, ½ and ¼, and the amplitude 3.
    let steps: [&[f64]; 3] = [&[1.0, 9.3], &[1.0, 5.3], &[1.0, 3.225]];
    assert_steps("sigma-decay=0.5", 1, &[1.0, 17.0], &steps);
    assert_steps("truncation-decay=0.5", 1, &[1.0, 17.0], &steps);
    // Below the cap only the cooling of σ shows.
    assert_steps("sigma-decay=0.5", 1, &[1.0, 2.0], &[&[1.0, 1.6], &[1.0, 1.33]]);
    assert_steps("truncation-decay=0.5", 1, &[1.0, 2.0], &[&[1.0, 1.6], &[1.0, 1.36]]);
}

#[test]
fn a_floor() {
    // The offsets 0, 2.5 and 8 give the amplitudes 2, 2.5 and 3.
    assert_steps("floor=2", 1, &[1.0, 3.5, 9.0], &[&[1.2, 2.5, 5.3]]);
    // The offset (3, 0) has the amplitudes 3 and 3, or 3 and 2.
    let start = [1.0, 0.0, 4.0, 0.0];
    assert_steps("floor=2", 2, &start, &[&[1.2, 0.2, 2.8, 0.3]]);
    assert_steps("floor=2 noise=anisotropic", 2, &start, &[&[1.2, 0.2, 2.8, 0.2]]);
}

#[test]
fn a_kick() {
    // The first step has no earlier c. In the second c has stalled, and both gain 50 · 0.1, beyond
    // the cap. Before the third c has moved by 5.
    let steps: [&[f64]; 3] = [&[1.0, 5.3], &[6.0, 8.45], &[6.0, 7.47]];
    assert_steps("kick=50", 1, &[1.0, 9.0], &steps);
    assert_steps("kick=50 kick-below=6", 1, &[1.0, 9.0], &[steps[0], steps[1], &[11.0, 12.47]]);
}

#[test]
fn inertia() {
    // m + (1 − m)Δt = 0.4. Δ = −3.7 gives v = −9.25, and a move of −2.3125.
    // Then Δ = −2.54375 gives v = (−1.85 − 2.54375) / 0.4 = −10.984375.
    assert_steps("inertia=0.2", 1, &[1.0, 9.0], &[&[1.0, 6.6875], &[1.0, 3.94140625]]);
}

#[test]
fn a_penalty() {
    // The costs are 1 + 4β and 25, so with β = 4 the first is c, and v = 4 > 1 doubles β.
    // Then the first costs 33, and the second, at 3.3, costs 10.89 + 13.6.
    let settings = "constraint=x1>=5 penalty=4";
    assert_steps(settings, 1, &[1.0, 5.0], &[&[1.0, 3.3], &[1.0, 2.38]]);
    let growing = format!("{settings} penalty-growth=2");
    assert_steps(&growing, 1, &[1.0, 5.0], &[&[1.0, 3.3], &[2.38, 3.3]]);

    // r = 1 + 0 + 3 at (2, 3). A new β needs no evaluation, and `values` stay those of f.
    let setup = placed(2, &[2.0, 3.0], "constraint=x1<=1&x1>=0&x2==6");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    swarm.set_scheme(swarm.scheme().clone().penalty(9.0)).unwrap();
    let best = swarm.best().unwrap();
    assert_eq!((best.value, best.violation, swarm.evaluations()), (13.0, 4.0, 1));
}

#[test]
fn the_penalty_grows_only_while_the_violation_is_above_its_tolerance() {
    // A lone particle has v = 0.3. With η = 4 the tolerance 1/√θ is 1, ½, ¼, then ½ and ¼ in turns.
    let setup = placed(1, &[0.3], "constraint=x1<=0 penalty-growth=4");
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    for beta in [1.0, 1.0, 4.0, 4.0, 16.0] {
        swarm.step().unwrap();
        assert_eq!(swarm.scheme().value("penalty"), Some(beta));
    }
    swarm.run(99).unwrap();
    assert_eq!(swarm.scheme().value("penalty"), Some(1e15));
}
