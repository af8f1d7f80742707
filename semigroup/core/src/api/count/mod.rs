//! The public way to describe a count and run it. The command and the cluster go through it too.

mod columns;
mod finding;
mod list;
mod merge;
mod part;
mod process;
mod provenance;

pub use finding::{find_parts, lacks_parts, read_part_file};
pub use list::List;
pub use merge::{Merger, count_missing};
pub use part::{SavedCount, SavedPart, ShardResult};
pub use process::{arguments, run_as_script, this_program};
pub use provenance::build;

use crate::engine::{Estimate, Settings, Shard};
use crate::job::{Answer, CountOptions, Job, Request, SearchTarget, Span};
use crate::model::generalized::Order;
use crate::{Error, routes::planner::PLANNER};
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
    pub(crate) options: CountOptions,
}

#[doc(hidden)]
impl From<CountOptions> for Count {
    fn from(options: CountOptions) -> Self {
        Self { options }
    }
}

impl Count {
    /// The semigroups with `genus` gaps. A plain count also gives every lower genus.
    pub fn of_genus(genus: impl Into<Span>) -> Self {
        Self::default().with(|options| options.matching.selection.genus = Some(genus.into()))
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
        Self::default().with(|options| options.conductor = Some(conductor))
    }

    /// Only those whose largest minimal generator is `generator`.
    pub fn largest_generator(self, generator: impl Into<Span>) -> Self {
        self.with(|options| options.matching.selection.largest_generator = Some(generator.into()))
    }

    /// Only those whose largest gap is `frobenius`.
    pub fn frobenius(self, frobenius: impl Into<Span>) -> Self {
        self.with(|options| options.matching.selection.frobenius = Some(frobenius.into()))
    }

    /// Only those whose least nonzero member is `multiplicity`.
    pub fn multiplicity(self, multiplicity: impl Into<Span>) -> Self {
        self.with(|options| options.matching.selection.multiplicity = Some(multiplicity.into()))
    }

    /// Only irreducible ones.
    pub fn irreducible(self) -> Self {
        self.with(|options| options.matching.selection.irreducible = true)
    }

    /// Generalized semigroups, in N^`dimension`.
    pub fn dimension(self, dimension: u32) -> Self {
        self.with(|options| options.dimension = Some(dimension))
    }

    /// With a dimension: the order on the points. It changes the work, and not the result.
    pub fn order(self, order: Order) -> Self {
        self.with(|options| options.order = Some(order))
    }

    /// Finds the semigroups up to the genus or conductor that have a negative Eliahou number.
    pub fn eliahou(self) -> Self {
        self.with(|options| options.search = Some(SearchTarget::Eliahou))
    }

    /// In that search: finds every Eliahou number below `threshold`.
    pub fn below(self, threshold: i32) -> Self {
        self.with(|options| options.below = Some(threshold))
    }

    /// Counts by a named algorithm, such as `seeds`, in place of the fastest. If that one cannot
    /// answer, the count is refused.
    pub fn algorithm(self, name: &str) -> Self {
        self.with(|options| options.algorithm = Some(name.into()))
    }

    /// Only those for which `condition` holds, such as `e == 3 and symmetric`. This is `--where`,
    /// and given twice, both must hold.
    pub fn filter(self, condition: &str) -> Self {
        self.with(|options| options.matching.filters.push(condition.into()))
    }

    /// Breaks the count down by a comma list of expressions, such as `multiplicity, e - t`.
    pub fn by(self, expressions: &str) -> Self {
        self.with(|options| options.table.by = Some(expressions.into()))
    }

    /// Also gives the exact mean of an expression, in each row.
    pub fn mean(self, expression: &str) -> Self {
        self.with(|options| options.table.mean = Some(expression.into()))
    }

    /// Also gives the first `count` matches, in the order of a list. The most is 100,000.
    pub fn keep(self, count: usize) -> Self {
        self.with(|options| options.table.keep = Some(count.try_into().unwrap_or(u32::MAX)))
    }

    fn with(mut self, change: impl FnOnce(&mut CountOptions)) -> Self {
        change(&mut self.options);
        self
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
        settings.interruptibly(|| self.job()?.run(self.options.table.by.as_deref(), settings))
    }

    /// Counts one part, on any machine. A [`Merger`] adds the parts up.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
    pub fn run_shard(&self, shard: Shard, settings: &Settings) -> Result<ShardResult, Error> {
        let by = self.options.table.by.as_deref();
        settings.interruptibly(|| self.job()?.run_shard(by, shard, settings))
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
        PLANNER.choose(&self.request()?, self.options.algorithm.as_deref())
    }

    /// Every job that it may have begun, in this release or an earlier one. The first is `job`.
    #[doc(hidden)]
    pub fn jobs(&self) -> Result<Vec<Job>, Error> {
        PLANNER.candidates(&self.request()?, self.options.algorithm.as_deref())
    }

    pub(crate) fn request(&self) -> Result<Request, Error> {
        Request::new(&self.options)
    }
}
