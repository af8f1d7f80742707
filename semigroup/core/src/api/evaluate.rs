//! The value of an expression for one semigroup.

use crate::language::{Datum, Expression, Role, Subject};
use crate::model::numerical::{Examined, NumericalSemigroup};
use crate::{Error, job::DefinitionOptions};

/// An expression of the language of questions, read once for any number of semigroups.
///
/// ```
/// use gapcount::{Formula, numerical::NumericalSemigroup};
///
/// let formula = Formula::new("[step(i) for i in range(g - 1)]", &["step(i) = gaps[i+1] - gaps[i]"])?;
/// let semigroup = NumericalSemigroup::from_generators(&[3, 5])?;
/// assert_eq!(formula.evaluate(&semigroup)?.to_string(), "1 2 3");
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Formula(Expression);

impl Formula {
    /// Each of `definitions` is what `--define` takes.
    ///
    /// # Errors
    /// If a text has a mistake.
    pub fn new(text: &str, definitions: &[impl AsRef<str>]) -> Result<Self, Error> {
        let define = definitions.iter().map(|text| text.as_ref().to_owned()).collect();
        Self::with_definitions(text, &DefinitionOptions { define, ..DefinitionOptions::default() })
    }

    #[doc(hidden)]
    pub fn with_definitions(text: &str, definitions: &DefinitionOptions) -> Result<Self, Error> {
        definitions.vocabulary(false)?.typed(text, Role::Printed).map(Self)
    }

    /// # Errors
    /// If it has no value for this semigroup, as when it divides by zero.
    pub fn evaluate(&self, semigroup: &NumericalSemigroup) -> Result<Datum, Error> {
        let value = self.0.datum(Subject::One(&Examined::new(semigroup)));
        value.map_err(|fault| Error::usage(fault.to_string()))
    }
}

impl NumericalSemigroup {
    /// The value of an expression, such as `e - t` or `[x % m for x in generators]`.
    ///
    /// # Errors
    /// As [`Formula::new`] and [`Formula::evaluate`].
    pub fn evaluate(&self, text: &str) -> Result<Datum, Error> {
        Formula::new(text, &[""; 0])?.evaluate(self)
    }
}
