//! The public way to describe a count and run it. The command and the cluster go through it too.

mod file;
mod finding;
mod list;
mod merge;
mod part;
mod process;
mod provenance;
mod tabulator;

pub use finding::{find_parts, lacks_parts, read_part_file};
pub use list::List;
pub use merge::{Merger, count_missing};
pub use part::{SavedCount, SavedPart, ShardResult};
pub use process::{arguments, run_as_script, this_program};
pub use provenance::build;
pub use tabulator::Tabulator;

use crate::engine::{Estimate, Settings, Shard};
use crate::job::{Answer, CountOptions, Job, Request, SearchTarget, Span};
use crate::model::generalized::Order;
use crate::{Error, routes::planner::PLANNER};
use std::{path::PathBuf, time::Duration};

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

    /// The semigroups of a file, read as `semigroup info --each` reads it. They are asked on this
    /// thread, and have no shards.
    pub fn of_file(path: impl Into<PathBuf>) -> Self {
        Self::default().with(|options| options.matching.file.file = Some(path.into()))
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

    /// Also gives the exact mean of each of a comma list of expressions, in each row. Given twice, it
    /// gives both, as do the next three.
    pub fn mean(self, expressions: &str) -> Self {
        self.with(|options| options.table.mean.push(expressions.into()))
    }

    /// The same for the variance, which is that of the population.
    pub fn variance(self, expressions: &str) -> Self {
        self.with(|options| options.table.variance.push(expressions.into()))
    }

    /// The same for the least value, with the first semigroup that has it.
    pub fn min(self, expressions: &str) -> Self {
        self.with(|options| options.table.min.push(expressions.into()))
    }

    /// The same for the greatest value.
    ///
    /// ```
    /// let answer = gapcount::Count::of_genus(10).filter("e == 3").max("weight").run()?;
    /// let witness = answer.rows()[0].statistics[0].semigroup().unwrap();
    /// assert_eq!((witness.genus(), witness.embedding_dimension()), (10, 3));
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    pub fn max(self, expressions: &str) -> Self {
        self.with(|options| options.table.max.push(expressions.into()))
    }

    /// Asks only so many uniform draws, and gives [estimates](crate::Row::estimate).
    pub fn sample(self, draws: u32) -> Self {
        self.with(|options| options.table.sample = Some(draws))
    }

    /// The seed of those draws, which is 0 unless it is set.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|options| options.table.seed = Some(seed))
    }

    /// Gives an expression a name for all the others: `NAME = EXPR` or `NAME(a, b) = EXPR`.
    pub fn define(self, definition: &str) -> Self {
        self.with(|options| options.matching.definitions.define.push(definition.into()))
    }

    /// Takes such definitions from a file, one a line. They come before those of [`define`](Self::define).
    pub fn definitions(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| {
            options.matching.definitions.definitions.push(path.into());
            options.matching.definitions.lines = Default::default();
        })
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
        settings.interruptibly(|| match self.has_file() {
            true => file::count(&self.options, settings),
            false => self.job()?.run(self.view()?.as_deref(), settings),
        })
    }

    /// Counts one part, on any machine. A [`Merger`] adds the parts up.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
    pub fn run_shard(&self, shard: Shard, settings: &Settings) -> Result<ShardResult, Error> {
        settings.interruptibly(|| self.job()?.run_shard(self.view()?.as_deref(), shard, settings))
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
        match self.has_file() {
            true => Request::of_file(&self.options).map(|_| file::EXPLANATION.into()),
            false => Ok(self.job()?.explain()),
        }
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
        Ok(Request::new(&self.options)?.0)
    }

    /// What a shard or a database stores of its table, besides the job: its `--by` and its headings.
    #[doc(hidden)]
    pub fn view(&self) -> Result<Option<String>, Error> {
        let (request, view) = Request::new(&self.options)?;
        Ok(view.text(&request))
    }

    #[doc(hidden)]
    pub fn has_file(&self) -> bool {
        self.options.matching.file.file.is_some()
    }
}
