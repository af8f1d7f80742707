//! Goes through the chains of a goal in the order of a list. A step is the next link.

use crate::engine::Step;
use crate::routes::families::branch::{FamilyBranch, LAST, VISIT_COST};
use crate::routes::families::reporter::Reporter;
use crate::routes::families::{member::MaximalDimension, ranges::InvariantRanges};
use num_integer::gcd;

/// The saturated semigroups of one goal, other than an ordinary one, that start with some links.
#[derive(Clone)]
pub(in crate::routes::families) struct SaturatedChain {
    genus: Option<u32>,
    frobenius: Option<u32>,
    links: Vec<Link>,
    /// Whether there is no further link.
    ended: bool,
}

#[derive(Clone, Copy)]
struct Link {
    member: u32,
    /// The gcd of the members up to this one.
    divisor: u32,
    /// How many gaps lie below it.
    gaps: u32,
}

impl Link {
    /// How many gaps lie below `x`, if no later link does.
    fn gaps_below(self, x: u32) -> u32 {
        let between = x - self.member - 1;
        self.gaps + between - between / self.divisor
    }

    /// The gap that is the `count`th of all, if no later link comes before it.
    fn gap(self, count: u32) -> u32 {
        let more = count - self.gaps;
        self.member + more + (more - 1) / (self.divisor - 1)
    }
}

impl SaturatedChain {
    pub fn root(goal: &InvariantRanges, multiplicity: u32) -> Option<Self> {
        let first = Link { member: multiplicity, divisor: multiplicity, gaps: multiplicity - 1 };
        let (genus, frobenius) = (goal.genus.map(|g| g.last), goal.frobenius.map(|f| f.last));
        let chain = Self { genus, frobenius, links: vec![first], ended: false };
        chain.allows(first).then_some(chain)
    }

    fn last(&self) -> Link {
        self.links[self.links.len() - 1]
    }

    /// Whether the goal leaves room for a gap after this link.
    fn allows(&self, link: Link) -> bool {
        let fits = |frobenius: u32| {
            link.member < frobenius
                && !frobenius.is_multiple_of(link.divisor)
                && self.genus.is_none_or(|genus| genus <= link.gaps_below(frobenius + 1))
        };
        link.divisor > 1
            && self.genus.is_none_or(|genus| link.gaps < genus)
            && self.frobenius.is_none_or(fits)
    }

    /// No later link exceeds this.
    fn horizon(&self) -> u32 {
        let by_genus = self.genus.map(|genus| self.last().gap(genus));
        by_genus.into_iter().chain(self.frobenius).min().expect("a goal has a bound")
    }

    fn next_links(&self) -> Vec<Link> {
        let last = self.last();
        if self.ended || prime_factors(last.divisor) == 1 {
            return Vec::new();
        }
        let link = |member| Link {
            member,
            divisor: gcd(last.divisor, member),
            gaps: last.gaps_below(member),
        };
        let links = (last.member + 1..=self.horizon()).map(link);
        links.filter(|&link| link.divisor < last.divisor && self.allows(link)).collect()
    }

    fn visit(&mut self, report: &mut Reporter) {
        for link in self.next_links() {
            self.links.push(link);
            self.visit(report);
            self.links.pop();
        }
        let frobenius = self.frobenius.unwrap_or_else(|| self.horizon());
        let genus = self.last().gaps_below(frobenius + 1);
        if self.genus.is_none_or(|wanted| wanted == genus) {
            let has = |x: u32| {
                let link = self.links.iter().rfind(|link| link.member <= x);
                link.is_some_and(|link| x.is_multiple_of(link.divisor))
            };
            let multiplicity = self.links[0].member;
            report.visit(&MaximalDimension { multiplicity, conductor: frobenius + 1, genus, has });
        }
    }
}

impl FamilyBranch for SaturatedChain {
    fn children(&self, child: &mut impl FnMut(Step, Self)) {
        let links = self.next_links();
        for &link in &links {
            let links = [&self.links[..], &[link]].concat();
            child(link.member as Step, Self { links, ..*self });
        }
        if !links.is_empty() {
            child(LAST, Self { ended: true, ..self.clone() });
        }
    }

    /// Each prime factor but one can make a link, at any of the multiples of what is left.
    fn cost(&self) -> f64 {
        let last = self.last();
        let more = if self.ended { 0 } else { prime_factors(last.divisor) - 1 };
        let room = f64::from(self.horizon() - last.member);
        let links = (1..=more).map(|link| 1.0 + room / f64::from(3 * link * link));
        VISIT_COST * links.product::<f64>()
    }

    fn is_light(&self) -> bool {
        self.cost() < 1e6
    }

    fn report(&self, report: &mut Reporter) {
        self.clone().visit(report);
    }
}

/// With repeats.
fn prime_factors(number: u32) -> u32 {
    let mut factors = (2..).take_while(|factor| factor * factor <= number);
    factors.find(|&f| number.is_multiple_of(f)).map_or(1, |f| 1 + prime_factors(number / f))
}
