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
//! | `limit` | the [`Limit`] past which it is refused | none |
//! | `definition` | its value for any [`Semigroup`] | |
//! | or `of_class` | its value, if g, m and F fix it. Questions about it then visit no semigroup | |
//! | `needs` | the sets of a packed semigroup that it reads, so that a walk can skip the others | all three |
//! | `packed` | a number or a truth value of a packed semigroup, by word operations | the definition |
//! | `packed_set` | an ascending list of a packed semigroup, as a bit set | the definition |
//! | `packed_items` | how to put a list of a packed semigroup into an empty vector | the definition |
//! | `length` | the length of a list, as an invariant plus a constant | required of a list |
//! | or `length_bounds` | bounds on that length, from which the time of a question is guessed | |
//! | `bounds` | bounds on the value or on each item, from what is [`Known`] of a branch | those of its type |

use super::bounds::{Bounds, Known};
use super::declare::invariants;
use super::definition::{self, Class};
use super::gluing;
use super::limit::{LISTED, Limit};
use super::packed::Packed;
use super::semigroup::Semigroup;
use super::value::{Cost, InvariantValue, ValueType};
use Invariant::*;

/// An entry, less the definition and the packed form, which are compiled in place.
pub(super) struct Definition {
    pub name: &'static str,
    pub short: Option<&'static str>,
    pub label: Option<&'static str>,
    pub description: &'static str,
    pub value_type: ValueType,
    pub cost: Cost,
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
        definition: |s| definition::largest_generator(s),
        needs: [Generators],
        packed: |s| 127 - i64::from(s.generators.leading_zeros()),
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

    /// The semigroup itself, for testing membership, as in `2 * m + 1 in S`.
    Members {
        name: "S",
        type: Semigroup,
        cost: Instant,
        definition: |s| s,
        needs: [Gaps],
    }
}

/// The bounds of a property that implies a `weaker` one.
fn only_if(weaker: Invariant, known: &Known) -> Bounds {
    Bounds::new(0, weaker.bounds(known).high)
}
