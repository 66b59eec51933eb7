//! Nests tokens by their columns, so that end tags are optional.
//!
//! An element's content starts at the column of the first token after its start tag. A token left
//! of that column closes the element.
//!
//! ```text
//! <p>one        the content of `p` starts at `one`
//!    <hr>       `two` is not right of `one`, so `hr` is empty
//!    two        in `p`
//! three         closes `p`
//! ```

use super::Builder;
use super::tag::StartTag;
use super::text::Part;
use super::token::{MarkupToken, Token};
use crate::job::Job;
use crate::message::Message;
use crate::term::Term;

/// In these elements white space is text, and only an end tag closes anything.
const VERBATIM: [&str; 3] = ["pre", "script", "style"];

struct Element {
    tag: StartTag,
    /// The column of its start tag.
    column: usize,
    layout: Layout,
    children: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// No token has followed the start tag yet.
    Undecided,
    ContentAt(usize),
    Verbatim,
}

struct Tree<'b> {
    builder: &'b Builder,
    /// Outermost first.
    open: Vec<Element>,
    top_level: Vec<Term>,
}

pub(super) fn nest(job: &mut Job, tokens: Vec<Token>, builder: &Builder) -> Term {
    let mut tree = Tree { builder, open: Vec::new(), top_level: Vec::new() };
    for Token { kind, column, range } in tokens {
        if matches!(kind, MarkupToken::Space(_)) && !tree.is_verbatim() {
            continue;
        }
        let closed = tree.apply_layout(column);
        match kind {
            MarkupToken::Space(space) => tree.add_text(vec![Part::Literal(space.into())]),
            MarkupToken::Text(parts) => tree.add_text(parts),
            MarkupToken::Start(tag) => tree.start(tag, column),
            MarkupToken::End(name) => {
                if let Some(problem) = tree.end(name, column, &closed) {
                    job.warn(Message::new(range, problem));
                }
            }
        }
    }
    tree.close_from(0);
    Term::list(tree.top_level)
}

impl Tree<'_> {
    fn is_verbatim(&self) -> bool {
        self.open.last().is_some_and(|element| element.layout == Layout::Verbatim)
    }

    /// Closes what a token at `column` is not in. Returns the names and columns of those elements.
    fn apply_layout(&mut self, column: usize) -> Vec<(String, usize)> {
        let mut closed = Vec::new();
        while let [outer @ .., element] = self.open.as_mut_slice() {
            let is_inside = match (element.layout, outer.last().map(|parent| parent.layout)) {
                (Layout::ContentAt(start), _) => column >= start,
                (Layout::Undecided, Some(Layout::ContentAt(start))) => column > start,
                _ => true,
            };
            if is_inside {
                if element.layout == Layout::Undecided {
                    element.layout = Layout::ContentAt(column);
                }
                break;
            }
            closed.push((element.tag.name.clone(), element.column));
            self.close_from(self.open.len() - 1);
        }
        closed
    }

    fn start(&mut self, tag: StartTag, column: usize) {
        let is_verbatim =
            self.is_verbatim() || VERBATIM.iter().any(|name| tag.name.eq_ignore_ascii_case(name));
        let layout = if is_verbatim { Layout::Verbatim } else { Layout::Undecided };
        let is_void = tag.is_void;
        self.open.push(Element { tag, column, layout, children: Vec::new() });
        if is_void {
            self.close_from(self.open.len() - 1);
        }
    }

    /// Closes the nearest element called `name`. Returns what to warn of. `closed` is what the
    /// column of this end tag has closed already.
    fn end(&mut self, name: &str, column: usize, closed: &[(String, usize)]) -> Option<String> {
        let is_named = |other: &str| other.eq_ignore_ascii_case(name);
        let Some(index) = self.open.iter().rposition(|element| is_named(&element.tag.name)) else {
            let is_closed = closed.iter().any(|(other, _)| is_named(other));
            return (!is_closed).then(|| format!("no element `{name}` is open here"));
        };
        self.close_from(index);
        let is_lined_up = closed.iter().any(|(other, start)| is_named(other) && *start == column);
        is_lined_up.then(|| {
            format!("this closes an outer `{name}`, since its column has closed the inner one")
        })
    }

    fn add_text(&mut self, parts: Vec<Part>) {
        let nodes = self.builder.text(parts);
        self.siblings().extend(nodes);
    }

    fn close_from(&mut self, index: usize) {
        while self.open.len() > index
            && let Some(Element { tag, children, .. }) = self.open.pop()
        {
            let element = self.builder.element(&tag.name, tag.attributes, children);
            self.siblings().push(element);
        }
    }

    fn siblings(&mut self) -> &mut Vec<Term> {
        self.open.last_mut().map_or(&mut self.top_level, |element| &mut element.children)
    }
}
