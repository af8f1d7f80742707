//! A tally of any size crosses the wire in parts. Each part that arrives also shows that its sender
//! is alive, so a slow link does not cost a worker its lease.

/// Both databases keep a value of up to about 1,000 MB.
pub const MAX_TALLY_BYTES: usize = 900_000_000;

pub const PART_BYTES: usize = 1 << 20;

pub fn check_size(bytes: usize) -> Result<(), String> {
    if bytes <= MAX_TALLY_BYTES {
        return Ok(());
    }
    Err(format!(
        "the job's counts and matches take more than {} MB, which is the limit; lower --keep, or \
         use fewer columns in --by",
        MAX_TALLY_BYTES / 1_000_000
    ))
}

/// Takes the parts that go ahead out of `tally`, and leaves its end.
pub fn split_off_parts(tally: &mut Vec<u8>) -> Vec<Vec<u8>> {
    if tally.len() <= PART_BYTES {
        return Vec::new();
    }
    let mut parts: Vec<_> = tally.chunks(PART_BYTES).map(<[u8]>::to_vec).collect();
    *tally = parts.pop().unwrap_or_default();
    parts
}

/// The parts that have arrived ahead of a tally's end.
#[derive(Default)]
pub struct Parts(Vec<u8>);

impl Parts {
    pub fn add(&mut self, part: &[u8]) -> Result<(), String> {
        check_size(self.0.len() + part.len())?;
        self.0.extend_from_slice(part);
        Ok(())
    }

    /// Puts the parts in front of `end`.
    pub fn complete(&mut self, end: &mut Vec<u8>) -> Result<(), String> {
        if !self.0.is_empty() {
            self.add(end)?;
            *end = std::mem::take(&mut self.0);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_make_up_the_tally_again() {
        let mut arrived = Parts::default();
        for length in [0, 1, PART_BYTES, PART_BYTES + 1, 3 * PART_BYTES, 5] {
            let whole: Vec<u8> = (0..length).map(|place| (place % 251) as u8).collect();
            let mut end = whole.clone();
            for part in split_off_parts(&mut end) {
                assert_eq!(part.len(), PART_BYTES);
                arrived.add(&part).unwrap();
            }
            assert!(end.len() <= PART_BYTES);
            arrived.complete(&mut end).unwrap();
            assert!(end == whole, "{length}");
        }
    }
}
