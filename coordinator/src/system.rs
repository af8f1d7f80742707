//! The time of day, random names, and temporary folders.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Result, anyhow};
use ring::rand::{SystemRandom, generate};

/// 128 random bits in hexadecimal.
pub fn random_text() -> Result<String> {
    let random = generate::<[u8; 16]>(&SystemRandom::new());
    let bytes = random.map_err(|_| anyhow!("the system gives no random numbers"))?.expose();
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

/// Unix milliseconds.
pub fn timestamp() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(1, |time| time.as_millis() as u64)
}

/// For a copy of results, which other users of the machine must not read.
pub fn private_folder(parent: &Path) -> std::io::Result<tempfile::TempDir> {
    let private = Permissions::from_mode(0o700);
    tempfile::Builder::new().prefix("gapcount-").permissions(private).tempdir_in(parent)
}
