//! Translates integrated code: the quotations of other languages in a Curry module.
//!
//! ```text
//! f n = ``format "n=%d",n''
//! f n = ("n=" ++ (Data.Format.showInt 'd' Nothing Nothing Nothing (n)))
//! ```
//!
//! Invariant: every line outside a quotation keeps its number, and literal text reaches the
//! generated Curry only as a literal. Nothing here touches a file but [`Model::find`].
//!
//! This crate serves the others of this workspace, and may change in any release.
//!
//! # Inside
//!
//! `quotation` finds each quotation and takes off its indentation. One of `format`, `regex`,
//! `markup` and `sql` turns that code into a `Term`, in which embedded Curry is still a range of
//! the code. `translation` writes the terms into the module, and records where each part came from.

mod curry;
mod cursor;
mod format;
mod job;
mod markup;
mod message;
mod quotation;
mod regex;
mod sql;
mod term;
mod translation;

pub use job::Import;
pub use message::Message;
pub use sql::Model;
pub use translation::{Translation, first_sql_quotation, translate};

/// What to import, if `name` is undefined in the translation of a quotation.
pub fn import_hint(name: &str) -> Option<&'static str> {
    match name {
        "captureG" => Some("a `regex` quotation needs `import RegExp` or `import RegExpEff`"),
        "htmlStruct" | "htmlText" => Some("an `html` quotation needs `import HTML.Base`"),
        "XElem" | "XText" => Some("an `xml` quotation needs `import XML`"),
        _ => None,
    }
}
