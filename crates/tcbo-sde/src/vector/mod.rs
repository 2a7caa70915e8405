//! Vector arithmetic that gives the same bits on every code path.
//!
//! Three rules make that so: a block has [`LANES`] lanes whatever the register width, every
//! operation is one that IEEE 754 rounds correctly (fused multiply-add is always explicit), and
//! sums across lanes have a fixed order.

mod code_path;
mod functions;
mod lanes;
mod normals;

use fearless_simd::{Simd, SimdFloat};

pub use code_path::CodePath;
pub(crate) use code_path::{inlined, on_path};
pub(crate) use functions::*;
pub(crate) use lanes::{F64s, LANES, Row, Widen};
pub(crate) use normals::{Leap, NormalRow, Normals, ROWS_PER_DRAW};

/// The array of `W` values of an expression, as `array::from_fn` would give it, but always inlined.
macro_rules! each {
    (|$w:ident| $item:expr) => {{
        let $w = 0;
        let mut items = [$item; W];
        let mut $w = 1;
        while $w < W {
            items[$w] = $item;
            $w += 1;
        }
        items
    }};
}
use each;

/// Runs `work` in a small function that has the path's instructions.
///
/// The compiler boils such a function down once, and then inlines what is left. Inlined unboiled
/// at every use, the layers of `fearless_simd` take several times as long to compile.
#[inline]
fn operation<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// One [`operation`] that gives an [`F64s`], block by block.
macro_rules! blocks {
    ($simd:expr, |$w:ident| $item:expr) => {
        $crate::vector::operation(
            $simd,
            #[inline(always)]
            || $crate::vector::F64s($crate::vector::each!(|$w| $item)),
        )
    };
}
use blocks;

/// `a * b + c`, rounded once.
#[cfg_attr(optimised, inline(always))]
fn fused<S: Simd, V: SimdFloat<S>>(a: V, b: V, c: V) -> V {
    // The portable path does this in software, which is too long to inline hundreds of times.
    #[inline(never)]
    fn in_software<S: Simd, V: SimdFloat<S>>(a: V, b: V, c: V) -> V {
        a.mul_add_precise(b, c)
    }
    if a.token().level().is_fallback() { in_software(a, b, c) } else { a.mul_add_precise(b, c) }
}
