//! The route that asks a question of every generalized semigroup, in the tree by genus.
//!
//! A path is the genus and then the gaps, ascending under the order, which is the order of a list.
//! A gap is written as its number among the points that can be generators at the last genus. A
//! witness is such a path, and tally keys are those of any question.

use super::tree::SumTable;
use super::universe::{Axes, PointNumber, Universe};
use super::{LIGHT, MAX_GENUS, MAX_POINTS, descendants, growth, visited::Visited};
use crate::engine::{CountedTree, Failure, Producer, Settings, Step, Tally, Tree};
use crate::job::question::{Question, RowCounts, write_list};
use crate::job::{
    Comparison, Draft, Findings, JobKind, ListOptions, Refusal, Request, Subject, check_small_job,
};
use crate::language::{self, Datum};
use crate::model::generalized::{Order, Written};
use crate::output::report::{LineFormat, Lines};
use crate::{Error, engine::simd::Simd, error::refuse_if};
use fixedbitset::FixedBitSet;
use std::sync::{Arc, OnceLock};
use std::{io::Write, ops::ControlFlow, ops::RangeInclusive};

const NANOSECONDS_TO_VISIT: f64 = 300.0;
const MANY_BYTES: usize = 1 << 20;

pub(super) fn plan(request: &Request) -> Result<Draft, Refusal> {
    Ok(Draft::new(request.clone(), QuestionTree::new(request)?))
}

struct QuestionTree {
    question: Arc<Question>,
    dimension: usize,
    order: Order,
    genera: RangeInclusive<u32>,
    table: OnceLock<SumTable>,
}

/// The semigroups of one genus whose least gaps are given.
struct Branch {
    genus: usize,
    gaps: Vec<PointNumber>,
    /// Those from before the last gap was made.
    parent_generators: Arc<[PointNumber]>,
    /// About how many children it has.
    likely_children: usize,
}

impl QuestionTree {
    fn new(request: &Request) -> Result<Self, Refusal> {
        let Subject::Generalized { dimension, genus, order } = request.subject else {
            return Err(Refusal::unfit("needs --dimension"));
        };
        let (dimension, most) = (dimension as usize, Axes::BITS as usize);
        refuse_if(
            dimension > most,
            format!("a question or a list takes --dimension up to {most}"),
        )?;
        let fits = |genus: &usize| Universe::size(dimension, genus + 1) <= MAX_POINTS;
        let limit = (1..=MAX_GENUS).take_while(fits).count() as u32;
        genus
            .check("genus", 0..=limit)
            .map_err(|error| error.within(&format!("dimension {dimension}")))?;
        let question = Question::of_any(request);
        let genera = question.genera.clone().expect("a genus is given");
        Ok(Self { question: question.into(), dimension, order, genera, table: OnceLock::new() })
    }

    fn table(&self) -> &SumTable {
        let genus = *self.genera.end() as usize + 1;
        self.table.get_or_init(|| SumTable::new(Universe::new(self.dimension, genus, self.order)))
    }

    fn branch_of_genus(&self, genus: usize) -> Branch {
        let parent_generators = self.table().generators_after(0, &self.table().set_of([])).into();
        Branch { genus, gaps: Vec::new(), parent_generators, likely_children: self.dimension }
    }

    /// Shows `see` the semigroup with these gaps.
    fn with_semigroup<T>(
        &self,
        gaps: &[PointNumber],
        is_gap: &FixedBitSet,
        parent_generators: &[PointNumber],
        see: impl FnOnce(&Visited) -> T,
    ) -> T {
        let (table, generators) = (self.table(), Default::default());
        see(&Visited { table, gaps, is_gap, parent_generators, generators })
    }

    fn children_of(&self, branch: &Branch) -> Vec<Branch> {
        let is_gap = self.table().set_of(branch.gaps.iter().copied());
        self.with_semigroup(&branch.gaps, &is_gap, &branch.parent_generators, |own| {
            let (parent_generators, removable) = (Arc::from(own.generators()), own.removable());
            let child = |(place, &gap): (usize, _)| Branch {
                genus: branch.genus,
                gaps: [own.gaps, &[gap]].concat(),
                parent_generators: Arc::clone(&parent_generators),
                likely_children: removable.len() - place,
            };
            removable
                .iter()
                .enumerate()
                .filter(|_| own.gaps.len() < branch.genus)
                .map(child)
                .collect()
        })
    }

    /// Shows `see` each semigroup of the branch, in order, until it breaks.
    fn visit(&self, branch: &Branch, see: &mut dyn FnMut(&Visited) -> ControlFlow<()>) {
        let mut is_gap = self.table().set_of(branch.gaps.iter().copied());
        _ = self.descend(
            branch.genus,
            &mut branch.gaps.clone(),
            &mut is_gap,
            &branch.parent_generators,
            see,
        );
    }

    fn descend(
        &self,
        genus: usize,
        gaps: &mut Vec<PointNumber>,
        is_gap: &mut FixedBitSet,
        parent_generators: &[PointNumber],
        see: &mut dyn FnMut(&Visited) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if gaps.len() == genus {
            return self.with_semigroup(gaps, is_gap, parent_generators, see);
        }
        let (generators, removable) = self.with_semigroup(gaps, is_gap, parent_generators, |own| {
            (own.generators().to_vec(), own.removable().len())
        });
        generators[generators.len() - removable..].iter().try_for_each(|&gap| {
            gaps.push(gap);
            is_gap.insert(gap.into());
            self.descend(genus, gaps, is_gap, &generators, see)?;
            gaps.pop();
            is_gap.remove(gap.into());
            ControlFlow::Continue(())
        })
    }

    /// Shows `see` the semigroup with this path, if there is one.
    fn with_path<T>(&self, path: &[u16], see: impl FnOnce(&Visited) -> T) -> Option<T> {
        let (&genus, gaps) = path.split_first()?;
        (self.genera.contains(&genus.into()) && gaps.len() == usize::from(genus)).then_some(())?;
        let step = |branch: Branch, gap| {
            self.children_of(&branch).into_iter().find(|own| own.gaps.last() == Some(gap))
        };
        let leaf = gaps.iter().try_fold(self.branch_of_genus(genus.into()), step)?;
        Some(self.with_semigroup(
            gaps,
            &self.table().set_of(gaps.iter().copied()),
            &leaf.parent_generators,
            see,
        ))
    }
}

fn path_of(semigroup: &Visited) -> Vec<u16> {
    [&[semigroup.gaps.len() as u16], semigroup.gaps].concat()
}

/// One thread's rows so far, and the failure that ended them, if any.
struct Asker {
    counts: RowCounts,
    failure: Option<Failure>,
}

impl Asker {
    fn new(question: &Arc<Question>) -> Self {
        Self { counts: RowCounts::new(question.clone()), failure: None }
    }

    /// Goes on with whether the semigroup matches, or breaks if an expression fails on it.
    fn ask(&mut self, semigroup: &Visited) -> ControlFlow<(), bool> {
        match self.counts.add(language::Subject::Generalized(semigroup), || path_of(semigroup)) {
            Ok(holds) => ControlFlow::Continue(holds),
            Err(cause) => {
                let gaps = semigroup.points(semigroup.gaps.iter().copied());
                let gaps: Vec<_> = gaps.into_iter().map(|gap| Written(gap).to_string()).collect();
                let error = Error::usage(format!(
                    "for the semigroup with the gaps {{{}}}, {cause}",
                    gaps.join(",")
                ));
                self.failure.get_or_insert(Failure { error, witness: path_of(semigroup) });
                ControlFlow::Break(())
            }
        }
    }
}

impl Tree for QuestionTree {
    /// `None` is the root.
    type Node = Option<Branch>;

    fn root(&self) -> Option<Branch> {
        None
    }

    fn children(&self, node: &Option<Branch>, children: &mut Vec<(Step, Option<Branch>)>) {
        match node {
            None => children.extend(
                self.genera.clone().map(|g| (g as Step, Some(self.branch_of_genus(g as usize)))),
            ),
            Some(branch) => {
                let own = self.children_of(branch).into_iter();
                children.extend(own.map(|child| (child.gaps[branch.gaps.len()], Some(child))));
            }
        }
    }

    fn cost(&self, node: &Option<Branch>) -> f64 {
        node.as_ref().map_or(1.0, |branch| {
            let depth = branch.genus - branch.gaps.len();
            NANOSECONDS_TO_VISIT
                * (1.0 + descendants(branch.likely_children, depth, growth(self.dimension)))
        })
    }

    fn is_light(&self, node: &Option<Branch>) -> bool {
        node.is_some() && self.cost(node) < LIGHT
    }
}

impl CountedTree for QuestionTree {
    type Kernel = Asker;

    fn kernel(&self, _: Simd) -> Asker {
        Asker::new(&self.question)
    }

    fn count(&self, asker: &mut Asker, node: &Option<Branch>) {
        node.iter()
            .for_each(|branch| self.visit(branch, &mut |own| asker.ask(own).map_continue(drop)));
    }

    fn needs_draining(&self, asker: &Asker) -> bool {
        asker.failure.is_some() || asker.counts.is_full()
    }

    fn drain(&self, asker: &mut Asker) -> Result<Tally, Failure> {
        let tally = asker.counts.fold().map(std::mem::take);
        let tally = tally.map_err(|error| Failure { error, witness: Vec::new() });
        asker.failure.take().map_or(tally, Err)
    }

    fn check_size(&self, sum: &Tally) -> Result<(), Error> {
        self.question.check_size(sum)
    }
}

impl JobKind for QuestionTree {
    fn admits(&self, tally: &Tally) -> bool {
        self.question.admits(tally)
    }

    fn admits_matches(&self, tally: &Tally) -> bool {
        self.question.admits_witnesses(tally, |path, test| {
            self.with_path(path, |own| test(language::Subject::Generalized(own))) == Some(true)
        })
    }

    fn findings(&self, raw: &Tally) -> Result<Findings, Error> {
        Ok(self.question.findings(raw))
    }

    fn generators(&self, path: &[u16]) -> Datum {
        let points = |own: &Visited| {
            let points = own.points(own.generators().iter().copied()).into_iter();
            points.map(|point| Datum::integers(point.iter().copied())).collect()
        };
        Datum::List(self.with_path(path, points).unwrap_or_default())
    }

    fn list(
        &self,
        options: ListOptions,
        settings: &Settings,
        out: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        let (format, lines) = (options.format, Lines::default);
        let start =
            || Lister { tree: self, asker: Asker::new(&self.question), format, lines: lines() };
        write_list(self, options, settings, out, start)
    }

    fn compare_published(&self, findings: &Findings) -> Result<Comparison, Error> {
        match findings {
            Findings::Counts(counts) if self.question.filter.is_empty() => {
                super::published::compare(self.dimension as u32, self.genera.clone(), counts)
            }
            _ => Ok(Comparison::default()),
        }
    }

    fn self_test(&self, simd: Simd) -> Result<(), Error> {
        let subject =
            Subject::Generalized { dimension: 2, genus: (0..=6).into(), order: self.order };
        let small = Self::new(&Request::of(subject));
        check_small_job(small.map_err(|_| Error::failure("the route refuses a small job"))?, simd)
    }

    fn explain(&self) -> String {
        "with a dimension, a question visits every semigroup in the tree by genus".into()
    }

    fn confirm(&self, witness: &[u16]) -> Option<Error> {
        let mut asker = Asker::new(&self.question);
        _ = self.with_path(witness, |own| asker.ask(own))?;
        asker.failure.map(Error::from)
    }
}

struct Lister<'a> {
    tree: &'a QuestionTree,
    asker: Asker,
    format: LineFormat,
    lines: Lines,
}

impl Producer<Option<Branch>> for Lister<'_> {
    type Output = (Lines, Option<Failure>);

    fn visit(&mut self, node: &Option<Branch>) -> ControlFlow<()> {
        let Self { tree, asker, format, lines } = self;
        node.iter().for_each(|branch| {
            tree.visit(branch, &mut |own| {
                if asker.ask(own)? {
                    lines.push_generalized(*format, &own.semigroup());
                }
                ControlFlow::Continue(())
            });
        });
        if asker.failure.is_some() || lines.size() > MANY_BYTES {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn take(&mut self) -> Self::Output {
        (std::mem::take(&mut self.lines), self.asker.failure.take())
    }
}
