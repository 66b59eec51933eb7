//! What a worker must know of a query to decide whether a used solver may take it.

use super::sexp::{Sexp, Token, is_numeral, tokens};

/// Each datatype that `context` declares, with its constructors; `None` if one cannot be read.
pub(crate) fn datatypes(context: &str) -> Option<Vec<(Sexp, Sexp)>> {
    let mut found = Vec::new();
    for (start, _) in context.match_indices("(declare-datatype") {
        match Sexp::parse(&context[start..])?.items()? {
            [_, name @ Sexp::Atom(_), constructors] => {
                found.push((name.clone(), constructors.clone()));
            }
            [_, Sexp::List(heads), Sexp::List(definitions)] => {
                for (head, constructors) in heads.iter().zip(definitions) {
                    found.push((head.items()?.first()?.clone(), constructors.clone()));
                }
            }
            _ => return None,
        }
    }
    Some(found)
}

/// Whether `text` multiplies two unknowns, or divides by one.
pub(crate) fn is_nonlinear(text: &str) -> bool {
    ["(* ", "(div ", "(mod "].into_iter().any(|operator| {
        text.match_indices(operator).any(|(start, _)| {
            let unknown = unknown_operands(&text[start + operator.len()..]);
            let unknowns = |from: usize| unknown.iter().skip(from).filter(|&&it| it).count();
            if operator == "(* " { unknowns(0) > 1 } else { unknowns(1) > 0 }
        })
    })
}

/// For each operand up to the closing parenthesis, whether it is more than a number.
fn unknown_operands(text: &str) -> Vec<bool> {
    let mut operands = Vec::new();
    let (mut depth, mut unknown) = (0, false);
    for token in tokens(text) {
        match token {
            Token::Close if depth == 0 => break,
            Token::Close => depth -= 1,
            Token::Open => depth += 1,
            Token::Atom(name) => unknown |= name != "-" && !is_numeral(name),
        }
        if depth == 0 {
            operands.push(std::mem::take(&mut unknown));
        }
    }
    operands
}
