//! Reads the text of a study file. Every fault names its line.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use tcbo::Formula;
use tcbo::text::{Kind, normal_name, quoted};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::range::{self, Range};
use super::{Entry, MAX_CELLS, Parameter, Study, hints};
use crate::error::parse as parse_value;
use crate::function::OPEN_DIMENSION;
use crate::limits::{require_runs, require_threads, require_updates};
use crate::{Cell, Error};

const MAX_TITLE_LENGTH: usize = 500;

type Value<'t> = Spanned<DeValue<'t>>;

/// A part of a key's list, and where it starts in the text.
struct Item {
    at: usize,
    kind: ItemKind,
}

enum ItemKind {
    One(String),
    Range(Range),
}

struct File<'t> {
    text: &'t str,
    keys: HashMap<&'static str, Value<'t>>,
}

fn parameter_names() -> impl Iterator<Item = &'static str> {
    let names = || Cell::PARAMETERS.iter().copied();
    let first = names().filter(|name| !Cell::is_later(name));
    first.chain(["seed", "runs"]).chain(names().filter(|name| Cell::is_later(name)))
}

pub(crate) fn kind(name: &str) -> Kind {
    Cell::TABLE.iter().find(|row| row.name == name).map_or(Kind::Count, |row| row.kind)
}

/// The title on one line.
pub(crate) fn tidy_title(typed: &str) -> Result<String, Error> {
    if typed.chars().count() > MAX_TITLE_LENGTH {
        let requirement = format!("at most {MAX_TITLE_LENGTH} characters long");
        return Err(Error::invalid("title", quoted(typed), requirement));
    }
    let words = typed.split(|c: char| c.is_whitespace() || c.is_control());
    Ok(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "))
}

pub(super) fn parse(text: &str) -> Result<Study, Error> {
    let file = File::new(text)?;
    file.check_objective()?;
    let (title, threads, parameters) = (file.title()?, file.threads()?, file.parameters()?);
    let study = Study { title, threads, parameters, formulas: Vec::new() };
    file.check_cells(&study)?;
    Ok(study)
}

impl<'t> File<'t> {
    fn new(text: &'t str) -> Result<Self, Error> {
        let mut file = Self { text, keys: HashMap::new() };
        let table = DeTable::parse(text).map_err(|error| file.syntax_fault(&error))?;
        let mut entries: Vec<_> = table.into_inner().into_iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let known: Vec<_> = parameter_names().chain(["threads", "title"]).collect();
        for (key, value) in entries {
            let (at, name) = (key.span().start, normal_name(key.get_ref()));
            if file.line_at(at).trim_start().starts_with('[') {
                return Err(file.fault(at, "a study file has no [sections]: remove this line"));
            }
            let Some(&name) = known.iter().find(|known| **known == name) else {
                return Err(file.fault(at, hints::unknown_key(&name, &known)));
            };
            if file.keys.insert(name, value).is_some() {
                return Err(file.fault(at, format!("`{name}` is given twice: keep one")));
            }
        }
        Ok(file)
    }

    fn before(&self, at: usize) -> &str {
        (0..=at).rev().find_map(|end| self.text.get(..end)).unwrap_or_default()
    }

    fn line_at(&self, at: usize) -> &str {
        let start = self.before(at).rfind('\n').map_or(0, |newline| newline + 1);
        self.text[start..].lines().next().unwrap_or_default()
    }

    fn fault(&self, at: usize, message: impl Display) -> Error {
        let line = Some(self.before(at).matches('\n').count() + 1);
        Error::StudyFile { line, message: message.to_string() }
    }

    /// A fault on the line of a key, if the file has that key.
    fn fault_of(&self, name: &str, message: impl Display) -> Error {
        match self.keys.get(name) {
            Some(value) => self.fault(value.span().start, message),
            None => Error::StudyFile { line: None, message: message.to_string() },
        }
    }

    fn syntax_fault(&self, error: &toml::de::Error) -> Error {
        let at = error.span().map_or(0, |span| span.start);
        let line = self.line_at(at);
        let fix = match error.message() {
            "duplicate key" => "this key is given twice: keep one".to_owned(),
            message => hints::syntax(line).unwrap_or_else(|| message.to_owned()),
        };
        self.fault(at, format_args!("cannot read {}: {fix}", quoted(line.trim())))
    }

    fn check_objective(&self) -> Result<(), Error> {
        let (name, message) = match ["objective", "expr", "minimizer"]
            .map(|k| self.keys.contains_key(k))
        {
            [true, false, false] | [false, true, true] => return Ok(()),
            [true, true, _] => ("expr", "give `objective` or `expr`, not both"),
            [true, false, true] => ("minimizer", "`minimizer` goes with `expr`: remove it"),
            [false, true, false] => ("expr", "`expr` needs its `minimizer`, such as [1, -2]"),
            [false, false, _] => ("objective", "name an objective, as in objective = \"ackley\""),
        };
        Err(self.fault_of(name, message))
    }

    fn title(&self) -> Result<String, Error> {
        let Some(value) = self.keys.get("title") else { return Ok(String::new()) };
        tidy_title(&self.scalar("title", value)?).map_err(|fault| self.fault_of("title", fault))
    }

    fn threads(&self) -> Result<Option<usize>, Error> {
        let Some(value) = self.keys.get("threads") else { return Ok(None) };
        let threads = parse_value("threads", &self.scalar("threads", value)?);
        let checked = threads.and_then(|threads| require_threads(threads).map(|()| Some(threads)));
        checked.map_err(|error| self.fault_of("threads", error))
    }

    /// A number or a string, as the text that one would type on the command line.
    fn scalar(&self, name: &str, value: &Value<'_>) -> Result<String, Error> {
        let at = value.span().start;
        match value.get_ref() {
            DeValue::String(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
                Err(self.fault(at, "a character cannot be decoded: save the file as UTF-8"))
            }
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Boolean(on) if kind(name) == Kind::Switch => Ok(on.to_string()),
            DeValue::Float(float) => Ok(float.as_str().to_owned()),
            DeValue::Integer(integer) => {
                Ok(i128::from_str_radix(integer.as_str(), integer.radix())
                    .map_or_else(|_| integer.to_string(), |integer| integer.to_string()))
            }
            other => {
                let kind = other.type_str();
                Err(self.fault(
                    at,
                    format!("`{name}` takes a number or a \"text\" here, and no {kind}"),
                ))
            }
        }
    }

    fn items(&self, name: &'static str, value: &Value<'_>) -> Result<Vec<Item>, Error> {
        let DeValue::Array(list) = value.get_ref() else {
            return Ok(vec![self.item(name, value)?]);
        };
        let at = value.span().start;
        if list.is_empty() {
            let message =
                format!("the list for `{name}` is empty: add a value, or remove the line");
            return Err(self.fault(at, message));
        }
        if kind(name) != Kind::Count && hints::has_decimal_commas(&self.text[value.span()]) {
            let message = format!(
                "the list for `{name}` seems to have decimal commas: write 0.5 for 0,5, \
                 and a space after each comma between values"
            );
            return Err(self.fault(at, message));
        }
        // Nobody sweeps over where the minimum lies, so this one plain list is a point.
        let is_number =
            |value: &Value<'_>| value.get_ref().is_integer() || value.get_ref().is_float();
        if name == "minimizer" && list.iter().any(is_number) {
            return Ok(vec![self.item(name, value)?]);
        }
        // Constraints in a plain list all hold. Only a list of lists is an axis.
        if name == "constraint" && !list.iter().any(|value| value.get_ref().is_array()) {
            return Ok(vec![self.item(name, value)?]);
        }
        list.iter().map(|value| self.item(name, value)).collect()
    }

    fn item(&self, name: &'static str, value: &Value<'_>) -> Result<Item, Error> {
        let at = value.span().start;
        let item = match value.get_ref() {
            DeValue::Table(table) => ItemKind::Range(self.range(name, at, table)?),
            DeValue::Array(list) if kind(name) == Kind::Point => {
                let coordinates = list.iter().map(|value| self.scalar(name, value));
                ItemKind::One(coordinates.collect::<Result<Vec<_>, _>>()?.join(","))
            }
            DeValue::Array(list) if name == "constraint" => {
                let all = list.iter().map(|value| self.scalar(name, value));
                let all = all.collect::<Result<Vec<_>, _>>()?;
                ItemKind::One(if all.is_empty() { "none".into() } else { all.join(" and ") })
            }
            _ => ItemKind::One(self.scalar(name, value)?),
        };
        Ok(Item { at, kind: item })
    }

    fn range(&self, name: &'static str, at: usize, table: &DeTable<'_>) -> Result<Range, Error> {
        let mut fields = HashMap::new();
        for (key, value) in table {
            let number = parse_value::<f64>(name, &self.scalar(name, value)?);
            fields.insert(normal_name(key.get_ref()), number.map_err(|e| self.fault(at, e))?);
        }
        let range = match (fields.remove("from"), fields.remove("to"), fields.iter().next()) {
            (Some(from), Some(to), Some((kind, &by))) if table.len() == 3 => {
                Range::new(from, to, kind, by)
            }
            _ => Err(range::USAGE),
        };
        range.map_err(|message| self.fault(at, message))
    }

    /// Counts the grid before it spells out any range.
    fn parameters(&self) -> Result<Vec<Parameter>, Error> {
        let mut given = HashMap::new();
        let mut cells: usize = 1;
        for name in parameter_names() {
            let Some(value) = self.keys.get(name) else { continue };
            let items = self.items(name, value)?;
            let counts = items.iter().map(|item| match &item.kind {
                ItemKind::One(_) => 1,
                ItemKind::Range(range) => range.count(),
            });
            cells = cells.saturating_mul(counts.fold(0, usize::saturating_add));
            if cells > MAX_CELLS {
                let message = format!(
                    "with `{name}` the grid passes the limit of {MAX_CELLS} cells: use fewer values"
                );
                return Err(self.fault_of(name, message));
            }
            given.insert(name, items);
        }

        let mut defaults = Entry::new();
        if let Some([Item { kind: ItemKind::One(point), .. }, ..]) =
            given.get("minimizer").map(Vec::as_slice)
        {
            defaults.cell = Cell::formula("", vec![0.0; point.split(',').count()]);
            let is_open = |item: &Item| matches!(&item.kind, ItemKind::One(expr) if Formula::needs_dimension(expr));
            let has_open = given.get("expr").is_some_and(|items| items.iter().any(is_open));
            if has_open && !point.contains(',') && !given.contains_key("dim") {
                return Err(self.fault_of("expr", format!("{OPEN_DIMENSION}: add `dim`")));
            }
        }
        let parameter = |name| {
            let values = match given.get(name) {
                Some(items) => self.spell_out(name, items),
                None if Cell::is_later(name) => return None,
                None => Ok(vec![defaults.get(name)?]),
            };
            Some(values.map(|values| Parameter { name, values }))
        };
        parameter_names().filter_map(parameter).collect()
    }

    fn spell_out(&self, name: &'static str, items: &[Item]) -> Result<Vec<String>, Error> {
        let mut entry = Entry { cell: Cell::formula("", 0.0), ..Entry::new() };
        let (mut values, mut seen) = (Vec::new(), HashSet::new());
        for Item { at, kind } in items {
            let typed: Vec<String> = match kind {
                ItemKind::One(text) => vec![text.clone()],
                ItemKind::Range(range) => range.values().collect(),
            };
            for typed in typed {
                entry.set(name, &typed).map_err(|error| self.fault(*at, error))?;
                let value = entry.get(name).unwrap_or(typed);
                if !seen.insert(value.clone()) {
                    let message = format!(
                        "`{name}` has the value {} twice: remove one, or write 0.5 for 0,5",
                        quoted(&value)
                    );
                    return Err(self.fault(*at, message));
                }
                values.push(value);
            }
        }
        Ok(values)
    }

    fn check_cells(&self, study: &Study) -> Result<(), Error> {
        let values = |name| {
            let parameter = study.parameters.iter().find(|parameter| parameter.name == name);
            parameter.map_or(&[][..], Parameter::values)
        };
        if values("expr").len() > 1 && values("minimizer").len() > 1 {
            let message = "several formulas must share one `minimizer`: make a study for each";
            return Err(self.fault_of("minimizer", message));
        }
        let runs = values("runs").iter().filter_map(|runs| runs.parse().ok());
        let repeats = study.cells() / values("runs").len();
        require_runs(runs, repeats).map_err(|error| self.fault_of("runs", error))?;
        let mut updates = 0;
        let check = |entry: Result<Entry, Error>| {
            let Entry { cell, runs, .. } = entry?;
            cell.check()?;
            updates += cell.updates(cell.steps) * u128::from(runs);
            require_updates(updates)
        };
        study.entries().try_for_each(check).map_err(|error| {
            let name = match &error {
                Error::Invalid { name, .. } | Error::Setup(tcbo::Error::Invalid { name, .. }) => {
                    name
                }
                Error::Formula(_) => "expr",
                _ => "particles",
            };
            self.fault_of(name, &error)
        })
    }
}
