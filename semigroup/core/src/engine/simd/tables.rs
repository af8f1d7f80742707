//! Tables that stand in for instructions which a set lacks.

/// For a byte shuffle that counts bits.
#[cfg(target_arch = "x86_64")]
pub(super) const ONES_IN_NIBBLE: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// For a byte shuffle that reverses bits.
#[cfg(target_arch = "x86_64")]
pub(super) const REVERSED_NIBBLE: [u8; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

/// The byte shuffle that reverses the bytes of each word of this width.
#[cfg(target_arch = "x86_64")]
pub(super) const fn reversed_bytes(bits: u32) -> [u8; 16] {
    match bits {
        32 => [3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12],
        _ => [7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8],
    }
}

/// For each mask of `$lanes` lanes, the permutation that brings those lanes to the front. It moves
/// 32 bytes, in pieces of type `$piece`.
macro_rules! compressions {
    ($lanes:expr, $piece:ty) => {{
        const PIECES: usize = 32 / size_of::<$piece>();
        let mut table = [[0; PIECES]; 1 << $lanes];
        let mut mask = 0;
        while mask < table.len() {
            let (mut piece, mut filled) = (0, 0);
            while piece < PIECES {
                if mask >> (piece / (PIECES / $lanes)) & 1 == 1 {
                    table[mask][filled] = piece as $piece;
                    filled += 1;
                }
                piece += 1;
            }
            mask += 1;
        }
        table
    }};
}
pub(super) use compressions;
