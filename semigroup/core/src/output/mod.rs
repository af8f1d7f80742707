pub mod picture;
pub mod report;
