//! Between [`Value`]s and the heap.
//!
//! Neither way evaluates anything. The goal `Just (f 1)` is loaded as a constructor around a thunk,
//! and if nothing has forced that thunk, it is read back as `Just _`.

use flatcurry_parse::{QName, with_stack};
use rustc_hash::FxHashMap;

use super::Machine;
use crate::code::{Routine, Scalar};
use crate::event::GoalError;
use crate::value::Value;
use crate::word::{Header, ObjectKind, Word, known};

/// Reads terms as they are, and evaluates nothing. It numbers free variables alike in all.
pub(crate) struct Reader<'m, 'a> {
    machine: &'m Machine<'a>,
    variables: FxHashMap<Word, u32>,
    next_variable: u32,
    nodes: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn load(&mut self, value: &Value) -> Result<Word, GoalError> {
        with_stack(|| {
            Ok(match value {
                Value::Int(value) => self.heap.integer(value),
                Value::Float(value) => self.heap.float(*value),
                Value::Char(code) => Word::char(*code),
                Value::List(items) => {
                    let items = self.load_all(items)?;
                    self.heap.list(items.into_iter())
                }
                Value::Cons(name, args) => self.load_constructor(*name, args)?,
                Value::Apply(name, args) => self.load_call(*name, args)?,
                Value::Free(number) => self.load_variable(*number),
                Value::Function | Value::Unknown => self.thunk(Routine::Fail, &[]),
            })
        })
    }

    /// As `load`, for a value whose free variables have nothing to do with the goal's.
    pub(crate) fn load_with_new_variables(&mut self, value: &Value) -> Result<Word, GoalError> {
        let of_goal = std::mem::take(&mut self.variables);
        let loaded = self.load(value);
        self.variables = of_goal;
        loaded
    }

    pub(super) fn load_guesses(&mut self, guesses: &[Value]) -> Result<(), GoalError> {
        self.guesses = [Word::NIL; 3];
        for guess in guesses.iter().rev() {
            let scalar = match guess {
                Value::Int(_) => Scalar::Int,
                Value::Char(_) => Scalar::Char,
                Value::Float(_) => Scalar::Float,
                _ => continue,
            };
            let cell = [self.load(guess)?, self.guesses[scalar as usize]];
            self.guesses[scalar as usize] = self.heap.construct(known::CONS, &cell);
        }
        Ok(())
    }

    fn load_all(&mut self, values: &[Value]) -> Result<Vec<Word>, GoalError> {
        values.iter().map(|value| self.load(value)).collect()
    }

    fn load_constructor(&mut self, name: QName, args: &[Value]) -> Result<Word, GoalError> {
        let code = self.code;
        let found =
            code.constructor_ids.get(&name).map(|&id| (id, &code.constructors[id as usize]));
        let found = found.filter(|(_, constructor)| args.len() <= constructor.arity);
        let (id, constructor) = found.ok_or(GoalError::NoConstructor(name, args.len()))?;
        let args = self.load_all(args)?;
        if args.len() < constructor.arity {
            return Ok(self.heap.object(ObjectKind::PARTIAL, constructor.block, &args));
        }
        // A newtype is erased, so its value is in head normal form only if its content is.
        let is_thunk =
            |it: &Word| it.is_reference() && self.heap.header(*it).kind() == ObjectKind::THUNK;
        if constructor.unwrap.is_some() && args.iter().any(is_thunk) {
            let wrap = self.heap.object(ObjectKind::PARTIAL, constructor.block, &[]);
            return Ok(self.thunk(Routine::ApplyStrictly, &[wrap, args[0]]));
        }
        Ok(self.heap.construct(id, &args))
    }

    fn load_call(&mut self, name: QName, args: &[Value]) -> Result<Word, GoalError> {
        let &number = self.code.roots.get(&name).ok_or(GoalError::NoRoot(name))?;
        let block = self.code.blocks[number as usize];
        let args = self.load_all(args)?;
        let Some((own, further)) = args.split_at_checked(block.arity) else {
            return Ok(self.heap.object(ObjectKind::PARTIAL, number, &args));
        };
        let call = self.heap.suspension(ObjectKind::THUNK, block.entry, self.now, own);
        Ok(further
            .iter()
            .fold(call, |function, &arg| self.thunk(Routine::Apply1, &[function, arg])))
    }

    fn load_variable(&mut self, number: u32) -> Word {
        if let Some(&(_, variable)) = self.variables.iter().find(|(own, _)| *own == number) {
            return variable;
        }
        let variable = self.free_variable();
        self.variables.push((number, variable));
        variable
    }

    pub(crate) fn reader(&self) -> Reader<'_, 'a> {
        let numbered = self.variables.iter().rev();
        let variables = numbered.map(|&(number, word)| (self.heap.resolve(word), number)).collect();
        let next_variable = self.variables.iter().map(|(number, _)| number + 1).max().unwrap_or(0);
        Reader { machine: self, variables, next_variable, nodes: 0 }
    }
}

impl Reader<'_, '_> {
    /// What comes after the first `nodes` subterms is [`Value::Unknown`].
    pub(crate) fn read(&mut self, word: Word, nodes: usize) -> Value {
        self.nodes = nodes;
        self.term(word)
    }

    fn term(&mut self, word: Word) -> Value {
        let Machine { heap, code, .. } = self.machine;
        let word = heap.resolve(word);
        if self.nodes == 0 {
            return Value::Unknown;
        }
        if word == Word::NIL || word.is_object() && heap.header(word) == Header::LIST {
            return self.list(word);
        }
        self.nodes -= 1;
        if let Some(id) = heap.constructor_of(word) {
            return Value::Cons(code.constructors[id as usize].name, self.subterms(word));
        }
        if !word.is_reference() {
            return if word.is_char() {
                Value::Char(word.code())
            } else {
                Value::int(word.as_int())
            };
        }
        match heap.header(word).kind() {
            ObjectKind::FLOAT => heap.as_float(word).map_or(Value::Unknown, Value::Float),
            ObjectKind::BIG => Value::Int(heap.as_integer(word)),
            ObjectKind::PARTIAL => match code.blocks[heap.header(word).number() as usize].name {
                Some(name) if code.constructor_ids.contains_key(&name) => {
                    Value::Cons(name, self.subterms(word))
                }
                Some(name) => Value::Apply(name, self.subterms(word)),
                None => Value::Function,
            },
            ObjectKind::FREE => Value::Free(*self.variables.entry(word).or_insert_with(|| {
                self.next_variable += 1;
                self.next_variable - 1
            })),
            _ => Value::Unknown,
        }
    }

    fn subterms(&mut self, word: Word) -> Vec<Value> {
        match self.machine.heap.subterms(word) {
            [] => Vec::new(),
            subterms => with_stack(|| subterms.iter().map(|&subterm| self.term(subterm)).collect()),
        }
    }

    fn list(&mut self, mut rest: Word) -> Value {
        let heap = &self.machine.heap;
        let mut items = Vec::new();
        while self.nodes > 1 && rest.is_object() {
            self.nodes -= 1;
            let [head, tail] = heap.unpack(rest);
            let is_flat = !head.is_reference();
            items.push(if is_flat { self.term(head) } else { with_stack(|| self.term(head)) });
            rest = heap.resolve(tail);
        }
        if rest == Word::NIL {
            return Value::List(items);
        }
        let end = if rest.is_object() { Value::Unknown } else { self.term(rest) };
        let cons = QName::prelude(":");
        items.into_iter().rfold(end, |rest, item| Value::Cons(cons, vec![item, rest]))
    }
}
