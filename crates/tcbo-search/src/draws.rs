//! Normal draws for the swarms.

use rand::{Rng, RngExt};
use tcbo_sde::Seed;

use crate::vectors::{add, dot, norm};

pub(crate) fn normals(count: usize, rng: &mut impl Rng) -> Vec<f64> {
    tcbo_sde::normals(Seed::new(rng.random()), count).expect("the search has checked the code path")
}

/// Makes draws 2i and 2i + 1 mirror images, and turns the pairs at right angles to each other.
/// Each draw is still N(0, I), but together they cover the directions more evenly.
pub(crate) fn spread_out(draws: &mut [f64], dim: usize) {
    let particles = draws.len() / dim;
    make_orthogonal(&mut draws[..particles.div_ceil(2) * dim], dim);
    for i in (1..particles).rev() {
        draws.copy_within(i / 2 * dim..(i / 2 + 1) * dim, i * dim);
        if i % 2 == 1 {
            draws[i * dim..][..dim].iter_mut().for_each(|z| *z = -*z);
        }
    }
}

/// Gram–Schmidt in groups, which keeps each draw's length.
fn make_orthogonal(draws: &mut [f64], dim: usize) {
    // In many dimensions draws are nearly at right angles as they are.
    for group in draws.chunks_mut(dim * (1024 / dim).clamp(1, dim)) {
        let mut squares = Vec::new();
        for first in (0..group.len()).step_by(dim) {
            let (earlier, rest) = group.split_at_mut(first);
            let draw = &mut rest[..dim];
            let length = norm(draw);
            for (other, square) in earlier.chunks_exact(dim).zip(&squares) {
                add(draw, -dot(draw, other) / square, other);
            }
            let factor = length / norm(draw).max(f64::MIN_POSITIVE);
            draw.iter_mut().for_each(|z| *z *= factor);
            squares.push((length * length).max(f64::MIN_POSITIVE));
        }
    }
}
