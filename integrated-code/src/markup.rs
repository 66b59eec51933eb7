//! `html` and `xml`: tags and text, nested by layout, with embedded Curry in braces.
//!
//! ```text
//! <ul>                  [(htmlStruct "ul" []
//!   <li id=a>{name}       [(htmlStruct "li" [("id", "a")] [(htxt (name)), (htmlText "\n")]),
//!   <li>{{more}}           (htmlStruct "li" [] [(more)])])]
//! ```

mod nesting;
mod tag;
mod text;
mod token;

use crate::job::Job;
use crate::message::Result;
use crate::term::{Term, call};
use text::Part;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Html,
    Xml,
}

pub(crate) fn translate(job: &mut Job, language: Language) -> Result<Term> {
    let library = match language {
        Language::Html => job.qualifier_if_needed(&["HTML.Base"]),
        Language::Xml => job.qualifier_if_needed(&["XML"]),
    };
    let tokens = token::tokens(job)?;
    Ok(nesting::nest(job, tokens, &Builder { language, library }))
}

/// Calls the library of one language.
struct Builder {
    language: Language,
    library: String,
}

impl Builder {
    fn element(&self, name: &str, attributes: Term, children: Vec<Term>) -> Term {
        let constructor = self.name("htmlStruct", "XElem");
        call!(constructor, Term::string(name), attributes, Term::list(children))
    }

    /// The nodes for a run of text. In XML it loses its line end, and is one node if it can be.
    fn text(&self, mut parts: Vec<Part>) -> Vec<Term> {
        if self.language == Language::Xml {
            if let Some(Part::Literal(last)) = parts.last_mut()
                && last.ends_with('\n')
            {
                last.pop();
            }
            if !parts.iter().any(|part| matches!(part, Part::Node(_))) {
                return vec![call!(self.name("htmlText", "XText"), text::string(parts))];
            }
        }
        let node = |part| match part {
            Part::Literal(text) if text.is_empty() => None,
            Part::Literal(text) => Some(call!(self.name("htmlText", "XText"), Term::string(&text))),
            Part::String(string) => Some(call!(self.name("htxt", "xtxt"), string)),
            Part::Node(node) => Some(node),
        };
        parts.into_iter().filter_map(node).collect()
    }

    fn name(&self, in_html: &str, in_xml: &str) -> String {
        let name = if self.language == Language::Html { in_html } else { in_xml };
        format!("{}{name}", self.library)
    }
}
