//! The paper's assertion `C` for a point inside a lazy binding.
//!
//! A binding is evaluated only if one of its uses was reached, so it is checked under the
//! disjunction of their conditions, which may come long after the `let`:
//!
//! ```text
//! let y = fac x in if x > 0 then y else 0       `fac x` is reached only if x > 0
//! ```

use flatcurry_parse::with_stack;
use normalize::Var;

use crate::logic::Term;

/// A point in a function's body.
#[derive(Clone)]
pub(super) struct Point {
    /// `None` is the function's body itself.
    binding: Option<Var>,
    /// What has been learnt since the start of that binding.
    path: Path,
}

#[derive(Clone)]
pub(super) struct Path {
    pub(super) known: Term,
    /// The part of it that says which branches were taken.
    pub(super) tests: Term,
}

impl Point {
    pub(super) fn start(binding: Option<Var>) -> Point {
        Point { binding, path: Path { known: Term::bool(true), tests: Term::bool(true) } }
    }

    pub(super) fn given(&self, evaluated: &Term) -> Point {
        let path = Path { known: self.path.known.and(evaluated), tests: self.path.tests.clone() };
        Point { binding: self.binding, path }
    }

    pub(super) fn tested(&self, test: &Term) -> Point {
        Point {
            binding: self.binding,
            path: self.path.then(&Path { known: test.clone(), tests: test.clone() }),
        }
    }
}

impl Path {
    fn then(&self, next: &Path) -> Path {
        Path { known: self.known.and(&next.known), tests: self.tests.and(&next.tests) }
    }
}

pub(super) struct Reach {
    uses: Vec<Vec<Point>>,
    of_binding: Vec<Option<Path>>,
}

impl Reach {
    pub(super) fn new(variables: usize) -> Reach {
        Reach { uses: vec![Vec::new(); variables], of_binding: vec![None; variables] }
    }

    pub(super) fn note_use(&mut self, var: Var, point: &Point) {
        self.uses[var.index()].push(point.clone());
    }

    /// Only right once all uses are noted.
    pub(super) fn of(&mut self, point: &Point) -> Path {
        let Some(var) = point.binding else { return point.path.clone() };
        let entered = self.of_binding[var.index()].clone().unwrap_or_else(|| {
            let uses = std::mem::take(&mut self.uses[var.index()]);
            let paths = uses.iter().map(|user| with_stack(|| self.of(user)));
            let (known, tests): (Vec<Term>, Vec<Term>) =
                paths.map(|it| (it.known, it.tests)).unzip();
            Path { known: Term::any(known), tests: Term::any(tests) }
        });
        self.of_binding[var.index()] = Some(entered.clone());
        entered.then(&point.path)
    }
}
