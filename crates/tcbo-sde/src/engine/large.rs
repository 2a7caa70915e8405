//! A swarm that is too large for the cache. Threads share it piece by piece, and each particle is
//! evaluated right after its move, so that a step goes over the memory once.
//!
//! The passes are those of a small swarm, and each piece draws its own stretch of the one stream of
//! normal numbers. So no bit depends on the pieces or on the threads.

use super::euler::Euler;
use super::increments::Brownian;
use super::sample::Sample;
use super::screen::Sieve;
use super::team::Team;
use crate::blocks::{Blocks, GROUP};
use crate::vector::{LANES, Row};
use crate::{Builtin, CodePath, Formula, Objective, Scheme, builtin};

/// The rows of a large swarm, 4 MiB. Its step takes many times as long as starting a thread.
const LARGE: usize = 1 << 16;
/// About the rows that a thread takes at once, and those that it moves before it evaluates them.
const PIECE: usize = LARGE / 4;
const STRIP: usize = 1 << 8;

#[inline]
pub(super) fn is_large(points: &Blocks) -> bool {
    points.rows.len() >= LARGE
}

/// What a sweep finds out about each particle.
#[derive(Clone, Copy)]
pub(super) enum Look<'a> {
    Builtin(Builtin),
    Formula(&'a Formula),
    Screen(Sieve),
}

impl<'a> Look<'a> {
    /// The values, if the objective has vector code. No other can be sent to a thread.
    pub(super) fn at_values(objective: &'a (impl Objective + ?Sized), dim: usize) -> Option<Self> {
        let formula = || objective.as_formula().filter(|formula| formula.dim() == dim);
        objective.as_builtin().map(Self::Builtin).or_else(|| formula().map(Self::Formula))
    }
}

/// What a sweep has found.
pub(super) enum Seen {
    /// They are in the swarm.
    Values,
    Suspects(Vec<usize>),
}

/// The paper's move, with fresh noise.
pub(super) struct Motion<'a> {
    pub(super) euler: &'a Euler,
    pub(super) scheme: &'a Scheme,
    pub(super) noise: &'a mut Brownian,
}

/// One pass over a large swarm.
#[derive(Clone, Copy)]
pub(super) struct Sweep<'a> {
    pub(super) path: CodePath,
    pub(super) team: Team,
    pub(super) look: Option<Look<'a>>,
}

impl Sweep<'_> {
    /// Moves the particles, if there is a `motion`, and then looks at them.
    pub(super) fn run(self, swarm: &mut Sample, motion: Option<Motion<'_>>) -> Option<Seen> {
        let (dim, path) = (swarm.points.dim(), self.path);
        // In blocks. Only whole groups lie in one stretch of memory.
        let strip = STRIP.div_ceil(GROUP * dim) * GROUP;
        let piece = PIECE.div_ceil(strip * dim) * strip;
        let (rule, mut noise) = motion.map(|of| ((of.euler, of.scheme), of.noise)).unzip();
        let pieces = parts(&mut swarm.points.rows, &mut swarm.values.rows, dim, piece)
            .map(|part| (part, noise.as_mut().map(|noise| noise.split_off(piece * dim))));
        let done = self.team.map(pieces, |((first, points, values), mut noise)| {
            let (mut columns, mut suspects) = (Vec::new(), Vec::new());
            for (offset, points, values) in parts(points, values, dim, strip) {
                if let (Some((euler, scheme)), Some(noise)) = (rule, &mut noise) {
                    euler.step(path, scheme, points, noise);
                }
                match self.look {
                    Some(Look::Builtin(f)) => builtin::values::of_rows(f, path, points, values),
                    Some(Look::Formula(f)) => f.of_rows(path, &mut columns, points, values),
                    Some(Look::Screen(sieve)) => {
                        sieve.list(path, points, (first + offset) * LANES, &mut suspects);
                    }
                    None => {}
                }
            }
            (suspects, noise)
        });
        let (suspects, mut noises): (Vec<_>, Vec<_>) = done.into_iter().unzip();
        // The last piece may be short, so the stream goes on where that one ended.
        if let (Some(noise), Some(last)) = (noise, noises.pop().flatten()) {
            *noise = last;
        }
        self.look.map(|look| match look {
            Look::Screen(_) => Seen::Suspects(suspects.concat()),
            _ => Seen::Values,
        })
    }
}

/// The first block, the points and the values of each stretch of so many `blocks`.
fn parts<'a>(
    points: &'a mut [Row],
    values: &'a mut [Row],
    dim: usize,
    blocks: usize,
) -> impl ExactSizeIterator<Item = (usize, &'a mut [Row], &'a mut [Row])> {
    let stretches = points.chunks_mut(blocks * dim).zip(values.chunks_mut(blocks)).enumerate();
    stretches.map(move |(k, (points, values))| (k * blocks, points, values))
}
