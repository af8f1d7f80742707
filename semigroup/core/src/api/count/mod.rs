//! The public way to describe a count and run it. The command and the cluster go through it too.

mod columns;
mod finding;
mod list;
mod merge;
mod part;
mod process;
mod provenance;

pub use finding::lacks_parts;
pub use finding::{find_parts, read_part_file};
pub use list::List;
pub use merge::Merger;
pub use part::{SavedCount, SavedPart, ShardResult};
pub use process::{arguments, run_as_script, this_program};
pub use provenance::build;

use crate::engine::{Estimate, Settings, Shard};
use crate::job::{Answer, Breakdown, Job, Reach, Request, Selection, Span, Subject};
use crate::language::{Expression, Role};
use crate::model::generalized::Order;
use crate::{Error, error::refuse_if, routes::planner::PLANNER};
use std::time::Duration;

/// A count or a search. Its methods are the options of `semigroup count`.
///
/// Nothing is checked until it is run, and then an error has the command's message.
///
/// ```
/// use gapcount::{Count, Format};
///
/// let answer = Count::of_genus(4).by("multiplicity").run()?;
/// assert_eq!(answer.total(), 7);
/// assert_eq!(answer.render(Format::Csv), "multiplicity,count\n2,1\n3,2\n4,3\n5,1\n");
///
/// let answer = Count::of_genus(17).filter("buchweitz").mean("m").keep(1).run()?;
/// assert_eq!((answer.total(), answer.semigroups()[0].multiplicity()), (6, 13));
///
/// let search = Count::of_genus(43).eliahou().run()?;
/// assert_eq!(search.semigroups()[0].left_generators(), [14, 22, 23]);
/// assert_eq!(Count::of_conductor(64).eliahou().run()?.total(), 2);
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[must_use]
pub struct Count {
    #[doc(hidden)]
    pub selection: Selection,
    #[doc(hidden)]
    pub dimension: Option<u32>,
    #[doc(hidden)]
    pub order: Option<Order>,
    #[doc(hidden)]
    pub is_search: bool,
    #[doc(hidden)]
    pub conductor: Option<u32>,
    #[doc(hidden)]
    pub below: Option<i32>,
    #[doc(hidden)]
    pub algorithm: Option<String>,
    #[doc(hidden)]
    pub filters: Vec<String>,
    #[doc(hidden)]
    pub by: Option<String>,
    #[doc(hidden)]
    pub mean: Option<String>,
    #[doc(hidden)]
    pub keep: usize,
}

impl Count {
    /// The semigroups with `genus` gaps. A plain count also gives every lower genus.
    pub fn of_genus(genus: impl Into<Span>) -> Self {
        let selection = Selection { genus: Some(genus.into()), ..Selection::default() };
        Self { selection, ..Self::default() }
    }

    /// The semigroups whose largest gap is `frobenius`.
    pub fn of_frobenius(frobenius: impl Into<Span>) -> Self {
        Self::default().frobenius(frobenius)
    }

    /// The semigroups whose largest minimal generator is `generator`.
    pub fn of_largest_generator(generator: impl Into<Span>) -> Self {
        Self::default().largest_generator(generator)
    }

    /// For the [search](Self::eliahou) alone: the semigroups with a conductor up to `conductor`.
    pub fn of_conductor(conductor: u32) -> Self {
        Self { conductor: Some(conductor), ..Self::default() }
    }

    /// Only those whose largest minimal generator is `generator`.
    pub fn largest_generator(mut self, generator: impl Into<Span>) -> Self {
        self.selection.largest_generator = Some(generator.into());
        self
    }

    /// Only those whose largest gap is `frobenius`.
    pub fn frobenius(mut self, frobenius: impl Into<Span>) -> Self {
        self.selection.frobenius = Some(frobenius.into());
        self
    }

    /// Only those whose least nonzero member is `multiplicity`.
    pub fn multiplicity(mut self, multiplicity: impl Into<Span>) -> Self {
        self.selection.multiplicity = Some(multiplicity.into());
        self
    }

    /// Only irreducible ones.
    pub fn irreducible(mut self) -> Self {
        self.selection.irreducible = true;
        self
    }

    /// Generalized semigroups, in N^`dimension`.
    pub fn dimension(self, dimension: u32) -> Self {
        Self { dimension: Some(dimension), ..self }
    }

    /// With a dimension: the order on the points. It changes the work, and not the result.
    pub fn order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Finds the semigroups up to the genus or conductor that have a negative Eliahou number.
    pub fn eliahou(self) -> Self {
        Self { is_search: true, ..self }
    }

    /// In that search: finds every Eliahou number below `threshold`.
    pub fn below(self, threshold: i32) -> Self {
        Self { below: Some(threshold), ..self }
    }

    /// Counts by a named algorithm, such as `seeds`, in place of the fastest. If that one cannot
    /// answer, the count is refused.
    pub fn algorithm(self, name: &str) -> Self {
        Self { algorithm: Some(name.into()), ..self }
    }

    /// Only those for which `condition` holds, such as `e == 3 and symmetric`. This is `--where`,
    /// and given twice, both must hold.
    pub fn filter(mut self, condition: &str) -> Self {
        self.filters.push(condition.into());
        self
    }

    /// Breaks the count down by a comma list of expressions, such as `multiplicity, e - t`.
    pub fn by(self, expressions: &str) -> Self {
        Self { by: Some(expressions.into()), ..self }
    }

    /// Also gives the exact mean of an expression, in each row.
    pub fn mean(self, expression: &str) -> Self {
        Self { mean: Some(expression.into()), ..self }
    }

    /// Also gives the first `count` matches, in the order of a list. The most is 100,000.
    pub fn keep(self, count: usize) -> Self {
        Self { keep: count, ..self }
    }

    /// Counts on every core.
    ///
    /// # Errors
    /// If the options do not go together or pass a limit, or an expression has a mistake or fails
    /// on some semigroup.
    pub fn run(&self) -> Result<Answer, Error> {
        self.run_with(&Settings::new())
    }

    /// Counts with a choice of threads, progress reports or cancellation.
    ///
    /// # Errors
    /// As [`run`](Self::run), or if it is cancelled.
    pub fn run_with(&self, settings: &Settings) -> Result<Answer, Error> {
        settings.interruptibly(|| self.run_job(&self.job()?, settings))
    }

    #[doc(hidden)]
    pub fn run_job(&self, job: &Job, settings: &Settings) -> Result<Answer, Error> {
        job.checked_answer(&job.count_with(settings)?, self.by.as_deref())
    }

    /// Counts one part, on any machine. A [`Merger`] adds the parts up.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
    pub fn run_shard(&self, shard: Shard, settings: &Settings) -> Result<ShardResult, Error> {
        settings
            .interruptibly(|| ShardResult::count(self.job()?, self.by.as_deref(), shard, settings))
    }

    /// Samples the count for about `time` on one thread, and says how long all of it would take.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
    pub fn estimate(&self, time: Duration, settings: &Settings) -> Result<Estimate, Error> {
        settings.interruptibly(|| self.job()?.estimate_with(settings, time))
    }

    /// Says how it would be counted, and why.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn explain(&self) -> Result<String, Error> {
        Ok(self.job()?.explain())
    }

    /// What to say before a count that is guessed to take 1000 core-hours or more.
    pub fn warning(&self) -> Option<String> {
        self.job().ok()?.warning()
    }

    /// The job that this count begins today.
    #[doc(hidden)]
    pub fn job(&self) -> Result<Job, Error> {
        PLANNER.choose(&self.request()?, self.algorithm.as_deref())
    }

    /// Every job that it may have begun, in this release or an earlier one. The first is `job`.
    #[doc(hidden)]
    pub fn jobs(&self) -> Result<Vec<Job>, Error> {
        PLANNER.candidates(&self.request()?, self.algorithm.as_deref())
    }

    pub(crate) fn request(&self) -> Result<Request, Error> {
        let read = |text: &String, role, option| {
            Expression::typed(text, role).map_err(|error| error.within(option))
        };
        let filters = self.filters.iter().map(|text| read(text, Role::Condition, "--where"));
        let filters = filters.collect::<Result<Vec<_>, _>>()?;
        let request = Request {
            filter: (!filters.is_empty()).then(|| Expression::all(filters)),
            by: self.by.as_deref().map(Breakdown::typed).transpose()?.unwrap_or_default(),
            mean: self.mean.as_ref().map(|text| read(text, Role::Value, "--mean")).transpose()?,
            keep: self.keep,
            ..Request::of(self.subject()?)
        };
        // Conditions that are each within the limits may not be so together.
        if let Some(all) = &request.filter {
            Expression::parse(all.canonical()).map_err(|error| error.within("--where"))?;
        }
        request.check().map(|()| request)
    }

    fn subject(&self) -> Result<Subject, Error> {
        let is_generalized = self.dimension.is_some();
        refuse_if(self.order.is_some() && !is_generalized, "--order goes with --dimension")?;
        refuse_if(self.below.is_some() && !self.is_search, "--below goes with --search eliahou")?;
        refuse_if(
            self.conductor.is_some() && !self.is_search,
            "--conductor goes with --search eliahou; to count, give --frobenius, which is 1 less",
        )?;
        let genus = self.selection.genus;
        let genus_alone = genus.and_then(Span::single);
        let genus_alone =
            genus_alone.filter(|_| self.selection == Selection { genus, ..Selection::default() });
        if self.is_search {
            let reach = match self.conductor {
                None => genus_alone.map(Reach::Genus),
                Some(most) => {
                    (self.selection == Selection::default()).then_some(Reach::Conductor(most))
                }
            };
            let refusal = "--search takes one --genus G or --conductor C, and --below, and no \
                           other option of a job";
            let reach = reach.filter(|_| !is_generalized && self.algorithm.is_none());
            let reach = reach.ok_or_else(|| Error::usage(refusal))?;
            return Ok(Subject::Eliahou { reach, below: self.below.unwrap_or(0) });
        }
        match (genus_alone, self.dimension) {
            (Some(genus), Some(dimension)) => {
                Ok(Subject::Generalized { dimension, genus, order: self.order.unwrap_or_default() })
            }
            (None, Some(_)) => Err(Error::usage(
                "--dimension takes one --genus G: no range, and no --frobenius, --largest-generator, \
                 --multiplicity or --irreducible",
            )),
            (_, None) => Ok(Subject::Numerical(self.selection)),
        }
    }
}
