//! A page of the report that sets out claims, from the result files alone.

use std::fmt::Write;

use anyhow::Result;

use super::claim::Source;
use super::ledger::{ACCOUNTS, CLAIMS, CONTROLS, read};
use super::{Account, Claim, Verdict};
use crate::text::{markdown_table, short, source_link};
use crate::{Experiment, Lab};

/// Short experiments that the report shows on one page. Each records an [`Account`].
pub struct Section {
    /// The heading.
    pub title: &'static str,
    /// Markdown that stands before the tables of claims.
    pub introduction: &'static str,
    /// The experiments, in the order in which they are run and shown.
    pub experiments: &'static [Experiment],
}

impl Section {
    /// What follows the introduction, in Markdown.
    pub fn markdown(&self, lab: &Lab) -> Result<String> {
        let mut accounts: Vec<Account> = read(lab, ACCOUNTS)?;
        accounts.retain(|account| self.has(&account.experiment));
        body(&accounts, &self.claims(lab, CLAIMS)?, &self.claims(lab, CONTROLS)?)
    }

    /// Its verdicts in a few sentences.
    pub fn summary(&self, lab: &Lab) -> Result<String> {
        Ok(summary(&self.claims(lab, CLAIMS)?))
    }

    fn has(&self, name: &str) -> bool {
        self.experiments.iter().any(|experiment| experiment.name == name)
    }

    fn claims(&self, lab: &Lab, file: &str) -> Result<Vec<Claim>> {
        let mut claims: Vec<Claim> = read(lab, file)?;
        claims.retain(|claim| self.has(&claim.experiment));
        Ok(claims)
    }
}

/// The claims that are counted apart: what they are, and which they are. No group is empty.
fn groups(claims: &[Claim]) -> impl Iterator<Item = (&'static str, Vec<&Claim>)> {
    let kind = |claim: &Claim| (claim.verdict != Verdict::Illustration).then_some(claim.source);
    [
        ("Checks of the paper's statements", Some(Source::Paper)),
        ("Checks of predictions that we derived", Some(Source::Derived)),
        ("Illustrations, which get no verdict", None),
    ]
    .map(|(name, wanted)| (name, Vec::from_iter(claims.iter().filter(|c| kind(c) == wanted))))
    .into_iter()
    .filter(|(_, claims)| !claims.is_empty())
}

fn summary(claims: &[Claim]) -> String {
    let sentence = |(name, claims): (&str, Vec<&Claim>)| {
        let count = |verdict| {
            let with = claims.iter().filter(|claim| claim.verdict == verdict);
            let names: Vec<_> = with.map(|claim| format!("`{}`", claim.name)).collect();
            let (count, list) = (names.len(), names.join(", "));
            let (hold, are) = if count == 1 { ("holds", "is") } else { ("hold", "are") };
            (count > 0).then(|| match verdict {
                Verdict::Holds => format!("{count} of {} {hold}", claims.len()),
                Verdict::Illustration => list,
                _ => format!("{count} {are} {} ({list})", word(verdict)),
            })
        };
        let verdicts =
            [Verdict::Holds, Verdict::Violated, Verdict::Inconclusive, Verdict::Illustration];
        format!("{name}: {}.", Vec::from_iter(verdicts.into_iter().filter_map(count)).join("; "))
    };
    groups(claims).map(sentence).collect::<Vec<_>>().join(" ")
}

fn table<'a>(quantity: &str, claims: impl IntoIterator<Item = &'a Claim>) -> String {
    let row = |claim: &Claim| {
        let verdict = match claim.verdict {
            Verdict::Holds => "holds".into(),
            Verdict::Illustration => "none".into(),
            verdict => format!("**{}**", word(verdict)),
        };
        let (name, quantity) = (format!("`{}`", claim.name), plain(&claim.quantity));
        [name, quantity, prediction(claim), short(claim.measured), interval(claim), verdict]
    };
    let header = ["claim", quantity, "predicted", "measured", "99% interval", "verdict"];
    markdown_table(&header, claims.into_iter().map(row))
}

fn body(accounts: &[Account], claims: &[Claim], controls: &[Claim]) -> Result<String> {
    let mut text = String::new();
    for (name, claims) in groups(claims) {
        write!(text, "\n**{name}**\n\n{}", table("quantity", claims))?;
    }
    if !controls.is_empty() {
        let heading = "**Controls**: the same checks on wrong processes, which should violate them";
        write!(text, "\n{heading}\n\n{}", table("wrong process", controls))?;
    }
    for Account { experiment, title, caption, setup } in accounts {
        let [title, caption, setup] = [title, caption, setup].map(|words| plain(words));
        writeln!(text, "\n## {title}\n\n![{title}]({experiment}.png)\n\n{caption}\n")?;
        writeln!(text, "Set-up: {setup}\n")?;
        let source = source_link(experiment);
        writeln!(text, "Made by {source}, from [its data](../data/results/{experiment}.csv).")?;
        let own = claims.iter().filter(|claim| claim.experiment == *experiment);
        for claim in own.filter(|claim| claim.verdict != Verdict::Holds) {
            writeln!(text, "\n{}", explanation(claim).trim_end())?;
        }
    }
    Ok(text)
}

fn explanation(claim: &Claim) -> String {
    if claim.verdict == Verdict::Illustration {
        return format!(
            "**`{}` is {}.** {}",
            claim.name,
            word(claim.verdict),
            plain(&claim.remark)
        );
    }
    let (measured, interval) = (short(claim.measured), interval(claim));
    let measurement = if claim.low == claim.high {
        format!("The value is {measured}, which")
    } else {
        format!("The measurement is {measured}. Its interval, {interval},")
    };
    let reason = if claim.verdict == Verdict::Violated {
        "lies outside the predicted range"
    } else if (claim.high - claim.low).is_finite() {
        "lies only partly within the predicted range"
    } else {
        "is open because a few samples carry the estimate, so it cannot confirm the prediction"
    };
    format!(
        "**`{}` is {}.** {measurement} {reason} ({}). {}",
        claim.name,
        word(claim.verdict),
        prediction(claim),
        plain(&claim.remark),
    )
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "holds",
        Verdict::Violated => "violated",
        Verdict::Inconclusive => "inconclusive",
        Verdict::Illustration => "an illustration",
    }
}

fn prediction(claim: &Claim) -> String {
    let predicted = short(claim.predicted);
    match (claim.allowed_low.is_finite(), claim.allowed_high.is_finite()) {
        (true, true) => format!("{predicted} ± {}", short(claim.allowed_high - claim.predicted)),
        (true, false) => format!("≥ {predicted}"),
        (false, _) => format!("≤ {predicted}"),
    }
}

fn interval(claim: &Claim) -> String {
    if claim.low == claim.high {
        return "exact".into();
    }
    format!("{} to {}", short(claim.low), short(claim.high))
}

/// Keeps the stars of v* and the like from being read as Markdown.
fn plain(words: &str) -> String {
    let escaped = |sign| ["\\*_|<[`".contains(sign).then_some('\\'), Some(sign)];
    words.chars().flat_map(escaped).flatten().collect()
}

#[cfg(test)]
mod tests {
    use tcbo_diagnostics::Estimate;

    use super::*;

    #[test]
    fn only_a_claim_that_does_not_hold_is_explained() {
        let [experiment, title, caption, setup] = ["e", "T", "C", "S"].map(String::from);
        let claims = [("kept", 3.0), ("broken", 1.0)].map(|(name, ceiling)| Claim {
            experiment: experiment.clone(),
            ..Claim::at_most(name, Estimate::exact(2.0), ceiling)
                .quantity("|v*|")
                .remark(format!("Why {name}."))
        });
        let text = body(&[Account { experiment, title, caption, setup }], &claims, &[]).unwrap();
        assert!(text.contains(r"| `broken` | \|v\*\| | ≤ 1 | 2 | exact | **violated** |"));
        assert!(text.contains("Why broken.") && !text.contains("Why kept."));
    }

    #[test]
    fn our_predictions_illustrations_and_controls_are_not_counted_as_the_papers() {
        let claim = |name, value| Claim::at_most(name, Estimate::exact(value), 1.0);
        let claims = [
            claim("a", 0.0).control("wrong", Estimate::exact(2.0)),
            claim("b", 2.0),
            claim("c", 0.0).derived(),
            claim("d", 0.0).illustration(""),
        ];
        assert_eq!(
            summary(&claims),
            "Checks of the paper's statements: 1 of 2 holds; 1 is violated (`b`). \
             Checks of predictions that we derived: 1 of 1 holds. \
             Illustrations, which get no verdict: `d`."
        );
        let verdicts: Vec<_> = claims[0].controls().map(|control| control.verdict).collect();
        assert_eq!(verdicts, [Verdict::Violated]);
    }
}
