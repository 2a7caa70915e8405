//! Fingerprints the code that computes a cell, so that an edited engine reuses no cached cell.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

const SOURCES: [&str; 3] = ["../crates/tcbo-sde/src", "../crates/tcbo-study/src", "../Cargo.lock"];

fn absorb(path: &Path, hash: &mut Sha256) -> io::Result<()> {
    hash.update(path.to_string_lossy().as_bytes());
    if !path.is_dir() {
        return fs::read(path).map(|bytes| hash.update(Sha256::digest(bytes)));
    }
    let mut entries: Vec<PathBuf> =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| absorb(entry, hash))
}

fn main() -> io::Result<()> {
    let mut hash = Sha256::new();
    // `cargo package` builds this package away from its siblings.
    for source in SOURCES.into_iter().filter(|source| Path::new(source).exists()) {
        println!("cargo::rerun-if-changed={source}");
        absorb(Path::new(source), &mut hash)?;
    }
    println!("cargo::rustc-env=ENGINE_FINGERPRINT={:.16x}", hash.finalize());

    let rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-V").output()?;
    println!("cargo::rustc-env=TOOLCHAIN={}", String::from_utf8_lossy(&rustc.stdout).trim());
    Ok(())
}
