//! A walk of the whole semigroup tree, which works out each Eliahou number on the way.

use super::Finds;

/// A semigroup with the parameters of section 8 of Bras-Amorós's paper of 2023.
#[derive(Clone, Copy)]
struct Node {
    c: i32,
    p: i32,
    r: i32,
    k: i32,
    q: i32,
    rho: i32,
    /// Bit i says that m + i is a left member.
    left: u128,
    /// Bit i says that 2m + i is a sum of two positive left members.
    sums: u128,
    /// Bit i says that c + i is a right generator.
    right: u64,
}

/// Walks every semigroup of multiplicity `m`, with no cut.
struct Walk<'a> {
    m: i32,
    genus: i32,
    below: i32,
    finds: &'a mut Finds,
}

impl Walk<'_> {
    #[inline(always)]
    fn check(&mut self, node: &Node) {
        if node.k * (node.p - node.r) - node.q * (self.m - node.r) + node.rho < self.below {
            let generators = node.left & !(node.sums << self.m);
            let generators = (0..node.c - self.m)
                .filter(|bit| generators >> bit & 1 == 1)
                .map(|bit| self.m + bit);
            self.finds.insert(
                std::iter::once(node.c).chain(generators).map(|number| number as u16).collect(),
            );
        }
    }

    fn descend(&mut self, parent: &Node) {
        let m = self.m;
        let (mut left, mut sums, mut right, mut remaining) =
            (parent.left, parent.sums, parent.right, parent.r);
        let mut filled = parent.c;
        while right != 0 {
            let s = right.trailing_zeros() as i32;
            let removed = parent.c + s;
            right &= right - 1;
            for member in filled..removed {
                left |= 1 << (member - m);
                sums |= left << (member - m);
            }
            filled = removed;
            if removed == m {
                // That child is the root of the next multiplicity.
                remaining -= 1;
                continue;
            }
            let weak = (sums >> (removed - m) & 1) as i32;
            let deeper = i32::from(parent.rho <= s);
            let child = Node {
                c: removed + 1,
                p: parent.p - weak,
                r: remaining - weak,
                k: parent.k + s,
                q: parent.q + deeper,
                rho: parent.rho - s - 1 + deeper * m,
                left,
                sums,
                right: right >> (s + 1) | ((1 - weak) as u64) << (m - 1),
            };
            // Only the generators above its own are left to the next child.
            remaining -= 1;
            self.check(&child);
            if child.c - child.k < self.genus {
                self.descend(&child);
            }
        }
    }
}

pub fn walk_whole_tree(genus: i32, below: i32) -> Finds {
    let mut finds = Finds::from_iter((below > 0).then(|| vec![0]));
    for m in 2..=genus + 1 {
        let ordinary =
            Node { c: m, p: m, r: m, k: 1, q: 1, rho: 0, left: 0, sums: 0, right: (1 << m) - 1 };
        let mut walk = Walk { m, genus, below, finds: &mut finds };
        walk.check(&ordinary);
        if m <= genus {
            walk.descend(&ordinary);
        }
    }
    finds
}
