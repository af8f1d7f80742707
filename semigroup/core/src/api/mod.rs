pub mod count;
pub mod evaluate;
pub mod gns;
mod polynomial;
pub mod sample;
