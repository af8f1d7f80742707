//! What a task counts: exact counts, sums and least values by key, and the first few finds.

mod bytes;
#[cfg(test)]
mod tests;

use crate::Error;
use num_rational::Ratio;
use std::collections::{BTreeMap, BTreeSet};

/// What a key or a find means is up to the job. Merging is exact, and in any order gives the same.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tally {
    /// None is zero.
    counts: BTreeMap<Vec<i64>, u128>,
    /// None is zero.
    sums: BTreeMap<Vec<i64>, i128>,
    /// For each key, the least that was offered.
    minima: BTreeMap<Vec<i64>, Minimum>,
    /// The least of all that were offered.
    finds: BTreeSet<Vec<u16>>,
    /// How many finds are kept. It is 0 while there is none.
    most_finds: usize,
}

/// A value, and what has it. Of two with one value, that with the lesser witness is the lesser.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Minimum {
    pub value: Ratio<i128>,
    pub witness: Vec<u16>,
}

impl Tally {
    /// Adds to one count, or leaves it as it was if the sum would not fit.
    pub fn try_add(&mut self, key: &[i64], count: u128) -> Result<(), Error> {
        match self.counts.get_mut(key) {
            Some(sum) => *sum = sum.checked_add(count).ok_or_else(Error::overflow)?,
            None if count > 0 => drop(self.counts.insert(key.to_vec(), count)),
            None => {}
        }
        Ok(())
    }

    /// For kernels, whose jobs' limits keep every count far below 2^128.
    pub(crate) fn add(&mut self, key: &[i64], count: u128) {
        self.try_add(key, count).expect("a job within the limits has counts below 2^128");
    }

    /// Adds to one signed sum, or leaves it as it was if that would not fit.
    pub fn try_add_sum(&mut self, key: &[i64], term: i128) -> Result<(), Error> {
        match self.sum(key).checked_add(term).ok_or_else(Error::sum_overflow)? {
            0 => self.sums.remove(key),
            sum => self.sums.insert(key.to_vec(), sum),
        };
        Ok(())
    }

    /// Offers a find, of which the least `most` are kept. True if it is among them so far.
    pub fn offer(&mut self, find: &[u16], most: usize) -> bool {
        self.most_finds = self.most_finds.max(most);
        let is_kept = self.would_keep(find);
        if is_kept {
            self.finds.insert(find.to_vec());
            if self.finds.len() > self.most_finds {
                self.finds.pop_last();
            }
        }
        is_kept
    }

    /// Offers a value for the least under a key. The witness is made only if it may be kept.
    pub fn offer_minimum(
        &mut self,
        key: &[i64],
        value: Ratio<i128>,
        witness: impl FnOnce() -> Vec<u16>,
    ) {
        match self.minima.get_mut(key) {
            Some(least) if least.value < value => {}
            Some(least) => {
                let offered = Minimum { value, witness: witness() };
                if offered < *least {
                    *least = offered;
                }
            }
            None => drop(self.minima.insert(key.to_vec(), Minimum { value, witness: witness() })),
        }
    }

    fn would_keep(&self, find: &[u16]) -> bool {
        self.finds.len() < self.most_finds || self.finds.last().is_some_and(|last| find < &last[..])
    }

    /// Adds all of `other`, or nothing if a count or a sum would not fit.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if other.iter().any(|(key, count)| self.get(key).checked_add(count).is_none()) {
            return Err(Error::overflow());
        }
        if other.sums().any(|(key, term)| self.sum(key).checked_add(term).is_none()) {
            return Err(Error::sum_overflow());
        }
        // Once one is too late to be kept, so are the others.
        other.finds().all(|find| self.offer(find, other.most_finds));
        for (key, least) in other.minima() {
            self.offer_minimum(key, least.value, || least.witness.clone());
        }
        other.sums().try_for_each(|(key, term)| self.try_add_sum(key, term))?;
        other.iter().try_for_each(|(key, count)| self.try_add(key, count))
    }

    pub fn get(&self, key: &[i64]) -> u128 {
        self.counts.get(key).copied().unwrap_or(0)
    }

    fn sum(&self, key: &[i64]) -> i128 {
        self.sums.get(key).copied().unwrap_or(0)
    }

    /// The counts, by ascending key.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[i64], u128)> {
        self.counts.iter().map(|(key, &count)| (key.as_slice(), count))
    }

    /// The sums, by ascending key.
    pub fn sums(&self) -> impl ExactSizeIterator<Item = (&[i64], i128)> {
        self.sums.iter().map(|(key, &sum)| (key.as_slice(), sum))
    }

    /// The least values, by ascending key.
    pub fn minima(&self) -> impl ExactSizeIterator<Item = (&[i64], &Minimum)> {
        self.minima.iter().map(|(key, least)| (key.as_slice(), least))
    }

    /// The same with `first` before every key, for a job that holds several tallies in one.
    pub(crate) fn under(self, first: i64) -> Self {
        fn moved<Value>(map: BTreeMap<Vec<i64>, Value>, first: i64) -> BTreeMap<Vec<i64>, Value> {
            map.into_iter().map(|(key, value)| ([&[first], &key[..]].concat(), value)).collect()
        }
        let (counts, sums) = (moved(self.counts, first), moved(self.sums, first));
        Self { counts, sums, minima: moved(self.minima, first), ..self }
    }

    /// The inverse of [`under`](Self::under). The finds belong to part 0.
    pub(crate) fn part(&self, first: i64) -> Self {
        fn taken<Value: Clone>(
            map: &BTreeMap<Vec<i64>, Value>,
            first: i64,
        ) -> BTreeMap<Vec<i64>, Value> {
            let own = map.range(vec![first]..vec![first + 1]);
            own.map(|(key, value)| (key[1..].to_vec(), value.clone())).collect()
        }
        let (counts, sums) = (taken(&self.counts, first), taken(&self.sums, first));
        let finds = if first == 0 { self.only_finds() } else { Self::default() };
        Self { counts, sums, minima: taken(&self.minima, first), ..finds }
    }

    /// The finds that are kept, ascending.
    pub fn finds(&self) -> impl ExactSizeIterator<Item = &[u16]> {
        self.finds.iter().map(Vec::as_slice)
    }

    /// A copy with nothing but the finds.
    pub(crate) fn only_finds(&self) -> Self {
        Self { finds: self.finds.clone(), most_finds: self.most_finds, ..Self::default() }
    }

    /// How many finds are kept at most, or 0 while there is none.
    pub fn most_finds(&self) -> usize {
        self.most_finds
    }

    /// How many counts, sums, least values and finds it holds.
    pub fn len(&self) -> usize {
        self.counts.len() + self.sums.len() + self.minima.len() + self.finds.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it holds counts alone, and `admits` takes each key, as numbers of 16 bits.
    pub(crate) fn has_only_small_keys(&self, admits: impl Fn(&[u16]) -> bool) -> bool {
        self.len() == self.counts.len()
            && self.iter().all(|(key, _)| small_key(key).is_some_and(|key| admits(&key)))
    }
}

/// A key as numbers of 16 bits, if they all are.
pub(crate) fn small_key(key: &[i64]) -> Option<Vec<u16>> {
    key.iter().map(|&item| item.try_into().ok()).collect()
}

/// The inverse of [`small_key`].
pub fn wide_key(key: &[u16]) -> Vec<i64> {
    key.iter().map(|&item| item.into()).collect()
}
