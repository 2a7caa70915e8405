//! Seeded searches, to the bit. If these change, raise the strategy's version with them.

use tcbo_sde::{Noise, Scheme};
use tcbo_search::{Alpha, Search};

use crate::{rosenbrock, square, trace};

/// A digest of every point that the search asks for.
fn digest(search: Search) -> u64 {
    let (_, points) = trace(&search.max_evaluations(3000), rosenbrock);
    points.concat().iter().fold(0, |digest: u64, x| {
        (digest.rotate_left(5) ^ x.to_bits()).wrapping_mul(0x517c_c1b7_2722_0a95)
    })
}

#[test]
fn seeded_searches_are_pinned() {
    let shaped = Scheme::default().noise(Noise::Covariance).dt(0.5).sigma(1.0);
    let searches = [
        square(),
        Search::around(&[3.0; 6], 0.5).seed(2),
        square().noise(Noise::Isotropic),
        square().noise(Noise::Anisotropic).alpha(Alpha::Geometric { first: 0.1, factor: 1.1 }),
        square().scheme(Scheme::default().radius(0.3).center(0.1)),
        square().scheme(shaped).alpha(Alpha::EffectiveSampleSize(0.4)),
    ];
    assert_eq!(
        searches.map(digest),
        [
            10336736072610664568,
            16787224597767961038,
            14757839774247763591,
            12723539804682726941,
            16281223559163424423,
            16601995776966749586
        ]
    );
}
