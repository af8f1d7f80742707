//! Writes the licence texts of the crates in the extension, which Maturin puts in the wheel.

use std::env;
use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../Cargo.lock");
    if cfg!(feature = "extension") {
        let selection = ["-pgapcount-python", "--features=extension"];
        let (folder, target) = (env::var("OUT_DIR")?, env::var("TARGET")?);
        gapcount_licences::write(Path::new(&folder), &target, &selection)?;
    }
    Ok(())
}
