//! Results, and the forms in which they are printed.

mod counts;
pub(crate) mod escape;
mod fields;
mod lines;
mod mark;
mod pivot;
mod record;
mod sheet;
mod table;
mod value;

pub(crate) use counts::{Cell, Counts};
pub(crate) use fields::{Field, Fields};
pub use lines::LineFormat;
pub(crate) use lines::{Lines, ListWriter, render_list};
pub use mark::Mark;
pub(crate) use mark::comment;
pub(crate) use pivot::check_pivot;
pub(crate) use record::{Entry, write_object};
pub use sheet::Format;
pub(crate) use sheet::Sheet;
pub use table::{Mean, Number, Row};
pub(crate) use table::{Table, not_counted_by};
pub(crate) use value::Value;
