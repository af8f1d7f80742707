//! Reads what people type and save.

use crate::Error;

pub(crate) fn read_file(path: &std::path::Path) -> Result<String, Error> {
    Ok(std::fs::read_to_string(path)?)
}
