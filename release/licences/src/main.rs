//! Writes the licence texts for the three programs, in the folder that its argument names.

use std::path::Path;
use std::{env, io};

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1);
    let folder = folder.ok_or_else(|| io::Error::other("name the folder to write in"))?;
    gapcount_licences::write(Path::new(&folder), "host-tuple", &gapcount_licences::PROGRAMS)
}
