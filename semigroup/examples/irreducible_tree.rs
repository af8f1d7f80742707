//! Counts irreducible semigroups by Frobenius number, as a check that uses none of the library.
//!
//!     cargo run --release --example irreducible_tree -- 150
//!
//! It walks the tree of Blanco and Rosales (*The tree of irreducible numerical semigroups with
//! fixed Frobenius number*, 2013). The root has every integer above F/2 but F. A child trades a
//! minimal generator x for F - x, which becomes its multiplicity.

const LENGTH: usize = 192;

#[derive(Clone, Copy)]
struct Irreducible {
    frobenius: usize,
    multiplicity: usize,
    /// 1 for each positive member below F.
    members: [u8; LENGTH],
    /// How many ordered pairs of those add up to each integer, up to F.
    sums: [u8; LENGTH],
}

impl Irreducible {
    fn root(frobenius: usize) -> Self {
        let multiplicity = frobenius / 2 + 1;
        let members = std::array::from_fn(|x| (multiplicity..frobenius).contains(&x).into());
        Self { frobenius, multiplicity, members, sums: [0; LENGTH] }
    }

    fn may_trade(&self, x: usize) -> bool {
        let is_generator = self.members[x] == 1 && self.sums[x] == 0;
        is_generator
            && self.members[2 * x - self.frobenius] == 0
            && 3 * x != 2 * self.frobenius
            && 4 * x != 3 * self.frobenius
    }

    fn trade(mut self, x: usize) -> Self {
        let (end, y) = (self.frobenius + 1, self.frobenius - x);
        self.members[x] = 0;
        self.sums[x..end].iter_mut().zip(&self.members).for_each(|(sum, other)| *sum -= 2 * other);
        self.sums[y..end].iter_mut().zip(&self.members).for_each(|(sum, other)| *sum += 2 * other);
        self.sums[2 * y] += 1;
        (self.members[y], self.multiplicity) = (1, y);
        self
    }

    fn size_of_subtree(&self) -> u64 {
        let first = (self.frobenius / 2).max(self.frobenius - self.multiplicity) + 1;
        let traded = (first..self.frobenius).filter(|&x| self.may_trade(x));
        1 + traded.map(|x| self.trade(x).size_of_subtree()).sum::<u64>()
    }
}

fn main() -> Result<(), String> {
    let last = std::env::args().nth(1).and_then(|word| word.parse().ok());
    let last = last.filter(|&last| last < LENGTH).ok_or(format!("give an F below {LENGTH}"))?;
    for frobenius in 1..=last {
        println!("{frobenius} {}", Irreducible::root(frobenius).size_of_subtree());
    }
    Ok(())
}
