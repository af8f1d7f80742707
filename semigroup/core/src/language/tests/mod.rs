mod algebra;
mod ambiguity;
mod compiled;
mod definitions;
mod interruption;
mod meaning;
mod mistakes;
mod outlook;
mod spelling;

use super::random::parsed;
use crate::model::numerical::NumericalSemigroup;
use crate::routes::walk::tree::Walk;

fn generated(generators: &[u64]) -> NumericalSemigroup {
    NumericalSemigroup::from_generators(generators).unwrap()
}

fn up_to_genus(genus: u32) -> Vec<NumericalSemigroup> {
    let walks = (0..=genus).flat_map(|genus| Walk::of_genus(genus).unwrap().iter());
    walks.map(|semigroup| NumericalSemigroup::from(&semigroup)).collect()
}
