//! `tcbo watch`.

use crate::{fails, succeeds, tcbo};

const CELL: &str = "--expr abs(x1-1) --minimizer 1 --dim 1 --particles 9 --steps 2 --sigma 3";

#[test]
fn swarms_side_by_side_share_the_random_numbers_of_a_trial() {
    let folder = tempfile::tempdir().unwrap();
    // Neither cap is reached, so the two swarms are the same.
    let shown = succeeds(tcbo(&format!("watch {CELL} --truncation 1e3,inf")).current_dir(&folder));
    let trial = succeeds(&mut tcbo(&format!("trials {CELL} --truncation 1e3 --runs 1 --json")));
    let error = serde_json::from_str::<serde_json::Value>(&trial).unwrap()["median_error"].as_f64();
    let line = format!("error {:.3e} after 2 steps\n", error.unwrap());
    assert_eq!(shown, format!("truncation = 1000: {line}truncation = ∞: {line}"));
    assert!(std::fs::read(folder.path().join("swarm.gif")).unwrap().starts_with(b"GIF89a"));
}

#[test]
fn what_cannot_be_filmed_is_refused_at_once() {
    for (flags, words) in [
        ("--out swarm.png", "must end in .gif"),
        ("--out absent/swarm.gif", "does not exist"),
        ("--sigma 1,2 --truncation 1,inf", "both lists"),
        ("--dim 1,2", "share it"),
        ("--sigma 1,2,3,4,5,6", "at most 5"),
        ("--sigma 1,-1", "sigma is -1"),
        ("--particles 1e6", "at most 100000"),
    ] {
        let message = fails(&mut tcbo(&format!("watch --objective sphere {flags}")), 2);
        assert!(message.contains(words), "{flags}: {message}");
    }
}
