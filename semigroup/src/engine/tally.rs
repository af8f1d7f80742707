//! Exact counts by key, and their stored form.

use crate::Error;
use std::collections::BTreeMap;

const MAX_KEY_LENGTH: u128 = 1024;

/// Counts by key. What a key means is up to the job. No count is zero.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tally(BTreeMap<Vec<u16>, u128>);

impl Tally {
    /// Adds to one count, or leaves it as it was if the sum would not fit.
    pub fn try_add(&mut self, key: &[u16], count: u128) -> Result<(), Error> {
        match self.0.get_mut(key) {
            Some(sum) => *sum = sum.checked_add(count).ok_or_else(Error::overflow)?,
            None if count > 0 => drop(self.0.insert(key.to_vec(), count)),
            None => {}
        }
        Ok(())
    }

    /// For kernels, whose jobs' limits keep every count far below 2^128.
    pub(crate) fn add(&mut self, key: &[u16], count: u128) {
        self.try_add(key, count).expect("a job within the limits has counts below 2^128");
    }

    /// Adds all of `other`, or nothing if a sum would not fit.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if other.iter().any(|(key, count)| self.get(key).checked_add(count).is_none()) {
            return Err(Error::overflow());
        }
        other.iter().try_for_each(|(key, count)| self.try_add(key, count))
    }

    /// Takes back what `merge` added, or nothing if `other` is not part of this tally.
    pub fn subtract(&mut self, other: &Self) -> Result<(), Error> {
        if other.iter().any(|(key, count)| self.get(key) < count) {
            return Err(Error::failure("a tally is not part of the sum that it is taken from"));
        }
        for (key, count) in other.iter() {
            match self.get(key) - count {
                0 => self.0.remove(key),
                left => self.0.insert(key.to_vec(), left),
            };
        }
        Ok(())
    }

    pub fn get(&self, key: &[u16]) -> u128 {
        self.0.get(key).copied().unwrap_or(0)
    }

    /// The counts, by ascending key.
    pub fn iter(&self) -> impl Iterator<Item = (&[u16], u128)> {
        self.0.iter().map(|(key, &count)| (key.as_slice(), count))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The stored form, equal for equal tallies. Each entry, by ascending key, is a run of LEB128
    /// numbers: how many leading items the key shares with the one before, how many follow, those
    /// items, and the count.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut previous: &[u16] = &[];
        for (key, count) in self.iter() {
            let shared = key.iter().zip(previous).take_while(|(a, b)| a == b).count();
            write_number(&mut bytes, shared as u128);
            write_number(&mut bytes, (key.len() - shared) as u128);
            key[shared..].iter().for_each(|&item| write_number(&mut bytes, item.into()));
            write_number(&mut bytes, count);
            previous = key;
        }
        bytes
    }

    /// Reads exactly what `to_bytes` can write.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::decode(bytes)
            .filter(|tally| tally.to_bytes() == bytes)
            .ok_or_else(|| Error::usage("the bytes are not a tally"))
    }

    fn decode(mut bytes: &[u8]) -> Option<Self> {
        let mut tally = Self::default();
        let mut key = Vec::new();
        while !bytes.is_empty() {
            let (shared, fresh) = (read_number(&mut bytes)?, read_number(&mut bytes)?);
            if shared.checked_add(fresh)? > MAX_KEY_LENGTH {
                return None;
            }
            key.truncate(shared as usize);
            for _ in 0..fresh {
                key.push(read_number(&mut bytes)?.try_into().ok()?);
            }
            tally.try_add(&key, read_number(&mut bytes)?).ok()?;
        }
        Some(tally)
    }
}

fn write_number(bytes: &mut Vec<u8>, mut number: u128) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Bits past the 128th are dropped; `from_bytes` notices, because they are not written back.
fn read_number(bytes: &mut &[u8]) -> Option<u128> {
    let mut number = 0;
    for shift in (0..u128::BITS).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u128::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Tally {
        let mut tally = Tally::default();
        tally.add(&[], 1);
        tally.add(&[20, 77, 40], u128::MAX);
        tally.add(&[20, 77, 41], 300);
        tally.add(&[65535], 7);
        tally
    }

    #[test]
    fn the_stored_form_is_fixed() {
        let mut tally = Tally::default();
        tally.add(&[20, 130, 70], 5);
        tally.add(&[20, 130, 71], 300);
        assert_eq!(tally.to_bytes(), [0, 3, 20, 130, 1, 70, 5, 2, 1, 71, 172, 2]);
        assert_eq!(Tally::from_bytes(&sample().to_bytes()), Ok(sample()));
    }

    #[test]
    fn damaged_bytes_never_read_as_the_same_tally() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut bytes = sample().to_bytes();
            let place = random.usize(..bytes.len());
            bytes[place] ^= random.u8(1..);
            assert_ne!(Tally::from_bytes(&bytes), Ok(sample()));
        }
    }

    #[test]
    fn a_refused_sum_changes_nothing() {
        let mut tally = sample();
        assert!(tally.merge(&sample()).is_err());
        assert_eq!(tally, sample());
        assert!(Tally::default().subtract(&sample()).is_err());
        tally.subtract(&sample()).unwrap();
        assert!(tally.is_empty());
    }
}
