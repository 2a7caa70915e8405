use serde_json::{Value, json};

use crate::sweep::Desk;
use crate::{fails, tcbo};

#[test]
fn the_files_and_the_summary_are_the_librarys_samples() {
    let desk = Desk::new("");
    for (dim, text) in [(1, "(x1-3)^2"), (2, "(x1-3)^2+(x2-x1)^2")] {
        let flags = format!("--expr {text} --dim {dim} --particles 2e2 --steps 40 --seed 4");
        let summary = desk.run(&format!("sample {flags} --out s.csv --plot s.svg --json"));
        let sampler = tcbo::Sampler::new(dim).particles(200).steps(40).seed(4);
        let samples = sampler.sample(&tcbo::Formula::parse(text, dim).unwrap()).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&summary).unwrap(),
            json!({ "mean": samples.mean(), "covariance": samples.covariance(), "settled": true })
        );
        let csv = desk.read("s.csv");
        let numbers =
            csv.lines().skip(1).flat_map(|row| row.split(',')).map(|x| x.parse().unwrap());
        assert!(csv.starts_with("x1") && numbers.collect::<Vec<f64>>() == samples.points());
        assert!(desk.read("s.svg").contains("x₁"));
    }
}

#[test]
fn what_is_no_density_or_no_setting_is_refused() {
    for (flags, status, part) in [
        ("--expr x1^2 --dim 2", 1, "has not settled"),
        ("--expr -x1^2 --dim 1", 2, "no density"),
        ("--objective sphere --dim 0", 2, "dim is 0"),
        ("--objective sphere --dim 5 --particles 1", 2, "at least 2"),
        ("--objective sphere --dim 1 --out s.png --plot s.png", 2, "different files"),
        ("--expr where(x==0,0,inf) --dim 1", 1, "not settled"),
        ("--objective sphere --dim 1 --out absent/s.csv", 2, "does not exist"),
    ] {
        let message = fails(&mut tcbo(&format!("sample {flags}")), status);
        assert!(message.contains(part), "{flags}: {message}");
    }
}
