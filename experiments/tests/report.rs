//! The committed report is the one that the committed results give.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use tcbo_experiments::{Options, in_lab, report};

const FIGURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../paper-figures");

#[test]
fn the_committed_report_is_up_to_date() {
    let (workspace, out) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), tempfile::tempdir().unwrap());
    let results = out.path().join("data/results");
    fs::create_dir_all(&results).unwrap();
    for file in fs::read_dir(workspace.join("data/results")).unwrap().flatten() {
        fs::copy(file.path(), results.join(file.file_name())).unwrap();
    }

    let options = Options::parse_from(["reproduce", "--out", out.path().to_str().unwrap()]);
    assert_eq!(in_lab(options, report::write), ExitCode::SUCCESS);

    for page in report::PAGES {
        let fresh = fs::read_to_string(out.path().join("paper-figures").join(page)).unwrap();
        assert!(fresh == committed(page), "{page} is out of date; run `just figures`");
    }
}

fn committed(page: &str) -> String {
    fs::read_to_string(Path::new(FIGURES).join(page)).unwrap()
}

#[test]
fn the_front_page_is_short() {
    assert!(committed("README.md").split_whitespace().count() <= 2500);
}

#[test]
fn every_link_of_the_report_leads_somewhere() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|sign: char| sign != '-' && !sign.is_alphanumeric(), "")
    };
    for page in report::PAGES {
        let text = committed(page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { page } else { file };
            assert!(Path::new(FIGURES).join(file).exists(), "{page}: {link}");
            let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
            assert!(wanted.is_empty() || committed(file).lines().any(is_wanted), "{page}: {link}");
        }
    }
}

#[test]
fn every_committed_control_violates_its_check() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/results/claims_controls.csv");
    let rows: Vec<_> =
        csv::Reader::from_path(file).unwrap().into_records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        assert_eq!(&row[5], "violated", "{row:?}");
    }
}
