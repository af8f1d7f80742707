//! Generalized semigroups, and the polynomials that count them.

use crate::background::compute;
use crate::convert::{Outcome, choice, items, list_of, refusal, whole};
use crate::machine::Machine;
use gapcount::gns::{self, GeneralizedSemigroup, Order};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use std::sync::Arc;

/// With so few coordinates in its gaps, anything about a semigroup takes under a millisecond or so.
const LIGHT_COORDINATES: usize = 256;

#[pyclass(frozen, eq, hash, module = "gapcount._native")]
#[derive(PartialEq, Hash)]
pub struct Generalized(Arc<GeneralizedSemigroup>);

impl From<GeneralizedSemigroup> for Generalized {
    fn from(semigroup: GeneralizedSemigroup) -> Self {
        Self(semigroup.into())
    }
}

/// The points, and their dimension if none is given.
fn read(points: &Bound<PyAny>, dimension: Option<usize>) -> Outcome<(Vec<Vec<u64>>, usize)> {
    let point =
        |point: &Bound<PyAny>| items("a point", point, |x| whole("a coordinate", x, 0, u64::MAX));
    let points = items("the points", points, point)?;
    let dimension = dimension.or(points.first().map(Vec::len));
    let missing = || refusal("there are no points to show the dimension; add dimension=D");
    Ok((points, dimension.ok_or_else(missing)?))
}

impl Generalized {
    fn examine<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&GeneralizedSemigroup) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let semigroup = self.0.clone();
        let is_light = (semigroup.genus() + 1) * semigroup.dimension() <= LIGHT_COORDINATES;
        compute(py, is_light, move || work(&semigroup))
    }

    fn points<'py>(
        &self,
        py: Python<'py>,
        of: fn(&GeneralizedSemigroup) -> Vec<&[u64]>,
    ) -> Outcome<Bound<'py, PyList>> {
        let coordinates = self.examine(py, move |semigroup| Ok(of(semigroup).concat()))?;
        list_of(py, coordinates.chunks(self.0.dimension()).map(Point))
    }
}

struct Point<'a>(&'a [u64]);

impl<'py> IntoPyObject<'py> for Point<'_> {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyTuple::new(py, self.0)
    }
}

#[pymethods]
impl Generalized {
    #[staticmethod]
    fn from_generators(
        points: &Bound<PyAny>,
        dimension: Option<usize>,
        from_: Option<u64>,
    ) -> Outcome<Self> {
        let (generators, dimension) = read(points, dimension)?;
        compute(points.py(), false, move || {
            Ok(Self::from(match from_ {
                Some(degree) => GeneralizedSemigroup::from_generators_and_degree(
                    dimension,
                    &generators,
                    degree,
                )?,
                None => GeneralizedSemigroup::from_generators(dimension, &generators)?,
            }))
        })
    }

    #[staticmethod]
    fn from_gaps(
        points: &Bound<PyAny>,
        dimension: Option<usize>,
        from_: Option<u64>,
    ) -> Outcome<Self> {
        let (mut gaps, dimension) = read(points, dimension)?;
        let degree = |gap: &[u64]| gap.iter().copied().fold(0, u64::saturating_add);
        gaps.retain(|gap| gap.len() != dimension || from_.is_none_or(|from| degree(gap) < from));
        compute(points.py(), false, move || {
            Ok(GeneralizedSemigroup::from_gaps(dimension, &gaps)?.into())
        })
    }

    #[staticmethod]
    fn parse(py: Python, text: String) -> Outcome<Self> {
        compute(py, false, move || Ok(text.parse::<GeneralizedSemigroup>()?.into()))
    }

    #[staticmethod]
    fn random(py: Python, dimension: usize, genus: usize, seed: u64) -> Outcome<Self> {
        compute(py, false, move || Ok(GeneralizedSemigroup::random(dimension, genus, seed)?.into()))
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn genus(&self) -> usize {
        self.0.genus()
    }

    fn rank(&self) -> usize {
        self.0.rank()
    }

    fn embedding_dimension(&self) -> usize {
        self.0.embedding_dimension()
    }

    fn r#type(&self, py: Python) -> Outcome<usize> {
        self.examine(py, |semigroup| Ok(semigroup.type_()))
    }

    fn contains(&self, point: Vec<u64>) -> bool {
        self.0.contains(&point)
    }

    fn generators<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        self.points(py, |semigroup| semigroup.generators().collect())
    }

    fn gaps<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        self.points(py, |semigroup| semigroup.gaps().collect())
    }

    fn pseudo_frobenius<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        self.points(py, |semigroup| semigroup.pseudo_frobenius().collect())
    }

    fn special_gaps<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyList>> {
        self.points(py, |semigroup| semigroup.special_gaps().collect())
    }

    fn multiplicity(&self, order: &str) -> Outcome<Point<'_>> {
        Ok(Point(self.0.multiplicity(choice("order", order)?)))
    }

    fn frobenius(&self, order: &str) -> Outcome<Option<Point<'_>>> {
        Ok(self.0.frobenius(choice("order", order)?).map(Point))
    }

    fn is_ordinary(&self, order: &str) -> Outcome<bool> {
        Ok(self.0.is_ordinary(choice("order", order)?))
    }

    fn ordinarization(&self, py: Python, order: &str) -> Outcome<Self> {
        let order = choice("order", order)?;
        self.examine(py, move |semigroup| Ok(semigroup.ordinarization(order)?.into()))
    }

    fn to_svg(&self, py: Python) -> Outcome<Option<String>> {
        self.examine(py, |semigroup| Ok(semigroup.to_svg()))
    }
}

/// The counts by rank, the coefficients as pairs, the text and the LaTeX.
type Polynomial = (Vec<u128>, Vec<(i128, i128)>, String, String);

#[pyfunction]
pub fn polynomial(genus: u32, order: &str, machine: Machine) -> Outcome<Polynomial> {
    let order: Order = choice("order", order)?;
    machine.run(move |settings| {
        let found = gns::Polynomial::count_with(genus, order, settings)?;
        Ok((
            found.counts_by_rank().to_vec(),
            found.coefficients(),
            found.to_string(),
            found.to_latex(),
        ))
    })
}
