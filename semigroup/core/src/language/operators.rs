//! The operators and functions: how each is spelt, and how tightly it binds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Len,
    Sum,
    Min,
    Max,
    Abs,
    Gcd,
    Any,
    All,
    Range,
    Floor,
    Ceil,
    Binomial,
    Set,
    Sorted,
}

/// How tightly an operation binds, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Choice,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Operator {
    pub const ALL: [Self; 7] = {
        use Operator::*;
        [Add, Subtract, Multiply, Divide, FloorDivide, Modulo, Power]
    };

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "//", "%", "^"][self as usize]
    }

    /// Its own binding, and the loosest that its left and right operands may have unbracketed.
    pub fn bindings(self) -> [Binding; 3] {
        match self {
            Self::Add | Self::Subtract => [Binding::Sum, Binding::Sum, Binding::Product],
            Self::Power => [Binding::Power, Binding::Atom, Binding::Sign],
            _ => [Binding::Product, Binding::Product, Binding::Sign],
        }
    }
}

impl Relation {
    pub const ALL: [Self; 8] = {
        use Relation::*;
        [Equal, Unequal, Less, AtMost, Greater, AtLeast, In, NotIn]
    };

    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">=", "in", "not in"][self as usize]
    }

    pub fn is_membership(self) -> bool {
        matches!(self, Self::In | Self::NotIn)
    }

    /// The relation that holds between two numbers just when this one does not.
    pub fn negated(self) -> Self {
        use Relation::*;
        [Unequal, Equal, AtLeast, Greater, AtMost, Less, NotIn, In][self as usize]
    }

    /// The same comparison with its sides exchanged.
    pub fn mirrored(self) -> Self {
        use Relation::*;
        [Equal, Unequal, Greater, AtLeast, Less, AtMost][self as usize]
    }

    /// Whether this comparison holds between two values so ordered.
    #[inline]
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        [0b010, 0b101, 0b001, 0b011, 0b100, 0b110][self as usize] >> (order as i8 + 1) & 1 == 1
    }

    /// The same for two sets, given whether each lies within the other.
    #[inline]
    pub fn accepts_inclusions(self, left_is_within: bool, right_is_within: bool) -> bool {
        match (left_is_within, right_is_within) {
            (false, false) => self == Self::Unequal,
            _ => self.accepts(right_is_within.cmp(&left_is_within)),
        }
    }
}

impl Connective {
    pub fn symbol(self) -> &'static str {
        ["and", "or"][self as usize]
    }

    /// Its own binding, and the loosest that an operand may have unbracketed.
    pub fn bindings(self) -> [Binding; 2] {
        [[Binding::And, Binding::Not], [Binding::Or, Binding::And]][self as usize]
    }

    /// The truth value of an operand that ends the evaluation.
    pub fn decider(self) -> bool {
        self == Self::Or
    }
}

impl Function {
    pub const ALL: [Self; 14] = {
        use Function::*;
        [Len, Sum, Min, Max, Abs, Gcd, Any, All, Range, Floor, Ceil, Binomial, Set, Sorted]
    };

    pub fn name(self) -> &'static str {
        [
            "len", "sum", "min", "max", "abs", "gcd", "any", "all", "range", "floor", "ceil",
            "binomial", "set", "sorted",
        ][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|function| function.name() == name)
    }
}
