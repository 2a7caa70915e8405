//! The `tcbo` commands of the README and the manual, as they are written.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::succeeds;

/// The fenced blocks in this language, each with the text before it.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<(&'a str, &'a str)> {
    let parts: Vec<&str> = page.split("```").collect();
    let block = |&[before, block]: &[&'a str; 2]| {
        Some((before, block.strip_prefix(language)?.strip_prefix('\n')?))
    };
    parts.as_chunks().0.iter().filter_map(block).collect()
}

fn run_commands_of(page: &str) {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let page = fs::read_to_string(checkout.join(page)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(checkout.join("examples"), folder.path().join("examples")).unwrap();
    fs::create_dir(folder.path().join("target")).unwrap();
    // The text before a study file names it last.
    for (before, study) in blocks(&page, "toml") {
        fs::write(folder.path().join(before.rsplit('`').nth(1).unwrap()), study).unwrap();
    }

    let builds =
        |line: &&str| ["cargo ", "just ", "pip "].iter().any(|tool| line.starts_with(tool));
    let lines = blocks(&page, "sh").into_iter().flat_map(|(_, block)| block.lines());
    let script =
        lines.filter(|line| !builds(line)).collect::<Vec<_>>().join("\n").replace(" && ", "\n");
    assert!(script.contains("tcbo "));
    let program = Path::new(env!("CARGO_BIN_EXE_tcbo")).parent().unwrap().display();
    let path = format!("{program}:{}", env::var("PATH").unwrap());
    succeeds(Command::new("sh").args(["-ec", &script]).env("PATH", path).current_dir(&folder));
}

#[test]
fn the_readme() {
    run_commands_of("README.md");
}

#[test]
fn the_tutorial() {
    run_commands_of("docs/tutorial.md");
}

#[test]
fn the_page_on_the_family() {
    run_commands_of("docs/family.md");
}

#[test]
fn the_page_on_studies() {
    run_commands_of("docs/studies.md");
}
