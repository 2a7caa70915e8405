//! Flags from a table of parameters.

use std::marker::PhantomData;

use clap::{Arg, ArgMatches, Command};
use tcbo::Builtin;
use tcbo::parameter::Parameter;
use tcbo::text::Kind;
use tcbo_study::Cell;

use crate::failure::Failure;
use crate::output;

/// Which parameters a subcommand takes.
pub(crate) trait Table {
    fn flags() -> Vec<Arg>;
}

/// The flag of one parameter. Its value stays text, for the table's `set` to read.
pub(crate) fn flag(parameter: &Parameter, default: Option<String>) -> Arg {
    let Parameter { name, symbol, help, kind } = *parameter;
    let default = default.map(|default| format!(" [default: {default}]")).unwrap_or_default();
    let flag = Arg::new(name).long(name).value_name(symbol);
    let flag = flag.help(format!("{}{default}", help.trim_end_matches('.')));
    match kind {
        Kind::Switch => flag.num_args(0..=1).default_missing_value("on"),
        _ if name == "constraint" => flag.action(clap::ArgAction::Append).allow_hyphen_values(true),
        Kind::Count => flag.allow_negative_numbers(true),
        _ => flag.allow_hyphen_values(true),
    }
}

/// Reads a whole number as every front end does, for `value_parser`.
pub(crate) fn count<T: tcbo::text::Value>(typed: &str) -> Result<T, String> {
    T::read(typed).map_err(|requirement| format!("it must be {requirement}"))
}

/// The flags of table `T` that were given, for `#[command(flatten)]`.
pub(crate) struct Flags<T> {
    given: Vec<(String, String)>,
    table: PhantomData<T>,
}

impl<T> Flags<T> {
    /// Each name and its text, in the table's order.
    pub(crate) fn given(&self) -> Vec<(&str, String)> {
        self.given.iter().map(|(name, text)| (name.as_str(), text.clone())).collect()
    }
}

impl<T: Table> clap::Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(T::flags())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Table> clap::FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |flag: Arg| {
            let name = flag.get_id().as_str();
            // Only a constraint can be given more than once.
            let texts: Vec<&str> = matches.get_many::<String>(name)?.map(String::as_str).collect();
            Some((name.to_owned(), texts.join(" and ")))
        };
        Ok(Self { given: T::flags().into_iter().filter_map(given).collect(), table: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|read| *self = read)
    }
}

impl Table for Cell {
    fn flags() -> Vec<clap::Arg> {
        let defaults = Cell::new(Builtin::Sphere);
        let flags = Cell::TABLE.iter().map(|row| match row.name {
            "objective" => flag(row, None)
                .required_unless_present("expr")
                .conflicts_with_all(["expr", "minimizer"]),
            "expr" => flag(row, None).requires("minimizer"),
            "minimizer" => flag(row, None).requires("expr"),
            name if Cell::is_later(name) => {
                flag(row, defaults.get(name)).help_heading("Beyond the paper")
            }
            name => flag(row, defaults.get(name)),
        });
        flags.collect()
    }
}

impl Flags<Cell> {
    /// The cell that the flags describe, checked. A caveat is printed as a warning.
    pub(crate) fn cell(&self) -> Result<Cell, Failure> {
        let cell = Cell::from_text(&self.given())?.checked()?;
        if let Some(caveat) = cell.caveat() {
            output::note(format_args!("warning: {caveat}"));
        }
        Ok(cell)
    }
}
