//! Several constraints on a swarm, from flags and from a study file.

use crate::sweep::Desk;
use crate::{succeeds, tcbo};

const PROBLEM: [(&str, &str); 7] = [
    ("expr", "(x1-2)^2+(x2-2)^2"),
    ("minimizer", "1,0"),
    ("particles", "100"),
    ("steps", "500"),
    ("sigma", "1"),
    ("penalty", "10"),
    ("runs", "5"),
];

#[test]
fn a_repeated_flag_adds_a_constraint() {
    let successes = |constraints: &str| {
        let flags = PROBLEM.map(|(name, text)| format!("--{name} {text}")).join(" ");
        let printed = succeeds(&mut tcbo(&format!("trials {flags} {constraints} --json")));
        serde_json::from_str::<serde_json::Value>(&printed).unwrap()["successes"].clone()
    };
    assert_eq!(successes("--constraint x1<=1 --constraint -x2>=0"), 5);
    assert_eq!(successes("--constraint x1<=1"), 0);
}

#[test]
fn a_list_holds_together_and_a_list_of_lists_is_an_axis() {
    let keys = PROBLEM.map(|(name, text)| format!("{name} = '{text}'\n")).concat();
    for (list, cells) in [("['x1<=1', 'x2<=0']", 1), ("[['x1<=1', 'x2<=0'], ['x1<=1']]", 2)] {
        let desk = Desk::new(&format!("{keys}constraint = {list}"));
        desk.run("sweep study.toml --out out");
        desk.run("report out");
        let table = desk.read("out/results.csv");
        assert!(table.lines().count() == 1 + cells && table.contains("x1<=1 and x2<=0"), "{table}");
    }
}
