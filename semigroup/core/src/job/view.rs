//! Which table of a job is meant, and how its columns are headed. It is no part of an identity.
//!
//! Its text is a stored format. That is the `--by`, and then `; MEASURE EXPR as "HEADING"` for each
//! statistic that is not headed as the identity alone would head it. The `--by` stands as it was
//! typed, unless it uses definitions, and then each column is `EXPR as "HEADING"`, written out.

use super::breakdown::{Item, read_items};
use super::{Breakdown, Column, Request, Statistic};
use crate::language::{
    Expression, Role, Vocabulary, split_heading, split_list, split_outside_brackets,
};
use crate::output::report::{Format, Measure, Table};
use crate::{Error, error::refuse_if};

#[derive(Debug, Clone, Default)]
pub(crate) struct View {
    /// In the order in which they were typed. With none, the job's own are shown.
    columns: Vec<Column>,
    /// The text of those.
    by: String,
    headings: Vec<(Statistic, String)>,
}

fn headed(expression: &Expression, heading: &str) -> String {
    format!("{} as \"{heading}\"", expression.canonical())
}

impl View {
    /// What a user has typed. `headings` are those of all the request's statistics.
    pub fn typed(
        by: Option<&str>,
        headings: Vec<(Statistic, String)>,
        vocabulary: &Vocabulary,
    ) -> Result<Self, Error> {
        let Some(by) = by else { return Ok(Self { headings, ..Self::default() }) };
        let items = read_items(by, "--by", |text| vocabulary.typed(text, Role::Column))?;
        for (place, item) in items.iter().enumerate() {
            let earlier = items[..place].iter().find(|other| other.expression == item.expression);
            item.check_repeats(earlier, "--by")?;
        }
        let columns: Vec<_> = items.into_iter().map(Item::column).collect();
        let by = match Breakdown::stored_columns(by, vocabulary) {
            Ok(stored) if stored == columns => by.to_owned(),
            _ => {
                let spell = |column: &Column| headed(&column.expression, &column.heading);
                columns.iter().map(spell).collect::<Vec<_>>().join(", ")
            }
        };
        Ok(Self { columns, by, headings })
    }

    pub fn stored(text: Option<&str>, vocabulary: &Vocabulary) -> Result<Self, Error> {
        let Some(text) = text else { return Ok(Self::default()) };
        let mut parts = split_outside_brackets(text, ';').into_iter();
        let by = parts.next().unwrap_or_default();
        let heading = |part: &str| {
            let (name, item) = part.split_once(' ')?;
            let measure = Measure::ALL.into_iter().find(|measure| measure.name() == name)?;
            let item = Item::read(item, |text| vocabulary.stored(text, Role::Value)).ok()?;
            Some((Statistic { measure, expression: item.expression }, item.name?))
        };
        let headings: Vec<_> = parts.map(heading).collect::<Option<_>>().ok_or_else(|| {
            Error::usage("in --by: `;` has no meaning here; put commas between the columns")
        })?;
        let has_columns = !by.is_empty() || headings.is_empty();
        let columns =
            if has_columns { Breakdown::stored_columns(by, vocabulary)? } else { Vec::new() };
        Ok(Self { columns, by: by.into(), headings })
    }

    /// The same with further columns, which no text names.
    pub fn with_columns(mut self, more: &[Column]) -> Self {
        self.columns.extend_from_slice(more);
        self
    }

    /// The same headings with other columns, which may use the names that this view gives.
    pub fn cut_by(
        &self,
        by: &str,
        request: &Request,
        mut vocabulary: Vocabulary,
    ) -> Result<Self, Error> {
        self.check_names_in(by, &vocabulary)?;
        let stored = Breakdown::stored_columns(by, &vocabulary).ok();
        self.columns.iter().for_each(|own| vocabulary.offer_name(&own.heading, &own.expression));
        // A stored column is taken in any spelling, even one that a new job may not use.
        let is_stored =
            |own: &Column| request.by.find(own).is_ok() || own.expression.as_invariant().is_some();
        match stored.filter(|columns| columns.iter().all(is_stored)) {
            Some(columns) => Ok(Self { columns, by: by.into(), headings: self.headings.clone() }),
            None => Self::typed(Some(by), self.headings.clone(), &vocabulary),
        }
    }

    /// Refuses a word that heads one of these columns, and means something else in an expression.
    fn check_names_in(&self, by: &str, vocabulary: &Vocabulary) -> Result<(), Error> {
        let texts =
            split_list(by).into_iter().map(|item| split_heading(item).map_or(item, |own| own.0));
        let words: Vec<_> = texts
            .flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'))
            .collect();
        self.columns.iter().filter(|own| words.contains(&&*own.heading)).try_for_each(|own| {
            let (name, column) = (&own.heading, own.expression.canonical());
            refuse_if(
                vocabulary.typed(name, Role::Column).is_ok_and(|other| other != own.expression),
                format!(
                    "in --by: `{name}` heads the column `{column}`, and has another meaning too; write \
                     `{column}` for the column, or the other by its long name or its formula"
                ),
            )
        })
    }

    /// `None` if it is just what the request's identity gives.
    pub fn text(&self, request: &Request) -> Option<String> {
        let is_own =
            |(own, heading): &&(_, String)| *heading != request.statistics.stored_heading(own);
        let spell = |(own, heading): &(Statistic, String)| {
            format!("; {} {}", own.measure.name(), headed(&own.expression, heading))
        };
        let text =
            self.by.clone() + &self.headings.iter().filter(is_own).map(spell).collect::<String>();
        Some(text).filter(|text| !text.is_empty())
    }

    pub fn breakdown(&self) -> Result<Option<Breakdown>, Error> {
        (!self.columns.is_empty()).then(|| Breakdown::of_columns(self.columns.clone())).transpose()
    }

    /// The columns in the order in which they were typed.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The measure and the heading of each of the request's statistics.
    pub fn statistics(&self, request: &Request) -> Vec<(Measure, String)> {
        let heading = |statistic: &Statistic| {
            let own = self.headings.iter().find(|(own, _)| own == statistic);
            own.map_or_else(|| request.statistics.stored_heading(statistic), |(_, own)| own.clone())
        };
        request
            .statistics
            .all()
            .iter()
            .map(|statistic| (statistic.measure, heading(statistic)))
            .collect()
    }

    /// Refuses two columns with one heading, of which a reader of CSV or JSON would lose one.
    pub fn check(&self, request: &Request) -> Result<(), Error> {
        let by = self.breakdown()?.unwrap_or_else(|| request.by.respelled());
        let mut columns = by.after(&request.ranges()).headings();
        if columns.is_empty() {
            columns.extend(request.goal().map(|goal| goal.name().into()));
        }
        let (statistics, is_sampled) = (self.statistics(request), request.sample.is_some());
        let table = Table { columns, statistics, rows: Vec::new(), is_sampled };
        let mut headings = table.sheet(Format::Csv).columns;
        // An unfinished job's table has this column too.
        headings.push("partial".into());
        headings.iter().enumerate().try_for_each(|(place, heading)| {
            refuse_if(
                headings[..place].contains(heading),
                format!("two columns would be headed `{heading}`; give one another name with `as`"),
            )
        })
    }
}
