//! Exactly uniform samples. `docs/methods/sampling.md` has the method.

use crate::job::{DefinitionOptions, PlainSelection, Request, Selection, Span, Subject};
use crate::language::{Expression, Fraction, Ranges, Role};
use crate::model::numerical::NumericalSemigroup;
use crate::output::report::{LineFormat, Lines, ListWriter};
use crate::routes::{halves::Ranking, halves::Ranks, planner::PLANNER};
use crate::{Error, engine::Settings, error::refuse_if};
use std::io::Write;

/// Draws are found this many at a time, to share their counting.
const LARGEST_BATCH: usize = 1 << 18;
/// With a filter, the first batch is no smaller than this.
const LEAST_BATCH: usize = 1 << 10;
/// A filter is given up once it has refused this many draws, and this many more for each that passed.
const PATIENCE: u64 = 100_000;
const PATIENCE_PER_PASS: u64 = 1000;
/// What `draw` holds in memory. The command streams, and has no such limit.
const MAX_HELD: usize = 10_000_000;

/// Independent draws, in which every semigroup of a genus or a Frobenius number is equally likely.
/// Its methods are the options of `semigroup random`.
///
/// The draws depend on the seed and the options alone, and a longer sample begins with a shorter.
/// They take about as long as counting those semigroups once.
///
/// ```
/// let sample = gapcount::Sample::of_genus(40).filter("type >= 20").seed(1).draw(5)?;
/// assert!(sample.iter().all(|s| s.genus() == 40 && s.type_() >= 20));
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub struct Sample {
    selection: PlainSelection,
    /// A range of them, which is one more condition. One value is in the selection.
    multiplicities: Option<Span>,
    filters: Vec<String>,
    definitions: DefinitionOptions,
    seed: u64,
}

impl Sample {
    /// Draws from the semigroups with `genus` gaps, at most 128.
    pub fn of_genus(genus: u32) -> Self {
        Self::of(PlainSelection { genus: Some(genus), ..PlainSelection::default() })
    }

    /// Draws from the semigroups whose largest gap is `frobenius`, at most 240.
    pub fn of_frobenius(frobenius: u32) -> Self {
        Self::of(PlainSelection::default()).frobenius(frobenius)
    }

    fn of(selection: PlainSelection) -> Self {
        let (filters, definitions) = Default::default();
        Self { selection, multiplicities: None, filters, definitions, seed: 0 }
    }

    /// Only those whose largest gap is `frobenius`.
    pub fn frobenius(mut self, frobenius: u32) -> Self {
        self.selection.frobenius = Some(frobenius);
        self
    }

    /// Only those whose least nonzero member is `multiplicity`, or lies in a range of them.
    pub fn multiplicity(mut self, multiplicity: impl Into<Span>) -> Self {
        let span: Span = multiplicity.into();
        self.selection.multiplicity = span.single();
        self.multiplicities = span.single().is_none().then_some(span);
        self
    }

    /// Only irreducible ones.
    pub fn irreducible(mut self) -> Self {
        self.selection.irreducible = true;
        self
    }

    /// Only those for which `condition` holds, as with `--where`. Given twice, both must hold.
    pub fn filter(mut self, condition: &str) -> Self {
        self.filters.push(condition.into());
        self
    }

    /// Gives an expression a name for the conditions, as `--define` does.
    pub fn define(mut self, definition: &str) -> Self {
        self.definitions.define.push(definition.into());
        self
    }

    #[doc(hidden)]
    pub fn with_definitions(self, definitions: DefinitionOptions) -> Self {
        Self { definitions, ..self }
    }

    /// The seed, which is 0 unless it is set.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Draws `count` semigroups, at most ten million, on every core.
    ///
    /// # Errors
    /// If an option passes a limit, there is no such semigroup, or the filter fails or passes
    /// fewer than about one draw in a thousand.
    pub fn draw(&self, count: usize) -> Result<Vec<NumericalSemigroup>, Error> {
        self.draw_with(count, &Settings::new())
    }

    /// The same with these settings. Progress is that of the count which comes first.
    ///
    /// # Errors
    /// Those of [`draw`](Self::draw), or if it is cancelled.
    pub fn draw_with(
        &self,
        count: usize,
        settings: &Settings,
    ) -> Result<Vec<NumericalSemigroup>, Error> {
        refuse_if(
            count > MAX_HELD,
            format!(
                "a sample holds at most {MAX_HELD} semigroups; draw several, with different seeds"
            ),
        )?;
        let mut drawn = Vec::new();
        settings.interruptibly(|| {
            Urn::fill(self, settings)?.draw(count, settings, |semigroup| {
                drawn.push(semigroup);
                Ok(())
            })
        })?;
        Ok(drawn)
    }

    /// What to say before draws that are guessed to take 1000 core-hours or more.
    pub fn warning(&self) -> Option<String> {
        let has_filter = self.check().ok()?.is_some();
        let PlainSelection { genus, frobenius, multiplicity, irreducible } = self.selection;
        let [genus, frobenius, multiplicity] =
            [genus, frobenius, multiplicity].map(|value| value.map(Span::from));
        let same =
            Selection { genus, frobenius, multiplicity, irreducible, ..Selection::default() };
        let count = PLANNER.choose(&Request::of(Subject::Numerical(same)), Some("halves")).ok()?;
        let unless = if has_filter { " unless most classes are ruled out," } else { "" };
        Some(format!("drawing starts with a count, and{unless} {}", count.warning()?))
    }

    /// Refuses bad options without counting anything. Returns the filter.
    fn check(&self) -> Result<Option<Expression>, Error> {
        refuse_if(self.selection.multiplicity == Some(0), "--multiplicity must be 1 or more")?;
        crate::routes::halves::check_limits(self.selection)?;
        let bounds = |span: Span| format!("{} <= multiplicity <= {}", span.first(), span.last());
        let bounds = self.multiplicities.map(bounds);
        let vocabulary = self.definitions.vocabulary(false)?;
        let filters =
            bounds.iter().chain(&self.filters).map(|text| vocabulary.typed(text, Role::Condition));
        let filters = filters.collect::<Result<Vec<_>, _>>()?;
        Ok((!filters.is_empty()).then(|| Expression::all(filters)))
    }
}

/// The counted semigroups, ready to be drawn.
pub struct Urn {
    ranking: Ranking,
    filter: Option<Expression>,
    ranks: Ranks,
}

impl Urn {
    /// Counts the semigroups, leaving out each genus and class that the filter rules out whole.
    pub fn fill(sample: &Sample, settings: &Settings) -> Result<Self, Error> {
        let filter = sample.check()?;
        let admits = |genus: u32, multiplicity: u32, frobenius: i32| {
            filter.as_ref().is_none_or(|filter| {
                let [g, m, f] = [genus.into(), multiplicity.into(), i64::from(frobenius)];
                let outlook = filter.outlook(&Ranges::of_class(g..=g, m..=m, f..=f));
                outlook.may_hold || outlook.may_fail
            })
        };
        let ranking = Ranking::count(sample.selection, admits, settings)?;
        let passing = if filter.is_some() { " and passes --where" } else { "" };
        refuse_if(
            ranking.total() == 0,
            format!("no semigroup fits these options{passing}, so none can be drawn; loosen them"),
        )?;
        Ok(Self { ranking, filter, ranks: Ranks::new(sample.seed) })
    }

    /// Writes `count` draws as a list, in constant memory.
    pub fn write(
        self,
        count: usize,
        format: LineFormat,
        settings: &Settings,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let mut list = ListWriter::new(format, out);
        let outcome = self.draw(count, settings, |semigroup| {
            let mut line = Lines::default();
            line.push(format, &semigroup);
            Ok(list.write(&line, 1)?)
        });
        // What was drawn before a filter gave up is still a uniform sample, and a whole file.
        list.finish()?;
        outcome
    }

    /// Hands `count` draws to `take`, in order.
    fn draw(
        mut self,
        count: usize,
        settings: &Settings,
        mut take: impl FnMut(NumericalSemigroup) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let settings = settings.progress(&|_| ());
        let (mut passed, mut refused) = (0, 0);
        while passed < count {
            // As many as should be enough, at the rate seen so far.
            let tries_per_pass = (passed + refused + 1).div_ceil(passed + 1);
            let least = if self.filter.is_some() { LEAST_BATCH } else { 1 };
            let size = (count - passed).saturating_mul(tries_per_pass).clamp(least, LARGEST_BATCH);
            let ranks: Vec<u128> =
                (0..size).map(|_| self.ranks.below(self.ranking.total())).collect();
            for gaps in self.ranking.find(&ranks, &settings)? {
                settings.check_cancelled()?;
                let gaps: Vec<u64> = gaps.into_elements(256).map(|gap| gap as u64).collect();
                let semigroup =
                    NumericalSemigroup::from_gaps(&gaps).expect("a rank stands for a semigroup");
                if self.passes(&semigroup)? {
                    take(semigroup)?;
                    passed += 1;
                    if passed == count {
                        break;
                    }
                } else {
                    refused += 1;
                    check_patience(passed, refused, count)?;
                }
            }
        }
        Ok(())
    }

    fn passes(&self, semigroup: &NumericalSemigroup) -> Result<bool, Error> {
        let Some(filter) = &self.filter else { return Ok(true) };
        let value = filter.evaluate(semigroup);
        let name = |fault| Error::usage(format!("on the semigroup {semigroup}, {fault}"));
        Ok(value.map_err(name)? != Fraction::ZERO)
    }
}

fn check_patience(passed: usize, refused: usize, count: usize) -> Result<(), Error> {
    if (refused as u64) < PATIENCE + PATIENCE_PER_PASS * passed as u64 {
        return Ok(());
    }
    Err(Error::usage(format!(
        "too few draws pass --where: {passed} of {}, and {count} were asked for; loosen it, narrow the \
         draws with --multiplicity or --frobenius, or use `semigroup list --where`",
        passed + refused
    )))
}
