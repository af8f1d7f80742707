//! `gapcount.NumericalSemigroup`: how one is made, compared, saved and shown. It is a class of this
//! module, and not of Python, so that a list can make millions a second.

use crate::background::compute;
use crate::convert::{Outcome, items, list_of, membership, refusal, whole, whole_u32};
use gapcount::numerical::{Family, ListKind, NumericalSemigroup};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList, PyString, PyTuple};

/// Up to this multiplicity, anything that does not list the gaps takes under a millisecond or so.
pub const LIGHT_MULTIPLICITY: u64 = 256;
/// The same for the length of a list.
pub const LIGHT_LENGTH: u64 = 10_000;
/// A notebook shows no more generators than this.
const MOST_SHOWN: usize = 100;

/// A set of natural numbers that holds 0, is closed under addition and misses finitely many.
///
/// Give its generators, `gaps=`, or its Kunz coordinates as `kunz=`. `from_=C` adds every integer
/// from C on. A string may be in any form that `semigroup info` reads. One that may mean two things,
/// such as "1 2 4 7", needs its keyword. It is immutable and hashable, and it pickles.
///
/// `s / d` is a quotient, `s & u` an intersection, `s + u` a sum, `s <= u` inclusion, and `s[i]` the
/// member numbered i from 0.
///
/// >>> s = NumericalSemigroup([6, 9, 20])
/// >>> s.frobenius, s.genus, 43 in s
/// (43, 22, False)
/// >>> NumericalSemigroup(gaps=[1, 2, 4, 7])
/// NumericalSemigroup([3, 5])
/// >>> NumericalSemigroup(kunz=[3, 2, 4])
/// NumericalSemigroup([4, 10, 13, 19])
/// >>> NumericalSemigroup(14, 22, 23, from_=56) == NumericalSemigroup("<14,22,23>|56")
/// True
// As a sequence, `s[i]` would make `list(s)` run for ever.
#[pyclass(frozen, mapping, name = "NumericalSemigroup", module = "gapcount")]
pub struct Semigroup(pub NumericalSemigroup);

/// Something about a semigroup, which Ctrl-C need not wait for.
pub fn examine<T: Send + 'static>(
    semigroup: &Bound<Semigroup>,
    work: impl FnOnce(&NumericalSemigroup) -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    let is_light = semigroup.get().0.multiplicity() <= LIGHT_MULTIPLICITY;
    let shared = semigroup.clone().unbind();
    compute(semigroup.py(), is_light, move || work(&shared.get().0))
}

impl Semigroup {
    fn parse(py: Python, text: String, kind: Option<ListKind>, from: Option<u64>) -> Outcome<Self> {
        compute(py, false, move || Ok(Self(NumericalSemigroup::from_text(&text, kind, from)?)))
    }

    fn generate(py: Python, generators: Vec<u64>, from: Option<u64>) -> Outcome<Self> {
        let is_small = |least: &u64| (1..=LIGHT_MULTIPLICITY).contains(least);
        let is_light = generators.len() as u64 <= LIGHT_LENGTH && generators.iter().any(is_small);
        compute(py, is_light, move || {
            Ok(Self(match from {
                Some(from) => NumericalSemigroup::from_generators_and_tail(&generators, from)?,
                None => NumericalSemigroup::from_generators(&generators)?,
            }))
        })
    }

    fn of_family(py: Python, family: Family) -> Outcome<Self> {
        compute(py, false, move || Ok(Self(family.semigroup()?)))
    }

    fn joined(generators: &[u64], separator: &str) -> String {
        generators.iter().map(u64::to_string).collect::<Vec<_>>().join(separator)
    }
}

#[pymethods]
impl Semigroup {
    #[new]
    #[pyo3(signature = (*listed, generators = None, gaps = None, kunz = None, from_ = None))]
    fn new<'py>(
        listed: &Bound<'py, PyTuple>,
        generators: Option<Bound<'py, PyAny>>,
        gaps: Option<Bound<'py, PyAny>>,
        kunz: Option<Bound<'py, PyAny>>,
        from_: Option<Bound<'py, PyAny>>,
    ) -> Outcome<Self> {
        let py = listed.py();
        let from = from_.map(|from| whole("from_", &from, 0, u64::MAX)).transpose()?;
        // Sage's vectors have a length and no `__iter__`.
        let is_list =
            |one: &Bound<PyAny>| PyResult::Ok(one.hasattr("__iter__")? || one.hasattr("__len__")?);
        let listed = match listed.len() {
            0 => None,
            1 if is_list(&listed.get_item(0)?)? => Some(listed.get_item(0)?),
            _ => Some(listed.clone().into_any()),
        };
        let given = [
            (listed, None),
            (generators, Some(ListKind::Generators)),
            (gaps, Some(ListKind::Gaps)),
            (kunz, Some(ListKind::Kunz)),
        ];
        let mut given = given.into_iter().filter_map(|(list, kind)| Some((list?, kind)));
        let (list, kind) = match (given.next(), given.next()) {
            (Some(one), None) => one,
            (None, _) if from.is_some() => return Self::generate(py, Vec::new(), from),
            _ => {
                return Err(refusal(
                    "give either generators or gaps or kunz, as in NumericalSemigroup([6, 9, 20])",
                ));
            }
        };
        if let Ok(text) = list.cast::<PyString>() {
            return Self::parse(py, text.to_string(), kind, from);
        }
        let numbers = |all, one| items(all, &list, |x| whole(one, x, 0, u64::MAX));
        match kind {
            Some(ListKind::Gaps) => {
                let mut gaps = numbers("gaps", "a gap")?;
                gaps.retain(|&gap| from.is_none_or(|from| gap < from));
                let is_light = gaps.len() as u64 <= LIGHT_MULTIPLICITY;
                compute(py, is_light, move || Ok(Self(NumericalSemigroup::from_gaps(&gaps)?)))
            }
            Some(ListKind::Kunz) => {
                let kunz = numbers("kunz", "a Kunz coordinate")?;
                let is_light = kunz.len() as u64 <= LIGHT_MULTIPLICITY;
                let whole =
                    compute(py, is_light, move || Ok(NumericalSemigroup::from_kunz(&kunz)?))?;
                match from {
                    Some(_) => Self::generate(py, whole.minimal_generators().to_vec(), from),
                    None => Ok(Self(whole)),
                }
            }
            _ => Self::generate(py, numbers("generators", "a generator")?, from),
        }
    }

    /// The semigroup that a text of GAP's numericalsgps describes, or an object of Sage's `libgap`.
    ///
    /// >>> NumericalSemigroup.from_gap("NumericalSemigroupByGaps( [ 1, 2, 4, 7 ] )")
    /// NumericalSemigroup([3, 5])
    #[staticmethod]
    fn from_gap(source: &Bound<PyAny>) -> Outcome<Self> {
        // Such an object prints as a description, which does not name its generators.
        let text = match source.hasattr("is_record")? {
            true => source.call_method0("MinimalGenerators")?.str()?,
            false => source.str()?,
        };
        Self::parse(source.py(), text.to_string(), None, None)
    }

    /// The semigroup <m, a, b>|4m of Eliahou and Fromentin.
    #[staticmethod]
    fn eliahou_fromentin(m: &Bound<PyAny>, a: &Bound<PyAny>, b: &Bound<PyAny>) -> Outcome<Self> {
        let (py, m, a, b) = (m.py(), whole_u32("m", m)?, whole_u32("a", a)?, whole_u32("b", b)?);
        Self::of_family(py, Family::EliahouFromentin { m, a, b })
    }

    /// Delgado's semigroup D^(i,j)(p, tau), for an even p.
    #[staticmethod]
    fn delgado(
        p: &Bound<PyAny>,
        tau: &Bound<PyAny>,
        i: &Bound<PyAny>,
        j: &Bound<PyAny>,
    ) -> Outcome<Self> {
        let (py, p, tau) = (p.py(), whole_u32("p", p)?, whole_u32("tau", tau)?);
        Self::of_family(
            py,
            Family::Delgado { p, tau, i: whole_u32("i", i)?, j: whole_u32("j", j)? },
        )
    }

    /// The semigroup BEF_t = <2t + 1, 3t - 1, 3t>|10t, for t >= 9.
    #[staticmethod]
    fn bef(t: &Bound<PyAny>) -> Outcome<Self> {
        Self::of_family(t.py(), Family::Bef { t: whole_u32("t", t)? })
    }

    /// The semigroup itself, as in the language's `x in S`.
    #[getter(S)]
    fn itself(this: Bound<Self>) -> Bound<Self> {
        this
    }

    /// Its children in the tree: each lacks one generator above the Frobenius number.
    fn child_semigroups<'py>(this: &Bound<'py, Self>) -> Outcome<Bound<'py, PyList>> {
        const MAX_ENTRIES: u64 = 100_000_000;
        let children = examine(this, |s| {
            if s.right_generators().len() as u64 * s.multiplicity() > MAX_ENTRIES {
                return Err(refusal(
                    "too large: children are built while their number times the multiplicity is at \
                     most 10^8; `right_generators` says what each lacks",
                ));
            }
            Ok(s.children().map(Self).collect::<Vec<_>>())
        })?;
        list_of(this.py(), children)
    }

    /// The text that makes it in GAP, with the package numericalsgps loaded.
    fn to_gap(&self) -> String {
        format!("NumericalSemigroup([{}])", Self::joined(self.0.minimal_generators(), ","))
    }

    fn __contains__(&self, value: &Bound<PyAny>) -> PyResult<bool> {
        membership(value, |number| u64::try_from(number).is_ok_and(|x| self.0.contains(x)))
    }

    /// Saved pickles depend on this form. It keeps within the limits where all generators might not.
    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let (py, semigroup) = (this.py(), &this.get().0);
        let make = py.import("copyreg")?.getattr("__newobj_ex__")?;
        let keywords = [("from_", semigroup.conductor())].into_py_dict(py)?;
        (make, (this.get_type(), (semigroup.left_generators(),), keywords)).into_pyobject(py)
    }

    fn __repr__(&self) -> String {
        format!("NumericalSemigroup({:?})", self.0.minimal_generators())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    /// What Sage's `latex` calls.
    fn _latex_(&self) -> String {
        format!(r"\langle {} \rangle", Self::joined(self.0.minimal_generators(), ", "))
    }

    fn _repr_latex_(&self) -> String {
        match self.0.minimal_generators() {
            [first @ .., last] if first.len() >= MOST_SHOWN => {
                format!(
                    r"$\langle {}, \dots, {last} \rangle$",
                    Self::joined(&first[..MOST_SHOWN - 1], ", ")
                )
            }
            _ => format!("${}$", self._latex_()),
        }
    }

    /// What Sage's `libgap` calls.
    fn _gap_init_(&self) -> String {
        self.to_gap()
    }
}
