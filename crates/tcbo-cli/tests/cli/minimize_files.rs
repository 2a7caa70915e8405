//! The files of `tcbo minimize`: the checkpoint, the history and the plot.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::minimize::{minimize, result};
use crate::{fails, succeeds};

fn run_in(folder: impl AsRef<Path>, arguments: &str) -> Value {
    serde_json::from_str(&succeeds(minimize(arguments).current_dir(folder))).unwrap()
}

fn read(folder: impl AsRef<Path>, name: &str) -> String {
    fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

#[test]
fn a_checkpoint_resumes_or_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let plain =
        |name, budget| minimize(&format!("--objective {name} --start 3,3 --max-evals {budget}"));
    let saving = |name, budget| {
        let mut command = plain(name, budget);
        command.arg("--checkpoint").arg(&file);
        command
    };
    succeeds(&mut saving("ackley", 101));
    assert_eq!(succeeds(&mut saving("ackley", 300)), succeeds(&mut plain("ackley", 300)));

    let whole = fs::read(&file).unwrap();
    for (bytes, name, expected) in
        [(&whole[..], "sphere", "objective"), (&whole[..200], "ackley", "damaged")]
    {
        fs::write(&file, bytes).unwrap();
        assert!(fails(&mut saving(name, 400), 2).contains(expected));
        assert_eq!(fs::read(&file).unwrap(), bytes);
    }
}

#[test]
fn a_checkpoint_of_format_1_still_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    fs::write(&file, include_str!("../fixtures/format-1.checkpoint")).unwrap();
    let problem = "--objective rastrigin --dim 2 --bounds=-4:5 --max-evals";
    let resume =
        |budget| succeeds(minimize(&format!("{problem} {budget} --checkpoint")).arg(&file));
    // What release 0.1.0 prints: the file holds 1501 evaluations.
    let as_released = "{\"x\":[-1.1102230246251565e-16,0.0],\"value\":2.4453712835242753e-30,\
        \"evaluations\":1501,\"failed_evaluations\":0,\"stop\":\"max-evals\"}\n";
    assert_eq!(resume(1), as_released);
    let later: Value = serde_json::from_str(&resume(2500)).unwrap();
    assert_eq!(later["evaluations"], 2500);
    assert!(later["value"].as_f64().unwrap() <= 2.4453712835242753e-30);
}

/// Release 0.1.0 wrote the file after 45 evaluations, with a default scale of 1.
#[test]
fn a_checkpoint_with_the_former_default_scale_resumes_at_the_same_points() {
    let folder = tempfile::tempdir().unwrap();
    let saved = include_str!("../fixtures/format-1-start.checkpoint");
    fs::write(folder.path().join("saved"), saved).unwrap();
    let command =
        "--expr (x1-37)^2+(x2-0.5)^2 --start 40,0.001 --checkpoint saved --history h --max-evals";
    let best = run_in(&folder, &format!("{command} 47"));
    assert_eq!(best["x"], serde_json::json!([36.95185272426563, 0.23927343113107807]));
    let as_released = "evaluation,value,x1,x2\n\
        46,0.2861760408498119,36.937482696151775,1.031288648071235\n\
        47,0.5611824185244977,36.60074264022669,1.133858011853873\n";
    assert_eq!(read(&folder, "h"), as_released);
    assert!(run_in(&folder, &format!("{command} 5000"))["value"].as_f64().unwrap() < 1e-20);
}

#[cfg(unix)]
#[test]
fn a_private_checkpoint_behind_a_link_stays_both() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, file) = (folder.path().join("link"), folder.path().join("file"));
    symlink("file", &link).unwrap();
    run_in(&folder, "--expr x1^2 --dim 1 --checkpoint link --max-evals 9");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o600)).unwrap();
    run_in(&folder, "--expr x1^2 --dim 1 --checkpoint link --max-evals 20");
    assert!(link.is_symlink() && read(&folder, "file").contains("\"evaluations\":20,"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_history_has_every_evaluation_with_its_true_point_and_sign() {
    let folder = tempfile::tempdir().unwrap();
    let problem = "--expr sqrt(x1)-x2 --bounds=-1:4,-3:3 --integer 2 --maximize --max-evals 200";
    let best = run_in(&folder, &format!("{problem} --history h --threads 3"));
    let history = read(&folder, "h");
    assert_eq!(history.lines().next(), Some("evaluation,value,x1,x2"));
    let mut values = Vec::new();
    for (row, number) in history.lines().skip(1).zip(1..) {
        let fields: Vec<_> = row.split(',').collect();
        let (x1, x2): (f64, i32) = (fields[2].parse().unwrap(), fields[3].parse().unwrap());
        values.push(x1.sqrt() - f64::from(x2));
        assert_eq!(fields[..2], [number.to_string(), format!("{:?}", values[number - 1])]);
    }
    assert_eq!(best["evaluations"], values.len());
    assert_eq!(best["failed_evaluations"], values.iter().filter(|value| value.is_nan()).count());
    assert_eq!(best["value"], values.into_iter().fold(f64::MIN, f64::max));
}

const ACKLEY: &str = "--objective ackley --start 3,3";

#[test]
fn the_history_goes_on_across_resumes_without_holes_or_repeats() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, &format!("{ACKLEY} --history whole --max-evals 90"));
    let whole = read(&folder, "whole");
    let resume = |budget| {
        run_in(&folder, &format!("{ACKLEY} --history h --checkpoint c --max-evals {budget}"))
    };
    resume(25);
    let (checkpoint, early) = (read(&folder, "c"), read(&folder, "h"));
    // As it was left; ahead of the checkpoint or cut short, after a kill; and saved by an editor.
    for history in [&early, &whole, &whole[..early.len() + 1], early.trim_end()] {
        fs::write(folder.path().join("c"), &checkpoint).unwrap();
        fs::write(folder.path().join("h"), history).unwrap();
        for budget in [90, 90] {
            resume(budget);
            assert_eq!(read(&folder, "h"), whole);
        }
    }
}

#[test]
fn a_history_that_begins_late_says_so() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, &format!("{ACKLEY} --checkpoint c --max-evals 25"));
    let mut late = minimize(&format!("{ACKLEY} --checkpoint c --history h --max-evals 30"));
    let warning = String::from_utf8(late.current_dir(&folder).output().unwrap().stderr).unwrap();
    assert!(warning.contains("lacks the evaluations 1 to 25"), "{warning}");
    run_in(&folder, &format!("{ACKLEY} --checkpoint c --history h --max-evals 40"));
    let history = read(&folder, "h");
    assert!(history.contains("x2\n26,") && history.lines().count() == 16, "{history}");
}

#[test]
fn a_file_that_is_not_this_history_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, &format!("{ACKLEY} --checkpoint c --max-evals 2"));
    for (contents, expected) in [
        ("my notes\n", "does not begin"),
        ("evaluation,value,x1\n", "other columns"),
        ("evaluation,value,x1,x2\n1,?\n2,0,0,0\n", "line 2"),
        ("evaluation,value,x1,x2\n1,0,0,0\n2,0,0,0\n", "another search"),
    ] {
        fs::write(folder.path().join("h"), contents).unwrap();
        let mut command = minimize(&format!("{ACKLEY} --checkpoint c --history h"));
        assert!(fails(command.current_dir(&folder), 2).contains(expected), "{contents}");
        assert_eq!(read(&folder, "h"), contents);
    }
}

#[test]
fn the_plot_is_of_the_whole_run_however_often_it_is_resumed() {
    for formula in ["x1^2+1", "abs(x1-1)", "x1", "1e6*x1^2-3", "-x1^2 --maximize", "-2", "0"] {
        let folder = tempfile::tempdir().unwrap();
        let problem = format!("--expr {formula} --dim 1 --bounds=-2:3");
        let best = run_in(&folder, &format!("{problem} --plot whole.svg"));
        assert_eq!(best, result(&problem));
        let whole = read(&folder, "whole.svg");
        run_in(&folder, &format!("{problem} --checkpoint c --max-evals 40"));
        for _ in 0..2 {
            run_in(&folder, &format!("{problem} --checkpoint c --plot resumed.svg"));
            assert!(read(&folder, "resumed.svg") == whole, "{formula}");
        }
    }
}

#[test]
fn the_plot_reaches_zero_and_negative_values_with_round_labels() {
    let folder = tempfile::tempdir().unwrap();
    for (formula, tick) in [("(x1-1)^2", "0"), ("x1^2/9-pi", "−3.0"), ("1e5*x1^2-pi", "−10⁰")]
    {
        run_in(&folder, &format!("--expr {formula} --dim 1 --start 3 --bounds=-2:3 --plot p.svg"));
        let svg = read(&folder, "p.svg");
        let texts = svg.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1.trim()));
        let texts: Vec<_> =
            texts.filter(|text| !["evaluations", "best value"].contains(text)).collect();
        // The other axis has a 0 too.
        let count = texts.iter().filter(|text| **text == tick).count();
        assert_eq!(count, 1 + usize::from(tick == "0"), "{formula}: {texts:?}");
        assert!(texts.iter().all(|text| text.chars().count() <= 5), "{formula}: {texts:?}");
    }
}
