//! Where a program's answers could not be counted, the best point is evaluated again.

use anyhow::{bail, ensure};
use tcbo::Minimum;

use super::{Pairing, Program, SURPLUS};
use crate::output;

/// Values this close are the same, computed with another machine's rounding.
const ROUNDING: f64 = 1e-12;

impl Program<'_> {
    /// Whether `best.value` belongs to `best.x`. Whatever is not a plain yes gets a warning.
    pub(in crate::minimize) fn recheck(&self, best: &Minimum) -> anyhow::Result<Pairing> {
        let point = self.notation.words(&best.x);
        let mut worker = self.worker()?;
        let is_best = |value: f64| (value - best.value).abs() <= ROUNDING * best.value.abs();
        let mut value = || worker.attempt(&point).map(|outputs| outputs[0]);
        // A second value tells a noisy objective from a misplaced value.
        let values = value().and_then(|first| match is_best(first) {
            true => Ok((first, first)),
            false => Ok((first, value()?)),
        });
        ensure!(worker.finish() != Pairing::Broken, SURPLUS);
        self.interrupt.check()?;
        let (pairing, finding) = match values {
            Ok((first, _)) if is_best(first) => return Ok(Pairing::Sound),
            // A passing fault, such as a licence server that is down, must not cost the values.
            Ok((first, second)) if !(first.is_finite() || second.is_finite()) => bail!(
                "{} gives {first:?} at the best point, where it had given {:?}; repair it and \
                 resume, or begin a new search if that value may have been misplaced",
                self.name(),
                best.value
            ),
            Ok((first, second)) if first.to_bits() == second.to_bits() => (
                Pairing::Broken,
                format!(
                    "it gives {first:?} there, so values went to the wrong points, or it has changed"
                ),
            ),
            Ok((first, second)) => (
                Pairing::Sound,
                format!(
                    "it gives {first:?} and {second:?} there, so it is noisy, and the values are taken on trust"
                ),
            ),
            Err(fault) => (
                Pairing::Unknown,
                format!("it {} there, so the values are unchecked", fault.deed(self.outputs)),
            ),
        };
        output::note(format_args!(
            "warning: the answers of {} were not counted, so the best point, with the value {:?}, was evaluated again; {finding}",
            self.name(),
            best.value
        ));
        Ok(pairing)
    }
}
