//! One writer's file of runs. A line is `KEY FIRST RUN… CHECKSUM`.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::Error;
use crate::digest::{digest, hex};
use crate::files::unique_name;

pub(super) const EXTENSION: &str = "runs";
/// The most work that a power cut can lose.
const SYNC_INTERVAL: Duration = Duration::from_secs(30);

/// Names the runs of one trajectory and seed, read off after one number of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(u128);

impl Key {
    pub(crate) fn of(description: &str) -> Self {
        Self(u128::from_be_bytes(digest(description)))
    }
}

/// What is kept of one run. The default is a run of which nothing is known.
pub(crate) trait Stored: Clone + Default + Send {
    /// How much is known of it. An earlier release kept less, and 0 is nothing.
    fn known(&self) -> usize;

    /// Its field in a line, which has no space.
    fn to_field(&self) -> String;

    /// `None` if the field is no run.
    fn from_field(field: &str) -> Option<Self>;
}

/// Consecutive runs, from run number `first`.
#[derive(Debug)]
pub(crate) struct Record<R> {
    pub(crate) key: Key,
    pub(crate) first: usize,
    pub(crate) runs: Vec<R>,
}

impl<R: Stored> Record<R> {
    fn to_line(&self) -> String {
        let fields: Vec<String> = self.runs.iter().map(R::to_field).collect();
        let body = format!("{:032x} {} {}", self.key.0, self.first, fields.join(" "));
        format!("{body} {}\n", checksum(&body))
    }

    /// `None` if the line is damaged or not wanted.
    fn from_line(line: &[u8], wanted: impl Fn(Key) -> bool) -> Option<Self> {
        let (body, sum) = str::from_utf8(line).ok()?.trim_end().rsplit_once(' ')?;
        let mut fields = body.split(' ');
        let key = Key(u128::from_str_radix(fields.next()?, 16).ok()?);
        if !wanted(key) || sum != checksum(body) {
            return None;
        }
        let first = fields.next()?.parse().ok()?;
        Some(Self { key, first, runs: fields.map(R::from_field).collect::<Option<_>>()? })
    }
}

fn checksum(body: &str) -> String {
    hex(&digest::<8>(body))
}

/// Damaged lines are passed over, so their runs are computed again.
pub(super) fn read<R: Stored>(
    path: &Path,
    wanted: impl Fn(Key) -> bool,
    visit: &mut impl FnMut(Record<R>),
) -> io::Result<()> {
    for line in BufReader::new(File::open(path)?).split(b'\n') {
        if let Some(record) = Record::from_line(&line?, &wanted) {
            visit(record);
        }
    }
    Ok(())
}

pub(crate) struct Log {
    path: PathBuf,
    file: BufWriter<File>,
    synced: Instant,
}

impl Log {
    pub(super) fn create(folder: &Path) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::io("make the folder", folder))?;
        let path = folder.join(unique_name()).with_extension(EXTENSION);
        let file = File::create_new(&path).map_err(Error::io("write", &path))?;
        Ok(Self { path, file: BufWriter::new(file), synced: Instant::now() })
    }

    /// When this returns, the records outlive the process.
    pub(crate) fn append<'a, R: Stored + 'a>(
        &mut self,
        mut records: impl Iterator<Item = &'a Record<R>>,
    ) -> Result<(), Error> {
        records
            .try_for_each(|record| self.file.write_all(record.to_line().as_bytes()))
            .and_then(|()| self.file.flush())
            .map_err(Error::io("write", &self.path))?;
        if self.synced.elapsed() > SYNC_INTERVAL { self.sync() } else { Ok(()) }
    }

    /// When this returns, the records are on the disk.
    pub(crate) fn sync(&mut self) -> Result<(), Error> {
        self.synced = Instant::now();
        self.file.get_ref().sync_data().map_err(Error::io("write", &self.path))
    }
}
