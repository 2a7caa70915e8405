//! Writing files that other processes, on other machines too, may write at the same time.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::Path;
use std::time::SystemTime;

use crate::Error;

/// 128 random bits as text. They need no lock and no exclusive create, which NFS may lack.
pub(crate) fn unique_name() -> String {
    let draw = || RandomState::new().hash_one((std::process::id(), SystemTime::now()));
    format!("{:016x}{:016x}", draw(), draw())
}

/// Writes a file so that a reader finds the old contents or the new, and never a part of them.
///
/// # Errors
/// If the file cannot be written. The old one is then unchanged.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    let path = path.as_ref();
    let draft = path.with_file_name(format!(".{}.part", unique_name()));
    let write = || {
        let mut file = File::create_new(&draft)?;
        file.write_all(contents.as_ref())?;
        file.sync_all()?;
        drop(file);
        fs::rename(&draft, path)
    };
    write().map_err(Error::io("write", path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
