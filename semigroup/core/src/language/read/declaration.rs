//! Checks definitions as they are given, whether or not anything uses them.

use super::ambiguity::Role;
use super::definition::Definition;
use super::mistake::{Mistake, quoted};
use super::scope::Scope;
use super::whole::{check_length, read_typed};

/// The definition in `text`, or else a message. `later` are the texts of those that follow it.
pub(in crate::language) fn declare(
    text: &str,
    scope: Scope,
    later: &[&str],
) -> Result<Definition, String> {
    let read = check_length(text).and_then(|()| Definition::read(text));
    let definition = read.map_err(|mistake| mistake.shown_in(text))?;
    let name = quoted(&definition.name);
    if scope.definition(&definition.name).is_some() {
        return Err(format!("{name} is defined twice; remove one, or rename it"));
    }
    if scope.is_built_in(&definition.name) {
        return Err(format!("{name} has a meaning already; call yours something else"));
    }
    let checked = check_body(&definition, scope, later);
    checked.map_err(|mistake| format!("in {name}, {}", mistake.shown_in(&definition.body)))?;
    Ok(definition)
}

fn check_body(definition: &Definition, scope: Scope, later: &[&str]) -> Result<(), Mistake> {
    let is_later = |name: &str| {
        later.iter().any(|text| Definition::read(text).is_ok_and(|other| other.name == name))
    };
    for (name, place) in definition.free_names()? {
        let message = match name {
            _ if scope.is_built_in(name) || scope.definition(name).is_some() => continue,
            _ if name == definition.name => {
                "the definition uses itself; it can use only those before it".into()
            }
            _ if is_later(name) => {
                format!(
                    "{} is defined later; a definition can use only those before it",
                    quoted(name)
                )
            }
            _ if definition.parameters.is_empty() => continue,
            _ => scope.unknown(name, definition.parameters.iter().map(String::as_str), ""),
        };
        return Err(Mistake::at(place, message));
    }
    // With parameters, the rest of the checks wait for the types of the arguments.
    match definition.parameters.is_empty() {
        true => read_typed(&definition.body, scope, Role::Part).map(drop),
        false => Ok(()),
    }
}
