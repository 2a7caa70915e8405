//! The conclusions that the paper draws from its tables, tested on our counts.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use tcbo_study::fisher_exact;

use super::stratified::{Stratum, p_value, z_score};
use crate::Lab;
use crate::tables::{Compared, Count, Protocol};
use crate::text::{distinct, markdown_table, plain, source_link};

/// The conclusions take seven pooled tests. Under one protocol, any false alarm has a chance below 1%.
const POOLED_LEVEL: f64 = 0.01 / 7.0;
/// The same for the 70 single pairs of cells that differ only in M.
const PAIR_LEVEL: f64 = 0.01 / 70.0;

/// A row of `data/results/large_radius.csv`.
#[derive(Serialize, Deserialize)]
#[allow(missing_docs, reason = "the columns are described in docs/reference.md")]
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
        statement: "Truncation can hurt the anisotropic method at small N (Table 4 without Griewank, N ≤ 150)",
        covers: |cell| cell.table == 4 && cell.objective != "griewank" && cell.particles <= 150,
        truncation_helps: false,
    },
    Conclusion {
        statement: "Truncation helps the anisotropic method on Griewank (Table 4)",
        covers: |cell| cell.table == 4 && cell.objective == "griewank",
        truncation_helps: true,
    },
    Conclusion {
        statement: "Truncation helps the anisotropic method on Alpine (Table 5)",
        covers: |cell| cell.table == 5,
        truncation_helps: true,
    },
];

/// What one pooled test says of a conclusion.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Finding {
    Supported,
    NoDifference,
    /// The pooled test does not contradict it, but a single pair does.
    Mixed,
    Contradicted,
}

impl Finding {
    fn words(self) -> &'static str {
        match self {
            Self::Supported => "supported",
            Self::NoDifference => "no clear difference",
            Self::Mixed => "mixed",
            Self::Contradicted => "contradicted",
        }
    }
}

impl Conclusion {
    /// Cells that differ only in K share their trajectories, so each K gets a test of its own.
    fn steps(&self, cells: &[Compared]) -> Vec<u64> {
        distinct(cells.iter().filter(|cell| (self.covers)(&cell.ours)).map(|cell| cell.ours.steps))
    }

    /// For each objective and N, the `count` for M = 1 and that for M = ∞.
    fn strata(
        &self,
        cells: &[Compared],
        (protocol, steps): (Protocol, u64),
        count: fn(&Compared) -> (u64, u64),
    ) -> Vec<Stratum> {
        let with = |capped: bool| {
            cells.iter().filter(move |Compared { ours, .. }| {
                (self.covers)(ours)
                    && (ours.protocol, ours.steps, ours.truncation.is_finite())
                        == (protocol, steps, capped)
            })
        };
        with(true)
            .zip(with(false))
            .map(|(capped, standard)| [capped, standard].map(count))
            .collect()
    }

    fn finding(&self, strata: &[Stratum]) -> Finding {
        let opposes = |z: f64| (z > 0.0) != self.truncation_helps;
        let pair_opposes = |pair: &Stratum| {
            fisher_exact(pair[0], pair[1]) < PAIR_LEVEL && opposes(z_score(&[*pair]))
        };
        let z = z_score(strata);
        match p_value(z) < POOLED_LEVEL {
            true if opposes(z) => Finding::Contradicted,
            _ if strata.iter().any(pair_opposes) => Finding::Mixed,
            true => Finding::Supported,
            false => Finding::NoDifference,
        }
    }

    fn rows(&self, cells: &[Compared]) -> Vec<[String; 8]> {
        let score = |strata: &[Stratum]| format!("{:+.1}", z_score(strata)).replace('-', "−");
        let mut rows = Vec::new();
        for steps in self.steps(cells) {
            let published =
                self.strata(cells, (Protocol::AsPrinted, steps), Compared::published_count);
            let [printed, reconciled] =
                Protocol::BOTH.map(|protocol| self.strata(cells, (protocol, steps), ours));
            let tests = match printed == reconciled {
                true => vec![("either".into(), printed)],
                false => Protocol::BOTH
                    .iter()
                    .map(Protocol::to_string)
                    .zip([printed, reconciled])
                    .collect(),
            };
            for (protocol, strata) in tests {
                let total = |of: fn(&Stratum) -> u64| strata.iter().map(of).sum::<u64>();
                let (capped, standard, runs) =
                    (total(|s| s[0].0), total(|s| s[1].0), total(|s| s[0].1));
                rows.push([
                    if rows.is_empty() { self.statement.into() } else { String::new() },
                    steps.to_string(),
                    protocol,
                    strata.len().to_string(),
                    format!("{capped} against {standard} of {runs}"),
                    score(&strata),
                    self.finding(&strata).words().into(),
                    score(&published),
                ]);
            }
        }
        rows
    }
}

fn ours(cell: &Compared) -> (u64, u64) {
    (cell.ours.successes, cell.ours.runs)
}

/// How many conclusions both protocols support, and each test that does not.
pub(super) fn summary(cells: &[Compared]) -> String {
    let (mut supported, mut exceptions) = (0, Vec::new());
    for conclusion in &CONCLUSIONS {
        let steps = conclusion.steps(cells);
        let findings = Protocol::BOTH.map(|protocol| {
            let finding =
                |&k: &u64| conclusion.finding(&conclusion.strata(cells, (protocol, k), ours));
            steps.iter().map(finding).collect::<Vec<_>>()
        });
        let unopposed =
            |finding: &Finding| matches!(finding, Finding::Supported | Finding::NoDifference);
        let supports = |found: &Vec<Finding>| {
            found.contains(&Finding::Supported) && found.iter().all(unopposed)
        };
        supported += usize::from(findings.iter().all(supports));
        for (k, finding) in findings.iter().flat_map(|found| steps.iter().zip(found)) {
            if *finding != Finding::Supported {
                exceptions.push(format!(
                    " For \"{}\", the finding at K = {k} is *{}*.",
                    conclusion.statement,
                    finding.words()
                ));
            }
        }
    }
    format!(
        "Our counts [support](cells.md#the-papers-conclusions) {supported} of the {} conclusions from the tables that we test, under both protocols.{}",
        CONCLUSIONS.len(),
        distinct(exceptions).concat()
    )
}

pub(super) fn section(lab: &Lab, cells: &[Compared]) -> Result<String> {
    let rows = CONCLUSIONS.iter().flat_map(|conclusion| conclusion.rows(cells));
    let effects: Vec<RadiusEffect> = lab.read_results("large_radius")?;
    let radii = distinct(effects.iter().map(|effect| effect.radius));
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
         Each conclusion is judged by the Cochran–Mantel–Haenszel test, two-sided at 0.01/7. A stratum is a pair of our cells that \
         differ only in M, and a positive z favours M = 1. Cells that differ only in K, or only in the protocol, can share their \
         trajectories, so they are never pooled, and the rows of one conclusion are not independent evidence. A finding is *mixed* if a \
         single pair differs the other way, by Fisher's exact test at 0.01/70. A conclusion counts as supported if some K supports it \
         and none speaks against it. The last column is the same test on the published rates. \"Helps\" means \
         M = 1 against M = ∞ at the table's σ and start; [no noise, another start or a tuned σ](cap.md) can change the picture.\n\n{}\n\
         The paper also remarks that a large finite R gives the results of R = ∞. {} runs the smallest swarm of each \
         row, at its largest K, on the same random numbers with and without the projection. R = 1 is the control.\n\n{}",
        markdown_table(
            &[
                "conclusion",
                "K",
                "protocol",
                "strata",
                "successes, M = 1 against M = ∞",
                "z",
                "finding",
                "published z"
            ],
            rows
        ),
        source_link("large_radius"),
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
    use crate::catalog::TABLES;
    use crate::tables::{Place, Table};

    #[test]
    fn pooling_finds_what_no_pair_shows_and_hides_no_opposing_pair() {
        let finding = |pairs: &[(u64, u64)]| {
            CONCLUSIONS[0]
                .finding(&Vec::from_iter(pairs.iter().map(|&(a, b)| [(a, 1000), (b, 1000)])))
        };
        assert_eq!(finding(&[(540, 500)]), Finding::NoDifference);
        assert_eq!(finding(&[(540, 500); 5]), Finding::Supported);
        assert_eq!(finding(&[(500, 540); 5]), Finding::Contradicted);
        assert_eq!(finding(&[(900, 100), (300, 500)]), Finding::Mixed);
    }

    #[test]
    fn the_level_counts_the_tests_and_no_trajectory_is_pooled_twice() {
        let cell = |(place, protocol): (Place, Protocol)| {
            let Place { table, objective, steps, truncation, particles } = place;
            let (objective, runs, successes, median_error) = (objective.to_string(), 1, 0, 0.0);
            let ours = Count {
                table,
                objective,
                steps,
                truncation,
                particles,
                protocol,
                runs,
                successes,
                median_error,
            };
            Compared { ours, published: 0.0, p_value: 1.0 }
        };
        let cells: Vec<_> = TABLES.iter().flat_map(Table::entries).map(cell).collect();
        let mut sizes = Vec::new();
        for conclusion in &CONCLUSIONS {
            let strata = |k| conclusion.strata(&cells, (Protocol::AsPrinted, k), ours).len();
            sizes.extend(conclusion.steps(&cells).into_iter().map(strata));
        }
        assert_eq!(sizes, [25, 10, 6, 5, 5, 5, 5]);
        assert_eq!(POOLED_LEVEL, 0.01 / sizes.len() as f64);
    }
}
