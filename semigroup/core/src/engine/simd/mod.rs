//! Instruction sets, chosen at run time.
//!
//! A kernel is written once, over [`Lanes`], and [`Simd::dispatch`] compiles it for each set. The
//! vector types are private to this folder and reach a kernel only through `dispatch`, after the
//! CPU has been asked. That is what makes their methods safe.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
pub(crate) mod rows;
pub(crate) mod stream;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use lanes::{Isa, Lanes, Mask, Vectorized};

use crate::Error;
use std::{fmt, str::FromStr};

/// An instruction set that this CPU has. It parses from `auto` or from its [name](Self::name), and
/// `avx512` gives `avx512bw` on a CPU that has only that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Simd(InstructionSet);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx512Bw,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

impl Simd {
    /// Every set that this CPU has, the fastest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            avx512::has_bit_count().then_some(InstructionSet::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx512::is_supported().then_some(InstructionSet::Avx512Bw),
            #[cfg(target_arch = "x86_64")]
            avx2::is_supported().then_some(InstructionSet::Avx2),
            #[cfg(target_arch = "aarch64")]
            neon::is_supported().then_some(InstructionSet::Neon),
            Some(InstructionSet::Portable),
        ];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// The fastest.
    pub fn best() -> Self {
        Self::available()[0]
    }

    /// `avx512`, `avx512bw`, `avx2`, `neon` or `portable`; a later release may add more.
    /// `avx512bw` is AVX-512 without the vector bit count, as on Skylake and Cascade Lake.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512Bw => "avx512bw",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => "avx2",
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => "neon",
            InstructionSet::Portable => "portable",
        }
    }

    /// Runs `kernel`, compiled for this set. The vector sets bring the scalar bit counts too.
    #[inline]
    pub(crate) fn dispatch<K: Vectorized>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: only `available` makes a level, after asking the CPU.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { avx512::run_with_bit_count(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512Bw => unsafe { avx512::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { avx2::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => unsafe { neon::run(kernel) },
            InstructionSet::Portable => portable::run(kernel),
        }
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Simd {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let available = Self::available();
        let names: Vec<_> = available.iter().map(|simd| simd.name()).collect();
        Ok(available[choose(text, &names)?])
    }
}

/// The place of the set that `text` asks for, among those of a CPU.
fn choose(text: &str, names: &[&str]) -> Result<usize, Error> {
    let fits =
        |&name: &&str| [name, "auto"].contains(&text) || (text, name) == ("avx512", "avx512bw");
    names.iter().position(fits).ok_or_else(|| {
        let cause = match text {
            "avx512" | "avx512bw" | "avx2" | "neon" => format!("this CPU lacks {text}"),
            _ => "no such instruction set".into(),
        };
        Error::usage(format!("{cause}; choose from auto, {}", names.join(", ")))
    })
}
