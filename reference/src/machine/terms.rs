//! Goals into the heap, and normal forms out of it.

use flatcurry_parse::{QName, with_stack};

use super::Machine;
use crate::Value;
use crate::code::Constant;
use crate::heap::{Node, Ref};
use crate::link::builtin::{APPLY, CONS, FAILED, NIL};

impl Machine<'_> {
    /// `variables` has the free variables so far, with their numbers. An error is an unknown name.
    pub(super) fn load(
        &mut self,
        term: &Value,
        variables: &mut Vec<(u32, Ref)>,
    ) -> Result<Ref, QName> {
        let mut parts = Vec::new();
        for part in term.parts() {
            parts.push(self.load(part, variables)?);
        }
        let node = match term {
            Value::Int(number) => self.heap.constant(&Constant::from(number.clone())),
            Value::Float(number) => Node::Float(*number),
            Value::Char(code) => Node::Char(*code),
            Value::Failed | Value::Function => return Ok(self.thunk(FAILED, &[])),
            Value::Free(number) => {
                if let Some(&(_, known)) = variables.iter().find(|(other, _)| other == number) {
                    return Ok(known);
                }
                let variable = self.heap.add(Node::Free);
                variables.push((*number, variable));
                return Ok(variable);
            }
            Value::List(_) => {
                let nil = self.construct(NIL, &[]);
                return Ok(parts
                    .iter()
                    .rfold(nil, |tail, &head| self.construct(CONS, &[head, tail])));
            }
            Value::Cons(name, _) => match parts[..] {
                [field] if self.program.erases(*name) => return Ok(field),
                _ => Node::Cons(
                    *self.program.constructor_ids.get(name).ok_or(*name)?,
                    self.heap.store(&parts),
                ),
            },
            Value::Apply(name, _) => {
                let function = *self.program.function_ids.get(name).ok_or(*name)?;
                let arity = self.program.functions[function as usize].arity as usize;
                let (own, further) = parts.split_at(arity.min(parts.len()));
                let call = self.thunk(function, own);
                return Ok(further
                    .iter()
                    .fold(call, |call, &next| self.thunk(APPLY, &[call, next])));
            }
        };
        Ok(self.heap.add(node))
    }

    pub(super) fn construct(&mut self, constructor: u32, fields: &[Ref]) -> Ref {
        let fields = self.heap.store(fields);
        self.heap.add(Node::Cons(constructor, fields))
    }

    /// `None` if it is not in normal form, as when a functional pattern has since bound a variable
    /// in it. Free variables are numbered by their position in `variables`.
    pub(super) fn read(&self, term: Ref, variables: &mut Vec<Ref>) -> Option<Value> {
        let (at, node) = self.heap.follow(term);
        Some(match node {
            Node::Int(number) => Value::int(number),
            Node::Big(index) => Value::Int(self.heap.large_numbers[index as usize].clone()),
            Node::Float(number) => Value::Float(number),
            Node::Char(code) => Value::Char(code),
            Node::Partial(..) => Value::Function,
            Node::Free => {
                if !variables.contains(&at) {
                    variables.push(at);
                }
                Value::Free(variables.iter().position(|&other| other == at)? as u32)
            }
            Node::Cons(CONS | NIL, _) => self.read_list(at, variables)?,
            Node::Cons(id, fields) => {
                let fields = self.heap.get(fields).iter();
                let fields: Option<_> =
                    with_stack(|| fields.map(|&field| self.read(field, variables)).collect());
                Value::Cons(self.program.constructors[id as usize].0, fields?)
            }
            Node::Thunk(..) | Node::Running | Node::Forward(_) => return None,
        })
    }

    fn read_list(&self, mut rest: Ref, variables: &mut Vec<Ref>) -> Option<Value> {
        let mut items = Vec::new();
        loop {
            match self.heap.follow(rest).1 {
                Node::Cons(NIL, _) => return Some(Value::List(items)),
                Node::Cons(_, fields) => {
                    items.push(self.read(self.slot(fields.first, 0), variables)?);
                    rest = self.slot(fields.first, 1);
                }
                _ => {
                    let cell = |tail, head| Value::Cons(QName::prelude(":"), vec![head, tail]);
                    return Some(items.into_iter().rfold(self.read(rest, variables)?, cell));
                }
            }
        }
    }
}
