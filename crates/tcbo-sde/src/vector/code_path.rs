//! The choice of instruction set, made at run time.

use std::sync::OnceLock;

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use fearless_simd::Level;

use crate::Error;
use crate::text::named;

/// An instruction set that the engine runs on. All give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodePath {
    /// Any processor.
    Scalar,
    /// AVX2 with fused multiply-add (x86-64-v3).
    Avx2,
    /// AVX-512 as on Ice Lake, Zen 4 and later.
    Avx512,
}

named!(CodePath, "code path", Scalar = "scalar", Avx2 = "avx2", Avx512 = "avx512");

impl CodePath {
    /// The paths that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|path| path.is_available())
    }

    /// The path named by the environment variable `TCBO_SIMD`, or else the fastest one.
    ///
    /// # Errors
    /// If `TCBO_SIMD` names no path that this processor has.
    pub fn selected() -> Result<Self, Error> {
        static SELECTED: OnceLock<Result<CodePath, Error>> = OnceLock::new();
        let select = || match std::env::var_os("TCBO_SIMD") {
            Some(name) if !name.is_empty() => Self::forced(&name.to_string_lossy()),
            _ => Ok(Self::available().last().unwrap_or(Self::Scalar)),
        };
        SELECTED.get_or_init(select).clone()
    }

    fn forced(name: &str) -> Result<Self, Error> {
        let path = name.parse().ok().filter(|path: &Self| path.is_available());
        path.ok_or_else(|| {
            let names: Vec<_> = Self::available().map(|path| path.to_string()).collect();
            let remedy = format!("unset, or on this processor one of {}", names.join(", "));
            Error::invalid("TCBO_SIMD", format_args!("{name:?}"), remedy)
        })
    }

    pub(crate) fn is_available(self) -> bool {
        match self {
            Self::Scalar => true,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Level::new().as_avx2().is_some(),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => Level::new().as_avx512().is_some(),
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            _ => false,
        }
    }
}

/// Compiles `$body` once for each code path and runs the copy for `$path`.
///
/// The body sees the path's token `$simd`, and the constant `$width`: how many blocks the path has
/// registers to keep in flight. Whatever the body calls must be `#[inline(always)]`, closures too,
/// or it is compiled without the path's instructions.
macro_rules! on_path {
    ($path:expr, |$simd:ident, $width:ident| $body:expr) => {
        '_path: {
            let (_path, _level): ($crate::CodePath, _) = ($path, fearless_simd::Level::new());
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            if let ($crate::CodePath::Avx512, Some($simd)) = (_path, _level.as_avx512()) {
                break '_path on_path!(@run $simd, $width = 4, $body);
            } else if let ($crate::CodePath::Avx2, Some($simd)) = (_path, _level.as_avx2()) {
                break '_path on_path!(@run $simd, $width = 2, $body);
            }
            #[cfg(target_arch = "aarch64")]
            if let Some($simd) = _level.as_neon() {
                break '_path on_path!(@run $simd, $width = 1, $body);
            }
            let $simd = fearless_simd::Fallback::new();
            on_path!(@run $simd, $width = 1, $body)
        }
    };
    (@run $simd:ident, $width:ident = $blocks:literal, $body:expr) => {{
        #[allow(dead_code, reason = "some bodies take one block at a time")]
        const $width: usize = $blocks;
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || {
            // This aligns the stack frame. Else a spilled vector may straddle two pages, as the
            // stack happens to lie, and the whole process is a quarter slower.
            std::hint::black_box(&mut std::mem::MaybeUninit::<$crate::vector::Row>::uninit());
            $body
        })
    }};
}
pub(crate) use on_path;

/// A closure that is always inlined, as [`on_path`] needs. The attribute is only allowed on arguments.
macro_rules! inlined {
    ($closure:expr) => {
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}
pub(crate) use inlined;
