//! The names that a text can use: the invariants of one kind of semigroup, and definitions.

use super::definition::Definition;
use super::mistake::quoted;
use super::{names, typing};
use crate::language::syntax::{Algebraic, Collection, Form, Function, Node, Place, Type};
use crate::model::generalized::invariant::GeneralizedInvariant;
use crate::model::invariant::Invariant;

#[derive(Clone, Copy, Default)]
pub(in crate::language) struct Scope<'a> {
    /// Whether the semigroups are those of N^d.
    pub is_generalized: bool,
    pub definitions: &'a [Definition],
}

impl<'a> Scope<'a> {
    /// The invariant with this name. It is spelt by its short name, unless a variable hides that.
    pub(super) fn invariant(
        self,
        name: &str,
        is_hidden: impl Fn(&str) -> bool,
        place: Place,
    ) -> Option<Node> {
        let spelling = |long, short| spelling(long, short, &is_hidden);
        let numerical = Invariant::named(name);
        if let Some(own) = numerical.filter(|&own| !self.is_generalized || own == Invariant::Genus)
        {
            return Some(typing::invariant(own, spelling(own.name(), own.short_name()), place));
        }
        let mut named = GeneralizedInvariant::NAMED.into_iter().filter(|_| self.is_generalized);
        let (own, long, short) =
            named.find(|&(_, long, short)| long == name || short == Some(name))?;
        Some(Node::new(Form::Generalized(own, spelling(long, short)), type_of(own), place))
    }

    /// The same for ideals and factorizations, with its spelling.
    pub(super) fn algebraic(
        self,
        name: &str,
        is_hidden: impl Fn(&str) -> bool,
    ) -> Option<(Algebraic, &'static str)> {
        let mut named = Algebraic::NAMED.into_iter().filter(|_| !self.is_generalized);
        let (own, long, short) =
            named.find(|&(_, long, short)| long == name || short == Some(name))?;
        Some((own, spelling(long, short, is_hidden)))
    }

    /// A definition, and the scope of its body.
    pub(super) fn definition(self, name: &str) -> Option<(&'a Definition, Self)> {
        let place = self.definitions.iter().position(|definition| definition.name == name)?;
        Some((&self.definitions[place], Self { definitions: &self.definitions[..place], ..self }))
    }

    pub(super) fn is_built_in(self, name: &str) -> bool {
        self.invariant(name, |_| false, 0..0).is_some()
            || self.algebraic(name, |_| false).is_some()
            || Function::named(name).is_some()
    }

    /// What to say of a name that is none of these. `reminder` ends a cure that makes a product.
    pub(super) fn unknown<'b>(
        self,
        name: &str,
        variables: impl Iterator<Item = &'b str>,
        reminder: &str,
    ) -> String {
        if self.is_generalized {
            let names = GeneralizedInvariant::NAMED.map(|(_, name, _)| name).join(", ");
            return format!(
                "{} is not a name with --dimension; those are genus, {names}",
                quoted(name)
            );
        }
        let mut known: Vec<&str> = variables.collect();
        known.extend(self.definitions.iter().map(|definition| definition.name.as_str()));
        names::unknown(name, known.into_iter(), reminder)
    }
}

fn spelling(
    long: &'static str,
    short: Option<&'static str>,
    is_hidden: impl Fn(&str) -> bool,
) -> &'static str {
    short.filter(|&short| !is_hidden(short)).unwrap_or(long)
}

fn type_of(invariant: GeneralizedInvariant) -> Type {
    use GeneralizedInvariant as Name;
    let list_of = |item| Type::Many(Collection::List, Box::new(item));
    match invariant {
        Name::Dimension | Name::Rank | Name::EmbeddingDimension | Name::Type => Type::INTEGER,
        Name::Conductor | Name::WilfNumber => Type::INTEGER,
        Name::Ordinary => Type::TRUTH,
        Name::Multiplicity | Name::Frobenius => list_of(Type::INTEGER),
        Name::Generators
        | Name::Gaps
        | Name::PseudoFrobenius
        | Name::SpecialGaps
        | Name::OrdinarizationGaps => list_of(list_of(Type::INTEGER)),
        Name::Members => Type::Points,
    }
}
