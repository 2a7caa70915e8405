//! The ways in which a program gives no value for a point.

use std::process::ExitStatus;
use std::time::Duration;

pub(super) enum Fault {
    /// It exited, or without a status it closed its output.
    Ended(Option<ExitStatus>),
    Silent(Duration),
    /// It printed this in place of a number, and then exited with this status.
    NoNumber(String, Option<ExitStatus>),
    TwoLines,
    /// An interrupt, or something else for which no point is to blame.
    Other(anyhow::Error),
}

/// What a message needs to know of the run.
#[derive(Clone, Copy)]
pub(super) struct Circumstances {
    pub(super) per_point: bool,
    /// Whether any point has had an answer.
    pub(super) has_answered: bool,
    /// How many numbers an answer has.
    pub(super) outputs: usize,
}

pub(super) const FLUSH_HINT: &str =
    "it may not be flushing its output (in Python: print(value, flush=True))";

impl Fault {
    /// Whether `--on-failure skip` covers it. Stray text from a program that goes on is no crash.
    pub(super) fn is_skippable(&self, per_point: bool) -> bool {
        match self {
            Self::Ended(_) | Self::Silent(_) => true,
            Self::NoNumber(_, status) => {
                per_point || status.is_some_and(|status| !status.success())
            }
            Self::TwoLines | Self::Other(_) => false,
        }
    }

    /// What the program did, to stand between its name and the point.
    pub(super) fn deed(&self, outputs: usize) -> String {
        match self {
            Self::Ended(Some(status)) => format!("exited ({status}) without a value"),
            Self::Ended(None) => "closed its output without a value".to_owned(),
            Self::Silent(time) => format!("gave no value in {} s", time.as_secs_f64()),
            Self::NoNumber(text, _) => {
                let shown: String = text.trim().chars().take(80).collect();
                let wanted = if outputs > 1 { &format!("{outputs} numbers") } else { "a number" };
                format!("printed {shown:?}, which is not {wanted},")
            }
            Self::TwoLines => "printed more than one line".to_owned(),
            Self::Other(error) => format!("failed ({error:#})"),
        }
    }

    pub(super) fn remedy(
        &self,
        Circumstances { per_point, has_answered, outputs }: Circumstances,
    ) -> String {
        let mut remedies = match self {
            Self::Silent(_) if !per_point && !has_answered => vec![FLUSH_HINT],
            Self::Ended(Some(status)) if !per_point && (status.success() || !has_answered) => vec![
                "it must answer line after line until its input ends",
                "if it takes one point as its arguments, give --per-point",
            ],
            Self::NoNumber(..) | Self::TwoLines if outputs > 1 => vec![
                "it must print the value and then each constraint on one line, with spaces between",
            ],
            Self::NoNumber(text, _)
                if text.split_whitespace().count() > 1
                    && text.split_whitespace().all(|word| word.parse::<f64>().is_ok()) =>
            {
                vec![
                    "it must print one number for each point, and all else to standard error",
                    "if constraints follow the value, give their number as --constraints",
                ]
            }
            Self::NoNumber(..) if per_point => vec!["its last line must be the value alone"],
            Self::NoNumber(..) | Self::TwoLines => {
                vec!["it must print one number for each point, and all else to standard error"]
            }
            _ => Vec::new(),
        };
        if matches!(self, Self::Silent(_)) {
            remedies.push("it may need a longer --timeout");
        }
        if self.is_skippable(per_point) {
            remedies.push("to count such a point as failed and go on, give --on-failure skip");
        }
        remedies.join("; ")
    }
}
