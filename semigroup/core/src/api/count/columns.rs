//! Finds an answer's columns by what they mean, however they are spelled and ordered.

use crate::job::{Answer, Breakdown, not_counted_by};
use crate::{Error, language::split_list};

impl Answer {
    /// For each of a comma list of expressions, its place among the [`columns`](Self::columns).
    /// Those need not be in the order in which they were asked for.
    ///
    /// ```
    /// let answer = gapcount::Count::of_genus(1..=4).by("e - t, m").run()?;
    /// assert_eq!(answer.columns(), ["genus", "m", "e - t"]);
    /// assert_eq!(answer.places("e-t, multiplicity")?, [2, 1]);
    /// assert!(answer.places("weight").is_err());
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an expression has a mistake, or is no column.
    pub fn places(&self, expressions: &str) -> Result<Vec<usize>, Error> {
        let spelling = |text: &str| text.parse::<Breakdown>().map(|column| column.to_string());
        let columns = self.columns().iter().map(|heading| spelling(heading));
        let columns = columns.collect::<Result<Vec<_>, _>>()?;
        let place = |text: &str| {
            let sought = spelling(text)?;
            columns.iter().position(|column| *column == sought).ok_or_else(|| not_counted_by(text))
        };
        split_list(expressions).into_iter().map(place).collect()
    }
}
