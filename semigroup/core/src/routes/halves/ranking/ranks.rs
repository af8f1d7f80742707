//! Uniform whole numbers from a seed. Published samples depend on every detail of this.

use chacha20::ChaCha20Rng;
use chacha20::rand_core::{Rng, SeedableRng};

pub(crate) struct Ranks(ChaCha20Rng);

impl Ranks {
    /// The key is the seed, lowest byte first, and then zeros.
    pub fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha20Rng::from_seed(key))
    }

    /// How far it has read, for [`skip_to`](Self::skip_to).
    pub fn position(&self) -> u128 {
        self.0.get_word_pos()
    }

    pub fn skip_to(&mut self, position: u128) {
        self.0.set_word_pos(position);
    }

    /// Takes as many bits as `total - 1` has, until they make less than `total`. A remainder would
    /// favour the small numbers.
    pub fn below(&mut self, total: u128) -> u128 {
        let mask = u128::MAX.unbounded_shr((total - 1).leading_zeros());
        loop {
            let mut bytes = [0; 16];
            self.0.fill_bytes(&mut bytes);
            let rank = u128::from_le_bytes(bytes) & mask;
            if rank < total {
                return rank;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seed_0_gives_the_key_stream_of_rfc_8439() {
        let first = 0x76b8_e0ad_a0f1_3d90_405d_6ae5_5386_bd28_u128.swap_bytes();
        assert_eq!(Ranks::new(0).below(u128::MAX), first);
    }
}
