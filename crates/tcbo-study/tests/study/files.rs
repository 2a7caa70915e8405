use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tcbo_study::{Error, Store, Study};

const CLEAN: &str = "title = \"σ study\"\nobjective = \"rastrigin\"\nsigma = [0.5, 1.0]\n\
                     truncation = inf\ninit-std = 2.0\nsteps = 1000\n";

fn read(bytes: &[u8]) -> Result<Study, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Study::read(&file)
}

fn values(text: &str, name: &str) -> String {
    let study: Study = text.parse().unwrap();
    study.parameters().iter().find(|p| p.name() == name).unwrap().values().join(" ")
}

#[test]
fn files_as_people_save_them_are_the_same_study() {
    let marked = format!("\u{feff}{CLEAN}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let mut variants: Vec<Vec<u8>> = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        [b"# caf\xe9\n", CLEAN.as_bytes()].concat(),
        CLEAN.lines().rev().collect::<Vec<_>>().join("\n").into(),
        marked.into(),
    ];
    let respellings = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" = ", "\u{a0}= "),
        ("1.0", "1"),
        ("1000", "1e3"),
        ("1000", "1_000"),
        ("inf", "\"inf\""),
        ("inf", "\"Inf\""),
        ("rastrigin", "Rastrigin"),
        ("init-std", "init_std"),
        ("sigma", "Sigma"),
    ];
    variants.extend(respellings.map(|(clean, other)| CLEAN.replace(clean, other).into()));
    for bytes in variants {
        assert_eq!(read(&bytes).unwrap(), CLEAN.parse().unwrap(), "{bytes:?}");
    }
}

#[test]
fn a_fault_names_its_line_and_likely_fix() {
    for (line, fix) in [
        ("sigam = 1", "did you mean `sigma`?"),
        ("N = 100", "did you mean `particles`?"),
        ("colour = 1", "the keys are objective,"),
        ("sigma = 0,3", "did you mean 0.3"),
        ("sigma = \"0,3\"", "did you mean 0.3?"),
        ("sigma = [0,5, 1,2]", "decimal commas"),
        ("sigma = [0,1,0,2]", "write 0.5 for 0,5"),
        ("sigma = .5", "did you mean 0.5?"),
        ("sigma = []", "is empty"),
        ("sigma = [1, 1.0]", "twice"),
        ("sigma = [1, -1]", "0 or more"),
        ("sigma = true", "no boolean"),
        ("sigma = 0:0.1:1", "a range is"),
        ("sigma: 1", "key = value"),
        ("noise = isotropic", "in quotes"),
        ("noise = “isotropic”", "straight quotes"),
        ("particles = 1.5", "whole number"),
        ("Objective = \"ackley\"", "given twice"),
        ("objective = \"ackley\"", "given twice"),
        ("expr = \"x1\"", "not both"),
        ("[study]", "no [sections]"),
        ("threads = 0", "from 1 to"),
        ("runs = [5, 0]", "at least 1"),
        ("runs = 1e9", "at most 100000000"),
        ("sigma = { from = 0, to = 1 }", "one of `step`"),
        ("sigma = { from = 0, to = 1, step = 0 }", "`step` must lead"),
        ("sigma = { from = 0, to = inf, step = 1 }", "must be finite"),
        ("sigma = { from = 0, to = 1, factor = 2 }", "`factor` must"),
        ("sigma = { from = 0, to = 1, step = 1e-300 }", "limit of 1000000 cells"),
    ] {
        let error = format!("objective = \"sphere\"\n{line}\n").parse::<Study>().unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with("line 2: ") && message.contains(fix), "{line}: {message}");
    }
}

#[test]
fn undecodable_values_and_large_files_are_refused() {
    let refusal = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
    assert!(refusal(b"objective = 'sphere'\ntitle = 'caf\xe9'").contains("save the file as UTF-8"));
    assert!(refusal(&vec![b'#'; (1 << 20) + 1]).contains("at most 1 MiB"));
    assert!(refusal(b"").contains("name an objective"));
}

#[test]
fn ranges_give_the_numbers_that_one_would_type() {
    let range = |range| values(&format!("objective = 'sphere'\ncenter = {range}"), "center");
    assert_eq!(range("{ from = -0.3, to = 0.3, step = 0.1 }"), "-0.3 -0.2 -0.1 0 0.1 0.2 0.3");
    assert_eq!(range("{ from = -0.3, to = 0.1, count = 5 }"), "-0.3 -0.2 -0.1 0 0.1");
    assert_eq!(range("{ from = 1, to = 0, step = -0.4 }"), "1 0.6 0.2");
    assert_eq!(range("[{ from = 0.001, to = 1, factor = 10 }, 7]"), "0.001 0.01 0.1 1 7");
}

#[test]
fn a_plain_list_is_an_axis_except_for_the_minimizer() {
    let text =
        "expr = 'x1^2 + x2^2'\nminimizer = [0, 0]\ncenter = [1, 2]\ninit-mean = [[1, 2], '3,4']";
    let found = ["dim", "minimizer", "center", "init-mean"].map(|name| values(text, name));
    assert_eq!(found, ["2", "0", "1 2", "1,2 3,4"]);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 200, ..Config::default()
    })]

    #[test]
    fn an_edited_file_is_refused_or_read_back_unchanged(
        at in 0..CLEAN.len(),
        edit in r#"[\[\]{}=,."'#\\\n 0-9eσ_-]{0,3}"#,
    ) {
        let mut text = CLEAN.to_owned();
        text.insert_str(CLEAN.floor_char_boundary(at), &edit);
        if let Ok(study) = text.parse::<Study>() {
            let folder = tempfile::tempdir().unwrap();
            let store = Store::open(folder.path()).unwrap();
            store.add_study(&study).unwrap();
            let stored = store.study(None).unwrap();
            prop_assert_eq!(stored.study(), &study);
        }
    }
}
