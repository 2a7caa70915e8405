//! Any text gives an error of three clean lines, or a formula that a swarm and a point agree on.
//!
//! ```sh
//! cargo install cargo-fuzz
//! cargo fuzz run --dev --sanitizer none formula -- -dict=fuzz/formula.dict -max_total_time=600
//! ```

#![no_main]

use tcbo::{Formula, Setup, Start};

const POINT: [f64; 4] = [0.5, -2.0, 0.0, 1e200];

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Taking the dimension from the length leaves the corpus as plain formulas.
    let point = &POINT[..text.len() % (POINT.len() + 1)];
    match Formula::parse(text, point.len()) {
        Err(error) => assert_eq!(error.to_string().matches(char::is_control).count(), 2),
        Ok(formula) => {
            let alone = formula.value(point);
            if !point.is_empty() {
                let setup = Setup::new(point.len(), 1).start(Start::given(point));
                let in_swarm = setup.swarm(&formula, 1).expect("a valid set-up").values()[0];
                assert!(in_swarm == alone || (in_swarm.is_nan() && !alone.is_finite()));
            }
        }
    }
});
