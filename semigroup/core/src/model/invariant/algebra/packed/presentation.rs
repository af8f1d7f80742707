//! Betti elements, the size of a presentation and the catenary degree.
//!
//! If n is the sum of two generators, those two are a whole component of its graph: a *pair*. The
//! pairs are counted together. Any other component that lacks m is *long*. It holds the divisors of
//! an element of the Apéry set that is no generator, and there are few of those.

use super::word::{Set, defined};
use crate::engine::bits::positions;
use crate::model::invariant::algebra::definitions;
use crate::model::invariant::{packed::Packed, semigroup::Semigroup};

#[inline(never)]
pub(crate) fn presentation_size(s: &Packed) -> u64 {
    match s.conductor() + s.multiplicity() {
        ..=64 => Graphs::<u64>::of(s).size(),
        65..=128 => Graphs::<u128>::of(s).size(),
        _ => defined(definitions::presentation(s)).size,
    }
}

pub(crate) fn put_betti_elements(s: &Packed, items: &mut Vec<i32>) {
    match s.conductor() + s.multiplicity() {
        ..=64 => Graphs::<u64>::of(s).put_betti_elements(items),
        65..=128 => Graphs::<u128>::of(s).put_betti_elements(items),
        _ => {
            let elements = defined(definitions::presentation(s)).betti_elements;
            items.extend(elements.into_iter().map(|element| element as i32));
        }
    }
}

#[inline(never)]
pub(crate) fn catenary_degree(s: &Packed) -> u64 {
    let (m, conductor) = (s.multiplicity(), s.conductor());
    // A Betti element is less than this above 3m.
    let span = (conductor + s.largest_generator()).saturating_sub(2 * m);
    let degree = match span.max(conductor + m) {
        ..=64 => Graphs::<u64>::of(s).catenary_degree(),
        65..=128 => Graphs::<u128>::of(s).catenary_degree(),
        _ => return defined(definitions::catenary_degree(s)),
    };
    degree.into()
}

/// The graphs of a semigroup whose Apéry set fits in a word.
struct Graphs<W> {
    multiplicity: u32,
    gaps: W,
    generators: W,
    apery: W,
    reversed_members: W,
}

impl<W: Set> Graphs<W> {
    #[inline(always)]
    fn of(s: &Packed) -> Self {
        let (gaps, generators) = (W::truncated(s.gaps), W::truncated(s.generators));
        let multiplicity = generators.lowest();
        let apery = !gaps & !(!gaps << multiplicity);
        Self { multiplicity, gaps, generators, apery, reversed_members: (!gaps).reversed() }
    }

    /// The generators a with x - a in S, for an x within the word.
    #[inline(always)]
    fn divisors(&self, x: u32) -> W {
        self.generators & self.reversed_members >> (W::TOP - x)
    }

    #[inline(always)]
    fn is_in_apery_set(&self, x: u32) -> bool {
        x < W::BITS && self.apery.has(x)
    }

    /// The elements of the Apéry set that are sums.
    #[inline(always)]
    fn apery_sums(&self) -> W {
        self.apery & !self.generators & !W::ONE
    }

    /// Shows `visit` each long component, after its element.
    #[inline(always)]
    fn each_long(&self, mut visit: impl FnMut(u32, W)) {
        for element in self.apery_sums().positions() {
            let neighbours = self.divisors(element);
            let mut vertices = self.generators & W::up_to(neighbours.lowest());
            for neighbour in neighbours.positions() {
                vertices &= self.apery >> (element - neighbour);
            }
            for least in vertices.positions() {
                if let Some(component) = self.component(element + least, least, neighbours) {
                    visit(element + least, component);
                }
            }
        }
    }

    /// The component of a vertex with these neighbours, if that is its least vertex.
    #[inline(always)]
    fn component(&self, n: u32, least: u32, neighbours: W) -> Option<W> {
        let (mut done, mut reached) = (W::only(least), neighbours | W::only(least));
        while let Some(vertex) = (reached & !done).positions().next() {
            self.is_in_apery_set(n - vertex).then_some(())?;
            done |= W::only(vertex);
            reached |= self.divisors(n - vertex);
            (reached.lowest() == least).then_some(())?;
        }
        Some(reached)
    }

    /// The component of m in the graph of n, unless it holds one of these vertices.
    #[inline(always)]
    fn component_unless_it_meets(&self, n: u32, vertices: W) -> Option<W> {
        let (mut done, mut reached) = (W::NONE, W::only(self.multiplicity));
        while let Some(vertex) = (reached & !done).positions().next() {
            let rest = n - vertex;
            let no_divisors = (!self.reversed_members).taken_from(rest);
            done |= W::only(vertex);
            reached |= self.generators & W::up_to(rest.min(W::TOP)) & !no_divisors;
            (reached & vertices).is_empty().then_some(())?;
        }
        Some(reached)
    }

    /// Each component that lacks m is a relation, except the first of an n in the Apéry set.
    fn size(&self) -> u64 {
        let dimension = self.generators.len();
        let mut components = dimension * (dimension - 1) / 2;
        self.each_long(|_, _| components += 1);
        (components - self.apery_sums().len()).into()
    }

    fn put_betti_elements(&self, items: &mut Vec<i32>) {
        // The n with a component that lacks m, in two words, and those of the first with two.
        let (mut low, mut high, mut twice) = (W::NONE, W::NONE, W::NONE);
        let mut add = |terms: W, shift: u32| {
            twice |= low & terms << shift;
            low |= terms << shift;
            high |= terms >> (W::BITS - shift);
        };
        let mut partners = self.generators.without_lowest();
        while !partners.is_empty() {
            add(partners, partners.lowest());
            partners = partners.without_lowest();
        }
        self.each_long(|n, component| add(W::only(n - component.lowest()), component.lowest()));
        items.extend(positions((low & !self.apery | twice).into()).map(|n| n as i32));
        items.extend(high.positions().map(|n| (W::BITS + n) as i32));
    }

    /// The first length k by which every component of a Betti element has had a factorization. The
    /// sums of k generators are held less km, and reversed.
    fn catenary_degree(&self) -> u32 {
        let m = self.multiplicity;
        let (steps, no_sums) = (self.generators >> m, self.gaps | self.generators | W::ONE);
        let (singles, reversed_no_sums) = (steps.reversed(), no_sums.reversed());
        let mut sums = singles.reversed_plus(steps);
        // Less 3m, the n that have a pair, and a component of m that is no pair.
        let mut waiting = sums << m;
        if !(steps >> (W::BITS / 2)).is_empty() {
            let shifted = |step: u32| singles << m.saturating_sub(step) >> step.saturating_sub(m);
            waiting = steps.positions().fold(W::NONE, |sums, step| sums | shifted(step));
        }
        waiting &= !(reversed_no_sums << m << m);

        // An n with long components waits as each component that has no sum of three, and no pair.
        let mut components = Vec::new();
        self.each_long(|n, component| {
            if self.is_in_apery_set(n) && self.divisors(n) == component {
                return;
            }
            waiting &= !W::only(W::TOP - (n - 3 * m));
            let in_triples = self.generators & sums.taken_from(n - 2 * m);
            if (component & in_triples).is_empty() {
                components.push((n, component));
            }
            if n - m >= W::BITS || !no_sums.has(n - m) {
                let of_multiplicity = self.component_unless_it_meets(n, in_triples);
                components.extend(of_multiplicity.map(|vertices| (n, vertices)));
            }
        });

        let mut length = 3;
        loop {
            components.retain(|&(n, set)| (sums.taken_from(n - (length - 1) * m) & set).is_empty());
            sums = sums.reversed_plus(steps);
            waiting = (waiting & !sums) << m;
            if waiting.is_empty() && components.is_empty() {
                return length;
            }
            length += 1;
        }
    }
}
