//! What a job makes of its tallies: it checks them, and reads their sum as an answer.

use super::{
    Answer, Comparison, DefinitionOptions, Extreme, Findings, Job, Matches, Results, View,
};
use crate::engine::{Settings, Tally};
use crate::output::report::{Format, check_pivot};
use crate::{Error, error::refuse_if, language::Datum};

impl Job {
    /// Whether a task of this job could have produced the tally. It tests each kept match again,
    /// which the methods that read a sum do not, so ask it of every tally that comes from outside.
    pub fn admits(&self, tally: &Tally) -> bool {
        self.kind.admits(tally) && self.kind.admits_matches(tally)
    }

    /// The same without testing the matches and witnesses, for one of many tallies whose sum will be
    /// [admitted](Self::admits).
    pub fn admits_counts(&self, tally: &Tally) -> bool {
        self.kind.admits(tally)
    }

    /// The error for a tally that is not [admitted](Self::admits).
    pub(crate) fn foreign_tally(&self) -> Error {
        Error::failure(format!("the counts are not those of {}", self.id()))
    }

    /// Refuses a sum of tallies that has outgrown the job's limits.
    pub fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        self.kind.check_size(sum)
    }

    /// The error of a [`Failure`](crate::engine::Failure) that someone reports, if it is real.
    pub fn confirm(&self, witness: &[u16]) -> Option<Error> {
        self.kind.confirm(witness)
    }

    /// The number that was asked for, or the number of finds.
    pub fn total(&self, raw: &Tally) -> Result<u128, Error> {
        self.findings(raw)?.total()
    }

    /// The same for an unfinished job. It never falls as tallies are added.
    pub fn total_so_far(&self, raw: &Tally) -> Result<u128, Error> {
        self.kind.signed_total(raw).map_or_else(|| self.total(raw), Ok)
    }

    /// Whether its rows mean nothing until it is finished.
    pub fn needs_all_tasks(&self) -> bool {
        self.kind.signed_total(&Tally::default()).is_some()
    }

    /// Refuses such a job.
    pub fn check_partial_rows(&self) -> Result<(), Error> {
        let cause = match self.is_sampled() {
            true => "this job's intervals hold only for all of its draws",
            false => "this job adds and subtracts terms that cancel only at its end",
        };
        refuse_if(
            self.needs_all_tasks(),
            format!("{cause}, so it has no rows until it is finished"),
        )
    }

    /// What a sum of tallies says. `view` is a `--by`, or all that a count
    /// [stores of its table](crate::Count::view). For an unfinished job,
    /// [check](Self::check_partial_rows) first.
    pub fn answer(&self, raw: &Tally, view: Option<&str>) -> Result<Answer, Error> {
        self.answer_from(self.findings(raw)?, raw, view, &Settings::new())
    }

    /// The view that has the headings of a `stored` one, and the columns that a user has typed.
    /// Those may be expressions of the job's columns, and may use their names.
    pub fn view_by(
        &self,
        by: &str,
        stored: Option<&str>,
        definitions: &DefinitionOptions,
    ) -> Result<Option<String>, Error> {
        let request = self.request();
        let stored = View::stored(stored.filter(|text| !text.is_empty()), &request.vocabulary())?;
        let view = stored.cut_by(
            by,
            request,
            definitions.vocabulary(request.subject.is_generalized())?,
        )?;
        view.check(request).map(|()| view.text(request))
    }

    /// Refuses to lay this view of the job out as a matrix, if that cannot be done.
    pub fn check_pivot(&self, view: Option<&str>, format: Format) -> Result<(), Error> {
        let has_statistics = self.is_sampled() || !self.request().statistics.is_empty();
        check_pivot(self.answer(&Tally::default(), view)?.columns().len(), has_statistics, format)
    }

    /// The names that [`answer`](Self::answer) takes in `by`, if there is a choice.
    pub fn fields(&self) -> Vec<String> {
        let names = match self.findings(&Tally::default()) {
            Ok(Findings::Counts(counts)) => counts.layout.columns.respelled().headings(),
            Ok(Findings::Search(_)) | Err(_) => Vec::new(),
        };
        if names.len() > 1 { names } else { Vec::new() }
    }

    /// A finished job's answer, unless it contradicts a published value.
    pub(crate) fn checked_answer(
        &self,
        raw: &Tally,
        view: Option<&str>,
        settings: &Settings,
    ) -> Result<Answer, Error> {
        let findings = self.findings(raw)?;
        let comparison = self.kind.compare_published(&findings)?;
        if let Some(mismatch) = comparison.mismatches.first() {
            return Err(Error::failure(format!(
                "the result contradicts a published value, so it is withheld ({mismatch}); \
                 suspect the hardware or the input, and count again with --simd portable"
            )));
        }
        let mut answer = self.answer_from(findings, raw, view, settings)?;
        answer.remarks.extend(comparison.disputed);
        Ok(answer)
    }

    pub fn compare_published(&self, raw: &Tally) -> Result<Comparison, Error> {
        self.kind.compare_published(&self.findings(raw)?)
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        if !self.kind.admits(raw) {
            return Err(self.foreign_tally());
        }
        self.kind.findings(raw)
    }

    fn answer_from(
        &self,
        findings: Findings,
        raw: &Tally,
        view: Option<&str>,
        settings: &Settings,
    ) -> Result<Answer, Error> {
        let (job, request) = (self.clone(), self.request().clone());
        let matches = self.keeps().then(|| {
            let (kind, finds) = (self.kind.clone(), raw.only_finds());
            Matches::new(request.keep, move |most| kind.matches(&finds, most))
        });
        let witnesses =
            Box::new(move |best: &[(&[Datum], &Extreme)], settings: &Settings| match best[0].1 {
                Extreme { sought: None, place, .. } => Ok(job.kind.generators(place)),
                _ => job.search.first_of(job.request(), best, settings),
            });
        let view = View::stored(view, &request.vocabulary())?;
        Answer::new(
            Results { request, findings, matches, job: Some(self.id()), witnesses },
            view,
            settings,
        )
    }
}
