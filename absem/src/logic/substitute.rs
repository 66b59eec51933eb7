//! Replacing parts of terms.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Op, Seed, Term};

/// Makes one activation of a template: variables become arguments, and locals become its own.
pub struct Substitution<'a> {
    args: &'a [Term],
    seed: Seed,
    done: FxHashMap<Term, Term>,
}

impl<'a> Substitution<'a> {
    /// Variables beyond `args` stay. With [`Seed::SHARED`], the locals stay too.
    pub fn new(args: &'a [Term], seed: Seed) -> Substitution<'a> {
        Substitution { args, seed, done: FxHashMap::default() }
    }

    pub fn apply(&mut self, term: &Term) -> Term {
        if !term.has_variables() && !term.has_locals() {
            return term.clone();
        }
        if let Some(done) = self.done.get(term) {
            return done.clone();
        }
        let result = with_stack(|| match (term.op(), term.args()) {
            (Op::Var(index), _) => {
                let image = self.args.get(*index).unwrap_or(term);
                image.expect(term.sort());
                image.clone()
            }
            (Op::Ite, [test, yes, no]) => match self.apply(test) {
                test if test.is_true() => self.apply(yes),
                test if test.is_false() => self.apply(no),
                test => test.ite(&self.apply(yes), &self.apply(no)),
            },
            (Op::Local(seed), _) => Term::local(self.reseed(*seed), term.sort()),
            (Op::Call(function, aspect, seed), args) => {
                let op = Op::Call(*function, *aspect, self.reseed(*seed));
                Term::raw(op, args.iter().map(|arg| self.apply(arg)).collect(), term.sort())
            }
            (_, args) => term.rebuilt(args.iter().map(|arg| self.apply(arg)).collect()),
        });
        self.done.insert(term.clone(), result.clone());
        result
    }

    pub(crate) fn reseed(&self, seed: Seed) -> Seed {
        if seed == Seed::SHARED || self.seed == Seed::SHARED {
            seed
        } else {
            Seed::of((self.seed, seed))
        }
    }
}

impl Term {
    /// Puts `args` for the variables.
    pub fn with(&self, args: &[Term]) -> Term {
        Substitution::new(args, Seed::SHARED).apply(self)
    }

    /// The term with its variables numbered by appearance, and the variables that it had.
    pub fn canonical(&self) -> (Term, Vec<Term>) {
        let variables = self.variables();
        let number = |part: &Term| match part.op() {
            Op::Var(_) => Some(Term::var(variables.iter().position(|it| it == part)?, part.sort())),
            _ => None,
        };
        (self.replace(&number), variables)
    }

    /// Replaces each outermost subterm for which `replacement` has a term.
    pub fn replace(&self, replacement: &dyn Fn(&Term) -> Option<Term>) -> Term {
        self.replace_sharing(replacement, &mut FxHashMap::default())
    }

    pub(crate) fn replace_sharing(
        &self,
        replacement: &dyn Fn(&Term) -> Option<Term>,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if let Some(done) = done.get(self) {
            return done.clone();
        }
        let result = replacement(self).unwrap_or_else(|| {
            let replaced = |arg: &Term| with_stack(|| arg.replace_sharing(replacement, done));
            let args: SmallVec<[Term; 4]> = self.args().iter().map(replaced).collect();
            match args[..] == *self.args() {
                true => self.clone(),
                false => self.rebuilt(args.into_vec()),
            }
        });
        result.expect(self.sort());
        if !self.is_small() {
            done.insert(self.clone(), result.clone());
        }
        result
    }

    /// Binds the variables of `self` so that it becomes `term`.
    pub fn matches(&self, term: &Term, bound: &mut Vec<Option<Term>>) -> bool {
        match self.op() {
            Op::Var(index) => {
                bound.resize(bound.len().max(index + 1), None);
                self.sort() == term.sort() && bound[*index].get_or_insert(term.clone()) == term
            }
            op => {
                let mut pairs = self.args().iter().zip(term.args());
                op == term.op()
                    && self.sort() == term.sort()
                    && self.args().len() == term.args().len()
                    && pairs.all(|(pattern, arg)| pattern.matches(arg, bound))
            }
        }
    }
}
