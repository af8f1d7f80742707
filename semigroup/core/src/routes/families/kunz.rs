//! Counts the semigroups of a small multiplicity m as lattice points.
//!
//! The Kunz coordinate k(i) is the number of gaps that are congruent to i modulo m, for 0 < i < m.
//! Positive integers are the coordinates of a semigroup exactly when k(i) + k(j) >= k(i + j), and
//! k(i) + k(j) + 1 >= k(i + j - m) where i + j > m. The genus is their sum, and a Frobenius number
//! fixes one and caps the others.
//!
//! A step is the next coordinate. With a genus given, the last two are counted in closed form.

use super::branch::FamilyBranch;
use super::ranges::InvariantRanges;
use super::reporter::Reporter;
use crate::engine::Step;

pub(super) const MAX_MULTIPLICITY: u32 = 32;
type Coordinates = [i32; MAX_MULTIPLICITY as usize];

/// The semigroups of one goal and one multiplicity whose first coordinates are fixed.
#[derive(Clone)]
pub(super) struct KunzBranch {
    multiplicity: usize,
    /// The first coordinate that is not fixed.
    next: usize,
    /// Bounds on each coordinate, which meet for the fixed ones. Every inequality in which just one
    /// coordinate is not fixed is part of them.
    least: Coordinates,
    most: Coordinates,
    genus: Option<i32>,
    frobenius: Option<u32>,
    /// Whether the one of those two that the goal leaves open is read.
    reads_other: bool,
}

impl KunzBranch {
    pub fn root(goal: &InvariantRanges, multiplicity: u32, reads_other: bool) -> Option<Self> {
        let (mut least, mut most) = (Coordinates::default(), Coordinates::default());
        let largest = goal.frobenius_numbers().last;
        for residue in 1..multiplicity {
            least[residue as usize] = 1;
            most[residue as usize] = ((largest + multiplicity - residue) / multiplicity) as i32;
        }
        let frobenius = goal.frobenius.map(|frobenius| frobenius.last);
        if let Some(frobenius) = frobenius {
            let residue = (frobenius % multiplicity) as usize;
            if residue == 0 {
                return None;
            }
            least[residue] = (frobenius / multiplicity + 1) as i32;
        }
        let (multiplicity, genus) = (multiplicity as usize, goal.genus.map(|g| g.last as i32));
        Some(Self { multiplicity, next: 1, least, most, genus, frobenius, reads_other })
    }

    /// The least and the greatest value of the next coordinate that the bounds leave.
    #[inline(always)]
    fn values(&self) -> (i32, i32) {
        let (least, most) = (self.least[self.next], self.most[self.next]);
        let Some(genus) = self.genus else { return (least, most) };
        let sum = |bounds: &Coordinates| bounds[..self.multiplicity].iter().sum::<i32>();
        (least.max(genus - sum(&self.most) + most), most.min(genus - sum(&self.least) + least))
    }

    /// With the next coordinate fixed, or `None` if that leaves another no value.
    #[inline(always)]
    fn with(&self, value: i32) -> Option<Self> {
        let (m, new) = (self.multiplicity, self.next);
        let mut fixed = Self { next: new + 1, ..self.clone() };
        let Self { least, most, .. } = &mut fixed;
        (least[new], most[new]) = (value, value);
        for open in new + 1..m {
            // As a sum, with a term that is fixed or at least bounded.
            most[open] = most[open].min(value + most[open - new]);
            // As a term of the new coordinate: the other term is new + m - open.
            let other = new + m - open;
            let needed = if other == open { value / 2 } else { value - 1 - most[other] };
            least[open] = least[open].max(needed);
            // As a term, with the new coordinate, of an earlier one.
            if open + new > m {
                least[open] = least[open].max(least[open + new - m] - 1 - value);
            }
            if least[open] > most[open] {
                return None;
            }
        }
        Some(fixed)
    }

    fn count(&self, report: &mut Reporter) {
        let (least, most) = self.values();
        match (self.multiplicity - self.next, self.genus) {
            (1, _) => self.count_last(least, most, report),
            (3, Some(genus)) if self.multiplicity > 5 && !self.reads_other => {
                self.count_last_three(genus, report);
            }
            (2, Some(genus)) if self.multiplicity > 3 => self.count_last_two(genus, report),
            _ => (least..=most).filter_map(|v| self.with(v)).for_each(|next| next.count(report)),
        }
    }

    fn fixed_sum(&self) -> i32 {
        self.least[..self.next].iter().sum()
    }

    /// The last gap in the residue class with this coordinate.
    fn last_gap(&self, residue: usize, value: i32) -> u32 {
        ((value - 1) * self.multiplicity as i32) as u32 + residue as u32
    }

    fn fixed_frobenius(&self) -> u32 {
        (1..self.next).map(|residue| self.last_gap(residue, self.least[residue])).max().unwrap_or(0)
    }

    fn add(&self, genus: i32, frobenius: u32, count: i64, report: &mut Reporter) {
        let frobenius = self.frobenius.unwrap_or(frobenius);
        report.add(genus as u32, self.multiplicity as u32, frobenius, count.max(0) as u128);
    }

    fn count_last(&self, least: i32, most: i32, report: &mut Reporter) {
        let (sum, frobenius) = (self.fixed_sum(), self.fixed_frobenius());
        if !self.reads_other {
            return self.add(sum + least, 0, (most - least + 1).into(), report);
        }
        for value in least..=most {
            self.add(sum + value, frobenius.max(self.last_gap(self.next, value)), 1, report);
        }
    }

    /// The values of b = k(m - 1) when a = k(m - 2) is `sum` less it. The two are together in three
    /// inequalities: b <= a + k(1), a <= 2b + 1, and `before` = k(m - 3) <= a + b + 1.
    #[inline(always)]
    fn last_values(&self, sum: i32, before: i32, a: (i32, i32), b: (i32, i32)) -> (i32, i32) {
        let least = b.0.max(sum - a.1).max((sum + 1) / 3);
        let most = b.1.min(sum - a.0).min((sum + self.least[1]) >> 1);
        (least, if before <= sum + 1 { most } else { 0 })
    }

    fn count_last_two(&self, genus: i32, report: &mut Reporter) {
        let (m, sum) = (self.multiplicity, genus - self.fixed_sum());
        let [a, b] = [m - 2, m - 1].map(|residue| (self.least[residue], self.most[residue]));
        let (least, most) = self.last_values(sum, self.least[m - 3], a, b);
        if !self.reads_other {
            return self.add(genus, 0, (most - least + 1).into(), report);
        }
        let frobenius = self.fixed_frobenius();
        for b in least..=most {
            let last_gap = self.last_gap(m - 2, sum - b).max(self.last_gap(m - 1, b));
            self.add(genus, frobenius.max(last_gap), 1, report);
        }
    }

    /// The same for each c = k(m - 3), in a loop that does what `with` would for the last two.
    fn count_last_three(&self, genus: i32, report: &mut Reporter) {
        let Self { multiplicity: m, least, most, .. } = self;
        let ((first, last), sum) = (self.values(), genus - self.fixed_sum());
        let count = |c: i32| {
            let a = (least[m - 2].max(least[m - 5] - 1 - c), most[m - 2].min(c + least[1]));
            let b = (least[m - 1].max(least[m - 4] - 1 - c), most[m - 1].min(c + least[2]));
            let (least, most) = self.last_values(sum - c, c, a, b);
            i64::from((most - least + 1).max(0))
        };
        self.add(genus, 0, (first..last + 1).map(count).sum(), report);
    }

    /// How many coordinates at the end are not gone through.
    fn closed(&self) -> usize {
        usize::from(self.genus.is_some()) + usize::from(!self.reads_other)
    }

    /// A bound on the cases that are gone through, with each width cut to at most `cap`.
    fn cases(&self, cap: i32) -> f64 {
        let open = self.next..self.multiplicity.saturating_sub(self.closed());
        open.map(|i| f64::from((self.most[i] - self.least[i]).clamp(0, cap) + 1)).product()
    }

    /// How many gaps the lower bounds leave to be shared out.
    fn slack(&self) -> i32 {
        self.genus.map_or(i32::MAX, |genus| (genus - self.least.iter().sum::<i32>()).max(0))
    }
}

impl FamilyBranch for KunzBranch {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        if self.multiplicity - self.next > 1 {
            let (least, most) = self.values();
            for value in least..=most {
                self.with(value).into_iter().for_each(|next| child(value as Step, next));
            }
        }
    }

    fn cost(&self) -> f64 {
        let open = (self.multiplicity - self.next) as i32;
        100.0 + 5.0 * self.cases(self.slack() / (open + 1) * 2)
    }

    fn is_light(&self) -> bool {
        self.cases(self.slack()) < 1e6
    }

    fn report(&self, report: &mut Reporter) {
        self.count(report);
    }
}
