//! What a question reads besides the genus, and so what has to be marked.

use crate::engine::Step;
use crate::job::question::Question;
use crate::language::{Cell, Expression};
use crate::model::invariant::Invariant::{self, *};
use crate::model::invariant::Reads;

/// Each integer that is tested, and not just demanded, doubles the passes.
pub(super) const MOST_TESTED: usize = 6;

/// What the semigroups of one multiplicity and one Frobenius number share.
const WITHOUT_GENUS: Reads = Reads::of(&[Multiplicity, Frobenius, Conductor, Depth]);

pub(super) struct Reading {
    pub group: Group,
    /// Each x of a condition that is just `x in S`.
    pub demanded: Vec<Expression>,
    /// Each other x that is tested.
    pub tested: Vec<Expression>,
    pub multiplicity: bool,
    pub frobenius: bool,
}

pub(super) enum Group {
    /// The generators below F, those above it, or both. With the first alone, the mark counts all.
    Generators {
        left: bool,
        children: bool,
    },
    Type,
    /// The type is read only by the mean, which is linear in it. So many atoms of that are `t`.
    MeanType {
        atoms: usize,
    },
    /// The number of gaps of one colour. If there is none, only single integers are tested.
    Colour(Option<GapSum>),
    /// The atoms of the mean.
    Sums(Vec<GapSum>),
}

/// A number that adds up over the gaps.
pub(super) enum GapSum {
    Even,
    /// The gaps above the genus, which are as many as the members up to it.
    AboveGenus,
    Weight,
    Written {
        sum: Expression,
        reads_genus: bool,
    },
}

impl GapSum {
    fn of(atom: &Expression) -> Option<Self> {
        match atom.as_invariant() {
            Some(EvenGaps) => Some(Self::Even),
            Some(OrdinarizationNumber) => Some(Self::AboveGenus),
            Some(Weight) => Some(Self::Weight),
            _ => {
                let reads_genus = !atom.reads_as_sum_over_gaps()?.is_subset(WITHOUT_GENUS);
                Some(Self::Written { sum: atom.clone(), reads_genus })
            }
        }
    }

    /// Whether what a gap adds depends on the genus.
    pub fn reads_genus(&self) -> bool {
        matches!(self, Self::AboveGenus | Self::Written { reads_genus: true, .. })
    }

    /// A bound on the passes over one class: for each byte of its terms, and for each genus.
    fn most_passes(&self) -> usize {
        const MOST_GENERA: usize = 125;
        let digits = if matches!(self, Self::Written { .. }) { size_of::<i128>() } else { 1 };
        digits * if self.reads_genus() { MOST_GENERA } else { 1 }
    }

    /// What one gap adds. The sum fails on no semigroup, so an integer that it fails on is no gap.
    pub fn term(&self, class: &Cell, gap: u32) -> i128 {
        match self {
            Self::Even => gap.is_multiple_of(2).into(),
            Self::AboveGenus => (i64::from(gap) > class.genus).into(),
            Self::Weight => gap.into(),
            Self::Written { sum, .. } => {
                sum.evaluate_cell(&Cell { gaps: &[gap], ..*class }).map_or(0, |term| *term.numer())
            }
        }
    }

    /// What it adds besides its terms.
    pub fn constant(&self, genus: i128) -> i128 {
        if matches!(self, Self::Weight) { -genus * (genus + 1) / 2 } else { 0 }
    }
}

/// The invariants that do not follow from the class.
fn beyond_class(reads: Reads) -> Reads {
    reads.iter().filter(|invariant| !invariant.follows_from_class()).collect()
}

impl Reading {
    /// An error goes on from the route's name.
    pub fn of(question: &Question) -> Result<Self, String> {
        let demanded: Vec<_> =
            question.filter.iter().filter_map(Expression::demanded_member).collect();
        let mut tested = Vec::new();
        let mut read = |reads, expression: &Expression| -> Reads {
            reads | beyond_class(expression.reads_besides_tests(&mut tested))
        };
        let by_rows = question.filter.iter().chain(question.columns()).fold(Reads::NONE, &mut read);
        let by_all = question.operands().iter().fold(by_rows, &mut read);
        let has_tests = !tested.is_empty();
        if !tested.iter().all(|integer| integer.reads().is_subset(WITHOUT_GENUS)) {
            return Err("tests only integers that follow from m and F".into());
        }
        tested.retain(|integer| !demanded.contains(integer));
        tested.sort_by(|a, b| a.canonical().cmp(b.canonical()));
        tested.dedup();
        if tested.len() > MOST_TESTED {
            return Err(format!("tests at most {MOST_TESTED} integers that need not be members"));
        }

        let atoms = question.only_sum().filter(|_| by_rows == Reads::NONE).map(Expression::atoms);
        let group = Group::of(by_all, &atoms.unwrap_or_default())
            .filter(|group| !has_tests || matches!(group, Group::Colour(_) | Group::Sums(_)))
            .ok_or("marks one group of invariants at a time, and none has all that is read")?;
        // A pass's place among those of its class is a step of a path.
        if let Group::Sums(sums) = &group
            && sums.iter().map(GapSum::most_passes).sum::<usize>() << tested.len()
                >= Step::MAX.into()
        {
            return Err("cannot take so many sums and tests together".into());
        }
        Ok(Self {
            group,
            demanded,
            tested,
            multiplicity: has_tests || Cell::needs_multiplicity(question.reads()),
            frobenius: has_tests
                || Cell::needs_frobenius(question.reads())
                || question.frobenius.is_some(),
        })
    }

    /// Whether children are counted in their parents' place, by their second largest gap.
    pub fn goes_by_parent(&self) -> bool {
        matches!(self.group, Group::Generators { children, .. } if children || self.frobenius)
    }

    /// Whether each class is counted once, both for itself and as children of the genus before.
    pub fn goes_by_next_genus(&self) -> bool {
        matches!(self.group, Group::Generators { .. }) && !self.goes_by_parent()
    }

    /// What is marked, for `--explain`.
    pub fn marks(&self) -> &'static str {
        match self.group {
            Group::Generators { .. } if self.goes_by_parent() => {
                "the generators and the second largest gap of each child"
            }
            Group::Generators { .. } => "the generators below F, one genus further",
            Group::Type | Group::MeanType { .. } => "the pseudo-Frobenius numbers",
            Group::Colour(None) => "the integers that are tested",
            Group::Colour(_) => "the gaps that count",
            Group::Sums(_) => "what each gap adds to the mean",
        }
    }
}

impl Group {
    /// `atoms` are those of the mean, if nothing else reads an invariant beyond the class.
    fn of(reads: Reads, atoms: &[Expression]) -> Option<Self> {
        let only = |invariant: Invariant| reads == Reads::of(&[invariant]);
        let sums: Option<Vec<_>> = atoms.iter().map(GapSum::of).collect();
        if let Some(sums) = sums.filter(|sums| !sums.is_empty()) {
            Some(Self::Sums(sums))
        } else if !atoms.is_empty() && atoms.iter().all(|atom| atom.as_invariant() == Some(Type)) {
            Some(Self::MeanType { atoms: atoms.len() })
        } else if reads == Reads::NONE {
            Some(Self::Colour(None))
        } else if only(EvenGaps) {
            Some(Self::Colour(Some(GapSum::Even)))
        } else if only(OrdinarizationNumber) {
            Some(Self::Colour(Some(GapSum::AboveGenus)))
        } else if reads.is_subset(Cell::OF_GENERATORS) {
            let children = reads.intersects(Reads::of(&[Children, EliahouNumber]));
            Some(Self::Generators { left: !only(Children), children })
        } else {
            reads.is_subset(Cell::OF_TYPE).then_some(Self::Type)
        }
    }
}
