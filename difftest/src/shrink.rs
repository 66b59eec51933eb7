//! Makes a program smaller for as long as it shows the same fault.

use crate::case::{Case, IMPORTED, Layout, MAIN, Piece, Term, tokens};
use crate::fault::Disagreement;
use crate::generate::GRAMMAR;

/// `examine` tests a program, for a disagreement like the given one. It calls the front end, so it
/// is given at most `attempts` programs.
pub(crate) fn shrink(
    case: Case,
    disagreement: Disagreement,
    attempts: usize,
    examine: impl Fn(&Case, &Disagreement) -> Option<Disagreement>,
) -> (Case, Disagreement) {
    let mut shrinker = Shrinker { case, disagreement, examine, attempts_left: attempts };
    shrinker.attempt(shrinker.case.clone());
    shrinker.merge_modules();
    loop {
        let before = shrinker.size();
        shrinker.drop_declarations();
        shrinker.simplify_expressions();
        if shrinker.size() == before || shrinker.attempts_left == 0 {
            return (shrinker.case, shrinker.disagreement);
        }
    }
}

struct Shrinker<F> {
    case: Case,
    disagreement: Disagreement,
    examine: F,
    attempts_left: usize,
}

impl<F: Fn(&Case, &Disagreement) -> Option<Disagreement>> Shrinker<F> {
    fn merge_modules(&mut self) {
        let original = self.disagreement.clone();
        self.disagreement.goal =
            original.goal.as_ref().map(|goal| goal.moved(IMPORTED, MAIN).into());
        let Layout { imported, has_spec_module, option, .. } = self.case.layout;
        let is_plain = imported == 0 && !has_spec_module && option.is_none();
        if is_plain || !self.attempt(Case { layout: Layout::default(), ..self.case.clone() }) {
            self.disagreement = original;
        }
    }

    /// From the end, where nothing depends on them: many at once, then fewer.
    fn drop_declarations(&mut self) {
        let mut count = self.case.declarations.len().div_ceil(4);
        while count > 0 {
            let mut end = self.case.declarations.len();
            while end > 0 && self.attempts_left > 0 {
                let dropped = end.saturating_sub(count)..end;
                let smaller = self.case.only(|index| !dropped.contains(&index));
                if !self.leaves_a_name_undefined(&smaller) {
                    self.attempt(smaller);
                }
                end = dropped.start.min(self.case.declarations.len());
            }
            count /= 2;
        }
    }

    /// The front end would say so too, but more slowly.
    fn leaves_a_name_undefined(&self, smaller: &Case) -> bool {
        let texts: Vec<String> = smaller.declarations.iter().map(Term::to_string).collect();
        let needed = self.case.needed_by(texts.iter().flat_map(|text| tokens(text)));
        needed.declarations.iter().map(Term::to_string).any(|text| {
            let is_contract = tokens(&text).next().is_some_and(|name| name.contains('\''));
            !is_contract && !texts.contains(&text)
        })
    }

    /// Outside in, replaces each expression by the simplest of its type, or by a part of itself.
    fn simplify_expressions(&mut self) {
        let mut position = 0;
        while self.attempts_left > 0
            && let Some(term) = nth_expression(&mut self.case, position).cloned()
        {
            let ty = term.ty.as_deref().unwrap_or_default();
            let mut candidates = vec![Term::text(Some(ty), GRAMMAR.simplest(ty))];
            parts_of_type(&term, ty, &mut candidates);
            let length = term.to_string().len();
            let replaced =
                candidates.into_iter().filter(|it| it.to_string().len() < length).any(|it| {
                    let mut smaller = self.case.clone();
                    nth_expression(&mut smaller, position).map(|place| *place = it).is_some()
                        && self.attempt(smaller)
                });
            position += usize::from(!replaced);
        }
    }

    /// Goes on with `case`, less what its goal does not need, if that shows the fault.
    fn attempt(&mut self, mut case: Case) -> bool {
        let Some(attempts_left) = self.attempts_left.checked_sub(1) else { return false };
        self.attempts_left = attempts_left;
        if let Some(goal) = &self.disagreement.goal {
            let (text, roots) = (goal.annotated(), goal.roots());
            // The name of a dictionary has that of its type after the last dot.
            let types = roots.iter().filter_map(|root| root.name.as_str().rsplit('.').next());
            case = case.needed_by(tokens(&text).chain(types));
        }
        let Some(found) = (self.examine)(&case, &self.disagreement) else { return false };
        (self.case, self.disagreement) = (case, found);
        true
    }

    fn size(&self) -> usize {
        self.case.declarations.iter().map(|it| it.to_string().len()).sum()
    }
}

/// The outermost proper parts of `term` that have the type `ty`.
fn parts_of_type(term: &Term, ty: &str, found: &mut Vec<Term>) {
    for piece in &term.pieces {
        match piece {
            Piece::Term(part) if part.ty.as_deref() == Some(ty) => found.push(part.clone()),
            Piece::Term(part) => parts_of_type(part, ty, found),
            Piece::Text(_) => {}
        }
    }
}

/// Counts from the last declaration, parents first.
fn nth_expression(case: &mut Case, mut position: usize) -> Option<&mut Term> {
    let mut pending: Vec<&mut Term> = case.declarations.iter_mut().collect();
    while let Some(term) = pending.pop() {
        if term.ty.is_some() {
            if position == 0 {
                return Some(term);
            }
            position -= 1;
        }
        for piece in &mut term.pieces {
            if let Piece::Term(part) = piece {
                pending.push(part);
            }
        }
    }
    None
}
