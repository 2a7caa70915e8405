//! All that changes during a search: its counts, its record, its attempts and the present round.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::portfolio::{Portfolio, Turn};
use crate::record::{Evaluation, Ledger};
use crate::search::Search;
use crate::space::Space;

/// Each round draws from a key of its own, so there is no generator to store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct State {
    #[serde(flatten)]
    pub(crate) ledger: Ledger,
    pub(crate) portfolio: Portfolio,
    /// Whose points the present round has.
    turns: Vec<Turn>,
    /// For each of those points, its evaluation if that has been told.
    told: Vec<Option<Evaluation>>,
    /// How many of them the ledger and the attempts have taken. They take them in order, so that
    /// the order of telling changes nothing.
    taken: usize,
}

impl State {
    pub(crate) fn new(search: &Search, space: &Space) -> Self {
        let mut state = Self::with(
            Ledger::default(),
            Portfolio::new(space.dim()).wound_for(search),
            Vec::new(),
        );
        state.begin_round(search, space);
        state
    }

    /// A state at the beginning of a round with these turns.
    pub(crate) fn with(ledger: Ledger, portfolio: Portfolio, turns: Vec<Turn>) -> Self {
        let told = vec![None; turns.iter().map(|turn| turn.1).sum()];
        Self { ledger, portfolio, turns, told, taken: 0 }
    }

    /// Whether the parts of a stored state fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        let is_served = |&(lane, _): &Turn| {
            let asked = self.owners().skip(self.taken).filter(|&owner| owner == lane).count();
            self.portfolio.attempt(lane).map_or(0, |attempt| attempt.waiting(dim).len()) >= asked
        };
        self.turns.iter().try_fold(0, |sum: usize, turn| sum.checked_add(turn.1))
            == Some(self.told.len())
            && self.taken < self.told.len()
            && self.turns.iter().all(|turn| turn.0 < self.portfolio.lanes.len() && is_served(turn))
            && self.ledger.is_sound(dim)
            && self.portfolio.is_sound(dim)
    }

    pub(crate) fn is_between_rounds(&self) -> bool {
        self.taken == 0
    }

    /// The lane that each point of the round belongs to.
    fn owners(&self) -> impl Iterator<Item = usize> {
        self.turns.iter().flat_map(|&(lane, count)| std::iter::repeat_n(lane, count))
    }

    /// The points of the round that have not been taken: the number of each, its position, and its
    /// evaluation if that has been told.
    pub(crate) fn pending(
        &self,
        dim: usize,
    ) -> impl Iterator<Item = (usize, &[f64], Option<&Evaluation>)> {
        let mut passed = vec![0; self.portfolio.lanes.len()];
        self.owners().enumerate().skip(self.taken).filter_map(move |(number, lane)| {
            let attempt = self.portfolio.attempt(lane)?;
            let index = attempt.waiting(dim).start + passed[lane];
            passed[lane] += 1;
            Some((number, attempt.position(index, dim), self.told[number].as_ref()))
        })
    }

    /// Takes evaluations, each with the number of its point in the round.
    pub(crate) fn tell(
        &mut self,
        search: &Search,
        space: &Space,
        evaluations: impl IntoIterator<Item = (usize, Evaluation)>,
    ) {
        evaluations.into_iter().for_each(|(number, it)| self.told[number] = Some(it));
        for lane in self.owners().skip(self.taken).collect::<Vec<_>>() {
            let Some(evaluation) = &self.told[self.taken] else { return };
            let attempt = self.portfolio.lanes[lane].attempt.as_mut();
            let attempt = attempt.expect("a turn belongs to an attempt");
            let position = attempt.position(attempt.waiting(space.dim()).start, space.dim());
            self.ledger.enter(search, space, position, evaluation);
            attempt.take(space, evaluation);
            self.taken += 1;
        }
        self.begin_round(search, space);
    }

    fn begin_round(&mut self, search: &Search, space: &Space) {
        let mut rng = ChaCha8Rng::from_seed(search.seed.run(self.ledger.evaluations).key());
        self.turns = self.portfolio.advance((search, space), &self.ledger, &self.turns, &mut rng);
        if let Some((estimate, _)) = &self.portfolio.findings.estimate {
            self.ledger.extend_curve(search, estimate.value);
        }
        self.told = vec![None; self.turns.iter().map(|turn| turn.1).sum()];
        self.taken = 0;
    }
}
