//! The result on standard output.

use serde::Serialize;
use tcbo::{Minimum, Search, Stop};

use super::notation::Notation;
use crate::failure::Failure;
use crate::output;

#[derive(Serialize)]
struct Summary<'a> {
    x: &'a [f64],
    value: f64,
    evaluations: u64,
    failed_evaluations: u64,
    stop: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    violation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_error: Option<f64>,
}

pub(super) fn print(
    best: &Minimum,
    search: &Search,
    notation: &Notation,
    json: bool,
) -> Result<(), Failure> {
    let &Minimum { ref x, value, evaluations, failed_evaluations, stop, standard_error, .. } = best;
    if stop == Stop::Constant {
        output::note(format_args!(
            "warning: every finite value was {value:?}, so x is no better than any other point that \
             was tried; if the objective varies somewhere, point there with --bounds or --start"
        ));
    }
    let violation = search.is_constrained().then_some(best.violation);
    if !best.is_feasible {
        output::note(format_args!(
            "warning: no feasible point was found, and x is only the one that violates the \
             constraints least, by {:?}; check them and the bounds, or give a --start, more \
             --max-evals or a larger --constraint-tolerance",
            best.violation
        ));
    }
    match standard_error {
        None if best.is_noisy => output::note(
            "warning: one point has given two different values, so the value below is only the \
             luckiest draw; if the objective is random, give --noisy",
        ),
        Some(f64::INFINITY) => output::note(
            "warning: the search ended before it had a mean, so the value below is only the \
             luckiest draw; allow more evaluations",
        ),
        _ => {}
    }
    if json {
        let stop = stop.to_string();
        return output::print_json(&Summary {
            x,
            value,
            evaluations,
            failed_evaluations,
            stop,
            violation,
            standard_error,
        });
    }
    let x = notation.words(x).join(",");
    let violation = violation.map(|it| format!("violation    {it:?}\n")).unwrap_or_default();
    let error = standard_error.map(|it| format!(", with a standard error of {it:.2e}"));
    let error = error.unwrap_or_default();
    output::print(format_args!(
        "x            {x}\n\
         value        {value:?}{error}\n\
         {violation}\
         evaluations  {evaluations}, of which {failed_evaluations} failed\n\
         stop         {stop}"
    ))
}
