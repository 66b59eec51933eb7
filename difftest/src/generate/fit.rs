//! Facts that sample runs of an operation suggest. Most are true, some only just, and some are false
//! by a small margin: a verifier's mistakes show there, not on a claim that is plainly absurd.

use fastrand::Rng;
use reference::Value;

use super::pattern::literal;

/// The variables `names`, of the types `types`, had these values in each run. The result is last.
pub(super) struct Samples<'a> {
    pub(super) names: Vec<&'a str>,
    pub(super) types: Vec<&'a str>,
    pub(super) rows: Vec<Vec<Value>>,
}

/// An expression, and its value in each run where that is known.
#[derive(Clone)]
struct Column<T> {
    text: String,
    values: Vec<Option<T>>,
    is_about_result: bool,
}

pub(super) struct Fitter {
    numbers: Vec<Column<i64>>,
    truths: Vec<Column<bool>>,
    rows: usize,
}

impl Fitter {
    pub(super) fn new(samples: &Samples) -> Fitter {
        let mut fitter =
            Fitter { numbers: Vec::new(), truths: Vec::new(), rows: samples.rows.len() };
        for (index, (name, ty)) in samples.names.iter().zip(&samples.types).enumerate() {
            let is_about_result = index + 1 == samples.names.len();
            let cells = || samples.rows.iter().map(|row| &row[index]);
            for &(_, text, measure) in MEASURES.iter().filter(|it| it.0 == *ty) {
                let (text, values) = (text.replace('_', name), cells().map(measure).collect());
                fitter.numbers.push(Column { text, values, is_about_result });
            }
            for &(_, text, test) in TESTS.iter().filter(|it| it.0 == *ty) {
                let (text, values) = (text.replace('_', name), cells().map(test).collect());
                fitter.truths.push(Column { text, values, is_about_result });
            }
        }
        fitter.add_relations(samples);
        fitter
    }

    /// Equality with an argument, and what the elements of lists have in common.
    fn add_relations(&mut self, samples: &Samples) {
        let result = samples.names.len() - 1;
        for index in 0..result {
            let (x, r) = (samples.names[index], samples.names[result]);
            type Relation = fn(&Value, &Value) -> Option<bool>;
            let mut relations: Vec<(String, Relation)> = Vec::new();
            let types = (samples.types[index], samples.types[result]);
            if types.0 == types.1 && has_equality(types.0) {
                relations.push((format!("{r} == {x}"), |x, r| Some(x == r)));
            }
            match types {
                ("Int", "[Int]") => relations.push((format!("elem {x} {r}"), is_member)),
                ("[Int]", "Int") => {
                    relations.push((format!("elem {r} {x}"), |xs, r| is_member(r, xs)))
                }
                ("[Int]", "[Int]") => {
                    relations.push((format!("permutes {x} {r}"), is_permutation));
                    relations.push((format!("all (`elem` {x}) {r}"), has_all_of));
                }
                _ => {}
            }
            for (text, relation) in relations {
                let values = samples.rows.iter().map(|row| relation(&row[index], &row[result]));
                self.truths.push(Column { text, values: values.collect(), is_about_result: true });
            }
        }
    }

    /// A `Bool` expression that held in every run or, if `nearly`, in most.
    pub(super) fn fact(&self, nearly: bool, rng: &mut Rng) -> Option<String> {
        // An operation that returns for some arguments only tells something about those.
        let about_result = rng.u8(..10) < 8;
        (0..60).find_map(|attempt| {
            let escape = if attempt > 12 || rng.u8(..6) == 0 { self.test(rng) } else { None };
            let counts =
                |row: &usize| escape.as_ref().is_none_or(|it| it.values[*row] != Some(true));
            let rows: Vec<usize> = (0..self.rows).filter(counts).collect();
            if escape.is_some() && rows.len() * 6 < self.rows {
                return None;
            }
            let claim =
                if rng.u8(..4) == 0 { self.test(rng)? } else { self.bound(&rows, nearly, rng)? };
            let misses = rows.iter().filter(|&&row| claim.values[row] == Some(false)).count();
            let fits = if nearly { misses > 0 && misses * 2 <= self.rows } else { misses == 0 };
            (fits && claim.is_about_result == about_result).then(|| match escape {
                Some(escape) => format!("({} || {})", escape.text, claim.text),
                None => format!("({})", claim.text),
            })
        })
    }

    /// A property, or a comparison with a small number, chosen blindly.
    fn test(&self, rng: &mut Rng) -> Option<Column<bool>> {
        if rng.bool() || self.numbers.is_empty() {
            let truth = rng.choice(&self.truths)?;
            return Some(match rng.bool() {
                true => truth.clone(),
                false => truth.map(format!("not ({})", truth.text), |value| !value),
            });
        }
        let (operator, holds) = *rng.choice(&COMPARISONS)?;
        let (number, limit) = (rng.choice(&self.numbers)?, rng.i64(-1..3));
        let text = format!("{} {operator} {}", number.text, literal(limit));
        Some(number.map(text, |value| holds(&value, &limit)))
    }

    /// The tightest bound, in `rows`, on one measure by a sum of others; if `nearly`, one tighter.
    fn bound(&self, rows: &[usize], nearly: bool, rng: &mut Rng) -> Option<Column<bool>> {
        let mut measures: Vec<&Column<i64>> = self.numbers.iter().collect();
        rng.shuffle(&mut measures);
        measures.truncate(*rng.choice(&[1, 1, 2, 2, 2, 3])?);
        measures.sort_by_key(|measure| !measure.is_about_result);
        let (first, others) = measures.split_first()?;
        let (mut gap, mut sum) = ((*first).clone(), String::new());
        for other in others {
            let (factor, sign) = *rng.choice(&FACTORS)?;
            sum += &format!("{sign}{} + ", other.text);
            for (gap, value) in gap.values.iter_mut().zip(&other.values) {
                *gap = gap.zip(*value).map(|(gap, value)| gap - factor * value);
            }
        }
        let gaps = || rows.iter().filter_map(|&row| gap.values[row]);
        let (low, high) = (gaps().min().unwrap_or(1), gaps().max().unwrap_or(1));
        let (comparison, limit) = match rng.bool() {
            _ if low == high && !nearly => (0, low),
            true => (1, low + i64::from(nearly)),
            false => (2, high - i64::from(nearly)),
        };
        // Some samples are large, so a large limit only describes the samples.
        (limit.abs() <= 5).then(|| {
            let (operator, holds) = COMPARISONS[comparison];
            let sum = format!("{sum}{}", literal(limit));
            let text = format!("{} {operator} {}", first.text, sum.trim_end_matches(" + 0"));
            gap.map(text, |gap| holds(&gap, &limit))
        })
    }
}

impl<T: Copy> Column<T> {
    fn map(&self, text: String, test: impl Fn(T) -> bool) -> Column<bool> {
        let values = self.values.iter().map(|value| value.map(&test)).collect();
        Column { text, values, is_about_result: self.is_about_result }
    }
}

pub(super) fn has_equality(ty: &str) -> bool {
    ["Int", "[Int]", "Bool", "(Int, Int)", "(Maybe Int)", "Tree", "Nat", "Char", "Age", "Form"]
        .contains(&ty)
}

const FACTORS: [(i64, &str); 5] = [(1, ""), (1, ""), (1, ""), (2, "2 * "), (-1, "(-1) * ")];

type Comparison = fn(&i64, &i64) -> bool;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", i64::eq),
    (">=", i64::ge),
    ("<=", i64::le),
    (">", i64::gt),
    ("<", i64::lt),
    ("/=", i64::ne),
];

/// A type, Curry text about a value `_` of it, and what that text computes.
type Observer<T> = (&'static str, &'static str, fn(&Value) -> Option<T>);

const MEASURES: [Observer<i64>; 13] =
    [
        ("Int", "_", number),
        ("[Int]", "length _", |xs| Some(numbers(xs)?.len() as i64)),
        ("[Int]", "total _", |xs| Some(numbers(xs)?.iter().sum())),
        ("(Int, Int)", "fst _", |pair| number(fields(pair)?.first()?)),
        ("(Int, Int)", "snd _", |pair| number(fields(pair)?.last()?)),
        ("(Maybe Int)", "maybe 0 id _", |it| fields(it)?.first().map_or(Some(0), number)),
        ("Tree", "size _", |tree| Some(nodes(tree))),
        ("Nat", "count _", |nat| Some(nodes(nat))),
        ("Char", "(ord _ - 97)", |it| {
            if let Value::Char(c) = it { Some(i64::from(*c) - 97) } else { None }
        }),
        (
            "[Char]",
            "length _",
            |it| if let Value::List(cs) = it { Some(cs.len() as i64) } else { None },
        ),
        ("Age", "years _", number),
        ("Form", "amount _", |form| number(fields(form)?.first()?)),
        ("Odd", "weight _", |odd| number(fields(odd)?.first()?)),
    ];

const TESTS: [Observer<bool>; 12] = [
    ("Bool", "_", |it| fields(it).map(|_| *it == Value::bool(true))),
    ("Int", "even _", |it| Some(number(it)? % 2 == 0)),
    ("[Int]", "null _", |xs| Some(numbers(xs)?.is_empty())),
    ("[Int]", "ascending _", |xs| Some(numbers(xs)?.is_sorted())),
    ("[Int]", "all (>= 0) _", |xs| Some(numbers(xs)?.iter().all(|&x| x >= 0))),
    ("[Int]", "all (> 0) _", |xs| Some(numbers(xs)?.iter().all(|&x| x > 0))),
    ("[Int]", "all even _", |xs| Some(numbers(xs)?.iter().all(|&x| x % 2 == 0))),
    ("(Maybe Int)", "_ == Nothing", |it| Some(fields(it)?.is_empty())),
    ("Form", "signed _", |form| Some(*fields(form)?.last()? == Value::bool(true))),
    ("Float", "_ >= 0.0", |it| if let Value::Float(x) = it { Some(*x >= 0.0) } else { None }),
    ("Char", "_ >= 'a'", |it| if let Value::Char(c) = it { Some(*c >= 97) } else { None }),
    ("Tree", "_ == Leaf", |it| Some(fields(it)?.is_empty())),
];

/// Only numbers so small that no sum of them overflows.
fn number(value: &Value) -> Option<i64> {
    match value {
        Value::Int(number) => i32::try_from(number.clone()).ok().map(i64::from),
        _ => None,
    }
}

fn numbers(value: &Value) -> Option<Vec<i64>> {
    match value {
        Value::List(items) => items.iter().map(number).collect(),
        _ => None,
    }
}

fn fields(value: &Value) -> Option<&[Value]> {
    match value {
        Value::Cons(_, fields) => Some(fields),
        _ => None,
    }
}

/// How many constructors with fields it has.
fn nodes(value: &Value) -> i64 {
    let fields = fields(value).unwrap_or_default();
    i64::from(!fields.is_empty()) + fields.iter().map(nodes).sum::<i64>()
}

fn is_member(x: &Value, xs: &Value) -> Option<bool> {
    Some(numbers(xs)?.contains(&number(x)?))
}

fn is_permutation(xs: &Value, ys: &Value) -> Option<bool> {
    let (mut xs, mut ys) = (numbers(xs)?, numbers(ys)?);
    xs.sort_unstable();
    ys.sort_unstable();
    Some(xs == ys)
}

fn has_all_of(xs: &Value, ys: &Value) -> Option<bool> {
    let xs = numbers(xs)?;
    Some(numbers(ys)?.iter().all(|y| xs.contains(y)))
}
