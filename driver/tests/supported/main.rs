//! Every item that release 0.1.0 documents as supported, with its signature. A change that breaks a
//! program written against that release stops this from compiling.
//!
//! Lines may be added here for a new release. None may be changed or removed.

#![expect(clippy::type_complexity, reason = "each signature is spelt out in full")]

/// A function, by a coercion to its type.
macro_rules! functions {
    ($($path:expr => $ty:ty;)*) => { $(const _: $ty = $path;)* };
}

macro_rules! implements {
    ($($($ty:ty),+ => [$($bound:tt)*];)*) => {$(const _: () = {
        fn holds<T: $($bound)*>() {}
        $(const _: fn() = holds::<$ty>;)+
    };)*};
}

/// The public fields of a struct that may gain more.
macro_rules! fields {
    ($($ty:ty { $($field:ident: $field_ty:ty),* $(,)? })*) => {
        $($(const _: fn($ty) = |value| { let _: &$field_ty = &value.$field; };)*)*
    };
}

/// A struct that programs may build, so that it can gain no field.
macro_rules! all_fields {
    ($($name:ident { $($field:ident: $field_ty:ty),* $(,)? })*) => {
        $(const _: fn($($field_ty),*) -> $name = |$($field),*| $name { $($field),* };)*
    };
}

/// The variants of an enum that may gain more. Each can be built.
macro_rules! variants {
    ($($name:ident { $($variant:ident $(($($ty:ty),*))? $({ $($field:ident: $field_ty:ty),* })?),* $(,)? })*) => {
        $($(variants!(@one $name $variant $(($($ty),*))? $({ $($field: $field_ty),* })?);)*)*
    };
    (@one $name:ident $variant:ident) => { const _: fn() -> $name = || $name::$variant; };
    (@one $name:ident $variant:ident ($($ty:ty),*)) => { const _: fn($($ty),*) -> $name = $name::$variant; };
    (@one $name:ident $variant:ident { $($field:ident: $ty:ty),* }) => {
        const _: fn($($ty),*) -> $name = |$($field),*| $name::$variant { $($field),* };
    };
}

/// An enum that programs may match without a wildcard, so that it can gain no variant.
macro_rules! all_variants {
    ($($name:ident { $($variant:ident $(($($ty:ty),*))? $({ $($field:ident: $field_ty:ty),* })?),* $(,)? })*) => {$(
        variants!($name { $($variant $(($($ty),*))? $({ $($field: $field_ty),* })?),* });
        const _: fn(&$name) = |value| match value { $($name::$variant { .. } => {})* };
    )*};
}

mod bridge;
mod evaluator;
mod flatcurry;
mod pipeline;
mod prover;
mod transformation;

/// A program passes it on a command line, so its value counts too.
#[test]
fn the_argument_that_starts_a_worker_stays() {
    assert_eq!(driver::WORKER_ARGUMENT, "solver-worker");
}
