//! Chooses the job that answers a request. This is the one place that knows every kind.
//!
//! The first route that fits is the usual one. If its job is not quick, every other that fits has
//! its cost guessed too, and one that is clearly cheaper is taken. A guess reads no clock, so every
//! shard and host chooses alike.

use crate::engine::{Settings, Shard};
use crate::job::question::Question;
use crate::job::{Choice, Identity, Job, ListOptions, Refusal, Request, Route, Subject};
use crate::model::numerical::NumericalSemigroup;
use crate::routes::walk::{classic, questions};
use crate::routes::{eliahou, families, generalized, halves, sample};
use crate::{Error, output::report::LineFormat};

/// The routes of each kind. Of two that fit a request, the earlier is the usual one.
pub(crate) const PLANNER: Planner = Planner(&[
    halves::JOINT_ROUTES,
    families::ROUTES,
    halves::ROUTES,
    halves::MARKED_ROUTES,
    classic::ROUTES,
    questions::ROUTES,
    sample::ROUTES,
    generalized::ROUTES,
    eliahou::ROUTES,
]);

/// A job that is guessed to be this quick is not worth another guess.
const QUICK_SECONDS: f64 = 0.02;

#[derive(Clone, Copy)]
pub(crate) struct Planner(&'static [&'static [Route]]);

fn job_by(route: &Route, request: &Request) -> Result<Job, Refusal> {
    if request.sample.is_some() && route.name != sample::SAMPLE {
        return Err(Refusal::unfit("counts exactly, and takes no --sample"));
    }
    Job::by_route(route, request, first_match)
}

/// Only the start of this list is wanted, so the cost of all of it says little.
fn first_match(list: &Request, settings: &Settings) -> Result<Option<NumericalSemigroup>, Error> {
    let (options, mut line) =
        (ListOptions { format: LineFormat::Generators, first: 1, shard: Shard::WHOLE }, Vec::new());
    let found = PLANNER.usual(list, None)?.list(options, settings, &mut line)?;
    let generators: Vec<u64> =
        String::from_utf8_lossy(&line).split_whitespace().flat_map(str::parse).collect();
    Ok((found == 1).then(|| NumericalSemigroup::from_generators(&generators)).transpose()?)
}

/// Whether other routes give the same table, and may be faster.
///
/// With nothing to narrow it, a job is fastest by the usual route. And a plain count by genus has
/// a line for each lower genus, which the other routes lack.
fn has_rivals(request: &Request) -> bool {
    let Subject::Numerical(selection) = request.subject else { return false };
    let has_lower_genera =
        selection.genus.is_some() && request.plain_selection().is_some() && request.by.is_empty();
    let is_narrowed =
        request.filter.is_some() || selection.irreducible || selection.spans().count() > 1;
    is_narrowed && !has_lower_genera && request.sample.is_none()
}

impl Planner {
    fn routes(self) -> impl Iterator<Item = &'static Route> {
        self.0.iter().copied().flatten()
    }

    /// The routes that an `--algorithm`, or its absence, allows for the usual job.
    fn allowed(
        self,
        request: &Request,
        algorithm: Option<&str>,
    ) -> impl Iterator<Item = &'static Route> {
        self.routes().filter(move |route| match (algorithm, route.choice) {
            (None, Choice::When(suits) | Choice::FirstWhen(suits)) => suits(request),
            (None, choice) => matches!(choice, Choice::Automatic),
            (Some(name), _) => route.name == name,
        })
    }

    /// Every job that the planner may take by itself, in order.
    fn unnamed(self, request: &Request) -> impl Iterator<Item = Job> {
        let routes = self.routes().filter(|route| match route.choice {
            Choice::Automatic | Choice::FirstWhen(_) => true,
            Choice::When(suits) | Choice::IfFaster(suits) => suits(request),
            Choice::Named => false,
        });
        routes.filter_map(|route| job_by(route, request).ok())
    }

    /// The job that a request begins today.
    pub fn choose(self, request: &Request, algorithm: Option<&str>) -> Result<Job, Error> {
        let algorithm = algorithm.or(request.is_of_one_high_genus().then_some(questions::WALK));
        let usual = self.usual(request, algorithm)?;
        if algorithm.is_some() || !has_rivals(request) {
            return Ok(usual);
        }
        let mut rivals =
            self.unnamed(request).filter(|job| job.algorithm() != usual.algorithm()).peekable();
        let mut best = usual.clone();
        while rivals.peek().is_some() && best.guessed_core_seconds() > QUICK_SECONDS {
            best = rivals.next().filter(|job| job.is_clearly_faster_than(&best)).unwrap_or(best);
        }
        Ok(best)
    }

    /// The job of the first route that is allowed and fits.
    fn usual(self, request: &Request, algorithm: Option<&str>) -> Result<Job, Error> {
        Question::new(request).map_or(Ok(()), |question| question.check_ranges())?;
        let mut reasons = Vec::new();
        for route in self.allowed(request, algorithm) {
            match job_by(route, request) {
                Ok(job) => return Ok(job),
                Err(Refusal::Final(error)) => return Err(error),
                Err(Refusal::Unfit(reason)) => reasons.push(reason),
            }
        }
        Err(Error::usage(match (algorithm, reasons.last()) {
            (None, _) => "no algorithm can count that".into(),
            (Some(name), None) => {
                let mut names: Vec<_> = self.routes().map(|route| route.name).collect();
                names.dedup();
                format!("there is no algorithm {name:?}; choose from {}", names.join(", "))
            }
            (Some(name), Some(reason)) => {
                let usual = self.choose(request, None)?;
                let check = (self.allowed(request, Some(questions::FULL_WALK)))
                    .any(|route| job_by(route, request).is_ok())
                    .then(|| format!(", or {} as a check", questions::FULL_WALK));
                let (usual, check) = (usual.algorithm(), check.unwrap_or_default());
                format!("{name} {reason}; leave it out, or use --algorithm {usual}{check}")
            }
        }))
    }

    /// Every job that the request may have begun, in this release or an earlier one. Today's
    /// choice is the first.
    pub fn candidates(self, request: &Request, algorithm: Option<&str>) -> Result<Vec<Job>, Error> {
        let first = self.choose(request, algorithm)?;
        let fitting =
            self.allowed(request, algorithm).filter_map(|route| job_by(route, request).ok());
        let mut jobs = vec![first];
        for job in fitting.chain(self.unnamed(request).filter(|_| algorithm.is_none())) {
            if jobs.iter().all(|other| other.id() != job.id()) {
                jobs.push(job);
            }
        }
        Ok(jobs)
    }

    /// The job with a stored identity.
    fn open(self, id: &str) -> Result<Job, Error> {
        let unknown = || Error::usage(format!("this build knows no job {id:?}"));
        let Identity { request, algorithm, version } = Identity::parse(id).ok_or_else(unknown)?;
        request.check().map_err(|_| unknown())?;
        let route =
            self.routes().find(|route| (route.name, route.version) == (&algorithm, version));
        let route = route.ok_or_else(|| {
            Error::usage(format!(
                "this build lacks version {version} of the tree {algorithm:?}, which the job {id} \
                 is counted on"
            ))
        })?;
        job_by(route, &request).ok().filter(|job| job.id() == id).ok_or_else(unknown)
    }
}

/// What `--algorithm` takes: each name once, with the summary of its newest version.
pub fn algorithms() -> Vec<(&'static str, &'static str)> {
    let named = PLANNER.routes().filter(|route| !route.summary.is_empty());
    let mut algorithms: Vec<_> = named.map(|route| (route.name, route.summary)).collect();
    algorithms.dedup_by_key(|(name, _)| *name);
    algorithms
}

impl Job {
    /// The inverse of [`Job::id`].
    pub fn from_id(id: &str) -> Result<Self, Error> {
        PLANNER.open(id)
    }

    /// Which route this is, and why it serves, as lines of text.
    pub fn explain(&self) -> String {
        let (request, mut why) = (self.request(), self.method());
        if self.algorithm() == questions::WALK && !request.lists {
            let marked = &halves::MARKED_ROUTES[0];
            if let Err(Refusal::Unfit(reason)) = job_by(marked, request) {
                why += &format!("; {} {reason}", marked.name);
            }
        }
        let mut others: Vec<_> = PLANNER.unnamed(request).filter(|_| has_rivals(request)).collect();
        others.dedup_by(|later, earlier| later.algorithm() == earlier.algorithm());
        let others: Vec<_> =
            others.iter().map(Self::algorithm).filter(|&own| own != self.algorithm()).collect();
        if !others.is_empty() {
            why += &format!("; {} could answer it too", others.join(" or "));
        }
        format!("job    {}\nroute  {}\nwhy    {why}\n", self.id(), self.algorithm())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A later release, with a second version of the halves and a new default before it.
    const LATER: Planner = Planner(&[
        &[
            Route { name: "quarters", ..halves::ROUTES[0] },
            Route { version: 2, ..halves::ROUTES[0] },
        ],
        halves::ROUTES,
        classic::ROUTES,
    ]);

    fn candidates(algorithm: Option<&str>) -> Vec<String> {
        let request = Identity::parse("--genus 30 --algorithm any").unwrap().request;
        let ids = LATER.candidates(&request, algorithm).unwrap().into_iter().map(|job| job.id());
        ids.map(|id| id.replace("--genus 30 --algorithm ", "")).collect()
    }

    #[test]
    fn a_command_still_finds_the_job_that_it_began_under_an_earlier_default() {
        assert_eq!(candidates(None), ["quarters", "halves --tree-version 2", "halves"]);
        assert_eq!(candidates(Some("halves")), ["halves --tree-version 2", "halves"]);
        assert_eq!(candidates(Some("seeds")), ["seeds"]);
    }

    #[test]
    fn a_build_opens_the_trees_that_it_has_and_names_one_that_it_lacks() {
        let (old, new) =
            ("--genus 9 --algorithm halves", "--genus 9 --algorithm halves --tree-version 2");
        assert_eq!([old, new].map(|id| LATER.open(id).unwrap().id()), [old, new]);
        let refusal = Job::from_id(new).unwrap_err().to_string();
        assert!(refusal.contains("lacks version 2 of the tree \"halves\""), "{refusal}");
    }

    #[test]
    fn no_two_routes_share_a_name_and_a_version() {
        let names: std::collections::BTreeSet<_> =
            PLANNER.routes().map(|route| (route.name, route.version)).collect();
        assert_eq!(names.len(), PLANNER.routes().count());
    }
}
