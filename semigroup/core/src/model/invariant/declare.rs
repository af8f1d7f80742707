//! The macro behind `table`, which explains the fields.
//!
//! Definitions and packed forms become the arms of a `match`, and not pointers to functions, so
//! that each is compiled for its type of semigroup and can be inlined into a kernel.

macro_rules! invariants {
    ($(
        $(#[doc = $description:literal])+
        $variant:ident {
            name: $name:literal,
            $(short: $short:literal,)?
            $(label: $label:literal,)?
            type: $type:ident,
            cost: $cost:ident,
            $(nanoseconds: $nanoseconds:literal,)?
            $(limit: $limit:expr,)?
            $(of_class: |$class:ident| $of_class:expr,)?
            $(definition: |$s:ident| $definition:expr,)?
            $(needs: [$($need:ident),+],)?
            $(packed: |$p:ident| $packed:expr,)?
            $(packed_set: $packed_set:expr,)?
            $(packed_items: $packed_items:expr,)?
            $(length: $length:expr,)?
            $(length_bounds: $length_bounds:expr,)?
            $(bounds: $bounds:expr,)?
        }
    )*) => {
        /// Something that every numerical semigroup has, and that a question can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Invariant {
            $($(#[doc = $description])+ $variant,)*
        }

        /// In the order of the enum.
        pub(super) static TABLE: [Definition; Invariant::ALL.len()] = [$(Definition {
            name: $name,
            short: invariants!(@optional $($short)?),
            label: invariants!(@optional $($label)?),
            description: concat!($($description),+).trim_ascii(),
            value_type: ValueType::$type,
            cost: Cost::$cost,
            nanoseconds: invariants!(@optional $($nanoseconds)?),
            limit: invariants!(@optional $($limit)?),
            of_class: invariants!(@optional $(|$class| $of_class as i64)?),
            needs: invariants!(@optional $(&[$($need),+])?),
            has_packed: !stringify!($($p)?).is_empty(),
            packed_set: invariants!(@optional $($packed_set)?),
            packed_items: invariants!(@optional $($packed_items)?),
            length: invariants!(@optional $($length)?),
            length_bounds: invariants!(@optional $($length_bounds)?),
            bounds: invariants!(@optional $($bounds)?),
        }),*];

        $(const _: () = assert!(
            (ValueType::$type.is_list() || matches!(ValueType::$type, ValueType::Pairs))
                != stringify!($($length)? $($length_bounds)?).is_empty(),
            concat!("`", $name, "`: a list, and only a list, needs `length` or `length_bounds`"),
        );)*

        impl Invariant {
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];

            /// The value by its definition, whatever the limit on its class.
            pub(super) fn defined<'a, S: Semigroup + ?Sized>(
                self,
                s: &'a S,
            ) -> Result<InvariantValue<'a>, Stop> {
                Ok(match self {$(
                    Self::$variant => invariants!(@value $type, invariants!(@either
                        $({ let $class = Class::of(s); $of_class })?
                        $({ let $s = s; $definition })?
                    )),
                )*})
            }

            /// What [`of`](Self::of) gives, unless that is refused or needs more than 64 bits.
            #[inline(always)]
            pub fn of_packed(self, s: &Packed) -> Option<i64> {
                match self {$(
                    Self::$variant => invariants!(@first
                        $({ let $p = s; Some($packed as i64) })?
                        $({ let $class = Class::of(s); Some($of_class as i64) })?
                        { self.of_packed_by_definition(s) }
                    ),
                )*}
            }
        }
    };

    (@optional) => { None };
    (@optional $given:expr) => { Some($given) };
    (@first $first:block $($others:block)*) => { $first };
    (@either $only:block) => { $only };
    (@either $($blocks:block)*) => {
        compile_error!("an invariant needs either `definition` or `of_class`")
    };
    (@value Natural, $value:expr) => { InvariantValue::Number($value.into()) };
    (@value Integer, $value:expr) => { InvariantValue::Number($value.into()) };
    (@value Fraction, $value:expr) => {{
        let (numerator, denominator) = $value;
        InvariantValue::Fraction(numerator, denominator)
    }};
    (@value Pairs, $value:expr) => { InvariantValue::Pairs(Box::new($value)) };
    (@value Truth, $value:expr) => { InvariantValue::Truth($value) };
    (@value Ascending, $value:expr) => { invariants!(@value List, $value) };
    (@value List, $value:expr) => {
        InvariantValue::List(Box::new($value.into_iter().map(|item| item as i64)))
    };
    (@value Semigroup, $value:expr) => {{ _ = $value; InvariantValue::Semigroup }};
}

pub(super) use invariants;
