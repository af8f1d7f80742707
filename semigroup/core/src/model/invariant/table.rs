//! The table of invariants: one entry for each name that a question can use.
//!
//! A new entry is all that the language, `info`, column headings and Python need. A test then
//! rewrites `docs/reference/names.md` and Python's stubs from it, as `docs/maintaining/extending.md`
//! shows. The entries stand in the order in which `info` prints them. A name and a short name are
//! part of stored jobs, so a released entry may neither change them nor gain a short name.
//!
//! The comment above an entry is its description. The fields must come in this order, and those
//! with no default are required. A [`Packed`] semigroup is three bit sets, as a walk hands it out.
//! The fields about it, and `bounds`, only make questions faster.
//!
//! | field | says | default |
//! |---|---|---|
//! | `name` | its name everywhere | |
//! | `short` | a letter that stands for it | none |
//! | `label` | how the text of `info` writes it | the name with spaces |
//! | `type` | a [`ValueType`] | |
//! | `cost` | a [`Cost`] | |
//! | `nanoseconds` | a guess of its time on a packed semigroup of genus 30, for planning | 0 |
//! | `limit` | the [`Limit`] past which it is refused | none |
//! | `definition` | its value for any [`Semigroup`]. It may give up with `?` | |
//! | or `of_class` | its value, if g, m and F fix it. Questions about it then visit no semigroup | |
//! | `needs` | the sets of a packed semigroup that it reads, so that a walk can skip the others | all three |
//! | `packed` | a number or a truth value of a packed semigroup, by word operations | the definition |
//! | `packed_set` | an ascending list of a packed semigroup, as a bit set | the definition |
//! | `packed_items` | how to put a list of a packed semigroup into an empty vector | the definition |
//! | `length` | the length of a list, as an invariant plus a constant | required of a list |
//! | or `length_bounds` | bounds on that length, from which the time of a question is guessed | |
//! | `bounds` | bounds on the value or on each item, from what is [`Known`] of a branch | those of its type |

use super::algebra::{self, APERY_PASSES, APERY_SUMS, CANONICAL_SUMS, EVERY_APERY_SET};
use super::bounds::{Bounds, Known};
use super::declare::invariants;
use super::definition::{self, Class};
use super::limit::{LISTED, Limit};
use super::packed::Packed;
use super::semigroup::Semigroup;
use super::value::{Cost, InvariantValue, ValueType};
use super::work::Stop;
use super::{descendants, gluing};
use Invariant::*;

/// An entry, less the definition and the packed form, which are compiled in place.
pub(super) struct Definition {
    pub name: &'static str,
    pub short: Option<&'static str>,
    pub label: Option<&'static str>,
    pub description: &'static str,
    pub value_type: ValueType,
    pub cost: Cost,
    pub nanoseconds: Option<u32>,
    pub limit: Option<Limit>,
    pub of_class: Option<fn(Class) -> i64>,
    pub needs: Option<&'static [Invariant]>,
    pub has_packed: bool,
    pub packed_set: Option<fn(&Packed) -> u128>,
    pub packed_items: Option<fn(&Packed, &mut Vec<i32>)>,
    pub length: Option<(Invariant, i64)>,
    pub length_bounds: Option<fn(&Known) -> Bounds>,
    pub bounds: Option<fn(&Known) -> Bounds>,
}

invariants! {
    /// The least positive member.
    Multiplicity {
        name: "multiplicity",
        short: "m",
        type: Natural,
        cost: Instant,
        of_class: |class| class.multiplicity,
    }

    /// The largest integer that is not a member.
    Frobenius {
        name: "frobenius",
        short: "F",
        label: "Frobenius number",
        type: Integer,
        cost: Instant,
        of_class: |class| class.frobenius(),
        bounds: |known| known.c - 1,
    }

    /// The least integer from which on all are members, which is F + 1.
    Conductor {
        name: "conductor",
        short: "c",
        type: Natural,
        cost: Instant,
        of_class: |class| class.conductor,
    }

    /// The number of gaps.
    Genus {
        name: "genus",
        short: "g",
        type: Natural,
        cost: Instant,
        of_class: |class| class.genus,
    }

    /// The number of minimal generators.
    EmbeddingDimension {
        name: "embedding_dimension",
        short: "e",
        type: Natural,
        cost: Instant,
        definition: |s| s.embedding_dimension(),
        needs: [Generators],
        packed: |s| s.embedding_dimension(),
    }

    /// The number of members below the conductor, with 0 among them. It equals c - g.
    Rank {
        name: "rank",
        short: "k",
        type: Natural,
        cost: Instant,
        of_class: |class| class.rank(),
    }

    /// The conductor divided by the multiplicity, rounded up.
    Depth {
        name: "depth",
        short: "q",
        type: Natural,
        cost: Instant,
        of_class: |class| class.depth(),
        packed: |s| s.depth(),
    }

    /// The number of pseudo-Frobenius numbers.
    Type {
        name: "type",
        short: "t",
        type: Natural,
        cost: Quick,
        definition: |s| s.type_(),
        needs: [PseudoFrobenius],
        packed: |s| s.type_(),
    }

    /// The integers x that are not members, while x + s is a member for every positive member s.
    PseudoFrobenius {
        name: "pseudo_frobenius",
        label: "pseudo-Frobenius numbers",
        type: Ascending,
        cost: Quick,
        definition: |s| s.pseudo_frobenius(),
        needs: [PseudoFrobenius],
        packed_set: |s| s.pseudo_frobenius,
        length: (Type, 0),
        bounds: |&Known { c, .. }| Bounds::new(if c.low > 0 { 1 } else { -1 }, c.high - 1),
    }

    /// The gaps x for which the semigroup together with x is again a semigroup.
    SpecialGaps {
        name: "special_gaps",
        type: Ascending,
        cost: Quick,
        definition: |s| definition::special_gaps(s),
        needs: [PseudoFrobenius],
        packed_set: Packed::special_gaps,
        length_bounds: |&Known { c, t, .. }| Bounds::new((c.low > 0).into(), t.high),
        bounds: |known| Bounds::new(1, known.c.high - 1),
    }

    /// The number ek - c. Wilf's conjecture says that it is never negative.
    WilfNumber {
        name: "wilf_number",
        label: "Wilf number",
        type: Integer,
        cost: Instant,
        definition: |s| definition::wilf_number(s),
        needs: [Generators],
        packed: |s| definition::wilf_number(s),
        bounds: |&Known { e, k, c, .. }| e * k - c,
    }

    /// The number (e - r)k + rq - c, where r is the number of minimal generators above F. It is a
    /// lower bound for the Wilf number.
    EliahouNumber {
        name: "eliahou_number",
        label: "Eliahou number",
        type: Integer,
        cost: Instant,
        definition: |s| definition::eliahou_number(s),
        needs: [Generators],
        packed: |s| s.eliahou_number(),
        bounds: |&Known { left, right, k, q, c, .. }| left * k + right * q - c,
    }

    /// The sum of the gaps, minus g(g + 1)/2.
    Weight {
        name: "weight",
        type: Natural,
        cost: Quick,
        definition: |s| definition::weight(s) as i128,
        needs: [Gaps],
        packed: |s| s.weight(),
        // The gaps from m on lie at most k - 1 places later than in the ordinary semigroup.
        bounds: |&Known { g, m, k, .. }| Bounds::new(0, ((g - m + 1) * (k - 1)).high),
    }

    /// The number of gaps that are even.
    EvenGaps {
        name: "even_gaps",
        type: Natural,
        cost: Quick,
        definition: |s| definition::even_gaps(s),
        needs: [Gaps],
        packed: |s| (s.gaps & (u128::MAX / 3)).count_ones(),
        bounds: |&Known { g, m, c, .. }| {
            Bounds::new((m.low - 1) / 2, g.high.min((c.high.max(1) - 1) / 2))
        },
    }

    /// The number of members x with 1 <= x <= g.
    OrdinarizationNumber {
        name: "ordinarization_number",
        type: Natural,
        cost: Quick,
        definition: |s| definition::ordinarization_number(s),
        needs: [Gaps],
        packed: |s| (s.gaps >> s.genus() >> 1).count_ones(),
        bounds: |&Known { g, k, .. }| Bounds::new(0, (g.high / 2).min(k.high.max(1) - 1)),
    }

    /// The largest minimal generator.
    LargestGenerator {
        name: "largest_generator",
        type: Natural,
        cost: Instant,
        definition: |s| s.largest_generator(),
        needs: [Generators],
        packed: |s| s.largest_generator(),
        bounds: |&Known { m, c, e, right, largest, .. }| {
            let beyond = if right.low > 0 { (c + right - 1).low } else { 0 };
            largest & Bounds::new((m + e - 1).low.max(beyond), (c + m - 1).high.max(1))
        },
    }

    /// For every integer x, exactly one of x and F - x is a member. Equivalently, 2g = F + 1.
    Symmetric {
        name: "symmetric",
        type: Truth,
        cost: Instant,
        of_class: |class| class.is_symmetric(),
        bounds: |&Known { g, k, c, t, .. }| {
            g.equals(k) & (g * 2).equals(c) & Bounds::truth(false, t.contains(1))
        },
    }

    /// F is even, and for every integer x other than F/2, exactly one of x and F - x is a member.
    /// Equivalently, 2g = F + 2.
    PseudoSymmetric {
        name: "pseudo_symmetric",
        label: "pseudo-symmetric",
        type: Truth,
        cost: Instant,
        of_class: |class| class.is_pseudo_symmetric(),
        bounds: |&Known { g, c, t, .. }| {
            (g * 2).equals(c + 1) & Bounds::truth(false, t.contains(2))
        },
    }

    /// The semigroup is symmetric or pseudo-symmetric. Equivalently, it is not the intersection of
    /// two larger numerical semigroups.
    Irreducible {
        name: "irreducible",
        type: Truth,
        cost: Instant,
        of_class: |class| class.is_irreducible(),
        bounds: |known| {
            (Symmetric.bounds(known) + PseudoSymmetric.bounds(known)) & Bounds::new(0, 1)
        },
    }

    /// Twice the genus equals the Frobenius number plus the type.
    AlmostSymmetric {
        name: "almost_symmetric",
        type: Truth,
        cost: Quick,
        definition: |s| definition::is_almost_symmetric(s),
        needs: [PseudoFrobenius],
        packed: |s| definition::is_almost_symmetric(s),
        bounds: |&Known { g, c, t, .. }| (g * 2 + 1).equals(c + t),
    }

    /// The embedding dimension equals the multiplicity.
    MaxEmbeddingDimension {
        name: "max_embedding_dimension",
        type: Truth,
        cost: Instant,
        definition: |s| definition::has_max_embedding_dimension(s),
        needs: [Generators],
        packed: |s| definition::has_max_embedding_dimension(s),
        bounds: |&Known { e, m, .. }| e.equals(m),
    }

    /// For all members x >= y, the number 2x - y is a member.
    Arf {
        name: "arf",
        label: "Arf",
        type: Truth,
        cost: Quick,
        definition: |s| definition::is_arf(s),
        needs: [Generators],
        packed: |s| s.is_arf(),
        bounds: |known| only_if(MaxEmbeddingDimension, known),
    }

    /// For every positive member s, the number s + d is a member, where d is the greatest common
    /// divisor of the members up to s.
    Saturated {
        name: "saturated",
        type: Truth,
        cost: Quick,
        definition: |s| definition::is_saturated(s),
        needs: [Generators],
        packed: |s| s.is_arf() && definition::is_saturated(s),
        bounds: |known| only_if(MaxEmbeddingDimension, known),
    }

    /// The last run of consecutive gaps is no longer than the run before it, or there are fewer
    /// than two runs.
    Acute {
        name: "acute",
        type: Truth,
        cost: Quick,
        definition: |s| definition::is_acute(s),
        needs: [Gaps],
        packed: |s| s.is_acute(),
    }

    /// The genus is at least 2, and the sums of two gaps take more than 3(g - 1) values. Such a
    /// semigroup is not a Weierstrass semigroup.
    Buchweitz {
        name: "buchweitz",
        label: "Buchweitz",
        type: Truth,
        cost: Slow,
        // The test takes m²/2 steps.
        limit: Limit::Multiplicity { most: 50_000, unless: |class| !class.has_room_for_buchweitz() },
        definition: |s| definition::is_buchweitz(s),
        needs: [Gaps],
        packed: |s| s.is_buchweitz(),
        bounds: |&Known { g, c, .. }| {
            Bounds::truth(false, g.high >= 2 && (c * 2).high > (g * 3).low)
        },
    }

    /// The semigroup is N, or a gluing of two complete intersections.
    CompleteIntersection {
        name: "complete_intersection",
        type: Truth,
        cost: Quick,
        definition: |s| gluing::is_complete_intersection(s),
        needs: [Generators],
        packed: |s| gluing::is_complete_intersection(s),
        bounds: |known| only_if(Symmetric, known),
    }

    /// The semigroup is N, or a gluing of a free semigroup and N. So its minimal generators can be
    /// glued on one at a time, in some order.
    Free {
        name: "free",
        type: Truth,
        cost: Quick,
        definition: |s| gluing::is_free(s),
        needs: [Generators],
        packed: |s| gluing::is_free(s),
        bounds: |known| only_if(Symmetric, known),
    }

    /// The minimal generators can be glued on one at a time, in ascending order.
    Telescopic {
        name: "telescopic",
        type: Truth,
        cost: Quick,
        definition: |s| gluing::is_telescopic(s),
        needs: [Generators],
        packed: |s| gluing::is_telescopic(s),
        bounds: |known| only_if(Symmetric, known),
    }

    /// The minimal generators: the positive members that are not sums of two positive members.
    Generators {
        name: "generators",
        type: Ascending,
        cost: Quick,
        definition: |s| s.generators().into_owned(),
        needs: [Generators],
        packed_set: |s| s.generators,
        length: (EmbeddingDimension, 0),
        bounds: |known| Bounds::new(known.m.low, LargestGenerator.bounds(known).high),
    }

    /// The Apéry set of the multiplicity, in the order of the residues: `apery[i]` is the least
    /// member that is congruent to i modulo m, for i from 0 to m - 1.
    Apery {
        name: "apery",
        label: "Apéry set by residue",
        type: List,
        cost: Quick,
        definition: |s| s.apery().into_owned(),
        needs: [Gaps],
        packed_items: Packed::put_apery,
        length: (Multiplicity, 0),
        bounds: |&Known { c, m, .. }| Bounds::new(0, (c + m - 1).high),
    }

    /// The Kunz coordinates, in the order of the residues: for i from 1 to m - 1, the number of
    /// gaps that are congruent to i modulo m. So `kunz[0]` belongs to the residue 1.
    Kunz {
        name: "kunz",
        label: "Kunz coordinates",
        type: List,
        cost: Quick,
        definition: |s| definition::kunz(s),
        needs: [Gaps],
        packed_items: Packed::put_kunz,
        length: (Multiplicity, -1),
        bounds: |known| Bounds::new(1, known.q.high),
    }

    /// The positive integers that are not members.
    Gaps {
        name: "gaps",
        type: Ascending,
        cost: GrowsWithGenus,
        limit: LISTED,
        definition: |s| definition::gaps(s),
        needs: [Gaps],
        packed_set: |s| s.gaps,
        length: (Genus, 0),
        bounds: |known| Bounds::new(1, known.c.high - 1),
    }

    /// The members from 0 to the conductor, both included.
    SmallElements {
        name: "small_elements",
        type: Ascending,
        cost: GrowsWithGenus,
        limit: LISTED,
        definition: |s| definition::small_elements(s),
        needs: [Gaps],
        length: (Rank, 1),
        bounds: |known| Bounds::new(0, known.c.high),
    }

    /// The minimal generators below the conductor.
    LeftGenerators {
        name: "left_generators",
        type: Ascending,
        cost: Quick,
        definition: |s| descendants::left_generators(s),
        needs: [Generators],
        packed_set: |s| s.generators & s.left(),
        length_bounds: |known| known.left,
        bounds: |known| Bounds::new(known.m.low, known.c.high - 1),
    }

    /// The minimal generators from the conductor on.
    RightGenerators {
        name: "right_generators",
        type: Ascending,
        cost: Quick,
        definition: |s| descendants::right_generators(s),
        needs: [Generators],
        packed_set: |s| s.generators & !s.left(),
        length: (Children, 0),
        bounds: |known| Bounds::new(known.c.low, LargestGenerator.bounds(known).high),
    }

    /// The number of minimal generators above F. Removing one of them gives a child in the tree of
    /// semigroups.
    Children {
        name: "children",
        type: Natural,
        cost: Instant,
        definition: |s| definition::children(s),
        needs: [Generators],
        packed: |s| s.children(),
    }

    /// The number of its grandchildren in the tree of semigroups.
    Grandchildren {
        name: "grandchildren",
        type: Natural,
        cost: Quick,
        definition: |s| descendants::grandchildren(s),
        needs: [Generators],
        packed: |s| descendants::packed_grandchildren(s),
        bounds: |&Known { right, k, .. }| {
            let strong = if k.low <= 1 { right.high.max(3) } else { right.high };
            let pairs = right * (right - 1);
            Bounds::new(pairs.low / 2, (pairs.high / 2).saturating_add(strong))
        },
    }

    /// The semigroup itself, for testing membership, as in `2 * m + 1 in S`.
    Members {
        name: "S",
        type: Semigroup,
        cost: Instant,
        definition: |s| s,
        needs: [Gaps],
    }

    /// The members below the conductor.
    LeftElements {
        name: "left_elements",
        type: Ascending,
        cost: GrowsWithGenus,
        limit: LISTED,
        definition: |s| definition::left_elements(s),
        needs: [Gaps],
        packed_set: |s| !s.gaps & s.left(),
        length: (Rank, 0),
        bounds: |known| Bounds::new(0, known.c.high - 1),
    }

    /// The gaps x for which 2x and 3x are members.
    FundamentalGaps {
        name: "fundamental_gaps",
        type: Ascending,
        cost: GrowsWithGenus,
        limit: LISTED,
        definition: |s| definition::fundamental_gaps(s),
        needs: [Gaps],
        packed_set: Packed::fundamental_gaps,
        length_bounds: |&Known { c, g, .. }| Bounds::new((c.low > 0).into(), g.high),
        bounds: |known| Bounds::new(1, known.c.high - 1),
    }

    /// It has descendants of every larger genus in the tree of semigroups. Equivalently, the
    /// greatest common divisor of the members below the conductor is not 1.
    InfiniteChain {
        name: "infinite_chain",
        type: Truth,
        cost: Quick,
        definition: |s| descendants::has_infinite_chain(s),
        needs: [Generators],
        packed: |s| descendants::packed_has_infinite_chain(s),
        bounds: |known| Bounds::truth(known.left.high <= 1, known.right.high > 0),
    }

    /// The largest ratio of the lengths of two factorizations of one member. It is the largest
    /// minimal generator divided by m.
    Elasticity {
        name: "elasticity",
        type: Fraction,
        cost: Instant,
        definition: |s| algebra::elasticity(s),
        needs: [Generators],
        bounds: |known| Bounds::new(1, (known.q + 1).high),
    }

    /// The members that are the values of the relations in a minimal presentation.
    BettiElements {
        name: "betti_elements",
        label: "Betti elements",
        type: Ascending,
        cost: OnRequest,
        nanoseconds: 150,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::presentation(s)?.betti_elements,
        needs: [Generators],
        packed_items: algebra::packed::put_betti_elements,
        length_bounds: |known| Bounds::new((known.c.low > 0).into(), PresentationSize.bounds(known).high),
        bounds: |&Known { m, c, .. }| Bounds::new((m * 2).low, ((c + m) * 2).high),
    }

    /// The number of relations in a minimal presentation.
    PresentationSize {
        name: "presentation_size",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 100,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::presentation(s)?.size,
        needs: [Generators],
        packed: |s| algebra::packed::presentation_size(s),
        bounds: |&Known { e, m, .. }| Bounds::new(e.low - 1, (m * (m - 1)).high / 2),
    }

    /// The least n such that any two factorizations of a member are joined by a chain of
    /// factorizations, in which each step takes out at most n terms and puts in at most n.
    CatenaryDegree {
        name: "catenary_degree",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 200,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::catenary_degree(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::catenary_degree(s),
        bounds: factorization_degree,
    }

    /// The least n such that, whenever a member less a minimal generator is a member, each of its
    /// factorizations is one such step of at most n terms from a factorization with that generator.
    TameDegree {
        name: "tame_degree",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 700,
        limit: Limit::Work(EVERY_APERY_SET),
        definition: |s| algebra::tame_degree(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::tame_degree(s),
        bounds: factorization_degree,
    }

    /// The least n such that, whenever a sum of members less a minimal generator is a member, the
    /// same holds for a sum of at most n of its terms.
    OmegaPrimality {
        name: "omega_primality",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 600,
        limit: Limit::Work(EVERY_APERY_SET),
        definition: |s| algebra::omega_primality(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::omega_primality(s),
        bounds: factorization_degree,
    }

    /// The differences between consecutive lengths of the factorizations of one member, over all
    /// members.
    DeltaSet {
        name: "delta_set",
        label: "Delta set",
        type: Ascending,
        cost: OnRequest,
        nanoseconds: 3000,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::delta_set(s)?,
        needs: [Generators],
        length_bounds: |known| Bounds::new((known.c.low > 0).into(), (known.q * 2).high),
        bounds: |known| Bounds::new(1, (known.q * 2).high),
    }

    /// The least r with (r + 1)M = m + rM. Here M is the set of positive members, kM is the set of
    /// sums of k of them, and 0M is the semigroup.
    ReductionNumber {
        name: "reduction_number",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 40,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::tangent_cone(s)?.hilbert_function.len() as u64 - 1,
        needs: [Generators],
        packed: |s| algebra::packed::reduction_number(s),
        bounds: |&Known { c, m, .. }| Bounds::new((c.low > 0).into(), m.high - 1),
    }

    /// For k from 0 to the reduction number, how many members lie in kM and not in (k + 1)M. Every
    /// later value is m.
    HilbertFunction {
        name: "hilbert_function",
        label: "Hilbert function",
        type: List,
        cost: OnRequest,
        nanoseconds: 50,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::tangent_cone(s)?.hilbert_function,
        needs: [Generators],
        packed_items: algebra::packed::put_hilbert_function,
        length: (ReductionNumber, 1),
        bounds: |known| Bounds::new(1, known.m.high),
    }

    /// The tangent cone of the semigroup ring is Cohen-Macaulay. Equivalently, adding m to a member
    /// makes its longest factorization longer by exactly one.
    CohenMacaulayCone {
        name: "cohen_macaulay_cone",
        label: "Cohen-Macaulay tangent cone",
        type: Truth,
        cost: OnRequest,
        nanoseconds: 40,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::tangent_cone(s)?.is_cohen_macaulay,
        needs: [Generators],
        packed: |s| algebra::packed::has_cohen_macaulay_cone(s),
    }

    /// The tangent cone of the semigroup ring is Gorenstein.
    GorensteinCone {
        name: "gorenstein_cone",
        label: "Gorenstein tangent cone",
        type: Truth,
        cost: OnRequest,
        nanoseconds: 10,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::has_gorenstein_cone(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::has_gorenstein_cone(s),
        bounds: |known| only_if(Symmetric, known),
    }

    /// The number of members outside the trace K + (S - K), where K is the canonical ideal.
    Residue {
        name: "residue",
        type: Natural,
        cost: OnRequest,
        nanoseconds: 30,
        limit: Limit::Work(CANONICAL_SUMS),
        definition: |s| algebra::residue(s)?,
        needs: [PseudoFrobenius],
        packed: |s| algebra::packed::residue(s),
        bounds: |known| Bounds::new(1 - Symmetric.bounds(known).high, known.k.high),
    }

    /// The residue is at most 1.
    NearlyGorenstein {
        name: "nearly_gorenstein",
        label: "nearly Gorenstein",
        type: Truth,
        cost: OnRequest,
        nanoseconds: 30,
        limit: Limit::Work(CANONICAL_SUMS),
        definition: |s| algebra::residue(s)? <= 1,
        needs: [PseudoFrobenius],
        packed: |s| algebra::packed::residue(s) <= 1,
    }

    /// It is false just if the semigroup is symmetric, and some gap d has P + P = Q. Here P is the
    /// set of the x with x and x + d in S, and Q is the set of those with x + 2d in S too. An ideal
    /// with two generators then refutes the Huneke-Wiegand conjecture.
    HunekeWiegand {
        name: "huneke_wiegand",
        label: "Huneke-Wiegand",
        type: Truth,
        cost: OnRequest,
        nanoseconds: 10,
        limit: Limit::Work(APERY_PASSES),
        definition: |s| algebra::is_huneke_wiegand(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::is_huneke_wiegand(s),
        bounds: |known| Bounds::truth(Symmetric.bounds(known).high == 0, true),
    }

    /// Every root of 1 + (x - 1)G is a root of unity, where G is the sum of x^n over the gaps n.
    Cyclotomic {
        name: "cyclotomic",
        type: Truth,
        cost: OnRequest,
        nanoseconds: 10,
        limit: Limit::Work(APERY_PASSES),
        definition: |s| algebra::is_cyclotomic(s)?,
        needs: [Generators],
        packed: |s| algebra::packed::is_cyclotomic(s),
        bounds: |known| only_if(Symmetric, known),
    }

    /// The pairs `[i, j]` of nonzero residues for which `apery[j] - apery[i]` is a minimal
    /// generator, in ascending order. They are the covering relations of the Kunz poset.
    KunzPoset {
        name: "kunz_poset",
        label: "Kunz poset",
        type: Pairs,
        cost: OnRequest,
        nanoseconds: 3000,
        limit: Limit::Work(APERY_SUMS),
        definition: |s| algebra::kunz_poset(s)?,
        needs: [Generators],
        length_bounds: |&Known { m, e, .. }| Bounds::new(0, ((m - e) * (e - 1)).high),
        bounds: |known| Bounds::new(1, known.m.high - 1),
    }
}

/// The bounds of the catenary degree, the omega primality and the tame degree.
fn factorization_degree(known: &Known) -> Bounds {
    Bounds::new(if known.c.low > 0 { 3 } else { 0 }, (known.q * 2 + 1).high)
}

/// The bounds of a property that implies a `weaker` one.
fn only_if(weaker: Invariant, known: &Known) -> Bounds {
    Bounds::new(0, weaker.bounds(known).high)
}
