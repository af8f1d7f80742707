//! Counts and statistics under the values that they are broken down by.

use super::{Figure, Format, Interval, Mean, Measure, Number, Sheet, Value};
use crate::language::Datum;

/// How many semigroups share some values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// One for each of the answer's [columns](crate::Answer::columns). For a column of lists it is
    /// the length, and [`value`](Self::value) gives the list.
    pub values: Vec<Number>,
    /// How many semigroups have them. For a [sample](crate::Count::sample), how many draws.
    pub count: u128,
    /// For a sample: about how many semigroups have them.
    pub estimate: Option<Interval>,
    /// The first exact mean that was [asked for](crate::Count::mean), unless the count is 0.
    pub mean: Option<Mean>,
    /// One for each of the answer's [statistics](crate::Answer::statistics), unless the count is 0.
    pub statistics: Vec<Figure>,
    /// The values that are no such numbers, each with its column.
    others: Vec<(usize, Datum)>,
}

impl Row {
    pub(crate) fn new(values: Vec<Datum>, count: u128) -> Self {
        let numbers: Vec<_> = values.iter().map(Number::of).collect();
        let others =
            values.into_iter().enumerate().filter(|(column, own)| *own != numbers[*column].datum());
        let others = others.collect();
        let (estimate, mean, statistics) = (None, None, Vec::new());
        Self { values: numbers, count, estimate, mean, statistics, others }
    }

    /// The value in one column, whether it is a number or a list.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn value(&self, column: usize) -> Datum {
        let list = self.others.iter().find(|(own, _)| *own == column);
        list.map_or_else(|| self.values[column].datum(), |(_, list)| list.clone())
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub columns: Vec<String>,
    /// With their headings.
    pub statistics: Vec<(Measure, String)>,
    /// By ascending values.
    pub rows: Vec<Row>,
    pub is_sampled: bool,
}

/// What a column after those of the values shows.
#[derive(Clone, Copy)]
enum Shown {
    Count,
    /// The estimate, the low end or the high end, of the count or of a statistic.
    Estimate(Option<usize>, usize),
    Figure(usize),
    Decimal(usize),
    Witness(usize),
}

impl Table {
    /// The text form has a decimal beside its fraction. CSV has them at the end, where they
    /// move no other column.
    fn further_columns(&self, format: Format) -> Vec<(String, Shown)> {
        let interval = |names: [String; 3], of| {
            names.into_iter().zip([0, 1, 2].map(|part| Shown::Estimate(of, part)))
        };
        let (mut columns, mut last) = (Vec::new(), Vec::new());
        match self.is_sampled {
            true => columns.extend(interval(["estimate", "low", "high"].map(String::from), None)),
            false => columns.push(("count".into(), Shown::Count)),
        }
        for (place, (measure, heading)) in self.statistics.iter().enumerate() {
            let figure = (heading.clone(), Shown::Figure(place));
            let decimal = (format!("{heading}_decimal"), Shown::Decimal(place));
            if measure.is_extreme() {
                let name = measure.name();
                let witness = match heading.starts_with(&format!("{name}(")) {
                    true => format!("arg{heading}"),
                    false => format!("arg{name}({heading})"),
                };
                columns.extend([figure, (witness, Shown::Witness(place))]);
            } else if self.is_sampled {
                let names = ["", "_low", "_high"].map(|end| format!("{heading}{end}"));
                let parts = if *measure == Measure::Mean { 3 } else { 1 };
                columns.extend(interval(names, Some(place)).take(parts));
            } else {
                columns.push(figure);
                match format {
                    Format::Text => columns.push(decimal),
                    Format::Csv => last.push(decimal),
                    Format::Json | Format::Latex => {}
                }
            }
        }
        columns.into_iter().chain(last).collect()
    }

    pub fn sheet(&self, format: Format) -> Sheet {
        let further = self.further_columns(format);
        let cells = |row: &Row| {
            let values = (0..self.columns.len()).map(|column| match row.value(column) {
                // Spaces alone would not show where the list ends and the next value begins.
                Datum::List(items)
                    if format == Format::Text && self.columns.len() > 1 && !items.is_empty() =>
                {
                    Value::Text(format!("[{}]", Datum::List(items)))
                }
                value => Value::of_datum(value),
            });
            let cells = further.iter().map(|&(_, shown)| row.cell(shown));
            // A line of text ends where the row has no statistics.
            let is_cut =
                |cell: &Value| format == Format::Text && row.count == 0 && *cell == Value::Missing;
            values.chain(cells.filter(|cell| !is_cut(cell))).collect()
        };
        let rows = self.rows.iter().map(cells).collect();
        let headings =
            self.columns.iter().cloned().chain(further.into_iter().map(|(name, _)| name));
        Sheet { columns: headings.collect(), rows }
    }
}

impl Row {
    fn cell(&self, shown: Shown) -> Value {
        let figure = |place: usize| self.statistics.get(place);
        match shown {
            Shown::Count => Value::Count(self.count),
            Shown::Estimate(None, part) if let Some(interval) = &self.estimate => {
                interval.value(part, true)
            }
            Shown::Estimate(Some(place), part)
                if let Some(Figure::Estimated(own)) = figure(place) =>
            {
                own.value(part, false)
            }
            Shown::Figure(place) if let Some(Figure::Exact(mean)) = figure(place) => {
                Value::Fraction(mean.to_string())
            }
            Shown::Decimal(place) if let Some(Figure::Exact(mean)) = figure(place) => {
                Value::Decimal(mean.decimal())
            }
            Shown::Figure(place) if let Some(Figure::Extreme { value, .. }) = figure(place) => {
                value.value()
            }
            Shown::Witness(place) if let Some(Figure::Extreme { witness, .. }) = figure(place) => {
                Value::Generators(witness.clone())
            }
            _ => Value::Missing,
        }
    }
}

impl Interval {
    /// The estimate or an end, to six digits. The ends are rounded outwards. A count always has an
    /// exponent, so that it cannot be taken for an exact one.
    fn value(&self, part: usize, is_count: bool) -> Value {
        let exact = [self.estimate, self.low, self.high][part];
        if !exact.is_finite() {
            return Value::Missing;
        }
        let rounded = |number: f64| format!("{number:.5e}");
        let number = |text: &str| text.parse::<f64>().expect("it was written from a float");
        let power = |text: &str| text.split_once('e').map_or(0, |(_, power)| number(power) as i32);
        let mut text = rounded(exact);
        let outwards = [0.0, -1.0, 1.0][part];
        if (exact - number(&text)) * outwards > 0.0 {
            text = rounded(number(&text) + outwards * 10_f64.powi(power(&text) - 5));
        }
        Value::Estimate(match power(&text) {
            power @ -4..=4 if !is_count => format!("{:.*}", (5 - power) as usize, number(&text)),
            _ => text,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_an_interval_are_rounded_outwards() {
        let texts = |number: f64, is_count| {
            let interval = Interval { estimate: number, low: number, high: number };
            [0, 1, 2].map(|part| interval.value(part, is_count).text())
        };
        assert_eq!(texts(5_646_773.0, true), ["5.64677e6", "5.64677e6", "5.64678e6"]);
        assert_eq!(texts(7.0, true), ["7.00000e0"; 3]);
        assert_eq!(texts(-2.0 / 3.0, false), ["-0.666667", "-0.666667", "-0.666666"]);
        assert_eq!(texts(9.999_999, false), ["10.0000", "9.99990", "10.0000"]);
        assert_eq!(texts(f64::INFINITY, false), ["none"; 3]);
    }
}
