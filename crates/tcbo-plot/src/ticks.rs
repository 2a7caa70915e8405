//! Round tick values and their labels.

/// A value and its label.
pub(crate) type Tick = (f64, String);

fn power_of_ten(exponent: &str) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    "10".chars().chain(exponent.chars().map(raise)).collect()
}

fn is_plain(value: f64) -> bool {
    value == 0.0 || (1e-3..1e5).contains(&value.abs())
}

fn scientific(value: f64) -> String {
    match format!("{value:e}").split_once('e') {
        Some(("0" | "-0", _)) => "0".to_owned(),
        Some(("1", exponent)) => power_of_ten(exponent),
        Some(("-1", exponent)) => format!("−{}", power_of_ten(exponent)),
        Some((digits, exponent)) => {
            format!("{digits}×{}", power_of_ten(exponent)).replace('-', "−")
        }
        None => value.to_string().replace("inf", "∞").replace('-', "−"),
    }
}

/// `value` as a typesetter would write it, without the rounding noise in its last digits.
pub(crate) fn number(value: f64) -> String {
    let value = format!("{value:.11e}").parse().unwrap_or(value) + 0.0;
    if is_plain(value) { value.to_string().replace('-', "−") } else { scientific(value) }
}

/// The double nearest to `digits`·10^`exponent`, which a product could miss.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

/// Multiples of the least step 1, 2 or 5 times 10ⁿ that gives at most `intervals` intervals.
pub(crate) fn linear(low: f64, high: f64, intervals: f64) -> Vec<Tick> {
    let least = high / intervals - low / intervals;
    let decade = libm::log10(least).floor().clamp(-320.0, 308.0) as i32;
    let (digit, exponent) = [1, 2, 5]
        .into_iter()
        .find(|&digit| decimal(digit, decade) >= least * 0.999)
        .map_or((1, decade + 1), |digit| (digit, decade));
    let step = decimal(digit, exponent);
    let multiples = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
    let plain = exponent >= -4 && low.abs().max(high.abs()) < 1e5;
    let decimals = (-exponent).max(0) as usize;
    let label = |value: f64| match plain {
        true => format!("{value:.decimals$}").replace('-', "−"),
        false => scientific(value),
    };
    let values = multiples.take(50).map(|k| decimal(k.saturating_mul(digit), exponent));
    values.map(|value| (value, label(value))).collect()
}

/// The values `digit`·10ⁿ in a range, each with its n.
fn in_decades(low: f64, high: f64, digits: &[i64]) -> Vec<(f64, i32)> {
    (libm::log10(low).floor() as i32..=libm::log10(high).ceil() as i32)
        .flat_map(|n| digits.iter().map(move |&digit| (decimal(digit, n), n)))
        .filter(|(value, _)| (low..=high).contains(value))
        .collect()
}

/// Powers of ten; or 1, 2, 5 in each decade if the range is short; or even steps if shorter still.
pub(crate) fn logarithmic(low: f64, high: f64, intervals: f64) -> Vec<Tick> {
    let powers = in_decades(low, high, &[1]);
    let decades = libm::log10(high) - libm::log10(low);
    if powers.len() >= 3 || (powers.len() == 2 && decades * 2.0 > intervals) {
        let fits = |stride: &i32| decades / f64::from(*stride) <= intervals * 1.25;
        let stride = [1, 2, 3, 5, 10, 20, 50, 100].into_iter().find(fits).unwrap_or(200);
        let kept = powers.into_iter().filter(|(_, n)| n % stride == 0);
        return kept.map(|(value, n)| (value, power_of_ten(&n.to_string()))).collect();
    }
    let round = in_decades(low, high, &[1, 2, 5]);
    if round.len() < 3 {
        return linear(low, high, intervals);
    }
    let plain = round.iter().all(|&(value, _)| is_plain(value));
    let label = if plain { number } else { scientific };
    round.into_iter().map(|(value, _)| (value, label(value))).collect()
}

/// The unlabelled ticks that show an axis to be logarithmic, where there is room for them.
pub(crate) fn minor(low: f64, high: f64, intervals: f64) -> Vec<f64> {
    let digits: &[i64] = match (libm::log10(high) - libm::log10(low)) / intervals {
        ..1.25 => &[1, 2, 3, 4, 5, 6, 7, 8, 9],
        ..6.0 => &[1],
        _ => &[],
    };
    in_decades(low, high, digits).into_iter().map(|(value, _)| value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<Tick>) -> String {
        ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn linear_ticks_are_round() {
        assert_eq!(labels(linear(0.0, 1.0, 5.0)), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(labels(linear(-1.2, 1.2, 4.0)), "−1 0 1");
        assert_eq!(labels(linear(0.0, 3e-7, 3.0)), "0 10⁻⁷ 2×10⁻⁷ 3×10⁻⁷");
        assert_eq!(labels(linear(f64::MIN, f64::MAX, 4.0)), "−10³⁰⁸ 0 10³⁰⁸");
    }

    #[test]
    fn log_ticks_suit_the_range() {
        assert_eq!(labels(logarithmic(1e-300, 1e300, 3.0)), "10⁻²⁰⁰ 10⁰ 10²⁰⁰");
        assert_eq!(labels(logarithmic(1e-20, 1e-18, 5.0)), "10⁻²⁰ 10⁻¹⁹ 10⁻¹⁸");
        assert_eq!(labels(logarithmic(75.0, 900.0, 5.0)), "100 200 500");
        assert_eq!(labels(logarithmic(30.0, 45.0, 4.0)), "30 35 40 45");
    }

    #[test]
    fn numbers_are_typeset() {
        let values = [0.1 + 0.2, -0.0, -2.5e-9, f64::INFINITY];
        assert_eq!(values.map(number), ["0.3", "0", "−2.5×10⁻⁹", "∞"]);
    }
}
