//! The stored form of a tally, which is equal for equal tallies.
//!
//! All numbers are LEB128. An *entry* is how many leading items its key shares with the one
//! before, how many follow, those items, and then its value. Keys ascend.
//!
//! - Form 1 is the entries of the counts, and so begins with 0. It is used whenever there is no
//!   sum and no find, and every item is from 0 to 65535.
//! - Form 2 is the number 2, the most finds kept, and three lists, each after its length: counts,
//!   sums, and finds, which have no value. Items of keys, and sums, are zigzag coded.
//! - Form 3 is used if there are least values. It is form 2 with the number 3, and a fourth list.
//!   The value of an entry there is a zigzag numerator, a denominator, and the witness after its length.

use super::{Minimum, Tally};
use crate::Error;
use num_rational::Ratio;

const SECOND_FORM: u8 = 2;
const THIRD_FORM: u8 = 3;
/// Above the generators of any semigroup that a job finds.
const MAX_KEY_LENGTH: u128 = 4096;

impl Tally {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let is_small = |item: &i64| u16::try_from(*item).is_ok();
        if self.len() == self.counts.len() && self.counts.keys().flatten().all(is_small) {
            write_entries(&mut bytes, self.iter().map(|(key, n)| (key, [n])), |i| i as u128);
            return bytes;
        }
        let signed = |item: i64| zigzag(item.into());
        bytes.push(if self.minima.is_empty() { SECOND_FORM } else { THIRD_FORM });
        write_number(&mut bytes, self.most_finds as u128);
        write_number(&mut bytes, self.counts.len() as u128);
        write_entries(&mut bytes, self.iter().map(|(key, n)| (key, [n])), signed);
        write_number(&mut bytes, self.sums.len() as u128);
        write_entries(&mut bytes, self.sums().map(|(key, n)| (key, [zigzag(n)])), signed);
        write_number(&mut bytes, self.finds.len() as u128);
        write_entries(&mut bytes, self.finds().map(|find| (find, [])), u128::from);
        if !self.minima.is_empty() {
            let numbers = |Minimum { value, witness }: &Minimum| {
                let head = [zigzag(*value.numer()), *value.denom() as u128, witness.len() as u128];
                head.into_iter().chain(witness.iter().map(|&item| item.into())).collect::<Vec<_>>()
            };
            write_number(&mut bytes, self.minima.len() as u128);
            write_entries(&mut bytes, self.minima().map(|(key, n)| (key, numbers(n))), signed);
        }
        bytes
    }

    /// Reads exactly what `to_bytes` can write.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let tally = match bytes.split_first() {
            Some((&(SECOND_FORM | THIRD_FORM), rest)) => read_later_form(rest),
            _ => read_first_form(bytes),
        };
        tally
            .filter(|tally| tally.to_bytes() == bytes)
            .ok_or_else(|| Error::usage("the bytes are not a tally"))
    }
}

fn read_first_form(mut bytes: &[u8]) -> Option<Tally> {
    let (mut tally, mut key) = (Tally::default(), Vec::new());
    while !bytes.is_empty() {
        read_key(&mut bytes, &mut key, |item| item.try_into().ok())?;
        tally.try_add(&key, read_number(&mut bytes)?).ok()?;
    }
    Some(tally)
}

fn read_later_form(mut bytes: &[u8]) -> Option<Tally> {
    let bytes = &mut bytes;
    let signed = |item| unzigzag(item).try_into().ok();
    let (mut tally, mut key, mut find) = (Tally::default(), Vec::new(), Vec::new());
    let most_finds = read_number(bytes)?.try_into().ok()?;
    for _ in 0..read_number(bytes)? {
        read_key(bytes, &mut key, signed)?;
        tally.try_add(&key, read_number(bytes)?).ok()?;
    }
    for _ in 0..read_number(bytes)? {
        read_key(bytes, &mut key, signed)?;
        tally.try_add_sum(&key, unzigzag(read_number(bytes)?)).ok()?;
    }
    for _ in 0..read_number(bytes)? {
        read_key(bytes, &mut find, |item| item.try_into().ok())?;
        tally.offer(&find, most_finds);
    }
    for _ in 0..read_number(bytes).unwrap_or(0) {
        read_key(bytes, &mut key, signed)?;
        let numerator = Some(unzigzag(read_number(bytes)?)).filter(|&n| n != i128::MIN)?;
        let denominator = i128::try_from(read_number(bytes)?).ok().filter(|&d| d > 0)?;
        let witness = (0..read_number(bytes)?).map(|_| read_number(bytes)?.try_into().ok());
        let witness = witness.collect::<Option<_>>()?;
        tally.offer_minimum(&key, Ratio::new(numerator, denominator), || witness);
    }
    Some(tally)
}

fn write_entries<'a, Item: Copy + PartialEq + 'a>(
    bytes: &mut Vec<u8>,
    entries: impl Iterator<Item = (&'a [Item], impl IntoIterator<Item = u128>)>,
    code: impl Fn(Item) -> u128,
) {
    let mut previous: &[Item] = &[];
    for (key, value) in entries {
        let shared = key.iter().zip(previous).take_while(|(a, b)| a == b).count();
        write_number(bytes, shared as u128);
        write_number(bytes, (key.len() - shared) as u128);
        key[shared..].iter().for_each(|&item| write_number(bytes, code(item)));
        value.into_iter().for_each(|value| write_number(bytes, value));
        previous = key;
    }
}

/// Turns `key` into the next one.
fn read_key<Item>(
    bytes: &mut &[u8],
    key: &mut Vec<Item>,
    decode: impl Fn(u128) -> Option<Item>,
) -> Option<()> {
    let (shared, fresh) = (read_number(bytes)?, read_number(bytes)?);
    if shared.checked_add(fresh)? > MAX_KEY_LENGTH {
        return None;
    }
    key.truncate(shared as usize);
    for _ in 0..fresh {
        key.push(decode(read_number(bytes)?)?);
    }
    Some(())
}

fn zigzag(number: i128) -> u128 {
    (number << 1 ^ number >> 127) as u128
}

fn unzigzag(number: u128) -> i128 {
    (number >> 1) as i128 ^ -((number & 1) as i128)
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
