//! `data/results/provenance.json`: how each result was made. It is the one file that a rerun changes.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use serde_json::{Value, json};
use tcbo::CodePath;

use crate::Lab;
use crate::lab::{workspace, write};

const FORMAT: u32 = 1;

/// Replaces the entry of one experiment.
pub(crate) fn record(lab: &Lab, experiment: &str, wall_time: Duration) -> Result<()> {
    let path = lab.result_path("provenance.json");
    let earlier =
        fs::read(&path).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    let mut entries =
        earlier.and_then(|file| file.get("experiments")?.as_object().cloned()).unwrap_or_default();
    let changes = git(&["status", "--porcelain", "--", ".", ":!data/results", ":!paper-figures"]);
    let entry = json!({
        "seed": lab.seed(),
        "scale": lab.scale("full", "quick"),
        "commit": git(&["rev-parse", "HEAD"]),
        "dirty": changes.map(|changes| !changes.is_empty()),
        "engine_fingerprint": env!("ENGINE_FINGERPRINT"),
        "numerics_version": tcbo::NUMERICS_VERSION,
        "toolchain": env!("TOOLCHAIN"),
        "cpu": cpu(),
        "code_path": CodePath::selected()?.to_string(),
        "threads": rayon::current_num_threads(),
        "cells_reused": lab.take_reused(),
        "wall_seconds": wall_time.as_millis() as f64 / 1000.0,
    });
    entries.insert(experiment.to_owned(), entry);
    write(&path, &format!("{:#}\n", json!({ "format": FORMAT, "experiments": entries })))
}

/// `None` without git or outside a checkout.
fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).current_dir(workspace()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn cpu() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}
