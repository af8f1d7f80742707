//! Results, and the forms in which they are printed.

mod counts;
pub mod escape;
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
pub use lines::Lines;
pub use lines::ListWriter;
pub(crate) use lines::render_list;
pub use mark::Mark;
pub(crate) use mark::comment;
pub use pivot::check_pivot;
pub use record::Entry;
pub use record::write_object;
pub use sheet::Format;
pub use sheet::Sheet;
pub use table::{Mean, Number, Row};
pub(crate) use table::{Table, not_counted_by};
pub use value::Value;
