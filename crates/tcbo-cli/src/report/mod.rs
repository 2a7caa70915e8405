//! `tcbo report`: a stored study as CSV, tables and a figure. It never simulates.

mod dimension;
mod escape;
mod figure;
mod results;
mod table;

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use tcbo::text::quoted;
use tcbo_plot::{Figure, Format};
use tcbo_study::{Measure, Results, Store, write_atomically};

use crate::failure::Failure;
use crate::{output, sweep};
use table::Table;

/// The most missing cells or characters that a warning names. The files name all the cells.
const NAMED_MISSING: usize = 20;
/// The most cells of a table that is printed as well as written.
const PRINTED_CELLS: usize = 100;
/// The most curves that get a figure of their own.
const DRAWN_CURVES: usize = 12;

const EXAMPLES: &str = "\
Examples:
  tcbo report results
  tcbo report results --measure error
  tcbo report results --list
  tcbo report results --study n1-4f2a9c01b7

Writes results.csv, table.md, table.tex, figure.svg, figure.pdf and figure.png into DIR.
For runs of your own that return curves, it also writes curves.csv and a curve-NAME.* for each.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder that was given to `tcbo sweep --out`
    dir: PathBuf,
    /// Report this study [default: the one swept last]
    #[arg(long, value_name = "ID")]
    study: Option<String>,
    /// What to draw: rate, error, steps, evaluations, or a name that your own runs return [default: the rate]
    #[arg(long, value_name = "NAME")]
    measure: Option<String>,
    /// List the studies in the folder, and write nothing
    #[arg(long, conflicts_with_all = ["study", "measure"])]
    list: bool,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let store = Store::find(sweep::store_folder(&args.dir))?.ok_or_else(|| {
        Failure::usage(anyhow!("{:?} has no store: give the --out folder of a sweep", args.dir))
    })?;
    if args.list {
        return list(&store);
    }
    let results = &store.results(args.study.as_deref())?;
    let asked = args.measure.as_deref().map(|name| find_measure(results, name)).transpose()?;
    let measures = results.measures();
    let first_rate = measures.iter().find(|measure| measure.is_rate);
    let drawn = asked.or(first_rate).or(measures.first());

    let write = |name: &str, contents: &[u8]| write_atomically(args.dir.join(name), contents);
    write("results.csv", &results::csv(results).map_err(Failure::run)?)?;
    let table = Table::new(results, asked);
    let markdown = table.markdown();
    write("table.md", markdown.as_bytes())?;
    write("table.tex", table.latex().as_bytes())?;
    let figure = figure::draw(results, drawn);
    save_figure(&figure, &args.dir, "figure")?;
    warn_of_characters(&figure.missing_characters().map_err(Failure::run)?);
    let mut files = "results.csv, table.* and figure.*".to_owned();
    let curves: Vec<_> = measures.iter().filter(|measure| measure.is_curve).collect();
    if !curves.is_empty() {
        write("curves.csv", &results::curves(results, &curves).map_err(Failure::run)?)?;
        files.insert_str(0, "curves.csv, curve-*, ");
    }
    for curve in curves.into_iter().take(DRAWN_CURVES) {
        let stem = format!("curve-{}", curve.name);
        save_figure(&figure::draw(results, Some(curve)), &args.dir, &stem)?;
    }

    if results.cells() <= PRINTED_CELLS {
        output::print(markdown.trim_end())?;
    }
    let (id, dir) = (results.id().unwrap_or_default(), args.dir.display());
    output::note(format_args!("study {id}: wrote {files} in {dir}"));
    if store.study_ids()?.len() > 1 {
        output::note("note: this folder has other studies too; see --list and --study");
    }
    if results.numerics_version() != tcbo::NUMERICS_VERSION {
        output::note(format_args!(
            "note: these runs have numerics version {}; a sweep with this release ({}) reuses only the cells whose bits are the same",
            results.numerics_version(),
            tcbo::NUMERICS_VERSION
        ));
    }
    match results.caveat() {
        Some(caveat) => output::note(format_args!("warning: {caveat}")),
        None => drawn.into_iter().for_each(|measure| warn_of_lacking(results, measure)),
    }
    warn_of_missing(results);
    Ok(())
}

fn find_measure<'a>(results: &'a Results, name: &str) -> Result<&'a Measure, Failure> {
    results.measures().iter().find(|measure| measure.name == name).ok_or_else(|| {
        let known: Vec<_> = results.measures().iter().map(|measure| &*measure.name).collect();
        Failure::usage(match known.is_empty() {
            true => anyhow!("no cell is complete, so there is no measure yet: finish the study"),
            false => {
                anyhow!("measure is {}, but must be one of {}", quoted(name), known.join(", "))
            }
        })
    })
}

fn is_point(value: &str) -> bool {
    value.contains(',') && value.split(',').all(|part| part.parse::<f64>().is_ok())
}

/// A value for readers, who would take the point `0,5` for a number.
fn readable(value: &str) -> String {
    if is_point(value) { format!("({})", value.replace(',', ", ")) } else { value.to_owned() }
}

/// The name and value of each parameter that is an axis, in one cell.
fn on_axes(results: &Results, cell: usize) -> impl Iterator<Item = (&str, &str)> {
    let pairs = results.parameters().into_iter().zip(results.values(cell));
    let pairs = pairs.filter(|((_, values), _)| values.len() > 1);
    pairs.map(|((name, _), value)| (name, value.unwrap_or_default()))
}

/// The number of complete cells whose runs do not have a measure.
fn lacking(results: &Results, measure: &Measure) -> usize {
    let lacks = |&cell: &usize| results.summary(cell, &measure.name).is_none();
    complete(results).filter(lacks).count()
}

fn complete(results: &Results) -> impl Iterator<Item = usize> {
    (0..results.cells()).filter(|&cell| results.is_complete(cell))
}

fn list(store: &Store) -> Result<(), Failure> {
    store.study_ids()?.iter().try_for_each(|id| {
        let results = match store.results(Some(id)) {
            Ok(results) => results,
            Err(error) => return output::print(format_args!("{id}  {error}")),
        };
        let (complete, all) = (complete(&results).count(), results.cells());
        output::print(format!("{id}  {complete} of {all} cells  {}", results.title()).trim_end())
    })
}

fn save_figure(figure: &Figure, dir: &Path, stem: &str) -> Result<(), Failure> {
    for (name, format) in [("svg", Format::Svg), ("pdf", Format::Pdf), ("png", Format::Png)] {
        let image = figure.render(format).map_err(Failure::run)?;
        write_atomically(dir.join(format!("{stem}.{name}")), image)?;
    }
    Ok(())
}

fn warn_of_lacking(results: &Results, measure: &Measure) {
    let (count, all, name) = (lacking(results, measure), results.cells(), &measure.name);
    let reason = match results.outcomes() {
        Some(_) => "an earlier release stored their runs without it; sweep into a new folder",
        None => "their runs did not return it",
    };
    if count > 0 {
        output::note(format_args!(
            "warning: {count} of {all} cells lack the measure {name}: {reason}"
        ));
    }
}

fn warn_of_characters(missing: &[char]) {
    if missing.is_empty() {
        return;
    }
    let name = |&c: &char| format!("{} (U+{:04X})", c.escape_debug(), u32::from(c));
    let mut names: Vec<_> = missing.iter().take(NAMED_MISSING).map(name).collect();
    if missing.len() > NAMED_MISSING {
        names.push(format!("and {} more", missing.len() - NAMED_MISSING));
    }
    output::note(format_args!(
        "warning: the figure's font lacks {}, so figure.png and figure.pdf cannot show them; \
         reword the title, or use figure.svg, whose viewer can supply another font",
        names.join(", ")
    ));
}

fn warn_of_missing(results: &Results) {
    let missing: Vec<_> = (0..results.cells()).filter(|&cell| !results.is_complete(cell)).collect();
    if missing.is_empty() {
        return;
    }
    let (count, all) = (missing.len(), results.cells());
    output::note(format_args!(
        "warning: {count} of {all} cells are missing; run the study again to finish"
    ));
    for &cell in missing.iter().take(NAMED_MISSING).filter(|_| all > 1) {
        let names: Vec<_> =
            on_axes(results, cell).map(|(name, value)| format!("{name} = {value}")).collect();
        output::note(format_args!("  missing: {}", names.join(", ")));
    }
    if count > NAMED_MISSING {
        output::note(format_args!("  and {} more, marked in results.csv", count - NAMED_MISSING));
    }
}
