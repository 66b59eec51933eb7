//! Curry's concrete syntax: tokens, layout, a tree over the tokens, and local scopes.
//!
//! The parser accepts more than the front end does. Where the front end accepts a text, both read
//! it alike.

mod conditionals;
mod declarations;
mod expressions;
mod lexer;
mod parser;
mod pragmas;
mod scopes;
mod tree;
mod types;
mod unit;

pub(crate) use conditionals::Conditionals;
pub(crate) use lexer::{TokenId, TokenKind, advance};
pub use parser::MAX_NESTING;
pub(crate) use parser::{MisleadingNames, looks_like_constructor};
pub(crate) use pragmas::Pragma;
pub(crate) use scopes::Use;
pub(crate) use tree::*;
pub(crate) use unit::{Spelling, Unit};
