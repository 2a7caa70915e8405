//! Reads somebody else's grid.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Count, Key};

const MAX_BYTES: u64 = 64 << 20;
const MAX_RUNS: u64 = 1_000_000_000;
const COLUMNS: [&str; 5] = ["objective", "sigma", "truncation", "runs", "successes"];

pub(super) fn read(path: &Path) -> Result<HashMap<Key, Count>> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, "it is larger than the limit of 64 MiB");
        parse(&bytes)
    };
    read().with_context(|| format!("cannot compare with {}", path.display()))
}

fn parse(bytes: &[u8]) -> Result<HashMap<Key, Count>> {
    let text = str::from_utf8(bytes)
        .ok()
        .filter(|text| !text.contains('\0'))
        .context("it is not UTF-8 text; save it as CSV in UTF-8")?;
    let text = text.trim_start_matches('\u{feff}').to_lowercase();
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.as_bytes());
    let header = reader.headers()?.clone();
    for column in COLUMNS {
        let found = header.iter().any(|name| name == column);
        ensure!(
            found,
            "its first line has no column {column:?}; it must name {}",
            COLUMNS.join(",")
        );
    }
    let mut grid = HashMap::new();
    for record in reader.records() {
        let record = record?;
        if record.iter().all(str::is_empty) {
            continue;
        }
        let place = || {
            format!(
                "line {} ({})",
                record.position().map_or(0, csv::Position::line),
                Vec::from_iter(&record).join(",")
            )
        };
        let count: Count = record
            .deserialize(Some(&header))
            .with_context(|| format!("{} needs numbers with a decimal point", place()))?;
        ensure!(
            count.sigma >= 0.0 && count.truncation >= 0.0,
            "{}: sigma and truncation must be 0 or more",
            place()
        );
        let possible = (1..=MAX_RUNS).contains(&count.runs) && count.successes <= count.runs;
        ensure!(
            possible,
            "{}: runs must be from 1 to {MAX_RUNS}, and no fewer than successes",
            place()
        );
        ensure!(
            grid.insert(count.key(), count).is_none(),
            "{} repeats a cell; keep one of the two",
            place()
        );
    }
    Ok(grid)
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "objective,sigma,truncation,runs,successes\n";

    #[test]
    fn harmless_differences_are_forgiven() {
        let clean = parse(format!("{HEADER}ackley,0.15,inf,100,7\n").as_bytes()).unwrap();
        let saved = "\u{feff}Objective, Sigma,truncation,runs,successes\r\nAckley,0.15000000000000002, Inf ,100,7\r\n,,,,\r\n";
        let saved = parse(saved.as_bytes()).unwrap();
        assert!(clean.keys().eq(saved.keys()));
        assert_eq!(saved.values().next().unwrap().rate(), 0.07);
    }

    #[test]
    fn faults_are_named() {
        for (text, expected) in [
            ("objective;sigma\n".to_owned(), "no column \"objective\""),
            (format!("{HEADER}ackley,1,1,5,6\n"), "line 2 (ackley,1,1,5,6): runs must"),
            (format!("{HEADER}ackley,nan,1,5,5\n"), "0 or more"),
            (format!("{HEADER}ackley,\"0,5\",1,5,5\n"), "decimal point"),
            (format!("{HEADER}ackley,1,1,5,5\nackley,1.0,1,5,2\n"), "line 3"),
            ("o\0b\0".to_owned(), "UTF-8"),
        ] {
            let message = format!("{:#}", parse(text.as_bytes()).unwrap_err());
            assert!(message.contains(expected), "{message}");
        }
    }
}
