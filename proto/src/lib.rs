//! How a worker of gapcount reaches its coordinator, and what they say. This is not a stable API:
//! the stable interface is `gapcount.proto`.
#![doc(hidden)]

pub mod access;
pub mod client;
pub mod large_tally;

/// The messages and service of `gapcount.proto`.
pub mod wire {
    tonic::include_proto!("gapcount.v1");

    /// The protocol's description, for gRPC reflection.
    pub const DESCRIPTORS: &[u8] = tonic::include_file_descriptor_set!("descriptors");
}

/// Raised whenever a worker of the previous release could misunderstand the coordinator.
pub const PROTOCOL: u32 = 2;

/// The header in which every call names its protocol.
pub const PROTOCOL_HEADER: &str = "gapcount-protocol";

/// The most threads that one worker may run.
pub const MAX_THREADS: u32 = 4096;

/// The most tasks that one worker may hold.
pub const MAX_CAPACITY: u32 = 2 * MAX_THREADS;

/// The most pieces that the rest of a task may come back in.
pub const MAX_PIECES: usize = 1024;

/// The longest name of a host, build or instruction set, in bytes.
pub const MAX_NAME_BYTES: usize = 255;

/// The longest panic message that a worker may report, in bytes.
pub const MAX_PANIC_BYTES: usize = 2000;

/// The largest message that the coordinator reads.
pub const MAX_MESSAGE_BYTES: usize = 64 << 20;

/// A healthy end sends this many heartbeats in the time after which silence drops the stream.
pub const HEARTBEATS_PER_LEASE: u32 = 6;

/// Checks the name of a host, build or instruction set. Control characters would let a name forge
/// log lines.
pub fn parse_name(name: &str) -> Result<String, String> {
    if (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.chars().any(char::is_control) {
        Ok(name.to_owned())
    } else {
        Err(format!("a name has 1 to {MAX_NAME_BYTES} bytes and no control characters"))
    }
}
