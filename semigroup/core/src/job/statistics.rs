//! The means, variances, minima and maxima that a question asks for.

use super::breakdown::{Item, read_items};
use crate::language::{Expression, Role, Vocabulary, split_list};
use crate::{Error, error::refuse_if, output::report::Measure};

const MAX_STATISTICS: usize = 64;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Statistic {
    pub measure: Measure,
    pub expression: Expression,
}

/// A sum that is kept for each row: that of an expression, or of its square.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Moment {
    pub expression: Expression,
    pub is_square: bool,
}

/// Distinct statistics, by their measures and then as they were typed.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Statistics(Vec<Statistic>);

impl FromIterator<Statistic> for Statistics {
    fn from_iter<I: IntoIterator<Item = Statistic>>(statistics: I) -> Self {
        let mut all = distinct(statistics);
        all.sort_by_key(|statistic| statistic.measure);
        Self(all)
    }
}

pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

impl Statistics {
    /// Reads the comma lists of each measure's option. Each statistic comes with its heading.
    pub fn typed(
        lists: [&[String]; 4],
        vocabulary: &Vocabulary,
    ) -> Result<Vec<(Statistic, String)>, Error> {
        let mut typed: Vec<(Statistic, Item)> = Vec::new();
        for (measure, lists) in Measure::ALL.into_iter().zip(lists) {
            let option = format!("--{}", measure.name());
            for list in lists {
                for item in read_items(list, &option, |text| vocabulary.typed(text, Role::Value))? {
                    let statistic = Statistic { measure, expression: item.expression.clone() };
                    let earlier = typed.iter().find(|(other, _)| *other == statistic);
                    item.check_repeats(earlier.map(|(_, item)| item), &option)?;
                    if earlier.is_none() {
                        typed.push((statistic, item));
                    }
                }
            }
        }
        refuse_if(
            typed.len() > MAX_STATISTICS,
            format!("--mean, --variance, --min and --max take at most {MAX_STATISTICS} in all"),
        )?;
        let is_alone = typed.len() == 1;
        let headed = |(statistic, item): (Statistic, Item)| {
            let heading = item.name.unwrap_or_else(|| statistic.heading(&item.text, is_alone));
            (statistic, heading)
        };
        Ok(typed.into_iter().map(headed).collect())
    }

    /// The inverse of [`term`](Self::term).
    pub fn stored(
        measure: Measure,
        text: &str,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Statistic>, Error> {
        let read =
            |text| Ok(Statistic { measure, expression: vocabulary.stored(text, Role::Value)? });
        split_list(text).into_iter().map(read).collect()
    }

    /// Those of one measure, as an identity holds them.
    pub fn term(&self, measure: Measure) -> Option<String> {
        let own = self.0.iter().filter(|statistic| statistic.measure == measure);
        let texts: Vec<_> = own.map(|statistic| statistic.expression.canonical()).collect();
        (!texts.is_empty()).then(|| texts.join(","))
    }

    pub fn all(&self) -> &[Statistic] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The minima and maxima, each with its place among all the statistics.
    pub fn extremes(&self) -> impl Iterator<Item = (usize, &Statistic)> {
        self.0.iter().enumerate().filter(|(_, statistic)| statistic.measure.is_extreme())
    }

    /// The sums that they follow from, in the order that tally keys number them in. The interval of
    /// a sample's mean needs the squares too.
    pub fn moments(&self, is_sampled: bool) -> Vec<Moment> {
        let of_one = |Statistic { measure, expression }: &Statistic| {
            let count = if *measure == Measure::Mean && !is_sampled { 1 } else { 2 };
            let moment = |is_square| Moment { expression: expression.clone(), is_square };
            [false, true].map(moment).into_iter().take(count)
        };
        distinct(self.0.iter().filter(|statistic| !statistic.measure.is_extreme()).flat_map(of_one))
    }

    /// How a stored job heads one of them.
    pub fn stored_heading(&self, statistic: &Statistic) -> String {
        statistic.heading(statistic.expression.canonical(), self.0.len() == 1)
    }
}

impl Statistic {
    fn heading(&self, text: &str, is_alone: bool) -> String {
        match self.measure {
            Measure::Mean if is_alone => "mean".into(),
            measure => format!("{}({text})", measure.name()),
        }
    }
}

#[cfg(test)]
impl Statistics {
    /// The mean of an expression, if there is one.
    pub fn mean(expression: Option<Expression>) -> Self {
        expression
            .map(|expression| Statistic { measure: Measure::Mean, expression })
            .into_iter()
            .collect()
    }
}
