//! Seeded random expressions for tests. They are well typed, and a few of them give faults.

use super::Expression;
use crate::model::invariant::{Invariant, Reads, ValueType};
use fastrand::Rng;

/// A number that names only what `names` has.
pub(crate) fn expression(rng: &mut Rng, names: Reads) -> Expression {
    parsed(&Writer { rng, names, variables: Vec::new() }.number(3))
}

/// A truth value that names only what `names` has.
pub(crate) fn condition(rng: &mut Rng, names: Reads) -> Expression {
    parsed(&Writer { rng, names, variables: Vec::new() }.truth(3))
}

/// The text of a larger expression of either sort.
pub(super) fn text(rng: &mut Rng, depth: u32) -> String {
    let is_truth = rng.bool();
    let mut writer = Writer { rng, names: Reads::ALL, variables: Vec::new() };
    if is_truth { writer.truth(depth) } else { writer.number(depth) }
}

pub(super) fn parsed(text: &str) -> Expression {
    Expression::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

struct Writer<'a> {
    rng: &'a mut Rng,
    names: Reads,
    variables: Vec<&'static str>,
}

impl Writer<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn name(&mut self, is_wanted: fn(ValueType) -> bool) -> Option<String> {
        let fitting: Vec<Invariant> =
            self.names.iter().filter(|name| is_wanted(name.value_type())).collect();
        let invariant = self.rng.choice(fitting)?;
        let short = invariant.short_name().filter(|short| !self.variables.contains(short));
        Some(short.filter(|_| self.rng.bool()).unwrap_or(invariant.name()).into())
    }

    fn literal(&mut self) -> String {
        let end = self.pick(&[3, 5, 5, 12, 12, 30]);
        match self.rng.u8(..60) {
            0 => self
                .pick(&["63", "64", "127", "128", "200", "32767", "2147483648", "10^18", "2^126"])
                .into(),
            1..5 => format!("(-{})", self.rng.u8(1..end)),
            _ => self.rng.u8(..end).to_string(),
        }
    }

    fn leaf(&mut self) -> String {
        match (self.rng.u8(..10), self.variables.clone().as_slice()) {
            (0..4, [.., innermost]) => (*innermost).into(),
            (4..6, variables @ [_, ..]) => self.pick(variables).into(),
            (0..8, _) => self
                .name(|type_| type_.is_number() || type_ == ValueType::Fraction)
                .unwrap_or_else(|| self.literal()),
            _ => self.literal(),
        }
    }

    fn number(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        if self.takes_algebra(20) {
            return match self.rng.u8(..3) {
                0 => format!("min({})", self.ideal(depth)),
                _ => format!("{}({})", self.pick(&["order", "denumerant"]), self.member()),
            };
        }
        match self.rng.u8(..40) {
            0..6 => self.leaf(),
            6..14 => format!(
                "({} {} {})",
                self.number(depth),
                self.pick(&["+", "-"]),
                self.number(depth)
            ),
            14..16 => format!("({} * {})", self.number(depth), self.number(depth)),
            16..19 => format!(
                "({} {} {})",
                self.number(depth),
                self.pick(&["%", "//", "/"]),
                self.rng.u8(1..6)
            ),
            19..21 => format!(
                "({} {} {})",
                self.number(depth),
                self.pick(&["%", "//", "/"]),
                self.number(depth)
            ),
            21 => format!("({} ** {})", self.number(depth), self.pick(&["0", "2", "2", "3", "-1"])),
            22 => format!(
                "({}^max({}, -9))",
                self.pick(&["2", "(-1)", "(1/2)", "0"]),
                self.number(depth)
            ),
            23 => format!("{}({})", self.pick(&["-", "abs", "floor", "ceil"]), self.number(depth)),
            24 | 25 => {
                let function = self.pick(&["min", "max", "gcd", "binomial"]);
                format!("{function}({}, {})", self.number(depth), self.number(depth))
            }
            26 => format!(
                "({} if {} else {})",
                self.number(depth),
                self.truth(depth),
                self.number(depth)
            ),
            27 => format!(
                "({} {} {})",
                self.number(depth),
                self.pick(&["and", "or"]),
                self.number(depth)
            ),
            28 => self.truth(depth),
            29 | 30 => format!("{}[{}]", self.list(depth), self.pick(&["0", "1", "-1", "-2", "2"])),
            31 => format!("{}[{}]", self.list(depth), self.number(depth.min(1))),
            32 | 33 => format!("len({})", self.list(depth + 1)),
            34 | 35 => format!("len({})", self.set(depth + 1)),
            _ => {
                let function = self.pick(&["sum", "sum", "sum", "min", "max", "gcd"]);
                format!("{function}({})", self.iterable(depth + 1))
            }
        }
    }

    fn truth(&mut self, depth: u32) -> String {
        let relation = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
        let inside = self.pick(&["in", "in", "not in"]);
        let Some(depth) = depth.checked_sub(1) else {
            return format!("({} {relation} {})", self.leaf(), self.leaf());
        };
        if self.takes_algebra(10) {
            return match self.rng.u8(..5) {
                0 => format!(
                    "({} <= {} {relation} {})",
                    self.ideal(0),
                    self.ideal(depth),
                    self.ideal(0)
                ),
                1 | 2 => format!("({} {relation} {})", self.ideal(depth), self.ideal(depth)),
                _ => format!("({} {inside} {})", self.number(depth.min(2)), self.ideal(depth)),
            };
        }
        match self.rng.u8(..30) {
            0 | 1 => self
                .name(|type_| type_ == ValueType::Truth)
                .unwrap_or_else(|| self.pick(&["True", "false"]).into()),
            2..7 => format!(
                "({} {} {})",
                self.truth(depth),
                self.pick(&["and", "and", "or"]),
                self.truth(depth)
            ),
            7 => format!("(not {})", self.truth(depth)),
            8 => format!("({} <= {} {relation} {})", self.leaf(), self.number(depth), self.leaf()),
            9..14 if self.names.contains(Invariant::Members) => {
                format!("({} {inside} S)", self.number(depth.min(2)))
            }
            14 | 15 => format!("({} {inside} {})", self.number(depth), self.iterable(depth)),
            16 => {
                format!("({} % {} {relation} {})", self.leaf(), self.rng.u8(1..5), self.rng.u8(..3))
            }
            17..21 => format!(
                "{}({})",
                self.pick(&["any", "all"]),
                self.comprehension(depth, Self::truth)
            ),
            21 => match self.rng.u8(..4) {
                0 => format!("({} {relation} {})", self.list(depth), self.list(depth)),
                1 => format!("({} {relation} {})", self.set(depth), self.set(depth)),
                2 => format!(
                    "({} {inside} [{}])",
                    self.pair(0),
                    self.comprehension(depth, Self::pair)
                ),
                _ => format!(
                    "any(p[0] {relation} p[-1] for p in [{}, {}])",
                    self.pair(0),
                    self.list(depth)
                ),
            },
            _ => format!("({} {relation} {})", self.number(depth + 1), self.number(depth.min(1))),
        }
    }

    /// Whether to write an ideal or a factorization, which it does once in so many times.
    fn takes_algebra(&mut self, times: u8) -> bool {
        Reads::of(&[Invariant::Members, Invariant::Generators]).is_subset(self.names)
            && self.rng.u8(..times) == 0
    }

    /// A small number, which is mostly a member.
    fn member(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("{} % 150", self.leaf()),
            1 => format!("generators[0] * {}", self.rng.u8(..5)),
            _ => format!("max([0] + difference(ideal([0, 1]), S)) + 1 + {} % 9", self.leaf()),
        }
    }

    fn ideal(&mut self, depth: u32) -> String {
        let named = self.pick(&["S", "M", "K", "K", "maximal_ideal", "canonical_ideal"]);
        let Some(depth) = depth.checked_sub(1) else { return named.into() };
        let sign = self.pick(&["+", "-"]);
        match self.rng.u8(..12) {
            0 => named.into(),
            1..5 => format!("({} {sign} {})", self.ideal(depth), self.ideal(depth)),
            5 => format!("({} {sign} {} % 150)", self.ideal(depth), self.leaf()),
            6 => format!(
                "({} + {})",
                self.pick(&["-3", "130", "-200", "7/2", "10^18"]),
                self.ideal(depth)
            ),
            7 => format!(
                "(({} % 6 - {}) * {})",
                self.leaf(),
                self.rng.u8(..9) / 8,
                self.ideal(depth)
            ),
            8 => format!("ideal([{} % 150, -{} % 7])", self.leaf(), self.leaf()),
            9 => format!("ideal(z % 40 for z in {})", self.list(0)),
            10 => {
                let function = self.pick(&["union", "intersection"]);
                format!("{function}({}, {})", self.ideal(depth), self.ideal(depth))
            }
            _ => format!("({} if {} else {named})", self.ideal(depth), self.truth(depth)),
        }
    }

    fn pair(&mut self, depth: u32) -> String {
        format!("({}, {})", self.number(depth.min(1)), self.leaf())
    }

    /// Short enough to loop over.
    fn range(&mut self) -> String {
        let [start, stop] = [(); 2].map(|()| {
            let end = self.leaf();
            let is_tame = end.len() <= 2 || end.starts_with(['g', 'm', 'f', 'c']);
            if is_tame && self.variables.is_empty() { end } else { format!("{end} % 23") }
        });
        match self.rng.u8(..5) {
            0 | 1 => format!("range({stop})"),
            2 | 3 => format!("range({start} - 2, {stop})"),
            _ => format!("range({start}, {stop}, {})", self.pick(&["2", "3", "-1", "-2"])),
        }
    }

    fn list(&mut self, depth: u32) -> String {
        if depth > 0 && self.takes_algebra(8) {
            return match self.rng.u8(..4) {
                0 => format!("{}({})", self.pick(&["lengths", "apery_of"]), self.member()),
                1 => format!("generators_of({})", self.ideal(depth)),
                _ => format!("difference({}, {})", self.ideal(depth - 1), self.ideal(depth)),
            };
        }
        let kind = self.rng.u8(..if depth == 0 { 12 } else { 20 });
        let depth = depth.saturating_sub(1);
        match kind {
            0..9 => self.name(ValueType::is_list).unwrap_or_else(|| self.range()),
            9 | 10 => self.range(),
            11 => format!("[{}, {}, {}]", self.leaf(), self.leaf(), self.number(depth)),
            12 | 13 => {
                let [start, stop] =
                    [(); 2].map(|()| if self.rng.bool() { self.leaf() } else { String::new() });
                format!(
                    "{}[{start}:{stop}{}]",
                    self.list(depth),
                    self.pick(&["", "", "", ":2", ":-1"])
                )
            }
            14 => match self.rng.u8(..3) {
                0 => format!("({} + {})", self.list(depth), self.list(depth)),
                1 => format!("sorted({})", self.iterable(depth)),
                _ => format!(
                    "({} if {} else {})",
                    self.list(depth),
                    self.truth(depth),
                    self.list(depth)
                ),
            },
            _ => format!("[{}]", self.comprehension(depth, Self::item)),
        }
    }

    fn set(&mut self, depth: u32) -> String {
        let depth = depth.saturating_sub(1);
        match self.rng.u8(..10) {
            0 => format!("{{{}, {}}}", self.leaf(), self.number(depth)),
            1 => format!("set({})", self.list(depth)),
            2 => format!("(set({}) - {})", self.list(depth), self.set(depth)),
            _ => format!("{{{}}}", self.comprehension(depth, Self::item)),
        }
    }

    fn iterable(&mut self, depth: u32) -> String {
        match self.rng.u8(..6) {
            0 if depth > 0 => self.set(depth),
            1..4 if depth > 0 => format!("({})", self.comprehension(depth - 1, Self::item)),
            _ => self.list(depth),
        }
    }

    fn item(&mut self, depth: u32) -> String {
        match self.rng.u8(..4) {
            0 => self.leaf(),
            1 => format!("{} {} {}", self.leaf(), self.pick(&["+", "-"]), self.leaf()),
            _ => self.number(depth),
        }
    }

    /// Without its brackets. Loops go at most three deep, so that tests stay quick.
    fn comprehension(&mut self, depth: u32, item: fn(&mut Self, u32) -> String) -> String {
        let (outer, mut clauses) = (self.variables.len(), String::new());
        for _ in 0..self.pick(&[1, 1, 2]) {
            let list = match self.variables.len() {
                0 | 1 => self.iterable(depth.min(1)),
                2 => self.list(0),
                _ => format!("[{}]", self.leaf()),
            };
            let variable = self.pick(&["x", "y", "a", "b", "k", "g"]);
            self.variables.push(variable);
            clauses += &format!(" for {variable} in {list}");
            if self.rng.u8(..5) < 2 {
                clauses += &format!(" if {}", self.truth(depth.min(2)));
            }
        }
        let item = item(self, depth);
        self.variables.truncate(outer);
        item + &clauses
    }
}
