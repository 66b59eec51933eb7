//! Lazy evaluation to head normal form: Fig. 2 of Hanus, *Combining Static and Dynamic Contract
//! Checking for Curry*, with an explicit stack.
//!
//! Each transition takes a [`State`] to the next, or ends the path with a [`Stop`]. The stack is a
//! linked list that is never changed, so a choice or a waiting thread keeps it by one index.

mod arithmetic;
mod capsule;
mod primitives;
mod probes;
mod search;
mod terms;
mod threads;

use flatcurry_parse::Symbol;

use crate::code::{Case, Code, FunctionId, Graph, Pattern, Program};
use crate::heap::{Cells, Heap, Node, Owner, Ref};
use crate::{Dialect, Run};
use capsule::Capsule;
use probes::Probe;
use search::{Choice, Search};
use threads::Thread;

/// Evaluates any number of goals on one program.
pub struct Machine<'p> {
    program: &'p Program,
    dialect: Dialect,
    heap: Heap,
    frames: Vec<StackCell<'p>>,
    path: Path,
    /// The steps that are left for all paths together.
    fuel: u32,
    choices: Vec<Choice<'p>>,
    search: Search,
    searches: u32,
    /// How many times a free variable has been bound.
    bindings: u32,
    capsules: Vec<Capsule>,
    probes: Vec<Probe>,
    run: Run,
}

/// What a choice must keep, beside the heap.
#[derive(Clone, Default)]
struct Path {
    /// The top of the stack, in `frames`.
    top: u32,
    owner: Owner,
    waiting: Vec<Thread>,
    steps_left: u32,
    /// Some float was not finite, so a system on which that is an error has not come this far.
    has_left_finite_floats: bool,
}

/// Where the slots of a call start in the heap's cells.
type Env = u32;

#[derive(Clone, Copy)]
enum State<'p> {
    Run(&'p Code, Env),
    /// Rule VarExp.
    Enter(Ref),
    /// With a head normal form, which may be a free variable.
    Return(Ref),
    /// Binds the variable to the pattern of the branch at this position, and then to the later ones.
    Narrow(Ref, &'p Case, usize, Env),
    Normalize {
        node: Ref,
        ground: bool,
    },
    /// Evaluates the whole term, and only then waits for its free variables: a later part may bind
    /// them, fail, or have no end.
    Ground(Ref),
}

impl State<'_> {
    fn normal_form(node: Ref, ground: bool) -> Self {
        if ground { State::Ground(node) } else { State::Normalize { node, ground } }
    }
}

/// What to do with the next head normal form.
#[derive(Clone, Copy)]
enum Frame<'p> {
    Update(Ref),
    Select(&'p Case, Env),
    Apply(Ref),
    /// Drops it.
    Then(State<'p>),
    EndOfWatch(Owner),
    /// Only goes back to the owner from before.
    EndOfOptional,
    EndOfThread,
    EndOfSearch,
}

#[derive(Clone, Copy)]
struct StackCell<'p> {
    frame: Frame<'p>,
    owner: Owner,
    below: u32,
}

/// Why a path goes no further.
#[derive(Clone, Copy)]
enum Stop {
    Value(Ref),
    Failure,
    Violation(Symbol),
    Error,
    Suspension,
    Loop,
    CutOff,
    /// An encapsulated search needs a node that only the search around it may evaluate or bind.
    Outside(Ref),
}

type Next<'p> = Result<State<'p>, Stop>;

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program) -> Machine<'p> {
        Machine {
            program,
            dialect: Dialect::Standard,
            heap: Heap::default(),
            frames: Vec::new(),
            path: Path::default(),
            fuel: 0,
            choices: Vec::new(),
            search: Search::default(),
            searches: 0,
            bindings: 0,
            capsules: Vec::new(),
            probes: Vec::new(),
            run: Run::default(),
        }
    }

    fn follow_path(&mut self, mut state: State<'p>) -> Stop {
        loop {
            let next = match state {
                State::Run(code, env) => self.execute(code, env),
                State::Enter(node) => self.enter(node),
                State::Return(value) => self.resume(value),
                State::Narrow(variable, case, index, env) => {
                    self.narrow(variable, case, index, env)
                }
                State::Normalize { node, ground } => self.normalize(node, ground),
                State::Ground(node) => {
                    self.push(Frame::Then(State::Normalize { node, ground: true }));
                    self.normalize(node, false)
                }
            };
            match next {
                Ok(next) => state = next,
                Err(stop) => return stop,
            }
        }
    }

    fn execute(&mut self, code: &'p Code, env: Env) -> Next<'p> {
        match code {
            Code::Graph(graph) => Ok(State::Enter(self.build(graph, env))),
            // Rule Fun.
            Code::Call(function, arguments) => {
                let function = &self.program.functions[*function as usize];
                let callee = self.heap.reserve(function.slots).first;
                self.build_into(arguments, env, callee);
                self.count_step()?;
                Ok(State::Run(&function.body, callee))
            }
            Code::Apply(function, argument) => {
                let argument = self.build(argument, env);
                self.push(Frame::Apply(argument));
                Ok(State::Run(function, env))
            }
            // Rule Let. The nodes come first, since the bindings may refer to each other.
            Code::Let(bindings, body) => {
                for (slot, _) in bindings {
                    self.heap.cells[(env + slot) as usize] = self.heap.add(Node::Free);
                }
                for (slot, graph) in bindings {
                    let node = self.node(graph, env);
                    self.heap.initialize(self.slot(env, *slot), node);
                }
                Ok(State::Run(body, env))
            }
            // Rule Or.
            Code::Or(left, right) => {
                self.note_own_choice();
                self.fork(State::Run(right, env));
                Ok(State::Run(left, env))
            }
            Code::Case(case) => {
                self.push(Frame::Select(case, env));
                Ok(State::Run(&case.scrutinee, env))
            }
            Code::Primitive(primitive) => self.primitive(*primitive, State::Run(code, env), env),
            Code::Normalize { slot, ground, then } => {
                self.push(Frame::Then(State::Run(then, env)));
                Ok(State::normal_form(self.slot(env, *slot), *ground))
            }
            Code::Spark(slot, then) => {
                self.spark(self.slot(env, *slot));
                Ok(State::Run(then, env))
            }
            Code::Violation(message) => Err(Stop::Violation(*message)),
            Code::Watch(number, test) => Ok(self.watch(*number, State::Run(test, env))),
            Code::Optional(test) => Ok(self.optional(State::Run(test, env))),
        }
    }

    fn enter(&mut self, node: Ref) -> Next<'p> {
        match self.heap.follow(node) {
            (at, Node::Thunk(..)) if at < self.search.boundary => Err(Stop::Outside(at)),
            (at, Node::Thunk(function, arguments, owner)) => {
                if owner != self.path.owner {
                    self.offer_to_stop_early();
                }
                self.heap.set(at, Node::Running);
                self.push(Frame::Update(at));
                self.path.owner = owner;
                self.call(function, arguments)
            }
            (at, Node::Running) => self.wait_for(at),
            // Rule Val.
            (at, _) => Ok(State::Return(at)),
        }
    }

    fn call(&mut self, function: FunctionId, arguments: Cells) -> Next<'p> {
        let function = &self.program.functions[function as usize];
        let env = self.heap.reserve(function.slots).first;
        self.heap.copy(arguments, env);
        self.count_step()?;
        Ok(State::Run(&function.body, env))
    }

    fn resume(&mut self, value: Ref) -> Next<'p> {
        let StackCell { frame, owner, below } = self.frames[self.path.top as usize];
        (self.path.top, self.path.owner) = (below, owner);
        match frame {
            Frame::Update(thunk) => {
                self.heap.set(thunk, Node::Forward(value));
                Ok(State::Return(value))
            }
            Frame::Select(case, env) => self.select(value, case, env),
            Frame::Apply(argument) => self.apply(value, argument),
            Frame::Then(state) => Ok(state),
            Frame::EndOfWatch(probe) => Ok(self.end_watch(probe, value)),
            Frame::EndOfOptional => Ok(State::Return(value)),
            Frame::EndOfThread => self.switch_thread(),
            Frame::EndOfSearch => Err(Stop::Value(value)),
        }
    }

    /// Rule Select.
    fn select(&mut self, value: Ref, case: &'p Case, env: Env) -> Next<'p> {
        let (at, node) = self.heap.follow(value);
        if let Node::Free = node {
            if case.is_flexible && at >= self.search.boundary {
                self.offer_to_stop_early();
                return Ok(State::Narrow(at, case, 0, env));
            }
            self.push(Frame::Select(case, env));
            return self.wait_for(at);
        }
        for (pattern, body) in &case.branches {
            match (pattern, node) {
                (Pattern::Cons(wanted, first), Node::Cons(found, fields)) if *wanted == found => {
                    self.heap.copy(fields, env + first);
                    return Ok(State::Run(body, env));
                }
                (Pattern::Constant(constant), _) => {
                    let wanted = self.heap.constant(constant);
                    if self.heap.are_equal_constants(wanted, node) {
                        return Ok(State::Run(body, env));
                    }
                }
                _ => {}
            }
        }
        Err(Stop::Failure)
    }

    /// Rule Guess.
    fn narrow(&mut self, variable: Ref, case: &'p Case, index: usize, env: Env) -> Next<'p> {
        let (pattern, _) = case.branches.get(index).ok_or(Stop::Failure)?;
        if index + 1 < case.branches.len() {
            self.fork(State::Narrow(variable, case, index + 1, env));
        }
        let node = match pattern {
            Pattern::Constant(constant) => self.heap.constant(constant),
            Pattern::Cons(id, _) => {
                Node::Cons(*id, self.free_variables(self.program.constructors[*id as usize].1))
            }
        };
        self.bind(variable, node);
        self.select(variable, case, env)
    }

    fn apply(&mut self, function: Ref, argument: Ref) -> Next<'p> {
        let (at, node) = self.heap.follow(function);
        let Node::Partial(callee, given) = node else {
            self.push(Frame::Apply(argument));
            return if let Node::Free = node { self.wait_for(at) } else { Err(Stop::CutOff) };
        };
        let arguments = self.heap.reserve(given.count + 1);
        self.heap.copy(given, arguments.first);
        self.heap.cells[(arguments.first + given.count) as usize] = argument;
        if arguments.count == self.program.functions[callee as usize].arity {
            return self.call(callee, arguments);
        }
        Ok(State::Return(self.heap.add(Node::Partial(callee, arguments))))
    }

    /// From left to right. The arguments of a partial application stay as they are.
    fn normalize(&mut self, node: Ref, ground: bool) -> Next<'p> {
        self.count_step()?;
        match self.heap.follow(node) {
            (_, Node::Thunk(..) | Node::Running) => {
                self.push(Frame::Then(State::Normalize { node, ground }));
                Ok(State::Enter(node))
            }
            (at, Node::Free) if ground => {
                self.push(Frame::Then(State::Normalize { node, ground }));
                self.wait_for(at)
            }
            (at, Node::Cons(_, fields)) => {
                for index in (0..fields.count).rev() {
                    let node = self.slot(fields.first, index);
                    self.push(Frame::Then(State::Normalize { node, ground }));
                }
                Ok(State::Return(at))
            }
            (at, _) => Ok(State::Return(at)),
        }
    }

    fn build(&mut self, graph: &Graph, env: Env) -> Ref {
        if let Graph::Var(slot) = graph {
            return self.slot(env, *slot);
        }
        let node = self.node(graph, env);
        self.heap.add(node)
    }

    fn build_into(&mut self, graphs: &[Graph], env: Env, first: u32) {
        for (cell, graph) in (first as usize..).zip(graphs) {
            self.heap.cells[cell] = self.build(graph, env);
        }
    }

    fn node(&mut self, graph: &Graph, env: Env) -> Node {
        match graph {
            Graph::Var(slot) => Node::Forward(self.slot(env, *slot)),
            Graph::Constant(constant) => self.heap.constant(constant),
            Graph::Free => Node::Free,
            Graph::Cons(id, fields) => {
                let cells = self.heap.reserve(fields.len() as u32);
                self.build_into(fields, env, cells.first);
                Node::Cons(*id, cells)
            }
            Graph::Call(function, arguments) => {
                let cells = self.heap.reserve(arguments.len() as u32);
                self.build_into(arguments, env, cells.first);
                self.application(*function, cells)
            }
        }
    }

    fn application(&self, function: FunctionId, arguments: Cells) -> Node {
        if arguments.count < self.program.functions[function as usize].arity {
            Node::Partial(function, arguments)
        } else {
            Node::Thunk(function, arguments, self.path.owner)
        }
    }

    fn thunk(&mut self, function: FunctionId, arguments: &[Ref]) -> Ref {
        let arguments = self.heap.store(arguments);
        self.heap.add(self.application(function, arguments))
    }

    fn free_variables(&mut self, count: u32) -> Cells {
        let cells = self.heap.reserve(count);
        for cell in cells.first..cells.first + count {
            self.heap.cells[cell as usize] = self.heap.add(Node::Free);
        }
        cells
    }

    fn bind(&mut self, variable: Ref, node: Node) {
        self.bindings += 1;
        self.heap.set(variable, node);
    }

    fn slot(&self, env: Env, slot: u32) -> Ref {
        self.heap.cells[(env + slot) as usize]
    }

    fn push(&mut self, frame: Frame<'p>) {
        self.frames.push(StackCell { frame, owner: self.path.owner, below: self.path.top });
        self.path.top = self.frames.len() as u32 - 1;
    }

    fn count_step(&mut self) -> Result<(), Stop> {
        if self.path.steps_left == 0 || self.fuel == 0 {
            return Err(Stop::CutOff);
        }
        self.path.steps_left -= 1;
        self.fuel -= 1;
        Ok(())
    }
}
