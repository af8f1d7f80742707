//! Results, and the forms in which they are printed.

pub mod escape;
mod generalized;
mod lines;
mod mark;
mod pivot;
mod record;
mod sheet;
mod table;
mod value;

pub use generalized::write_generalized_list;
pub use lines::LineFormat;
pub(crate) use lines::{Lines, ListWriter, render_list};
pub use mark::Mark;
pub(crate) use mark::comment;
pub use pivot::check_pivot;
pub use record::{Entry, write_object};
pub use sheet::Format;
pub(crate) use sheet::Sheet;
pub(crate) use table::Table;
pub use table::{Mean, Number, Row};
pub use value::Value;
