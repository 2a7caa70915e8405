//! Cheap lower bounds on the built-in objectives, for the engine's screen.
//!
//! They hold up to rounding, for which the screen leaves room. Where f is finite, none is NaN.

use std::f64::consts::{LOG2_E, PI};

use fearless_simd::Simd;

use super::values::ackley;
use crate::Builtin;
use crate::vector::F64s;

/// Whether there is a bound that costs less than the function. The others take only a sum of squares.
pub(crate) fn has_bound(objective: Builtin) -> bool {
    match objective {
        Builtin::Ackley | Builtin::Alpine | Builtin::Griewank => true,
        Builtin::Rastrigin(amplitude) => amplitude >= 0.0,
        Builtin::Salomon | Builtin::Sphere => false,
    }
}

/// The r² beyond which f exceeds `level`, whatever its ripples add.
pub(crate) fn reach(objective: Builtin, dim: usize, level: f64) -> f64 {
    match objective {
        Builtin::Ackley if level < 20.0 => {
            let radius = 5.0 * libm::log2(1.0 - level / 20.0) / LOG2_E;
            radius * radius * dim as f64
        }
        Builtin::Griewank => 4000.0 * level,
        Builtin::Rastrigin(_) => level,
        _ => f64::INFINITY,
    }
}

/// At most f(x), where `x(k)` gives coordinate k and `squares` is r².
#[inline(always)]
pub(crate) fn lower_bound<S: Simd, const W: usize>(
    objective: Builtin,
    dim: usize,
    squares: F64s<S, W>,
    x: impl Fn(usize) -> F64s<S, W>,
) -> F64s<S, W> {
    let zero = F64s::splat(squares.simd(), 0.0);
    match objective {
        Builtin::Ackley => ackley(dim, squares, least_ripples(zero, dim, x)),
        Builtin::Alpine => {
            // cos 2πt − 0.1 as a cubic in t², and its largest error.
            const WAVE: [f64; 4] = [0.898_6, -19.552_7, 61.107_6, -59.580_2];
            const ERROR: f64 = 0.001_5;
            let mut sum = zero;
            for k in 0..dim {
                let x = x(k);
                let t = fraction(x.mul_add(5.0 / PI, -0.25));
                sum = x.abs().mul_add((t * t).polynomial(WAVE).abs() - ERROR, sum);
            }
            sum * 10.0
        }
        Builtin::Griewank => {
            // |cos πt| is below its Taylor polynomial of degree 4.
            const COSINE: [f64; 3] = [1.0, -PI * PI / 2.0, PI * PI * PI * PI / 24.0];
            let mut product = zero + 1.0;
            for k in 0..dim {
                let t = fraction(x(k) * (1.0 / (PI * (k + 1) as f64)));
                product = product * (t * t).polynomial(COSINE);
            }
            squares.mul_add(1.0 / 4000.0, 1.0 - product)
        }
        Builtin::Rastrigin(amplitude) => least_ripples(zero, dim, x).mul_add(amplitude, squares),
        Builtin::Salomon | Builtin::Sphere => zero,
    }
}

/// At most Σ (1 − cos 2πxₖ), by 1 − cos 2πt ≥ a t² − b t⁴ = a²/4b − b (t² − a/2b)² for |t| ≤ ½.
#[inline(always)]
fn least_ripples<S: Simd, const W: usize>(
    zero: F64s<S, W>,
    dim: usize,
    x: impl Fn(usize) -> F64s<S, W>,
) -> F64s<S, W> {
    // (1 − cos 2πt) / t² is convex in t², and a − b t² is just below its tangent at t² = 0.08.
    const A: f64 = 19.25;
    const B: f64 = 52.4;
    let mut sum = zero;
    for k in 0..dim {
        let t = fraction(x(k));
        let centred = t.mul_add(t, -A / (2.0 * B));
        sum = centred.mul_add(centred, sum);
    }
    sum.mul_add(-B, dim as f64 * (A * A / (4.0 * B) - 1e-7))
}

/// x less the nearest whole number. It is exact.
#[inline(always)]
fn fraction<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    x - x.round()
}

#[cfg(test)]
mod tests {
    use fearless_simd::Fallback;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::builtin::values::{at_point, squares};

    /// Whether the screen keeps `x` at a level that leaves f(x) a tenth of its room for rounding.
    fn is_kept(objective: Builtin, x: &[f64], value: f64) -> bool {
        let (simd, level) = (Fallback::new(), value + 1e-7 * (1.0 + value));
        let coordinate = |k: usize| F64s::<_, 1>::splat(simd, x[k]);
        let squares = squares(simd, x.len(), coordinate);
        let bound = lower_bound(objective, x.len(), squares, coordinate);
        squares.lanes_at_most(reach(objective, x.len(), level)) & bound.lanes_at_most(level) != 0
    }

    fn coordinates() -> impl Strategy<Value = f64> {
        let special = select(vec![0.0, 0.5, 1e154, f64::MAX, f64::MIN, f64::INFINITY, f64::NAN]);
        prop_oneof![20 => -3.0..3.0, 8 => -1e-3..1e-3, 4 => -99.0..99.0, 2 => any::<f64>(), 1 => special]
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 10_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_bound_is_below_its_function(objective in select(Builtin::ALL), x in prop::collection::vec(coordinates(), 1..9)) {
            let value = at_point(objective, &x);
            prop_assert!(!value.is_finite() || is_kept(objective, &x, value));
        }
    }

    #[test]
    fn a_bound_is_below_its_function_over_whole_periods_and_is_no_formality() {
        for &objective in Builtin::ALL.iter().filter(|&&objective| has_bound(objective)) {
            for x in (0..40_000).map(|i| [f64::from(i) * 1e-4]) {
                assert!(is_kept(objective, &x, at_point(objective, &x)), "{objective} at {x:?}");
            }
            assert!(!is_kept(objective, &[0.3], 0.9 * at_point(objective, &[0.3])), "{objective}");
        }
    }
}
