//! The sine of a huge angle, by Payne and Hanek's reduction in integers.
//!
//! An exploding swarm has only such angles, and `libm` reduces them several times more slowly.

/// 2/π in binary. The first word is its whole part.
const TWO_OVER_PI: [u64; 20] = [
    0x0000000000000000,
    0xa2f9836e4e441529,
    0xfc2757d1f534ddc0,
    0xdb6295993c439041,
    0xfe5163abdebbc561,
    0xb7246e3a424dd2e0,
    0x06492eea09d1921c,
    0xfe1deb1cb129a73e,
    0xe88235f52ebb4484,
    0xe99c7026b45f7e41,
    0x3991d639835339f4,
    0x9c845f8bbdf9283b,
    0x1ff897ffde05980f,
    0xef2f118b5a0a6d1f,
    0x6d367ecf27cb09b7,
    0x4f463f669e5fea2d,
    0x7527bac7ebe5f17b,
    0x3d0739f78a5292ea,
    0x6bfb5fb11f8d5d08,
    0x56033046fc7b6bab,
];

/// π/2 · 2⁶³.
const QUARTER_TURN: u128 = 0xc90fdaa22168c235;

/// sin(x + `quarters` · π/2) for x ≥ 1.
pub(super) fn turned_sine(x: f64, quarters: u8) -> f64 {
    if x.is_infinite() {
        return f64::NAN;
    }
    // x = m · 2ᵉ. Bits of 2/π above 2¹⁻ᵉ add only whole turns, so 192 bits from there on suffice.
    let m = u128::from(x.to_bits() & ((1 << 52) - 1) | (1 << 52));
    let first = (x.to_bits() >> 52) as usize - (1075 - 62);
    let [high, middle, low] = [0, 1, 2].map(|k| {
        let [upper, lower] = [0, 1].map(|j| u128::from(TWO_OVER_PI[first / 64 + k + j]));
        m * ((upper << 64 | lower) << (first % 64) >> 64)
    });
    // The angle in units of 2⁻¹²⁸ turns.
    let angle = (high << 64).wrapping_add(middle + (low >> 64));
    let quadrant = (angle.wrapping_add(1 << 125) >> 126) as u8 + quarters;
    let rest = (angle << 2).cast_signed();

    // No double is within 2⁻⁶² of a multiple of π/2, so 64 bits are left after the zeros.
    let zeros = rest.unsigned_abs().leading_zeros();
    let digits = ((rest.unsigned_abs() << zeros >> 64) * QUARTER_TURN) >> 65;
    let unit = f64::from_bits(u64::from(1023 - 62 - zeros) << 52);
    let r = digits as i64 as f64 * if rest < 0 { -unit } else { unit };
    let value = if quadrant & 1 == 0 { libm::sin(r) } else { libm::cos(r) };
    if quadrant & 2 == 0 { value } else { -value }
}
