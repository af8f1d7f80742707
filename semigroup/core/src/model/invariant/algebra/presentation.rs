//! Betti elements and the size of a minimal presentation.
//!
//! The graph of n has the generators a with n - a in S as its vertices, and joins a and b if
//! n - a - b is in S. Each component after the first is one relation. In a component that lacks m,
//! every n - a lies in the Apéry set. So it is found as the sum of its least vertex and such an
//! element.

use super::apery_table::AperyTable;
use crate::model::invariant::kept::Presentation;
use crate::model::invariant::work::{Stop, table_length};

pub(super) fn find_presentation(table: &AperyTable) -> Result<Presentation, Stop> {
    let (m, others) = (table.multiplicity, &table.generators[1..]);
    // Each n, once for each of its components that lack m.
    let mut elements = Vec::new();
    for &element in &table.apery[1..] {
        let place = others.iter().position(|&generator| table.divides(generator, element));
        let up_to_least_divisor = &others[..=place.expect("a member is a sum of generators")];
        let neighbour = up_to_least_divisor[up_to_least_divisor.len() - 1];
        for &vertex in up_to_least_divisor {
            let n = element + vertex;
            if neighbour == element
                || !table.divides(neighbour + m, n) && is_least_in_component(table, n, vertex)?
            {
                elements.push(n);
            }
        }
        table.spend(2 * up_to_least_divisor.len())?;
        table_length(elements.len() as u64)?;
    }
    elements.sort_unstable();
    let mut presentation = Presentation { betti_elements: Vec::new(), size: 0 };
    for components in elements.chunk_by(|a, b| a == b) {
        let relations = components.len() - usize::from(!table.divides(m, components[0]));
        presentation.betti_elements.extend((relations > 0).then_some(components[0]));
        presentation.size += relations as u64;
    }
    Ok(presentation)
}

fn is_least_in_component(table: &AperyTable, n: u64, vertex: u64) -> Result<bool, Stop> {
    let (mut reached, mut done) = (vec![vertex], 0);
    while let Some(&from) = reached.get(done) {
        table.spend(table.generators.len())?;
        for &generator in table.generators.iter().filter(|&&to| table.divides(to, n - from)) {
            if generator < vertex {
                return Ok(false);
            } else if !reached.contains(&generator) {
                reached.push(generator);
            }
        }
        done += 1;
    }
    Ok(true)
}

/// The components of the graph of n, on the vertices that are wanted.
pub(super) fn components(
    table: &AperyTable,
    n: u64,
    is_wanted: impl Fn(u64) -> bool,
) -> Result<Vec<Vec<u64>>, Stop> {
    let vertices = table.generators.iter().rev().copied();
    let mut left: Vec<u64> = vertices.filter(|&a| table.divides(a, n) && is_wanted(a)).collect();
    table.spend(table.generators.len())?;
    let mut components = Vec::new();
    while let Some(least) = left.pop() {
        let (mut component, mut done) = (vec![least], 0);
        while let Some(&from) = component.get(done) {
            table.spend(left.len())?;
            component.extend(left.extract_if(.., |to| table.divides(*to, n - from)));
            done += 1;
        }
        components.push(component);
    }
    Ok(components)
}
