//! Tests Wilf's conjecture on every semigroup of a genus, on all cores:
//! `cargo run --release --example conjecture 35`.

use gapcount::tree::Walk;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let genus = std::env::args().nth(1).map_or(Ok(30), |text| text.parse())?;
    let counterexample = Walk::of_genus(genus)?
        .find_any(|s| s.embedding_dimension() * (s.conductor() - s.genus()) < s.conductor());
    match counterexample {
        Some(semigroup) => println!("the conjecture fails for {semigroup}"),
        None => println!("the conjecture holds in genus {genus}"),
    }
    Ok(())
}
