//! The Prelude operations at which normalization cuts, whatever their rules say.
//!
//! PAKCS defines them by externals with reversed operands and KiCS2 makes them external
//! themselves, so these names are the portable cut.

use flatcurry_parse::QName;

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal,)*) => {
        /// Each evaluates all its operands to head normal form, in no fixed order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant,)*];

            /// The name in the Prelude.
            pub fn name(self) -> &'static str {
                match self {
                    $(Primitive::$variant => $name,)*
                }
            }

            pub fn arity(self) -> usize {
                match self {
                    $(Primitive::$variant => $arity,)*
                }
            }

            pub(crate) fn named(name: QName) -> Option<Primitive> {
                match (name.module.as_str(), name.name.as_str()) {
                    $(("Prelude", $name) => Some(Primitive::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

impl Primitive {
    /// Whether it has a result for all operands, on every back end. Arithmetic on floats has not:
    /// PAKCS ends with an error where the result is too large, or no number.
    pub fn always_has_result(self) -> bool {
        use Primitive::*;
        matches!(self, EqInt | LtEqInt | PlusInt | MinusInt | TimesInt | EqChar | LtEqChar | Ord)
            || matches!(self, EqFloat | LtEqFloat | NegateFloat | EnsureNotFree)
    }
}

primitives! {
    EqInt "eqInt" 2,
    LtEqInt "ltEqInt" 2,
    PlusInt "plusInt" 2,
    MinusInt "minusInt" 2,
    TimesInt "timesInt" 2,
    /// Rounds down. A zero divisor is a run-time error, here and in the next three.
    DivInt "divInt" 2,
    ModInt "modInt" 2,
    /// Rounds toward zero.
    QuotInt "quotInt" 2,
    RemInt "remInt" 2,
    EqChar "eqChar" 2,
    LtEqChar "ltEqChar" 2,
    Ord "ord" 1,
    /// What `chr` calls, once it has made its argument a code point.
    Chr "prim_chr" 1,
    EqFloat "eqFloat" 2,
    LtEqFloat "ltEqFloat" 2,
    PlusFloat "plusFloat" 2,
    MinusFloat "minusFloat" 2,
    TimesFloat "timesFloat" 2,
    DivFloat "divFloat" 2,
    NegateFloat "negateFloat" 1,
    IntToFloat "intToFloat" 1,
    /// Its operand, once that is no free variable.
    EnsureNotFree "ensureNotFree" 1,
    /// Evaluates the whole message, and ends the run with it.
    Error "error" 1,
}
