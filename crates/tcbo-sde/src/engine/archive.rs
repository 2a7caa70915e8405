//! A swarm's state as named lists of 64-bit words, in hexadecimal so that every format keeps each bit.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::slice;

use crate::blocks::Blocks;

const DIGITS: usize = 16;

/// Saves or loads. One function lists a part's state for both, so the two cannot disagree.
#[derive(Default)]
pub(super) struct Archive {
    pub(super) entries: BTreeMap<String, String>,
    is_loading: bool,
    /// The first entry that could not be loaded.
    pub(super) damaged: Option<String>,
}

impl Archive {
    pub(super) fn loading(entries: BTreeMap<String, String>) -> Self {
        Self { entries, is_loading: true, damaged: None }
    }

    /// Whether there is an entry of so many words.
    pub(super) fn has(&self, name: &str, words: usize) -> bool {
        self.entries.get(name).is_some_and(|text| text.len() == DIGITS * words)
    }

    pub(super) fn list<T: Copy>(
        &mut self,
        name: &str,
        items: &mut [T],
        write: impl Fn(T) -> u64,
        mut read: impl FnMut(u64) -> Option<T>,
    ) {
        if !self.is_loading {
            let text = self.entries.entry(name.into()).or_default();
            items.iter().for_each(|&item| _ = write!(text, "{:0DIGITS$x}", write(item)));
            return;
        }
        let is_whole = self.has(name, items.len());
        let load = |(i, item): (usize, &mut T)| {
            let digits = self.entries[name].get(DIGITS * i..DIGITS * (i + 1))?;
            *item = read(u64::from_str_radix(digits, 16).ok()?)?;
            Some(())
        };
        if !is_whole || items.iter_mut().enumerate().try_for_each(load).is_none() {
            self.damaged.get_or_insert(name.into());
        }
    }

    pub(super) fn numbers(&mut self, name: &str, numbers: &mut [f64]) {
        self.list(name, numbers, f64::to_bits, |word| Some(f64::from_bits(word)));
    }

    pub(super) fn number(&mut self, name: &str, number: &mut f64) {
        self.numbers(name, slice::from_mut(number));
    }

    pub(super) fn count(&mut self, name: &str, count: &mut u64) {
        self.list(name, slice::from_mut(count), |count| count, Some);
    }

    pub(super) fn flag(&mut self, name: &str, flag: &mut bool) {
        self.list(name, slice::from_mut(flag), u64::from, |word| Some(word != 0));
    }

    pub(super) fn blocks(&mut self, name: &str, blocks: &mut Blocks) {
        let mut numbers = blocks.to_vec();
        self.numbers(name, &mut numbers);
        blocks.assign(blocks.particles(), &numbers);
    }
}
