//! Cooling, the floor, the kick, inertia and the penalty against their closed forms.
//!
//! A mean is held to 5 standard errors, which a right step fails with a chance of 6 in 10⁷.

use tcbo_sde::{Builtin, Setup, Supplied};

use crate::{placed, scheme};

const PARTICLES: usize = 50_000;

/// The positions after so many steps from x = 1 toward c = 0.
fn toward_zero(settings: &str, particles: usize, steps: usize) -> Vec<f64> {
    let mut swarm = placed(1, &vec![1.0; particles], settings).swarm(&Builtin::Sphere, 1).unwrap();
    (0..steps).try_for_each(|_| swarm.step_with(Supplied::default().consensus(&[0.0]))).unwrap();
    swarm.positions()
}

fn has_mean_square(numbers: &[f64], expected: f64) -> bool {
    let moment = |power| numbers.iter().map(|x| x.powi(power)).sum::<f64>() / numbers.len() as f64;
    let variance = (moment(4) - moment(2).powi(2)) / numbers.len() as f64;
    (moment(2) - expected).abs() < 5.0 * variance.sqrt()
}

#[test]
fn cooling_gives_the_product_of_its_steps() {
    let product = |first: i32| {
        (first..first + 8).map(|k| 0.9 * 0.9 + 0.7_f64.powi(2 * k) * 0.1).product::<f64>()
    };
    let settings = "noise=anisotropic truncation=inf dt=0.1 sigma=1 sigma-decay=0.7";
    let u = toward_zero(settings, PARTICLES, 8);
    // A schedule that counted from k = 1 would give the second.
    assert!(has_mean_square(&u, product(0)) && !has_mean_square(&u, product(1)));
}

#[test]
fn a_constant_amplitude_gives_the_stationary_variance() {
    let expected = (0.8 * 0.5_f64).powi(2) / (2.0 * (2.0 - 2.0 * 0.2));
    // In the last two the cap wins or there is none, so the amplitude is not constant.
    for (amplitude, is_constant) in [
        ("floor=0.5 truncation=0.5", true),
        ("floor=0.5 truncation=0", true),
        ("floor=0.4 truncation=0.5", false),
        ("floor=0.5 truncation=inf sigma=1.5", false),
    ] {
        let u = toward_zero(&format!("lambda=2 dt=0.2 sigma=0.8 {amplitude}"), PARTICLES, 25);
        assert_eq!(has_mean_square(&u, expected), is_constant, "{amplitude}");
    }
}

#[test]
fn a_collapsed_swarm_is_kicked_from_its_second_step_on_and_with_no_cap() {
    let settings = "alpha=0 sigma=0 truncation=0.01 dt=0.25 kick=3";
    let setup = placed(1, &vec![0.0; PARTICLES], settings);
    let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
    swarm.step().unwrap();
    assert_eq!(swarm.spread(), Ok(0.0));
    swarm.step().unwrap();
    // The variance is s² Δt. A kick that went with Δt would give the second.
    let x = swarm.positions();
    assert!(has_mean_square(&x, 9.0 * 0.25) && !has_mean_square(&x, 9.0 * 0.25 * 0.25));
}

#[test]
fn a_kick_is_independent_of_the_noise() {
    // With λ = 0 and a constant amplitude, two steps and one kick add three variances Δt. If the
    // kick repeated a step's increments they would add five.
    let settings = "alpha=0 lambda=0 sigma=1 floor=1 dt=0.25 kick=1 kick-below=9";
    let u: Vec<f64> = toward_zero(settings, PARTICLES, 2).iter().map(|x| x - 1.0).collect();
    assert!(has_mean_square(&u, 0.75) && !has_mean_square(&u, 1.25));
}

#[test]
fn inertia_has_its_determinant_and_trace() {
    let (m, h, lambda) = (0.6, 0.2, 1.5);
    let settings = format!("sigma=0 inertia={m} dt={h} lambda={lambda}");
    let u: Vec<f64> = (0..30).map(|steps| toward_zero(&settings, 1, steps)[0]).collect();
    // By Cayley and Hamilton, uₖ₊₂ = trace · uₖ₊₁ − determinant · uₖ.
    let follows = |determinant: f64, trace: f64| {
        u.windows(3).all(|u| (u[2] - trace * u[1] + determinant * u[0]).abs() < 1e-14)
    };
    let n = m + (1.0 - m) * h;
    assert!(follows(m / n, 1.0 + (m - lambda * h * h) / n));
    // Friction that is taken explicitly would give these.
    let kept = 1.0 - (1.0 - m) * h / m;
    assert!(!follows(kept, 1.0 + kept - lambda * h * h / m));
}

#[test]
fn a_penalty_is_exact_from_the_multiplier_on() {
    let end = |settings: &str| {
        let settings = format!("sigma=1 dt=0.05 floor=0.01 constraint=x1<=1 {settings}");
        let parabola = |x: &[f64]| (x[0] - 2.0).powi(2);
        let mut swarm = Setup::new(1, 200).scheme(scheme(&settings)).swarm(&parabola, 1).unwrap();
        swarm.run(600).unwrap();
        swarm.consensus().unwrap()[0]
    };
    for beta in [0.5, 1.5, 3.0, 50.0] {
        let x = end(&format!("penalty={beta}"));
        assert!((x - f64::max(1.0, 2.0 - beta / 2.0)).abs() < 2e-3, "{beta}: {x}");
        // A squared violation would end here.
        assert!((x - (2.0 + beta) / (1.0 + beta)).abs() > 1e-2, "{beta}: {x}");
    }
    for member in ["", "memory=on"] {
        let x = end(&format!("penalty=0.5 penalty-growth=1.1 {member}"));
        assert!((x - 1.0).abs() < 2e-3, "{member}: {x}");
    }
}
