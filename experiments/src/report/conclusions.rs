//! The conclusions that the paper draws from its tables, tested on our counts.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use tcbo_study::fisher_exact;

use crate::Lab;
use crate::tables::{Compared, Count, Protocol};
use crate::text::{markdown_table, plain};

/// 70 pairs of cells differ only in M. Under one protocol, any false alarm has a chance below 1%.
const SIGNIFICANCE: f64 = 0.01 / 70.0;

/// A row of `data/results/large_radius.csv`.
#[derive(Serialize, Deserialize)]
#[allow(missing_docs, reason = "the columns are described in docs/reproduction.md")]
pub struct RadiusEffect {
    pub table: u8,
    pub protocol: Protocol,
    #[serde(serialize_with = "plain")]
    pub radius: f64,
    pub runs: usize,
    pub identical: usize,
    pub successes: usize,
    pub successes_unprojected: usize,
}

struct Conclusion {
    statement: &'static str,
    covers: fn(&Count) -> bool,
    truncation_helps: bool,
}

const CONCLUSIONS: [Conclusion; 4] = [
    Conclusion {
        statement: "Truncation helps the isotropic method (Tables 2 and 3)",
        covers: |cell| cell.table <= 3,
        truncation_helps: true,
    },
    Conclusion {
        statement: "It can hurt the anisotropic method at small N (Table 4 without Griewank, N ≤ 150)",
        covers: |cell| cell.table == 4 && cell.objective != "griewank" && cell.particles <= 150,
        truncation_helps: false,
    },
    Conclusion {
        statement: "It helps the anisotropic method on Griewank (Table 4)",
        covers: |cell| cell.table == 4 && cell.objective == "griewank",
        truncation_helps: true,
    },
    Conclusion {
        statement: "It helps the anisotropic method on Alpine (Table 5)",
        covers: |cell| cell.table == 5,
        truncation_helps: true,
    },
];

fn verdict(supporting: usize, opposing: usize) -> &'static str {
    match (supporting, opposing) {
        (0, 0) => "inconclusive",
        (_, 0) => "supported",
        (0, _) => "contradicted",
        _ => "mixed",
    }
}

impl Conclusion {
    fn row(&self, protocol: Protocol, cells: &[Compared]) -> [String; 6] {
        let with = |capped: bool| {
            let counts = cells.iter().map(|cell| &cell.ours);
            counts.filter(move |cell| {
                cell.protocol == protocol
                    && (self.covers)(cell)
                    && cell.truncation.is_finite() == capped
            })
        };
        let (mut helps, mut level, mut hurts) = (0, 0, 0);
        for (capped, standard) in with(true).zip(with(false)) {
            match fisher_exact((capped.successes, capped.runs), (standard.successes, standard.runs))
            {
                SIGNIFICANCE.. => level += 1,
                _ if capped.successes > standard.successes => helps += 1,
                _ => hurts += 1,
            }
        }
        let verdict =
            if self.truncation_helps { verdict(helps, hurts) } else { verdict(hurts, helps) };
        [
            self.statement.into(),
            protocol.to_string(),
            helps.to_string(),
            level.to_string(),
            hurts.to_string(),
            verdict.into(),
        ]
    }
}

pub(super) fn section(lab: &Lab, cells: &[Compared]) -> Result<String> {
    let rows = CONCLUSIONS
        .iter()
        .flat_map(|conclusion| Protocol::BOTH.map(|protocol| conclusion.row(protocol, cells)));
    let effects: Vec<RadiusEffect> = lab.read_results("large_radius")?;
    let radii = crate::text::distinct(effects.iter().map(|effect| effect.radius));
    let radius_row = |radius: f64, protocol: Protocol| {
        let total = |part: fn(&RadiusEffect) -> usize| {
            effects
                .iter()
                .filter(|effect| effect.radius == radius && effect.protocol == protocol)
                .map(part)
                .sum::<usize>()
        };
        let (runs, identical) = (total(|effect| effect.runs), total(|effect| effect.identical));
        let successes = format!(
            "{} against {}",
            total(|effect| effect.successes),
            total(|effect| effect.successes_unprojected)
        );
        let verdict = if identical == runs { "changes nothing" } else { "changes runs" };
        [
            radius.to_string(),
            protocol.to_string(),
            format!("{identical} of {runs}"),
            successes,
            verdict.into(),
        ]
    };
    let radius_rows = radii
        .iter()
        .flat_map(|&radius| Protocol::BOTH.map(|protocol| radius_row(radius, protocol)));
    Ok(format!(
        "## The paper's conclusions\n\n\
         Each pair of our cells that differ only in M is compared by Fisher's exact test at 0.01/70. A conclusion is \
         *supported* if some pairs differ in its direction and none in the other.\n\n{}\n\
         The paper also remarks that a large finite R gives the results of R = ∞. {} runs the smallest swarm of each \
         row on the same random numbers with and without the projection. R = 1 is the control.\n\n{}",
        markdown_table(
            &[
                "conclusion",
                "protocol",
                "M = 1 better",
                "no clear difference",
                "M = ∞ better",
                "verdict"
            ],
            rows
        ),
        super::binary("large_radius"),
        markdown_table(
            &[
                "R",
                "protocol",
                "runs that end on the same bits as R = ∞",
                "successes, against R = ∞",
                "verdict"
            ],
            radius_rows
        ),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conclusion_can_be_contradicted() {
        let verdict = |capped: u64, standard: u64| {
            let cell = |(truncation, successes)| {
                let (objective, protocol) = ("ackley".into(), Protocol::AsPrinted);
                let ours = Count {
                    table: 2,
                    objective,
                    steps: 200,
                    truncation,
                    particles: 150,
                    protocol,
                    runs: 1000,
                    successes,
                    median_error: 0.0,
                };
                Compared { ours, published: 0.0, p_value: 1.0 }
            };
            CONCLUSIONS[0]
                .row(Protocol::AsPrinted, &[(1.0, capped), (f64::INFINITY, standard)].map(cell))[5]
                .clone()
        };
        assert_eq!(
            [verdict(700, 500), verdict(520, 500), verdict(300, 500)],
            ["supported", "inconclusive", "contradicted"]
        );
    }
}
