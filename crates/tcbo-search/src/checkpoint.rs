//! A search as text: a line with the format, a line with a checksum, and a line of JSON.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use tcbo_sde::text::{Kind, Value};
use tcbo_sde::{Error, Point, Scheme};

use crate::alpha::Alpha;
use crate::optimizer::Optimizer;
use crate::released::{Strategy1, Strategy2};
use crate::search::{Method, Search};
use crate::state::State;

const HEADER: &str = "tcbo checkpoint ";
const FORMAT: &str = "1";
/// The version of the search's strategy. It changes whenever a seeded search asks for other points.
const STRATEGY: u32 = 3;
/// What a setting is called while it is at its default. One that a checkpoint lacks is so too.
const NOT_SET: &str = "not set";

#[derive(Serialize, Deserialize)]
struct Body<S> {
    settings: BTreeMap<String, String>,
    #[serde(default = "first_strategy")]
    strategy: u32,
    state: S,
}

fn first_strategy() -> u32 {
    1
}

impl Optimizer {
    /// The whole state as text, for [`Search::resume`].
    pub fn checkpoint(&self) -> String {
        let body =
            Body { settings: settings(&self.search), strategy: STRATEGY, state: &self.state };
        let json = serde_json::to_string(&body).expect("the state is plain data");
        format!("{HEADER}{FORMAT}\n{}\n{json}\n", checksum(&json))
    }
}

impl Search {
    /// Goes on from a [`checkpoint`](Optimizer::checkpoint), with the same bits as an unbroken run.
    /// The rules for stopping may have changed since; all other settings must be the same.
    /// A checkpoint of an earlier strategy keeps its best point, its counts and its waiting points.
    ///
    /// ```
    /// let (search, f) = (tcbo_search::Search::within(&[(-5.0, 5.0); 2]), |x: &[f64]| x[0] * x[1]);
    /// let mut first = search.clone().max_evaluations(25).optimizer()?;
    /// first.run(|x| Ok::<_, tcbo_sde::Error>(f(x)), |_| true)?;
    ///
    /// let mut second = search.resume(&first.checkpoint())?;
    /// second.run(|x| Ok::<_, tcbo_sde::Error>(f(x)), |_| true)?;
    /// assert_eq!(second.minimum()?, search.minimize(f)?);
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Checkpoint`] if the text is damaged, in a later format, or from another search.
    pub fn resume(&self, checkpoint: &str) -> Result<Optimizer, Error> {
        let mut optimizer = self.optimizer()?;
        let mut body = read(checkpoint)?;
        // Strategy 2 had another word for this.
        if body.settings.remove("direction").is_some_and(|direction| direction != NOT_SET) {
            body.settings.insert("maximize".into(), true.spell());
        }
        let ours = settings(self);
        for name in ours.keys().chain(body.settings.keys()) {
            let [ours, theirs] =
                [&ours, &body.settings].map(|all| all.get(name).map_or(NOT_SET, String::as_str));
            // The sign of a zero changes nothing.
            if theirs.replace("-0e0", "0e0") != ours.replace("-0e0", "0e0") {
                let stored =
                    if name == "seed" { String::new() } else { format!(" ({theirs:.200})") };
                return Err(refused(format!(
                    "is from a search that differs in its {name}{stored}; \
                     use the same settings, or begin a new checkpoint"
                )));
            }
        }
        if body.strategy > STRATEGY {
            return Err(refused(format!("has strategy {}; use a later tcbo", body.strategy)));
        }
        let space = &optimizer.space;
        let state = match body.strategy {
            ..=1 => Strategy1::deserialize(body.state).ok().and_then(|old| old.migrated(space)),
            2 => Strategy2::deserialize(body.state).ok().map(|old| old.migrated(space)),
            _ => State::deserialize(body.state).ok(),
        };
        optimizer.state = state.ok_or_else(damaged)?;
        optimizer.state.is_sound(space.dim()).then_some(()).ok_or_else(damaged)?;
        optimizer.review();
        Ok(optimizer)
    }
}

fn read(checkpoint: &str) -> Result<Body<serde_json::Value>, Error> {
    let mut lines = checkpoint.lines();
    match lines.next().and_then(|line| line.strip_prefix(HEADER)) {
        Some(FORMAT) => {}
        Some(other) if other.parse::<u32>().is_ok() => {
            return Err(refused(format!("has format {other}, not {FORMAT}; use a later tcbo")));
        }
        _ => {
            return Err(refused(format!("does not begin with \"{HEADER}{FORMAT}\"; name another")));
        }
    }
    match (lines.next(), lines.next(), lines.next()) {
        (Some(sum), Some(json), None) if sum == checksum(json) => {
            serde_json::from_str(json).map_err(|_| damaged())
        }
        _ => Err(damaged()),
    }
}

fn checksum(json: &str) -> String {
    format!("sha256 {:x}", Sha256::digest(json))
}

fn refused(reason: String) -> Error {
    Error::checkpoint(reason)
}

fn damaged() -> Error {
    refused("is damaged; restore a copy, or begin a new checkpoint".into())
}

/// Every setting that decides which points are asked for. The spellings are part of the format.
fn settings(search: &Search) -> BTreeMap<String, String> {
    // Naming every field makes the compiler ask about a new one.
    let Search {
        dim,
        bounds,
        start,
        scale,
        log,
        integer,
        seed,
        label,
        method,
        alpha: _,
        formulas,
        settings,
    } = search;
    let list = |point: &Point| list(point, *dim);
    let bounds = bounds.as_ref().map(|sides| {
        sides.iter().map(|(low, high)| format!("{low:e}:{high:e}")).collect::<Vec<_>>().join(",")
    });
    let scheme = match method {
        Method::Automatic => None,
        Method::Noise(noise) => Some(noise.to_string()),
        Method::Scheme(scheme) => Some(paper_setting(scheme, *dim)),
    };
    let alpha = search.chosen_alpha().map(|alpha| match alpha {
        Alpha::Fixed(alpha) => format!("fixed {alpha:e}"),
        Alpha::Geometric { first, factor } => format!("geometric {first:e} {factor:e}"),
        Alpha::EffectiveSampleSize(share) => format!("ess {share:e}"),
    });
    let indices = |set: &BTreeSet<usize>| {
        let names = set.iter().map(|index| format!("x{}", index + 1));
        names.reduce(|names, name| names + "," + &name)
    };
    let conditions =
        formulas.iter().map(|it| String::from_iter(it.formula().text().split_whitespace()));
    let shapes = [
        ("objective", Some(label.clone())),
        ("bounds", bounds),
        ("start", start.as_ref().map(list)),
        ("scale", scale.as_ref().map(list)),
        ("seed", Some(seed.key().map(|byte| format!("{byte:02x}")).concat())),
        ("scheme", scheme),
        ("alpha", alpha),
        ("log coordinates", indices(log)),
        ("integer coordinates", indices(integer)),
        ("constraint formulas", conditions.reduce(|all, one| all + " and " + &one)),
    ];
    let options = Search::OPTIONS.iter().map(|row| (row.name, settings.spelled(row.name)));
    let members = match method {
        Method::Scheme(scheme) => scheme.departures().collect(),
        _ => Vec::new(),
    };
    let set = shapes.into_iter().chain(options).filter_map(|(name, text)| Some((name, text?)));
    set.chain(members).map(|(name, text)| (name.to_owned(), text)).collect()
}

/// The paper's parameters share one setting: the names, then the numbers. α has its own.
fn paper_setting(scheme: &Scheme, dim: usize) -> String {
    let (mut names, mut numbers) = (Vec::new(), Vec::new());
    for row in
        Scheme::PARAMETERS[..Scheme::PAPER_PARAMETERS].iter().filter(|row| row.name != "alpha")
    {
        let text = scheme.get(row.name).unwrap_or_default();
        match (row.kind, Point::read(&text)) {
            (Kind::Number, Ok(number)) => {
                numbers.push(format!("{}={}", row.name, list(&number, 1)))
            }
            (Kind::Point, Ok(point)) => numbers.push(format!("{}={}", row.name, list(&point, dim))),
            _ => names.push(text),
        }
    }
    [names, numbers].concat().join(" ")
}

fn list(point: &Point, dim: usize) -> String {
    point
        .as_slice()
        .iter()
        .cycle()
        .take(dim)
        .map(|x| format!("{x:e}"))
        .collect::<Vec<_>>()
        .join(",")
}
