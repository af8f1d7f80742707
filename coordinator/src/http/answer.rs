//! `/api/answer`: a job's answer as the page shows it. Every value is text, and so stays exact.

use axum::Json;
use axum::extract::Query;
use gapcount::cluster::Cells;
use gapcount::numerical::NumericalSemigroup;
use serde::{Deserialize, Serialize};

use super::request::{Chosen, Refusal, Standing, with_answer};

/// Enough for any plain count by two fields. The downloads have all the rows.
const MOST_ROWS: usize = 40_000;
const MOST_SEMIGROUPS: usize = 1000;

#[derive(Deserialize)]
pub struct Options {
    by: Option<String>,
}

#[derive(Serialize)]
pub struct ShownAnswer {
    is_final: bool,
    /// Once the job is done, unless it is a search.
    counts: Option<Table>,
    /// The finds of a search, or the matches that are kept. They come only if no `by` is named.
    semigroups: Option<Table>,
    /// With the matches that are kept: how many there are in all, in decimal.
    match_count: Option<String>,
    verdict: Option<String>,
    /// One of the semigroups has a negative Wilf number.
    refutes_wilf: bool,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct Table {
    columns: Vec<String>,
    /// How many of the columns come before the count.
    key_count: usize,
    /// The first of them.
    rows: Vec<Vec<String>>,
    row_count: usize,
}

impl Table {
    fn new(Cells { columns, rows, row_count }: Cells, key_count: usize) -> Self {
        Self { columns, key_count, rows, row_count }
    }
}

pub async fn show(
    Chosen { monitor, .. }: Chosen,
    Query(Options { by }): Query<Options>,
) -> Result<Json<ShownAnswer>, Refusal> {
    with_answer(&monitor, by.as_deref(), |answer, standing| {
        let is_final = matches!(standing, Standing::Final);
        let is_search = answer.verdict().is_some();
        let counts = (is_final && !is_search).then(|| Cells::of(&answer, MOST_ROWS));
        // Another breakdown may leave out the lower genera, whose matches are kept too.
        let has_matches = monitor.job().keeps() && by.is_none();
        let first = if has_matches { answer.first_semigroups(MOST_SEMIGROUPS) } else { Vec::new() };
        let found = if is_search { answer.semigroups() } else { &first };
        let semigroups = match is_search {
            true => Some(Cells::of(&answer, MOST_SEMIGROUPS)),
            false => has_matches.then(|| cells_of_matches(found, answer.semigroup_count())),
        };
        let match_count = answer.rows().iter().try_fold(0, |sum, row| row.count.checked_add(sum));
        Ok(Json(ShownAnswer {
            is_final,
            counts: counts.map(|cells| Table::new(cells, answer.columns().len())),
            semigroups: semigroups.map(|cells| Table::new(cells, 0)),
            match_count: match_count
                .filter(|_| has_matches && !monitor.job().is_sampled())
                .map(|count| count.to_string()),
            verdict: answer.verdict().filter(|_| is_final).map(str::to_owned),
            refutes_wilf: found.iter().any(|semigroup| semigroup.wilf_number() < 0),
            remarks: if is_final { answer.remarks().to_vec() } else { Vec::new() },
        }))
    })
    .await
}

fn cells_of_matches(matches: &[NumericalSemigroup], kept: usize) -> Cells {
    let row = |found: &NumericalSemigroup| {
        let generators: Vec<_> = found.minimal_generators().iter().map(u64::to_string).collect();
        vec![found.genus().to_string(), found.frobenius().to_string(), generators.join(" ")]
    };
    Cells {
        columns: ["genus", "frobenius", "minimal_generators"].map(String::from).into(),
        rows: matches.iter().map(row).collect(),
        row_count: kept.max(matches.len()),
    }
}
