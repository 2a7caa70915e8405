//! The folder in which finished runs are kept. `docs/reference.md` specifies the format.

mod log;
mod studies;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub(crate) use log::{Key, Log, Record, Stored};
pub use studies::StoredStudy;
use tcbo::text::quoted;

use crate::{Error, write_atomically};

const FORMAT: &str = "tcbo store 3";
/// Their runs have fewer numbers, and they hold no study of a user's own runs.
const EARLIER_FORMATS: [&str; 2] = ["tcbo store 1", "tcbo store 2"];

/// A folder of finished runs, found by their parameters, seed and [`tcbo::NUMERICS_VERSION`].
///
/// Each writer appends checksummed lines to a file of its own. So any number of processes can
/// share a store without locks, and one that is killed or fills the disk damages nothing.
#[derive(Clone, Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    /// Opens the store in `folder`, and makes it if there is none.
    ///
    /// # Errors
    /// If the folder cannot be written, or holds a store in a later format.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        if let Some(store) = Self::find(folder)? {
            return Ok(store);
        }
        fs::create_dir_all(folder).map_err(Error::io("make the folder", folder))?;
        write_atomically(folder.join("format"), format!("{FORMAT}\n"))?;
        Ok(Self { folder: folder.to_owned() })
    }

    /// Opens the store in `folder` if there is one. It writes nothing.
    ///
    /// # Errors
    /// If the folder cannot be read, or holds a store in a later format.
    pub fn find(folder: impl AsRef<Path>) -> Result<Option<Self>, Error> {
        let folder = folder.as_ref();
        match read_if_present(&folder.join("format"))?.as_deref().map(str::trim) {
            None => Ok(None),
            Some(known) if known == FORMAT || EARLIER_FORMATS.contains(&known) => {
                Ok(Some(Self { folder: folder.to_owned() }))
            }
            Some(other) => {
                let problem = format!(
                    "has the format {}, but this release knows {FORMAT:?}: \
                     update tcbo, or use another folder",
                    quoted(other)
                );
                Err(Error::store(folder, problem))
            }
        }
    }

    /// Visits every intact record whose key is `wanted`, from the releases up to a numerics version.
    pub(crate) fn read<R: Stored>(
        &self,
        numerics: u32,
        wanted: impl Fn(Key) -> bool,
        mut visit: impl FnMut(Record<R>),
    ) -> Result<(), Error> {
        for version in (0..numerics.min(tcbo::NUMERICS_VERSION + 1)).chain([numerics]) {
            for path in files_in(&self.runs_folder(version), log::EXTENSION)? {
                log::read(&path, &wanted, &mut visit).map_err(Error::io("read", &path))?;
            }
        }
        Ok(())
    }

    /// Starts a file for this writer's runs, which makes it a store of today's format.
    pub(crate) fn start_log(&self) -> Result<Log, Error> {
        let marker = self.folder.join("format");
        if read_if_present(&marker)?.is_some_and(|format| EARLIER_FORMATS.contains(&format.trim()))
        {
            write_atomically(marker, format!("{FORMAT}\n"))?;
        }
        Log::create(&self.runs_folder(tcbo::NUMERICS_VERSION))
    }

    fn runs_folder(&self, numerics: u32) -> PathBuf {
        self.folder.join(format!("numerics-{numerics}"))
    }
}

fn read_if_present(path: &Path) -> Result<Option<String>, Error> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).into_owned())),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(Error::io("read", path)(error)),
    }
}

/// The files with this extension, sorted. A folder that does not exist has none.
fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Error> {
    let listed = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut paths = match listed {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        listed => listed.map_err(Error::io("list", folder))?,
    };
    let hidden =
        |path: &Path| path.file_name().is_some_and(|n| n.to_string_lossy().starts_with('.'));
    paths.retain(|path| path.extension().is_some_and(|found| found == extension) && !hidden(path));
    paths.sort();
    Ok(paths)
}
