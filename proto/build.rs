//! Compiles the protocol in pure Rust, so that building needs no `protoc`.

use std::{env, error::Error, fs, path::Path};

use prost::Message;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=gapcount.proto");
    let descriptors = protox::compile(["gapcount.proto"], ["."])?;
    let descriptor_file = Path::new(&env::var("OUT_DIR")?).join("descriptors.bin");
    fs::write(descriptor_file, descriptors.encode_to_vec())?;
    tonic_prost_build::configure()
        .type_attribute(".gapcount.v1.Progress", "#[derive(serde::Serialize)]")
        .type_attribute(".gapcount.v1.JobEntry", "#[derive(serde::Serialize)]")
        .compile_fds(descriptors)?;
    Ok(())
}
