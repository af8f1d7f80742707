//! Results, and the forms in which they are printed.

pub mod escape;
mod figure;
mod generalized;
mod line_format;
mod lines;
mod mark;
mod pivot;
mod record;
mod sheet;
mod table;
mod value;

pub(crate) use figure::Measure;
pub use figure::{Figure, Interval, Mean, Number};
pub use line_format::LineFormat;
pub use lines::write_generalized_list;
pub(crate) use lines::{Lines, ListWriter, render_list};
pub use mark::Mark;
pub(crate) use mark::comment;
pub use pivot::check_pivot;
pub use record::{Entry, write_object};
pub use sheet::Format;
pub(crate) use sheet::Sheet;
pub use table::Row;
pub(crate) use table::Table;
pub use value::Value;
