//! The attributes of a `NumericalSemigroup`: every name of the language, and those of `semigroup info`.

use crate::convert::{Outcome, list_of, refusal};
use crate::numerical::{LIGHT_LENGTH, Semigroup, examine};
use gapcount::numerical::NumericalSemigroup;
use pyo3::{IntoPyObjectExt, prelude::*};

/// The command's limit too.
const MAX_LISTED_CONDUCTOR: u64 = 100_000_000;

/// Declares a getter for each name. A name after a slash is another for the same.
macro_rules! attributes {
    ($kind:ident: $(#[doc = $doc:literal] $name:ident $(/ $alias:ident)? = |$s:ident| $value:expr;)*) => {
        #[pymethods]
        #[allow(non_snake_case, reason = "the language calls the Frobenius number F")]
        impl Semigroup {$(
            #[doc = $doc]
            #[getter]
            fn $name<'py>(this: &Bound<'py, Self>) -> Outcome<Bound<'py, PyAny>> {
                $kind(this, |$s| Ok($value))
            }
            $(
                #[doc = $doc]
                #[getter]
                fn $alias<'py>(this: &Bound<'py, Self>) -> Outcome<Bound<'py, PyAny>> {
                    Self::$name(this)
                }
            )?
        )*}
    };
}

type Definition<T> = fn(&NumericalSemigroup) -> Outcome<T>;

/// A value that takes no time at any size.
fn stored<'py, T: IntoPyObject<'py>>(
    this: &Bound<'py, Semigroup>,
    of: Definition<T>,
) -> Outcome<Bound<'py, PyAny>> {
    Ok(of(&this.get().0)?.into_bound_py_any(this.py())?)
}

fn computed<'py, T: IntoPyObject<'py> + Send + 'static>(
    this: &Bound<'py, Semigroup>,
    of: Definition<T>,
) -> Outcome<Bound<'py, PyAny>> {
    Ok(examine(this, true, of)?.into_bound_py_any(this.py())?)
}

/// A list that is no longer than the multiplicity.
fn list<'py, T: IntoPyObject<'py> + Send + 'static>(
    this: &Bound<'py, Semigroup>,
    of: Definition<Vec<T>>,
) -> Outcome<Bound<'py, PyAny>> {
    list_of(this.py(), examine(this, true, of)?).map(Bound::into_any)
}

/// A list that grows with the conductor.
fn long_list<'py, T: IntoPyObject<'py> + Send + 'static>(
    this: &Bound<'py, Semigroup>,
    of: Definition<Vec<T>>,
) -> Outcome<Bound<'py, PyAny>> {
    let conductor = this.get().0.conductor();
    if conductor > MAX_LISTED_CONDUCTOR {
        return Err(refusal(format!(
            "too large: this is listed up to a conductor of 10^8, and the conductor is {conductor}; \
             use `apery`, or `x in s`"
        )));
    }
    list_of(this.py(), examine(this, conductor <= LIGHT_LENGTH, of)?).map(Bound::into_any)
}

attributes! { stored:
    /// The number of gaps.
    genus / g = |s| s.genus();
    /// The least positive member.
    multiplicity / m = |s| s.multiplicity();
    /// The largest integer that is not a member: -1 for N.
    frobenius / F = |s| s.frobenius();
    /// The Frobenius number plus one.
    conductor / c = |s| s.conductor();
    /// The conductor divided by the multiplicity, rounded up.
    depth / q = |s| s.depth();
    /// The number of minimal generators.
    embedding_dimension / e = |s| s.embedding_dimension();
    /// The number of members below the conductor, 0 included.
    rank / k = |s| s.rank();
    /// The embedding dimension times the rank, less the conductor.
    wilf_number = |s| s.wilf_number();
    /// Eliahou's lower bound for the Wilf number.
    eliahou_number = |s| s.eliahou_number();
    /// How many minimal generators exceed F. `child_semigroups()` builds the children.
    children = |s| s.child_count();
    /// The largest minimal generator.
    largest_generator = |s| s.largest_generator();
    /// Whether exactly one of x and F - x is a member, for every integer x.
    symmetric = |s| s.is_symmetric();
    /// Whether F is even and exactly one of x and F - x is a member, for every x but F/2.
    pseudo_symmetric = |s| s.is_pseudo_symmetric();
    /// Whether it is symmetric or pseudo-symmetric.
    irreducible = |s| s.is_irreducible();
    /// Whether the embedding dimension is the multiplicity.
    max_embedding_dimension = |s| s.has_max_embedding_dimension();
}

attributes! { computed:
    /// The number of pseudo-Frobenius numbers.
    r#type / t = |s| s.type_();
    /// The sum of the gaps, less g(g + 1)/2.
    weight = |s| s.weight();
    /// How many gaps are even.
    even_gaps = |s| s.even_gaps();
    /// How many members lie between 1 and the genus, both included.
    ordinarization_number = |s| s.ordinarization_number();
    /// Whether 2g = F + t.
    almost_symmetric = |s| s.is_almost_symmetric();
    /// Whether 2x - y is a member for all members x >= y.
    arf = |s| s.is_arf();
    /// Whether s + d is a member for each member s > 0, where d is the gcd of the members up to s.
    saturated = |s| s.is_saturated();
    /// Whether it is ordinary, or its last run of gaps is no longer than the one before.
    acute = |s| s.is_acute();
    /// Whether g >= 2, and the sums of two gaps take more than 3(g - 1) values.
    buchweitz = |s| s.is_buchweitz()?;
    /// Whether it is N, or a gluing of two complete intersections.
    complete_intersection = |s| s.is_complete_intersection();
    /// Whether it is N, or a gluing of a free semigroup and N.
    free = |s| s.is_free();
    /// Whether it is free with the minimal generators glued on in ascending order.
    telescopic = |s| s.is_telescopic();
    /// The number of its grandchildren in the tree.
    grandchildren = |s| s.grandchild_count();
    /// The number of its great-grandchildren in the tree.
    great_grandchildren = |s| s.great_grandchild_count();
    /// The semigroup with the Frobenius number added, or None for N.
    parent = |s| s.parent().map(Semigroup);
    /// The semigroup with all the right generators removed.
    right_generators_descendant = |s| Semigroup(s.right_generators_descendant());
}

attributes! { list:
    /// The minimal generators, ascending.
    generators / minimal_generators = |s| s.minimal_generators().to_vec();
    /// The minimal generators below the conductor.
    left_generators = |s| s.left_generators().to_vec();
    /// The minimal generators from the conductor on.
    right_generators = |s| s.right_generators().to_vec();
    /// The right generators whose removal makes a new generator.
    strong_generators = |s| s.strong_generators();
    /// The non-members that become members when any positive member is added, ascending.
    pseudo_frobenius = |s| s.pseudo_frobenius();
    /// The gaps that can be added with the result still a semigroup, ascending.
    special_gaps = |s| s.special_gaps();
    /// The least member of each residue from 0 to m - 1.
    apery = |s| s.apery_set().to_vec();
    /// For each residue i from 1 to m - 1, (apery[i] - i) / m.
    kunz = |s| s.kunz_coordinates();
    /// Each way to write it as a member of a known family of Eliahou semigroups, such as 'BEF_9'.
    families = |s| s.families().iter().map(ToString::to_string).collect();
}

attributes! { long_list:
    /// The positive integers that are not members, ascending.
    gaps = |s| s.gaps().collect();
    /// The members from 0 to the conductor, ascending.
    small_elements = |s| s.small_elements().collect();
    /// Its table of seeds: a row of truth values for each member below the conductor.
    seed_table = |s| s.seed_table()?.rows().map(<[bool]>::to_vec).collect();
}
