//! Which trajectories the cells need, which runs are known, and which are left to compute.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use super::{Job, Shard};
use crate::store::{Key, Record, Stored};
use crate::{Error, Store};

/// The first `runs` runs of a cell.
pub(super) struct Request<'a, J> {
    pub(super) cell: &'a J,
    pub(super) seed: u64,
    pub(super) runs: u64,
}

/// The requests that share their trajectories.
struct Group<'a, J> {
    key: Key,
    cell: &'a J,
    seed: u64,
    /// By rising number of steps.
    stops: Vec<Stop>,
}

/// A number of steps after which trajectories are read off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stop {
    pub(super) steps: u64,
    pub(super) key: Key,
}

/// The runs of one stop. `known` stays empty until one of them is.
#[derive(Default)]
struct Series<R> {
    wanted: usize,
    /// The most that any of its requests [`Job::needs`].
    needs: usize,
    known: Arc<Vec<R>>,
}

impl<R: Stored> Series<R> {
    fn lacks(&self, number: usize) -> bool {
        number < self.wanted && self.known.get(number).is_none_or(|run| run.known() < self.needs)
    }
}

/// Consecutive runs that are to be read off at the same stops, of which there is at least one.
#[derive(Clone)]
pub(super) struct Task<'a, J> {
    pub(super) cell: &'a J,
    pub(super) seed: u64,
    pub(super) runs: Range<usize>,
    pub(super) stops: Vec<Stop>,
}

impl<J: Job> Task<'_, J> {
    pub(super) fn steps(&self) -> u64 {
        self.stops.last().map_or(0, |stop| stop.steps)
    }

    pub(super) fn work(&self) -> u64 {
        (self.cell.work(self.steps()) * self.runs.len() as u128) as u64
    }

    pub(super) fn cost(&self) -> u128 {
        self.cell.cost(self.steps()) * self.runs.len() as u128
    }
}

pub(super) struct Plan<'a, J: Job> {
    requests: Vec<(Request<'a, J>, Key)>,
    groups: Vec<Group<'a, J>>,
    series: HashMap<Key, Series<J::Run>>,
}

impl<'a, J: Job> Plan<'a, J> {
    /// Finds the checked requests that share trajectories, and the runs that `store` has of them.
    pub(super) fn new(
        requests: Vec<Request<'a, J>>,
        numerics: u32,
        store: Option<&Store>,
    ) -> Result<Self, Error> {
        let mut plan = Self { requests: Vec::new(), groups: Vec::new(), series: HashMap::new() };
        let mut group_numbers = HashMap::new();
        for request @ Request { cell, seed, runs } in requests {
            let (group_key, key) = cell.keys(numerics, seed);
            let group = *group_numbers.entry(group_key).or_insert_with(|| {
                plan.groups.push(Group { key: group_key, cell, seed, stops: Vec::new() });
                plan.groups.len() - 1
            });
            let series = plan.series.entry(key).or_insert_with(|| {
                plan.groups[group].stops.push(Stop { steps: cell.last_step(), key });
                Series::default()
            });
            series.wanted = series.wanted.max(runs as usize);
            series.needs = series.needs.max(cell.needs());
            plan.requests.push((request, key));
        }
        plan.groups.iter_mut().for_each(|group| group.stops.sort_by_key(|stop| stop.steps));
        if let Some(store) = store {
            let wanted: HashSet<Key> = plan.series.keys().copied().collect();
            store.read(numerics, |key| wanted.contains(&key), |record| plan.insert(record))?;
        }
        Ok(plan)
    }

    pub(super) fn insert(&mut self, record: Record<J::Run>) {
        let Some(series) = self.series.get_mut(&record.key) else { return };
        let known = Arc::make_mut(&mut series.known);
        known.resize_with(series.wanted, Default::default);
        for (slot, run) in known.iter_mut().skip(record.first).zip(record.runs) {
            if run.known() > slot.known() {
                *slot = run;
            }
        }
    }

    /// Each request in order, with what is known of its runs and perhaps of later ones, and whether
    /// that serves it.
    pub(super) fn known(&self) -> impl Iterator<Item = (&Request<'a, J>, &Arc<Vec<J::Run>>, bool)> {
        self.requests.iter().map(|(request, key)| {
            let (known, needs) = (&self.series[key].known, request.cell.needs());
            let own = known.get(..request.runs as usize);
            (request, known, own.is_some_and(|own| own.iter().all(|run| run.known() >= needs)))
        })
    }

    /// What is left of this shard's share, in the order of the cells.
    pub(super) fn tasks(&self, shard: Shard) -> Vec<Task<'a, J>> {
        let mut tasks = Vec::new();
        for (group, share) in self.groups.iter().zip(self.shares(shard)) {
            let series: Vec<_> = group.stops.iter().map(|stop| &self.series[&stop.key]).collect();
            let lacking = |run: usize| {
                let stops = group.stops.iter().zip(&series);
                stops.filter(move |(_, series)| series.lacks(run)).map(|(stop, _)| *stop)
            };
            let mut first = share.start;
            while first < share.end {
                let stops: Vec<Stop> = lacking(first).collect();
                let differs = |&run: &usize| !lacking(run).eq(stops.iter().copied());
                let end = (first + 1..share.end).find(differs).unwrap_or(share.end);
                if !stops.is_empty() {
                    tasks.push(Task {
                        cell: group.cell,
                        seed: group.seed,
                        runs: first..end,
                        stops,
                    });
                }
                first = end;
            }
        }
        tasks
    }

    /// The runs of each group that belong to this shard, whatever is known already.
    fn shares(&self, shard: Shard) -> Vec<Range<usize>> {
        // The order of the keys is as good as random, so errors in the cost estimate even out.
        let mut order: Vec<usize> = (0..self.groups.len()).collect();
        order.sort_unstable_by_key(|&number| self.groups[number].key);
        let load = |&number: &usize| {
            let Group { cell, stops, .. } = &self.groups[number];
            let runs = stops.iter().map(|stop| self.series[&stop.key].wanted).max();
            (runs.unwrap_or(0), cell.cost(stops.last().map_or(0, |stop| stop.steps)))
        };
        let loads: Vec<_> = order.iter().map(load).collect();
        let mut shares = vec![0..0; order.len()];
        for (number, share) in order.into_iter().zip(shard.split(&loads)) {
            shares[number] = share;
        }
        shares
    }
}
