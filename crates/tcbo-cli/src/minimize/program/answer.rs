//! A value as programs in different languages print it.

use tcbo::text::Value;

/// How R, Python, Julia, JSON and spreadsheets say that there is no value.
const MISSING: [&str; 8] = ["na", "n/a", "#n/a", "<na>", "none", "null", "nothing", "missing"];

/// The `count` numbers on a line, with spaces between them. A lone failure stands for them all.
pub(super) fn parse_row(line: &str, count: usize) -> Option<Vec<f64>> {
    let numbers: Vec<f64> = match count {
        1 => vec![parse(line)?],
        _ => line.split_whitespace().map(parse).collect::<Option<_>>()?,
    };
    match numbers[..] {
        [failure] if !failure.is_finite() => Some(vec![failure; count]),
        _ => (numbers.len() == count).then_some(numbers),
    }
}

/// The value on a line, which is NaN if the program says that it has none. `None` for other text.
fn parse(line: &str) -> Option<f64> {
    let word = line.trim_start_matches('\u{feff}').trim();
    word.parse().ok().or_else(|| {
        let word = word.to_lowercase();
        f64::read(&word).ok().or_else(|| fortran(&word)).or(is_failure(&word).then_some(f64::NAN))
    })
}

/// `1.0d+00` and `1.0q0`; and `0.14-270`, where a long exponent has pushed the letter out.
fn fortran(word: &str) -> Option<f64> {
    let without_letter = || {
        let (mantissa, exponent) = word.split_at(word.rfind(['+', '-'])?);
        // This is strict so that a date or a range is not taken for a number.
        (mantissa.contains('.') && matches!(exponent.len(), 4 | 5)).then_some((mantissa, exponent))
    };
    let (mantissa, exponent) = word.split_once(['d', 'q']).or_else(without_letter)?;
    format!("{mantissa}e{exponent}").parse().ok()
}

fn is_failure(word: &str) -> bool {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let overflowed_field = !word.is_empty() && word.bytes().all(|byte| byte == b'*');
    let with_payload = unsigned.starts_with("nan(") && unsigned.ends_with(')');
    let old_windows = ["1.#inf", "1.#ind", "1.#qnan", "1.#snan"];
    overflowed_field
        || with_payload
        || old_windows.iter().any(|start| unsigned.starts_with(start))
        || ["nanq", "nans", "qnan", "snan"].contains(&unsigned)
        || MISSING.contains(&word)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn numbers_failures_and_other_text_are_told_apart() {
        let numbers = [("1.0D+00", 1.0), (" -.25d1\r\n", -2.5), ("1Q-2", 0.01), ("−3", -3.0)];
        let long = [("0.14-270", 0.14e-270), ("-0.5+101", -0.5e101), ("\u{feff}7", 7.0)];
        for (line, value) in numbers.into_iter().chain(long) {
            assert_eq!(parse(line), Some(value), "{line}");
        }
        for line in "**** NA -nan(ind) NaN(0x1) -1.#IND00 1.#INF NaNQ None -Infinity".split(' ') {
            assert!(!parse(line).unwrap().is_finite(), "{line}");
        }
        for line in "|-|2024-123|1.5-2|1,5|1 2|[1] 3|1d|d1|1.0e1-100|nano|** 3|done|50%".split('|')
        {
            assert_eq!(parse(line), None, "{line}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn every_fortran_spelling_reads_back(x: f64, text: String) {
            let plain = format!("{x:.17e}");
            let (mantissa, exponent) = plain.split_once('e').unwrap();
            let exponent: i32 = exponent.parse().unwrap();
            for letter in ["E", "D", "q", ""] {
                prop_assert_eq!(parse(&format!("{mantissa}{letter}{exponent:+04}")), Some(x));
            }
            prop_assert_eq!(parse(&format!("{text} x")), None);
        }
    }
}
