use std::fs;
use std::path::Path;

use tcbo_study::{Grid, Measures, Runner, Store, Trial};

use crate::fails;
use crate::sweep::Desk;

const TINY: &str = "objective = 'sphere'\ndim = 2\nparticles = 8\nsteps = 5\nruns = 4\n";

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { fs::copy(from, to).map(drop).unwrap() }
    }
}

/// A desk with a copy of a stored fixture in `old`.
fn desk_with(fixture: &str) -> Desk {
    let (desk, fixtures) =
        (Desk::new(""), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"));
    copy_folder(&fixtures.join(fixture), &desk.path("old"));
    desk
}

/// The columns that the releases before 0.3.0 wrote.
fn released_columns(csv: &str) -> String {
    csv.lines().map(|line| format!("{}\n", line.rsplitn(4, ',').last().unwrap())).collect()
}

/// The standard error of a command that must succeed.
fn notes(desk: &Desk, arguments: &str) -> String {
    let output = desk.tcbo(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn missing_cells_are_named_and_never_zero() {
    let desk = Desk::new(&format!("{TINY}sigma = [0.1, 0.2, 0.3, 0.4]"));
    desk.run("sweep study.toml --out out --shard 0/2");
    let warning = notes(&desk, "report out");
    assert_eq!(warning.matches("missing: sigma = 0.").count(), 2, "{warning}");
    assert_eq!(desk.read("out/results.csv").matches(",4,,,,,,,missing,,,\n").count(), 2);
    for table in ["out/table.md", "out/table.tex"] {
        assert_eq!(desk.read(table).matches("missing").count(), 2);
    }
    assert!(desk.read("out/figure.svg").contains("2 of 4 cells missing"));
}

#[test]
fn a_users_text_stays_text() {
    let desk = Desk::new(
        "title = 'a_b 5% & c|d <e> σ'\nexpr = '-cos(x1)*cos(x2-1)'\nminimizer = [0, 1]\nruns = 1\nsteps = 1",
    );
    desk.run("sweep study.toml --out out");
    assert!(desk.results("out").contains("(-cos(x1)*cos(x2-1)),\"[0,1]\",2,"));
    assert!(desk.read("out/table.md").starts_with("# a\\_b 5% &amp; c\\|d &lt;e&gt; σ\n"));
    let caption = r"\caption{a\_b 5\% \& c\textbar{}d \textless{}e\textgreater{} ${\sigma}$}";
    assert!(desk.read("out/table.tex").contains(caption));
    assert!(desk.read("out/figure.svg").contains("a_b 5% &amp; c|d &lt;e&gt; σ"));
}

#[test]
fn characters_that_the_font_lacks_get_a_warning() {
    for (title, warns) in [("成功 σ", true), ("Успех σ", false)] {
        let desk = Desk::new(&format!("title = '{title}'\n{TINY}"));
        desk.run("sweep study.toml --out out");
        let notes = notes(&desk, "report out");
        assert_eq!(notes.contains("warning"), warns, "{notes}");
        assert_eq!(notes.contains("lacks 功 (U+529F), 成 (U+6210), so"), warns, "{notes}");
    }
}

#[test]
fn the_axes_choose_between_lines_and_a_heat_map() {
    for (truncation, has_lines) in [("[1, inf]", true), ("[1, 2, 3, 4, inf]", false)] {
        let desk =
            Desk::new(&format!("{TINY}sigma = [1, 2, 3, 4, 5, 6]\ntruncation = {truncation}"));
        desk.run("sweep study.toml --out out");
        desk.run("report out");
        assert_eq!(desk.read("out/figure.svg").contains("truncation = ∞"), has_lines);
    }
}

#[test]
fn an_earlier_study_stays_readable_and_apart() {
    let desk = Desk::new(&format!("{TINY}sigma = 0.123"));
    desk.run("sweep study.toml --out out");
    let (first, listed) = (desk.results("out"), desk.run("report out --list"));
    desk.write("study.toml", &format!("{TINY}sigma = 0.75"));
    desk.run("sweep study.toml --out out");
    assert!(!desk.results("out").contains(",0.123,"));
    desk.run(&format!("report out --study {}", listed.split(' ').next().unwrap()));
    assert_eq!(desk.read("out/results.csv"), first);
    assert!(fails(&mut desk.tcbo("report out --study ../x"), 2).contains("has no study"));
}

/// The fixture is never regenerated: every later release must read these numbers from it. One of
/// its studies has the numerics version 0, which no release has, with numbers that no run gives.
#[test]
fn a_store_in_format_1_is_read_back() {
    let desk = desk_with("format-1");
    assert_eq!(released_columns(&desk.results("old")), desk.read("old/expected.csv"));

    let foreign = || {
        desk.run("report old --study n0-0000000000");
        released_columns(&desk.read("old/results.csv"))
    };
    assert!(foreign().ends_with(",1.25e2,complete\n"));
    let sweep = desk.run("sweep old/store/studies/n0-0000000000.toml --out old");
    assert_eq!(sweep, "cells: 1 computed, 0 reused\n");
    assert!(!desk.results("old").contains(",1.25e2,"));
    assert!(foreign().ends_with(",1.25e2,complete\n"));
}

#[test]
fn a_store_in_format_2_is_read_back_and_says_what_it_lacks() {
    let desk = desk_with("format-2");
    let results = desk.results("old");
    assert_eq!(released_columns(&results), desk.read("old/expected.csv"));
    assert!(results.ends_with(",complete,on,inf,,\n"), "{results}");
    assert!(!notes(&desk, "report old --measure error").contains("warning"));
    let warning = notes(&desk, "report old --measure steps");
    assert!(warning.contains("16 of 16 cells lack the measure steps"), "{warning}");
    assert_eq!(desk.read("old/table.md").matches("not measured").count(), 16);

    let sweep = |out| desk.run(&format!("sweep old/store/studies/n2-63e93a43a4.toml --out {out}"));
    assert_eq!(sweep("old"), "cells: 0 computed, 16 reused\n");
    sweep("new");
    assert_eq!(released_columns(&desk.results("new")), desk.read("old/expected.csv"));
}

#[test]
fn a_store_in_format_3_is_read_back() {
    let desk = desk_with("format-3");
    assert_eq!(desk.results("old"), desk.read("old/expected.csv"));
}

#[test]
fn runs_that_were_judged_inside_a_sphere_are_marked_and_not_reused() {
    let desk = desk_with("format-2");
    assert!(notes(&desk, "report old --study n2-5f17485042").contains("1 of 2 cells are outdated"));
    let marked = desk.read("old/expected-sphere.csv").replace("complete,sphere", "outdated,sphere");
    assert_eq!(released_columns(&desk.read("old/results.csv")), marked);
    for counts in ["1 computed, 1 reused", "0 computed, 2 reused"] {
        assert!(desk.run("sweep old/store/studies/n2-5f17485042.toml --out old").contains(counts));
    }
    let results = desk.results("old");
    let on_sphere = results.lines().nth(1).unwrap();
    assert!(on_sphere.contains("complete,sphere") && !on_sphere.contains(",-"), "{on_sphere}");
}

#[test]
fn a_measure_is_drawn_and_tabled() {
    let desk = Desk::new(&format!("{TINY}stop-spread = [0, 100]"));
    desk.run("sweep study.toml --out out");
    let table = desk.run("report out --measure evaluations");
    assert!(table.contains("| 48.0 to 48.0 |") && table.contains("| 8.00 to 8.00 |"), "{table}");
    assert!(desk.read("out/figure.svg").contains("mean evaluations"));
    let refusal = fails(&mut desk.tcbo("report out --measure time"), 2);
    assert!(refusal.contains("one of rate, error, steps, evaluations"), "{refusal}");
}

#[test]
fn a_parameter_that_another_replaces_is_not_shown() {
    let desk = Desk::new(&format!("{TINY}init-box = '-3:3'\ness = ['off', 0.5]"));
    desk.run("sweep study.toml --out out");
    let table = desk.run("report out");
    assert!(!table.contains("init-mean") && !table.contains("init-std"), "{table}");
    let results = desk.read("out/results.csv");
    for alpha in ["100000", ""] {
        let fields = format!(",0.3,{alpha},isotropic,before-drift,1,inf,0,,,mean-distance,");
        assert!(results.contains(&fields), "{results}");
    }
}

#[test]
fn a_study_of_ones_own_runs_is_reported() {
    let desk = Desk::new("");
    let run = |trial: Trial<'_>| {
        let size: f64 = trial.get("size")?;
        Ok(Measures::new().number("error", size).flag("hit", true).curve("spread", [size, 0.5]))
    };
    let grid = Grid::new("mine-1").axis("size", [2, 4]).axis("kind", ["=a", "b"]);
    let store = Store::open(desk.path("out/store")).unwrap();
    Runner::new(1).store(store).study(&grid, 3, run, |_| {}).unwrap();

    let table = desk.run("report out");
    assert!(table.starts_with("# mine-1") && table.contains("| final spread |"), "{table}");
    let results = desk.read("out/results.csv");
    assert!(
        results
            .starts_with("size,kind,seed,runs,error_mean,error_median,error_low,error_high,hit_")
    );
    assert!(results.contains("\n4,(=a),1,3,4.0,4.0,4.0,4.0,1.0,1.0,0.438"), "{results}");
    assert!(desk.read("out/curves.csv").ends_with("\n4,b,spread,1,0.5,0.5,0.5,0.5\n"));
    assert!(desk.read("out/figure.svg").contains("hit rate"));
    desk.run("report out --measure spread");
    assert_eq!(desk.read("out/figure.svg"), desk.read("out/curve-spread.svg"));
    assert!(desk.read("out/figure.svg").contains("mean spread"));
    assert!(desk.run("report out --list").ends_with("4 of 4 cells  mine-1\n"));
}
