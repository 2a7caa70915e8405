//! `--history`: a CSV row for every evaluation that the search has taken.

use std::collections::{HashMap, VecDeque};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, ensure};
use tcbo::Optimizer;

use super::notation::Notation;
use crate::output;

const FIRST_COLUMNS: &str = "evaluation,value,";
/// The most bytes that a column of a row can have.
const WIDEST: usize = 320;

/// The values of the current step. Threads find them in any order, and the search may drop some.
#[derive(Default)]
pub(super) struct Inbox(Mutex<HashMap<Vec<u64>, VecDeque<Vec<f64>>>>);

impl Inbox {
    pub(super) fn put(&self, x: &[f64], outputs: &[f64]) {
        self.0
            .lock()
            .expect("no holder panics")
            .entry(bits(x))
            .or_default()
            .push_back(outputs.to_vec());
    }
}

fn bits(x: &[f64]) -> Vec<u64> {
    x.iter().map(|x| x.to_bits()).collect()
}

pub(super) struct History<'a> {
    path: &'a Path,
    /// After a failed write nothing more is written, so that the file has no hole.
    file: io::Result<BufWriter<File>>,
    inbox: &'a Inbox,
    notation: &'a Notation,
    evaluations: u64,
    asked: Vec<Vec<f64>>,
}

impl<'a> History<'a> {
    /// Keeps the rows of the evaluations that `optimizer` has, and drops later ones.
    pub(super) fn open(
        path: &'a Path,
        optimizer: &Optimizer,
        inbox: &'a Inbox,
        notation: &'a Notation,
    ) -> anyhow::Result<Self> {
        let search = optimizer.search();
        let coordinates = (1..=notation.dim()).map(|i| format!("x{i}"));
        let constraints = (1..search.outputs()).map(|j| format!("constraint{j}"));
        let violation = search.is_constrained().then(|| "violation".to_owned());
        let columns: Vec<_> = coordinates.chain(constraints).chain(violation).collect();
        let header = format!("{FIRST_COLUMNS}{}", columns.join(","));
        let evaluations = optimizer.evaluations();
        let open = || {
            let kept =
                if path.is_file() { Kept::of(path, &header, optimizer)? } else { Kept::default() };
            let mut file = File::options().create(true).append(true).open(path)?;
            if path.is_file() {
                file.set_len(kept.bytes)?;
            }
            if kept.bytes == 0 {
                writeln!(file, "{header}")?;
            } else if kept.lacks_line_break {
                writeln!(file)?;
            }
            if kept.last < evaluations {
                let (first, path) = (kept.last + 1, path.display());
                output::note(format_args!(
                    "warning: {path} lacks the evaluations {first} to {evaluations}, which were made without it"
                ));
            }
            anyhow::Ok(BufWriter::new(file))
        };
        let file =
            open().with_context(|| format!("cannot keep the history in {}", path.display()))?;
        let asked = optimizer.ask().unwrap_or_default();
        Ok(Self { path, file: Ok(file), inbox, notation, evaluations, asked })
    }

    /// Writes the rows of the step that the search has just taken.
    pub(super) fn follow(&mut self, optimizer: &Optimizer) {
        let mut values = std::mem::take(&mut *self.inbox.0.lock().expect("no holder panics"));
        let asked = std::mem::replace(&mut self.asked, optimizer.ask().unwrap_or_default());
        let numbers = self.evaluations + 1..=optimizer.evaluations();
        self.evaluations = optimizer.evaluations();
        let (notation, search) = (self.notation, optimizer.search());
        self.write(|file| {
            for (number, x) in numbers.zip(asked) {
                let outputs = values.get_mut(&bits(&x)).and_then(VecDeque::pop_front);
                let outputs = outputs.expect("the search takes only values that were computed");
                write!(file, "{number},{:?},{}", outputs[0], notation.words(&x).join(","))?;
                let violation = search.is_constrained().then(|| search.violation(&x, &outputs));
                outputs[1..].iter().chain(&violation).try_for_each(|it| write!(file, ",{it:?}"))?;
                writeln!(file)?;
            }
            file.flush()
        });
    }

    /// Makes the rows durable. It comes before each checkpoint, which so never runs ahead of them.
    pub(super) fn sync(&mut self) -> anyhow::Result<()> {
        if self.path.is_file() {
            self.write(|file| file.get_ref().sync_data());
        }
        let path = self.path.display();
        self.file
            .as_ref()
            .map(drop)
            .map_err(|error| anyhow::anyhow!("cannot write {path}: {error}"))
    }

    fn write(&mut self, action: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
        if let Ok(Err(error)) = self.file.as_mut().map(action) {
            self.file = Err(error);
        }
    }
}

/// The part of an existing file that stays.
#[derive(Default)]
struct Kept {
    bytes: u64,
    /// The number of its last evaluation.
    last: u64,
    lacks_line_break: bool,
}

impl Kept {
    fn of(path: &Path, header: &str, optimizer: &Optimizer) -> anyhow::Result<Self> {
        let columns = header.split(',').count();
        let mut file = BufReader::new(File::open(path)?);
        let mut next_line = || {
            let mut line = Vec::new();
            (&mut file).take((columns * WIDEST) as u64).read_until(b'\n', &mut line)?;
            io::Result::Ok((line.len() as u64, String::from_utf8_lossy(&line).into_owned()))
        };
        let (bytes, line) = next_line()?;
        let found = line.trim_start_matches('\u{feff}').trim_end();
        ensure!(
            bytes == 0 || found.starts_with(FIRST_COLUMNS),
            "it exists and does not begin with {FIRST_COLUMNS:?}; name another file"
        );
        if bytes == 0 || optimizer.evaluations() == 0 {
            return Ok(Self::default());
        }
        ensure!(found == header, "it has other columns than this search; name another file");

        let mut kept = Self { bytes, last: 0, lacks_line_break: !line.ends_with('\n') };
        // Under noise the best value is a mean, which no row has.
        let best = optimizer.minimum().ok().filter(|best| best.standard_error.is_none());
        let best = best.map(|best| best.value);
        let (mut rows, mut has_best) = (0, best.is_none());
        while kept.last < optimizer.evaluations() {
            let (bytes, line) = next_line()?;
            let row = parse_row(&line, columns).filter(|&(number, _)| number > kept.last);
            let (number, value) = match row {
                Some((number, _)) if number > optimizer.evaluations() => break,
                Some(row) => row,
                None if !line.ends_with('\n') && next_line()?.0 == 0 => break,
                None => {
                    anyhow::bail!("line {} is damaged; mend it, or name another file", rows + 2)
                }
            };
            (rows, has_best) = (rows + 1, has_best || Some(value) == best);
            let lacks_line_break = !line.ends_with('\n');
            kept = Self { bytes: kept.bytes + bytes, last: number, lacks_line_break };
        }
        ensure!(
            has_best || rows < optimizer.evaluations(),
            "it lacks the checkpoint's best value, so it is from another search; name another file"
        );
        Ok(kept)
    }
}

/// The evaluation's number, and its value.
fn parse_row(line: &str, columns: usize) -> Option<(u64, f64)> {
    let fields: Vec<_> = line.trim_end().split(',').collect();
    (fields.len() == columns).then(|| fields[0].parse().ok().zip(fields[1].parse().ok()))?
}
