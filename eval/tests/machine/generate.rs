//! Random well-typed FlatCurry, rich in what an optimising evaluator could reorder or duplicate.

use fastrand::Rng;
use flatcurry_parse::{
    BigInt, Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Literal, Module, Pattern,
    QName, Rule, Type, Visibility,
};

const HELPERS: usize = 6;
pub(crate) const GOALS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Ty {
    Int,
    Bool,
    List,
    /// `Int -> Int`.
    Map,
}

use Ty::{Bool, Int, List, Map};

const DATA: [Ty; 5] = [Int, Int, Int, Bool, List];

/// Of the Prelude, with their parameters and results.
const LIBRARY: &[(&str, &[Ty], Ty)] = &[
    ("plusInt", &[Int, Int], Int),
    ("plusInt", &[Int, Int], Int),
    ("minusInt", &[Int, Int], Int),
    ("timesInt", &[Int, Int], Int),
    ("divInt", &[Int, Int], Int),
    ("modInt", &[Int, Int], Int),
    ("quotInt", &[Int, Int], Int),
    ("remInt", &[Int, Int], Int),
    ("eqInt", &[Int, Int], Bool),
    ("ltEqInt", &[Int, Int], Bool),
    ("ltEqInt", &[Int, Int], Bool),
    ("&&", &[Bool, Bool], Bool),
    ("||", &[Bool, Bool], Bool),
    ("not", &[Bool], Bool),
    ("null", &[List], Bool),
    ("length", &[List], Int),
    ("head", &[List], Int),
    ("++", &[List, List], List),
    ("take", &[Int, List], List),
    ("map", &[Map, List], List),
    ("apply", &[Map, Int], Int),
    ("$!", &[Map, Int], Int),
    ("seq", &[List, Int], Int),
    ("const", &[Int, Bool], Int),
];

/// A module whose last `GOALS` functions are nullary.
pub(crate) fn module(seed: u64) -> Module {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        callable: Vec::new(),
        scope: Vec::new(),
        variables: 0,
    };
    let functions = (0..HELPERS + GOALS).map(|index| generator.function(index)).collect();
    let imports = vec!["Prelude".into()];
    Module { name: "Random".into(), imports, types: vec![], functions, operators: vec![] }
}

struct Generator {
    rng: Rng,
    callable: Vec<(QName, Vec<Ty>, Ty)>,
    scope: Vec<(u32, Ty)>,
    variables: u32,
}

impl Generator {
    fn function(&mut self, index: usize) -> Function {
        let name = QName::new("Random", &format!("f{index}"));
        let arity =
            if index < HELPERS { self.rng.usize(1..7).min(self.rng.usize(1..7)) } else { 0 };
        let mut types: Vec<Ty> =
            (0..arity).map(|_| self.pick(&[Int, Int, Bool, List, Map])).collect();
        let result = self.pick(&DATA);
        let recurs = arity > 0 && self.rng.bool();
        if recurs {
            types[0] = Int;
        }
        (self.scope, self.variables) = (Vec::new(), 0);
        let parameters = types.iter().map(|&ty| self.declare(ty)).collect();
        let body = if recurs { self.countdown(name, &types, result) } else { self.expr(result, 4) };
        let ty = Type::arrows(types.iter().map(|&ty| flat_type(ty)), flat_type(result));
        self.callable.push((name, types, result));
        let rule = Rule::Defined { parameters, body };
        Function { name, arity, visibility: Visibility::Public, ty, rule_ty: None, rule }
    }

    /// `if n <= 0 then .. else let r = f (n - 1) .. in ..`
    fn countdown(&mut self, name: QName, types: &[Ty], result: Ty) -> Expr {
        let base = self.expr(result, 2);
        let mut args = vec![prelude("minusInt", vec![var(1), int(1)])];
        args.extend(types[1..].iter().map(|&ty| self.expr(ty, 1)));
        let call = comb(CombKind::FuncCall, name, args);
        let step = if self.rng.bool() {
            call
        } else {
            let bindings = vec![(self.declare(result), call)];
            node(ExprKind::Let { bindings, body: self.expr(result, 3).into() })
        };
        let branches = vec![branch("True", vec![], base), branch("False", vec![], step)];
        let scrutinee = prelude("ltEqInt", vec![var(1), int(0)]).into();
        node(ExprKind::Case { kind: CaseKind::Rigid, scrutinee, branches })
    }

    fn expr(&mut self, ty: Ty, depth: usize) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let scope = self.scope.len();
        let expr = match self.rng.usize(..20) {
            0..2 => self.leaf(ty),
            2..4 => node(ExprKind::Or(self.expr(ty, depth).into(), self.expr(ty, depth).into())),
            4..8 => self.bindings(ty, depth),
            8..11 => self.case(ty, depth),
            11 if self.rng.bool() => {
                let free = self.pick(&[Bool, Bool, List, Int]);
                let variables = vec![self.declare(free)];
                node(ExprKind::Free { variables, body: self.expr(ty, depth + 1).into() })
            }
            11..15 if ty == List => cons(":", vec![self.expr(Int, depth), self.expr(List, depth)]),
            _ => self.call(ty, depth),
        };
        self.scope.truncate(scope);
        expr
    }

    fn leaf(&mut self, ty: Ty) -> Expr {
        let visible: Vec<u32> = self.scope.iter().filter(|v| v.1 == ty).map(|v| v.0).collect();
        match (self.rng.usize(..50), ty) {
            (0, _) => prelude("failed", vec![]),
            (1, _) => {
                let letter = node(ExprKind::Lit(Literal::Char(self.rng.lowercase().into())));
                prelude("error", vec![cons(":", vec![letter, cons("[]", vec![])])])
            }
            (..40, _) if !visible.is_empty() => var(self.pick(&visible)),
            // Just within a machine word.
            (49, Int) => int(self.pick(&[i64::MAX >> 1, i64::MIN >> 1, 1 << 32])),
            (_, Int) => int(self.rng.i64(-1..5)),
            (_, Bool) => cons(self.pick(&["True", "False"]), vec![]),
            (_, List) if self.rng.bool() => cons("[]", vec![]),
            (_, List) => cons(":", vec![self.leaf(Int), cons("[]", vec![])]),
            (_, Map) => self.call(Map, 0),
        }
    }

    fn bindings(&mut self, ty: Ty, depth: usize) -> Expr {
        let types: Vec<Ty> = (0..self.rng.usize(1..3)).map(|_| self.pick(&DATA)).collect();
        let declare =
            |this: &mut Self| types.iter().map(|&ty| this.declare(ty)).collect::<Vec<_>>();
        let recursive = (self.rng.usize(..8) == 0).then(|| declare(self));
        let bound: Vec<Expr> = types.iter().map(|&ty| self.expr(ty, depth)).collect();
        let bindings = recursive.unwrap_or_else(|| declare(self)).into_iter().zip(bound).collect();
        node(ExprKind::Let { bindings, body: self.expr(ty, depth + 1 - depth.min(1)).into() })
    }

    fn case(&mut self, ty: Ty, depth: usize) -> Expr {
        let matched = self.pick(&[Bool, Bool, Bool, List, List, Int]);
        let scrutinee = self.expr(matched, depth).into();
        let mut branches: Vec<Branch> = match matched {
            Bool => ["True", "False"].map(|c| branch(c, vec![], self.expr(ty, depth))).into(),
            List => {
                let empty = branch("[]", vec![], self.expr(ty, depth));
                let fields = vec![self.declare(Int), self.declare(List)];
                vec![empty, branch(":", fields, self.expr(ty, depth))]
            }
            _ => Vec::from([0, 1, 2, 3].map(|n| {
                let pattern = Pattern::Lit(Literal::Int(n.into()));
                Branch { pattern, pattern_ty: None, body: self.expr(ty, depth / 2) }
            })),
        };
        self.rng.shuffle(&mut branches);
        if self.rng.usize(..12) == 0 {
            branches.pop();
        }
        let kind = self.pick(&[CaseKind::Flex, CaseKind::Flex, CaseKind::Rigid]);
        node(ExprKind::Case { kind, scrutinee, branches })
    }

    /// For `Map`, a call without its last argument.
    fn call(&mut self, ty: Ty, depth: usize) -> Expr {
        let library = LIBRARY.iter().map(|&(f, args, ty)| (QName::prelude(f), args.to_vec(), ty));
        let own = std::iter::repeat_n(self.callable.clone(), 3).flatten();
        let fits = |(_, args, result): &(QName, Vec<Ty>, Ty)| match ty {
            Map => {
                *result == Int && args.last() == Some(&Int) && (depth > 0 || !args.contains(&Map))
            }
            _ => *result == ty,
        };
        let mut candidates: Vec<_> = library.chain(own).filter(fits).collect();
        let (name, mut types, _) = candidates.swap_remove(self.rng.usize(..candidates.len()));
        let mut kind = CombKind::FuncCall;
        if ty == Map {
            types.pop();
            kind = CombKind::FuncPartCall(1);
        }
        comb(kind, name, types.into_iter().map(|ty| self.expr(ty, depth)).collect())
    }

    fn declare(&mut self, ty: Ty) -> Binder {
        self.variables += 1;
        self.scope.push((self.variables, ty));
        Binder { index: self.variables, ty: None }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }
}

fn flat_type(ty: Ty) -> Type {
    match ty {
        Int => Type::prelude("Int"),
        Bool => Type::prelude("Bool"),
        List => Type::list(flat_type(Int)),
        Map => Type::func(flat_type(Int), flat_type(Int)),
    }
}

fn node(kind: ExprKind) -> Expr {
    Expr::new(kind, None)
}

fn var(index: u32) -> Expr {
    node(ExprKind::Var(index))
}

fn int(value: i64) -> Expr {
    node(ExprKind::Lit(Literal::Int(BigInt::from(value))))
}

fn comb(kind: CombKind, name: QName, args: Vec<Expr>) -> Expr {
    node(ExprKind::Comb { kind, name, name_ty: None, args })
}

fn prelude(name: &str, args: Vec<Expr>) -> Expr {
    comb(CombKind::FuncCall, QName::prelude(name), args)
}

fn cons(name: &str, args: Vec<Expr>) -> Expr {
    comb(CombKind::ConsCall, QName::prelude(name), args)
}

fn branch(constructor: &str, fields: Vec<Binder>, body: Expr) -> Branch {
    let pattern = Pattern::Cons { name: QName::prelude(constructor), name_ty: None, fields };
    Branch { pattern, pattern_ty: None, body }
}
