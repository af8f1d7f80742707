pub mod count;
pub mod gns;
mod polynomial;
pub mod sample;
