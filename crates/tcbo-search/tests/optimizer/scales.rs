//! Plateaus, boxes that are far too wide, and starts of any size. Each case holds for 20 seeds.

use proptest::prelude::*;
use tcbo_sde::Noise;
use tcbo_search::{Minimum, Search, Stop};

use crate::{assert_finds, rosenbrock, square, squared, trace};

fn well(x: &[f64]) -> f64 {
    2.0 - (-squared(x[0] - 3.0) - squared(x[1] - 3.0)).exp()
}

fn bowl(x: &[f64]) -> f64 {
    squared(x[0] - 2.5) + squared(x[1] - 3.3)
}

fn mixed_units(x: &[f64]) -> f64 {
    squared(x[0] / 1e12 - 3.0) + squared((x[1] * 1e12 - 2.0).atan())
}

#[test]
fn a_well_in_a_plateau() {
    let wide = Search::within(&[(-150.0, 150.0); 2]);
    assert_finds(&wide, well, &[3.0, 3.0], 1e-6);
    assert_finds(&wide.clone().start([-100.0, 70.0]), well, &[3.0, 3.0], 1e-6);
    assert_finds(&wide.clone().particles(20), well, &[3.0, 3.0], 1e-6);
    // Here swarms descend a wall to the plateau, so their values have not always been equal.
    let walled = |x: &[f64]| well(x) + (x[0].abs() - 100.0).max(0.0);
    assert_finds(&wide, walled, &[3.0, 3.0], 1e-6);
    assert_finds(
        &Search::from_start(&[0.0; 2]),
        |x| well(&[x[0] - 20.0, x[1]]),
        &[23.0, 3.0],
        1e-6,
    );
}

#[test]
fn a_well_that_is_tiny_beside_the_box_or_the_start() {
    for side in [(0.0, 1e17), (-1e17, 1e17)] {
        assert_finds(&Search::within(&[side; 2]), well, &[3.0, 3.0], 1e-6);
    }
    let late = |x: &[f64]| well(&[x[0] - 1.7e9, 3.0]);
    assert_finds(&Search::from_start(&[1.7e9 + 1.0]), late, &[1.7e9 + 3.0], 1e-14);
    // Here nearly every value overflows.
    assert_finds(&Search::within(&[(-1e300, 1e300); 2]), bowl, &[2.5, 3.3], 1e-9);
}

#[test]
fn equal_values_at_different_places_are_no_agreement() {
    let floor = |x: &[f64]| (x[0].hypot(x[1]) - 3.0).max(0.0);
    for seed in 0..20 {
        let search = square().seed(seed).max_evaluations(5000);
        assert_eq!(search.minimize(floor).unwrap().stop, Stop::MaxEvaluations);
        assert_eq!(search.minimize(|_| 7.0).unwrap().stop, Stop::Constant);
    }
}

#[test]
fn precision_follows_the_point_and_not_the_box() {
    let kinked = |x: &[f64]| (x[0] - 2.5).abs() + (x[1] - 3.3).abs();
    let zero_at_the_corner = |x: &[f64]| x[0] * (x[0] - 5.0) + x[1] * (x[1] - 6.6);
    for side in [(0.0, 1e17), (0.0, 1e30), (-1e30, 1e30), (-1e17, 10.0), (0.0, 1e100)] {
        let search = Search::within(&[side; 2]);
        assert_finds(&search, bowl, &[2.5, 3.3], 1e-12);
        assert_finds(&search.clone().start(1.0), bowl, &[2.5, 3.3], 1e-12);
        assert_finds(&search.clone().start(side.1 / 3.0), bowl, &[2.5, 3.3], 1e-12);
        assert_finds(&search, kinked, &[2.5, 3.3], 1e-9);
        assert_finds(&search, zero_at_the_corner, &[2.5, 3.3], 1e-6);
    }
    let swarms_alone = Search::within(&[(0.0, 1e17); 2]).noise(Noise::Covariance);
    assert_finds(&swarms_alone, bowl, &[2.5, 3.3], 1e-9);
    for noise in [Noise::Isotropic, Noise::Anisotropic] {
        for seed in 0..20 {
            let best = swarms_alone.clone().noise(noise).seed(seed).minimize(bowl).unwrap();
            assert!(best.stop != Stop::Converged || best.value < 1e-9, "{best:?}");
        }
    }
}

#[test]
fn ripples_far_below_the_size_of_the_box() {
    let ripples =
        |x: &[f64]| bowl(x) - 5.0 * ((6.0 * x[0] - 15.0).cos() + (6.0 * x[1] - 19.8).cos());
    assert_finds(&Search::within(&[(0.0, 1e17); 2]), ripples, &[2.5, 3.3], 1e-6);
}

#[test]
fn the_sizes_of_the_start_guide_the_search() {
    let search = Search::from_start(&[1e12, 1e-12]);
    assert_finds(&search.clone().max_evaluations(1000), mixed_units, &[3e12, 2e-12], 1e-9);
    let first = search.optimizer().unwrap().ask().unwrap();
    let spread =
        |k: usize| first.iter().map(|x| (x[k] / first[0][k] - 1.0).abs()).fold(0.0, f64::max);
    assert!(
        first[0] == [1e12, 1e-12] && (0..2).all(|k| (0.5..5.0).contains(&spread(k))),
        "{first:?}"
    );
    let boxed = Search::within(&[(-1e15, 1e15); 2]).start([1e12, 1e-12]);
    assert_finds(&boxed, mixed_units, &[3e12, 2e-12], 1e-9);
}

#[test]
fn falling_values_lead_from_a_start_of_the_wrong_size() {
    for start in [[1e-9; 2], [1e-6, -1e-3], [1e30, -1e20]] {
        assert_finds(&Search::from_start(&start), bowl, &[2.5, 3.3], 1e-12);
        assert_finds(&Search::from_start(&start), rosenbrock, &[1.0, 1.0], 1e-6);
    }
    assert_finds(&Search::from_start(&[1e-9; 2]).log([0, 1]), bowl, &[2.5, 3.3], 1e-6);
}

#[test]
fn a_start_too_small_to_feel_a_slope_claims_nothing() {
    let stop = |start: [f64; 2]| Search::from_start(&start).minimize(bowl).unwrap().stop;
    assert_eq!(stop([1e-300; 2]), Stop::Constant);
    assert_eq!(stop([1.0, 1e-30]), Stop::MaxEvaluations);
}

#[test]
fn no_point_lies_far_out_unless_values_fell_on_the_way() {
    let landscapes: [fn(&[f64]) -> f64; 5] = [
        bowl,
        |_| 7.0,
        |x| squared(x[0] - 3.0),
        |x| if x == [1.0; 2] { 0.0 } else { f64::NAN },
        // From one side, values fall for ever toward a level that is above the minimum.
        |x| well(x) + 0.1 / (1.0 + x[0].abs()),
    ];
    for (f, seed) in landscapes.into_iter().flat_map(|f| (0..5).map(move |seed| (f, seed))) {
        let (_, points) = trace(&Search::from_start(&[1.0; 2]).seed(seed), f);
        let (mut least, mut record) = (f64::INFINITY, 0.0_f64);
        for x in points {
            let distance = (x[0] - 1.0).abs().max((x[1] - 1.0).abs());
            assert!(distance <= 1000_f64.max(4.01 * record), "{x:?}");
            if f(&x) < least {
                (least, record) = (f(&x), record.max((x[0] - 1.0).abs()));
            }
        }
    }
}

#[test]
fn the_reason_to_stop_is_true_at_the_edges() {
    let stop = |search: Search, f: fn(&[f64]) -> f64| search.minimize(f).unwrap().stop;
    assert_eq!(stop(square().stall(100), |_| 5.0), Stop::Constant);
    assert_eq!(stop(Search::from_start(&[1.0]).log([0]), |x| x[0].ln()), Stop::Unbounded);
    assert_eq!(stop(Search::from_start(&[1.0; 2]), bowl), Stop::Converged);
}

proptest! {
    #![proptest_config(crate::cases(40))]

    /// Powers of 2 scale without rounding, so the runs agree to the bit.
    #[test]
    fn rescaling_x_and_the_start_changes_only_the_units(
        coordinates in prop::collection::vec((0.01..50.0_f64, any::<bool>(), -250..250), 2..5),
        seed: u64,
        is_rugged: bool,
    ) {
        let f = |x: &[f64]| rosenbrock(x) + if is_rugged { (9.0 * x[0]).sin().abs() } else { 0.0 };
        let run = |units: &[f64]| -> (Minimum, Vec<Vec<f64>>) {
            let plain = |x: &[f64]| x.iter().zip(units).map(|(x, u)| x / u).collect::<Vec<_>>();
            let start: Vec<f64> = (coordinates.iter().zip(units))
                .map(|(&(size, negative, _), unit)| unit * if negative { -size } else { size })
                .collect();
            let search = Search::from_start(&start).seed(seed).max_evaluations(4000);
            let (mut best, points) = trace(&search, |x| f(&plain(x)));
            best.x = plain(&best.x);
            (best, points.iter().map(|x| plain(x)).collect())
        };
        let units: Vec<f64> = coordinates.iter().map(|c| 2_f64.powi(c.2)).collect();
        prop_assert!(run(&units) == run(&vec![1.0; units.len()]));
    }
}
