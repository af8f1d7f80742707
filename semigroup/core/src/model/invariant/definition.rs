//! The longer definitions. All but the lists of gaps and members work from the Apéry set, so their time
//! follows the multiplicity m and not the conductor c.

use super::semigroup::Semigroup;
use num_integer::Integer;

/// What the semigroups of one genus, multiplicity and Frobenius number share.
#[derive(Clone, Copy)]
pub struct Class {
    pub genus: u64,
    pub multiplicity: u64,
    pub conductor: u64,
}

impl Class {
    #[inline]
    pub fn of(s: &(impl Semigroup + ?Sized)) -> Self {
        Self { genus: s.genus(), multiplicity: s.multiplicity(), conductor: s.conductor() }
    }

    #[inline]
    pub fn frobenius(self) -> i64 {
        self.conductor as i64 - 1
    }

    #[inline]
    pub fn rank(self) -> u64 {
        self.conductor - self.genus
    }

    #[inline]
    pub fn depth(self) -> u64 {
        self.conductor.div_ceil(self.multiplicity)
    }

    #[inline]
    pub fn is_symmetric(self) -> bool {
        2 * self.genus == self.conductor
    }

    #[inline]
    pub fn is_pseudo_symmetric(self) -> bool {
        2 * self.genus == self.conductor + 1
    }

    #[inline]
    pub fn is_irreducible(self) -> bool {
        self.is_symmetric() || self.is_pseudo_symmetric()
    }

    /// The sums of two gaps lie in [2, 2F], which may leave no room for more than 3(g - 1).
    #[inline]
    pub fn has_room_for_buchweitz(self) -> bool {
        self.genus >= 2 && 2 * self.conductor > 3 * self.genus
    }
}

#[inline]
pub(crate) fn wilf_number(s: &(impl Semigroup + ?Sized)) -> i128 {
    i128::from(s.embedding_dimension()) * i128::from(Class::of(s).rank())
        - i128::from(s.conductor())
}

pub(crate) fn eliahou_number(s: &(impl Semigroup + ?Sized)) -> i128 {
    let (class, right) = (Class::of(s), children(s));
    i128::from(s.embedding_dimension() - right) * i128::from(class.rank())
        + i128::from(right) * i128::from(class.depth())
        - i128::from(class.conductor)
}

pub(crate) fn children(s: &(impl Semigroup + ?Sized)) -> u64 {
    let (generators, conductor) = (s.generators(), s.conductor());
    (generators.len() - generators.partition_point(|&generator| generator < conductor)) as u64
}

/// How many gaps each residue from 1 on has.
pub(crate) fn kunz(s: &(impl Semigroup + ?Sized)) -> Vec<u64> {
    let multiplicity = s.multiplicity();
    s.apery()[1..].iter().map(|element| element / multiplicity).collect()
}

pub(crate) fn weight(s: &(impl Semigroup + ?Sized)) -> u128 {
    let (m, g) = (u128::from(s.multiplicity()), u128::from(s.genus()));
    let of_residue =
        |(count, residue): (u128, u128)| count * residue + m * (count * (count - 1) / 2);
    let gap_sum: u128 = kunz(s).into_iter().map(u128::from).zip(1..).map(of_residue).sum();
    gap_sum - g * (g + 1) / 2
}

pub(crate) fn even_gaps(s: &(impl Semigroup + ?Sized)) -> u64 {
    let alternates = s.multiplicity().is_odd();
    let of_residue = |(count, residue): (u64, u64)| match (alternates, residue.is_even()) {
        (true, true) => count.div_ceil(2),
        (true, false) => count / 2,
        (false, true) => count,
        (false, false) => 0,
    };
    kunz(s).into_iter().zip(1..).map(of_residue).sum()
}

pub(crate) fn ordinarization_number(s: &(impl Semigroup + ?Sized)) -> u64 {
    let (genus, multiplicity, apery) = (s.genus(), s.multiplicity(), s.apery());
    let spans = apery.iter().filter_map(|&element| genus.checked_sub(element));
    spans.map(|span| span / multiplicity + 1).sum::<u64>() - 1
}

#[inline]
pub(crate) fn is_almost_symmetric(s: &(impl Semigroup + ?Sized)) -> bool {
    2 * s.genus() + 1 == s.conductor() + s.type_()
}

#[inline]
pub(crate) fn has_max_embedding_dimension(s: &(impl Semigroup + ?Sized)) -> bool {
    s.embedding_dimension() == s.multiplicity()
}

/// It is enough that 2x - y is a member for consecutive members y < x. A pair that is another plus
/// m inherits that, which leaves the pairs with an Apéry element, and in an Arf semigroup those
/// are the generators.
pub(crate) fn is_arf(s: &(impl Semigroup + ?Sized)) -> bool {
    let reflects = |&generator: &u64| {
        let (mut before, mut after) = (generator - 1, generator + 1);
        while !s.contains(before) {
            before -= 1;
        }
        while !s.contains(after) {
            after += 1;
        }
        s.contains(2 * generator - before) && s.contains(2 * after - generator)
    };
    has_max_embedding_dimension(s) && s.generators()[1..].iter().all(reflects)
}

/// Where the gcd of the members so far falls to d, every later multiple of d must be a member.
pub(crate) fn is_saturated(s: &(impl Semigroup + ?Sized)) -> bool {
    let multiplicity = s.multiplicity();
    let mut divisor = multiplicity;
    let fills = |&generator: &u64| {
        generator.is_multiple_of(divisor) || {
            divisor = divisor.gcd(&generator);
            (1..multiplicity / divisor).all(|step| s.contains(generator + step * divisor))
        }
    };
    has_max_embedding_dimension(s) && s.generators().iter().all(fills)
}

pub(crate) fn is_acute(s: &(impl Semigroup + ?Sized)) -> bool {
    let run_below = |end: u64, of_members: bool| {
        (0..end).rev().take_while(|&x| s.contains(x) == of_members).count() as u64
    };
    let conductor = s.conductor();
    let last = run_below(conductor, false);
    let between = run_below(conductor - last, true);
    Class::of(s).rank() <= 1 || last <= run_below(conductor - last - between, false)
}

/// The sums of two gaps fill each residue from its least sum to its greatest, because a gap less m
/// is a gap.
pub(crate) fn is_buchweitz(s: &(impl Semigroup + ?Sized)) -> bool {
    let class = Class::of(s);
    if !class.has_room_for_buchweitz() {
        return false;
    }
    let (m, apery) = (class.multiplicity, s.apery());
    let classes = apery.len();
    // By the sum of the two residues: the greatest sum of two Apéry elements, or 0.
    let mut greatest = vec![0; 2 * classes];
    for (residue, &first) in apery.iter().enumerate().skip(1) {
        for (best, &second) in greatest[2 * residue..].iter_mut().zip(&apery[residue..]) {
            *best = (first + second).max(*best);
        }
    }
    let of_residue = |residue: usize| {
        let least = if residue >= 2 { residue } else { residue + classes } as u64;
        let top = greatest[residue].max(greatest[residue + classes]);
        top.checked_sub(2 * m + least).map_or(0, |span| span / m + 1)
    };
    (0..classes).map(of_residue).sum::<u64>() > 3 * (class.genus - 1)
}

pub(crate) fn gaps(s: &(impl Semigroup + ?Sized)) -> impl Iterator<Item = u64> + Clone {
    (1..s.conductor()).filter(|&x| !s.contains(x))
}

pub(crate) fn small_elements(s: &(impl Semigroup + ?Sized)) -> impl Iterator<Item = u64> + Clone {
    (0..=s.conductor()).filter(|&x| s.contains(x))
}

pub(crate) fn left_elements(s: &(impl Semigroup + ?Sized)) -> impl Iterator<Item = u64> + Clone {
    (0..s.conductor()).filter(|&x| s.contains(x))
}

pub(crate) fn fundamental_gaps(s: &(impl Semigroup + ?Sized)) -> impl Iterator<Item = u64> + Clone {
    gaps(s).filter(|gap| s.contains(2 * gap) && s.contains(3 * gap))
}

/// The pseudo-Frobenius numbers whose doubles are members.
pub(crate) fn special_gaps(s: &(impl Semigroup + ?Sized)) -> Vec<u64> {
    let gaps = s.pseudo_frobenius().into_iter().filter_map(|number| u64::try_from(number).ok());
    gaps.filter(|gap| s.contains(2 * gap)).collect()
}
