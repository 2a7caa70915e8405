//! Skipping ahead in the stream of normal numbers, so that threads can share it.
//!
//! A step of xoshiro is a linear map of its 128 bits. Many steps are a power of that map's matrix.

use super::Normals;

/// Some number of draws, as the image of each bit of a generator's state.
#[derive(Debug)]
pub(crate) struct Leap([u128; 128]);

impl Leap {
    pub(crate) fn over(draws: usize) -> Self {
        // A draw takes one number for the radius and one for the angle.
        let draw = Self(std::array::from_fn(|bit| step(step(1 << bit))));
        let mut leap = Self(std::array::from_fn(|bit| 1 << bit));
        for digit in (0..usize::BITS - draws.leading_zeros()).rev() {
            leap = leap.after(&leap);
            if draws >> digit & 1 == 1 {
                leap = leap.after(&draw);
            }
        }
        leap
    }

    fn after(&self, first: &Self) -> Self {
        Self(first.0.map(|state| self.of(state)))
    }

    fn of(&self, mut state: u128) -> u128 {
        let mut image = 0;
        while state != 0 {
            image ^= self.0[state.trailing_zeros() as usize];
            state &= state - 1;
        }
        image
    }
}

impl Normals {
    pub(crate) fn skip(&mut self, leap: &Leap) {
        for lane in 0..self.state[0].len() {
            let after = words(leap.of(bits(self.state.each_ref().map(|word| word[lane]))));
            self.state.iter_mut().zip(after).for_each(|(word, after)| word[lane] = after);
        }
    }
}

/// What [`super::xoshiro`] does to one lane.
fn step(state: u128) -> u128 {
    let [a, b, c, d] = words(state);
    bits([a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 9), (d ^ b).rotate_left(11)])
}

fn words(state: u128) -> [u32; 4] {
    [0, 32, 64, 96].map(|shift| (state >> shift) as u32)
}

fn bits(words: [u32; 4]) -> u128 {
    words.iter().rev().fold(0, |state, &word| state << 32 | u128::from(word))
}
