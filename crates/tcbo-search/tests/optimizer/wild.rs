//! Whatever the settings and the values, the points are allowed ones and the state can be stored.

use proptest::prelude::*;
use proptest::sample::select;
use tcbo_sde::Noise;
use tcbo_search::Search;

const INF: f64 = f64::INFINITY;
const SIDES: &[(f64, f64)] = &[
    (-5.0, 5.0),
    (0.0, INF),
    (-INF, INF),
    (-INF, -1e308),
    (-8e307, 8e307),
    (0.0, 5e-324),
    (1e-300, 1e300),
    (1.0, 1.0 + f64::EPSILON),
    (1.0, 1.0),
    (0.5, 3.5),
    (1e300, INF),
];
const OBJECTIVES: &[fn(&[f64]) -> f64] = &[
    |x| x.iter().map(|x| (x - 2.0) * (x - 2.0)).sum(),
    |x| x.iter().map(|x| -x.abs()).sum(),
    |x| x.iter().map(|x| 1e-310 * (x - 1.5).abs()).sum(),
    |x| f64::MAX * x.iter().sum::<f64>().sin(),
    |x| x.iter().map(|x| x.abs().ln()).sum(),
    |x| (x[0] - 1.0).sqrt(),
    |x| x.iter().map(|x| x.floor()).product(),
    |x| {
        f64::from_bits(
            x.iter().fold(1, |h: u64, x| (h ^ x.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)),
        )
    },
];

proptest! {
    #![proptest_config(crate::cases(150))]

    #[test]
    fn points_are_allowed_and_checkpoints_open(
        axes in prop::collection::vec((select(SIDES), 0..6), 1..4),
        f in select(OBJECTIVES),
        variant in 0..8,
        seed: u64,
    ) {
        let sides: Vec<_> = axes.iter().map(|axis| axis.0).collect();
        let with = |mark: i32| (0..axes.len()).filter(|&k| axes[k].1 & mark != 0 && axes[k].1 < 4).collect::<Vec<_>>();
        let search = Search::within(&sides).log(with(1)).integer(with(2)).seed(seed);
        let search = match variant {
            0 => search.noise(Noise::Anisotropic),
            1 => search.particles(2),
            2 => search.start(sides.iter().map(|side| 1e-200_f64.clamp(side.0, side.1)).collect::<Vec<_>>()),
            6 => search.parallel(9),
 7 => search.noisy(true),
            _ => search.maximize(variant == 3),
        }
        .max_evaluations(1000);
        let is_impossible = |(k, &(low, high)): (usize, &(f64, f64))| {
            let (is_log, is_integer) = (with(1).contains(&k), with(2).contains(&k));
            (is_log && (high <= 0.0 || (low < 0.0 && low > -INF))) || (is_log && is_integer && high < 1.0)
        };
        prop_assert_eq!(search.optimizer().is_err(), sides.iter().enumerate().any(is_impossible));
        let Ok(mut optimizer) = search.optimizer() else { return Ok(()) };
        while let Some(points) = optimizer.ask() {
            for x in &points {
                let is_inside = |(x, side): (&f64, &(f64, f64))| x.is_finite() && (side.0..=side.1).contains(x);
                prop_assert!(x.iter().zip(&sides).all(is_inside), "{x:?}");
                prop_assert!(with(1).iter().all(|&k| x[k] > 0.0), "{x:?}");
                prop_assert!(with(2).iter().all(|&k| x[k].fract() == 0.0), "{x:?}");
            }
            optimizer.tell(&points.iter().map(|x| f(x)).collect::<Vec<_>>()).unwrap();
            if optimizer.evaluations().is_multiple_of(7) {
                optimizer = search.resume(&optimizer.checkpoint()).unwrap();
            }
        }
        if let Ok(best) = optimizer.minimum() {
            prop_assert_eq!(f(&best.x), best.value);
        }
    }
}
