//! `eval`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use eval::{
    Code, CompileError, Event, GoalError, Io, Machine, Options, Statistics, Stop, Value, Violation,
    link,
};
use flatcurry_parse::{BigInt, Module, QName};

fields! {
    Violation { message: String, arguments: Vec<Value> }
    Statistics { steps: u64, suspended: bool, looped: bool }
    Options {
        max_steps: Option<u64>, max_heap: Option<usize>, solve_equations: bool, perform: bool,
        interrupt: Option<Arc<AtomicBool>>,
    }
}

all_variants! {
    Value {
        Int(BigInt), Float(f64), Char(u32), List(Vec<Value>), Cons(QName, Vec<Value>),
        Apply(QName, Vec<Value>), Function, Free(u32), Unknown,
    }
}

variants! {
    CompileError { TooLarge(QName) }
    Event {
        Value(Value), Violation(Violation), AuditFailure(String), Error(String), Stopped(Stop), Done,
    }
    Stop { Steps, Heap, Interrupt, ForbiddenIo, ClosedOutput }
    GoalError { NoRoot(QName), NoConstructor(QName, usize) }
}

functions! {
    link => fn(&[&Module], &[QName]) -> Result<Code, CompileError>;
    |input, output, errors| Io::new(input, output, errors)
        => for<'a> fn(&'a [u8], &'a mut Vec<u8>, &'a mut Vec<u8>) -> Io<'a>;
    Io::discard => fn() -> Io<'static>;
    Io::with_system => fn(Io<'static>) -> Io<'static>;
    |code, io| Machine::new(code).with_io(io) => for<'a> fn(&'a Code, Io<'a>) -> Machine<'a>;
    Machine::start => fn(&mut Machine<'static>, &Value, &Options) -> Result<(), GoalError>;
    Machine::next_event => fn(&mut Machine<'static>) -> Event;
    Machine::statistics => fn(&Machine<'static>) -> Statistics;
    Machine::print => fn(&mut Machine<'static>, &str) -> Result<(), Event>;
    Machine::flush => fn(&mut Machine<'static>) -> Result<(), Event>;
    Value::int => fn(i64) -> Value;
    Value::int => fn(BigInt) -> Value;
    Value::bool => fn(bool) -> Value;
    Value::string => fn(&str) -> Value;
    Value::tuple => fn(Vec<Value>) -> Value;
    Value::as_text => fn(&Value) -> Option<String>;
}

implements! {
    Code => [Debug + Send + Sync];
    CompileError => [Clone + Error + Send + Sync];
    GoalError => [Clone + Eq + Error + Send + Sync];
    Event => [Clone + Debug + PartialEq + Send + Sync];
    Value, Violation => [Clone + Debug + Display + PartialEq + Send + Sync];
    Stop => [Copy + Debug + Eq];
    Statistics => [Copy + Debug + Default + Eq];
    Options => [Clone + Debug + Default + Send + Sync];
}
