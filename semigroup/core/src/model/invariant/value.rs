//! From a name to its definition.

use super::definition::{self, Class, TooLarge};
use super::name::Invariant::{self, *};
use super::{gluing, semigroup::Semigroup};

/// Lists of gaps or members are made only up to this conductor.
const MAX_LISTED_CONDUCTOR: u64 = 100_000_000;

impl Invariant {
    /// The value of a number, or 0 or 1 for a truth value.
    pub fn of(self, s: &(impl Semigroup + ?Sized)) -> Result<i128, TooLarge> {
        Ok(match self {
            EmbeddingDimension => s.embedding_dimension().into(),
            Type => s.type_().into(),
            WilfNumber => definition::wilf_number(s),
            EliahouNumber => definition::eliahou_number(s),
            Weight => definition::weight(s) as i128,
            EvenGaps => definition::even_gaps(s).into(),
            OrdinarizationNumber => definition::ordinarization_number(s).into(),
            Children => definition::children(s).into(),
            LargestGenerator => definition::largest_generator(s).into(),
            AlmostSymmetric => definition::is_almost_symmetric(s).into(),
            MaxEmbeddingDimension => definition::has_max_embedding_dimension(s).into(),
            Arf => definition::is_arf(s).into(),
            Saturated => definition::is_saturated(s).into(),
            Acute => definition::is_acute(s).into(),
            Buchweitz => definition::is_buchweitz(s)?.into(),
            CompleteIntersection => gluing::is_complete_intersection(s).into(),
            Free => gluing::is_free(s).into(),
            Telescopic => gluing::is_telescopic(s).into(),
            _ => self.shared_by(Class::of(s)).expect("a list is no number").into(),
        })
    }

    /// The items of a list.
    pub fn list_of(self, s: &(impl Semigroup + ?Sized)) -> Result<Vec<i64>, TooLarge> {
        fn signed(items: impl IntoIterator<Item = u64>) -> Vec<i64> {
            items.into_iter().map(|item| item as i64).collect()
        }
        Ok(match self {
            Gaps | SmallElements if s.conductor() > MAX_LISTED_CONDUCTOR => {
                return Err(TooLarge(format!(
                    "{} are listed up to a conductor of 10^8, and this one is {}",
                    self.name(),
                    s.conductor()
                )));
            }
            Generators => signed(s.generators().iter().copied()),
            Gaps => signed(definition::gaps(s)),
            PseudoFrobenius => s.pseudo_frobenius(),
            SpecialGaps => signed(definition::special_among(s, &s.pseudo_frobenius())),
            SmallElements => signed(definition::small_elements(s)),
            Apery => signed(s.apery().iter().copied()),
            Kunz => signed(definition::kunz(s)),
            _ => unreachable!("{self:?} is no list"),
        })
    }

    /// The value, if these three numbers of a semigroup fix it.
    #[inline]
    pub fn of_class(self, genus: i64, multiplicity: i64, frobenius: i64) -> Option<i64> {
        let [genus, multiplicity, conductor] =
            [genus, multiplicity, frobenius + 1].map(|x| x as u64);
        self.shared_by(Class { genus, multiplicity, conductor })
    }

    /// Whether the genus, the multiplicity and the Frobenius number fix it.
    pub fn follows_from_class(self) -> bool {
        self.of_class(0, 1, -1).is_some()
    }

    #[inline]
    fn shared_by(self, class: Class) -> Option<i64> {
        Some(match self {
            Genus => class.genus as i64,
            Multiplicity => class.multiplicity as i64,
            Frobenius => class.frobenius(),
            Conductor => class.conductor as i64,
            Depth => class.depth() as i64,
            Rank => class.rank() as i64,
            Symmetric => class.is_symmetric().into(),
            PseudoSymmetric => class.is_pseudo_symmetric().into(),
            Irreducible => class.is_irreducible().into(),
            _ => return None,
        })
    }
}
