//! The machine: its state, and the loop that drives it.
//!
//! Evaluation overwrites a thunk with its value, and narrowing a variable with a term. The trail
//! undoes this on backtracking, but only for what is older than the latest choice. So each
//! suspension holds its *birth*: how many choices had been made by then, and the rank of the
//! [`Level`] that made it. In `let a = f 1 in (a ? 0) + g 2`, the thunk `a` is born before the choice,
//! and its update is trailed. A thunk that `g 2` builds is born after it, and is simply dropped.

mod arithmetic;
mod capsule;
mod copy;
mod errors;
mod fast;
mod sandbox;
mod search;
mod slow;
mod stack;
mod terms;
mod threads;
mod transfer;
mod variables;

use std::sync::atomic::Ordering;

use flatcurry_parse::QName;
use rustc_hash::FxHashMap;

use crate::code::{Code, Routine};
use crate::event::{Event, GoalError, Statistics, Stop};
use crate::heap::{Collector, Heap};
use crate::io::Io;
use crate::options::Options;
use crate::value::Value;
use crate::word::Word;
use errors::Effects;
use search::Level;
use stack::Stack;

/// The token that actions pass along, from the goal and from `unsafePerformIO`.
pub(crate) const MAIN_WORLD: Word = Word::count(0);
pub(crate) const UNSAFE_WORLD: Word = Word::count(1);

/// The steps between two looks at the heap, the limits and the interrupt.
const SLICE: u64 = 1024;
/// Each word on the stack lets the heap grow by this many more before it is collected.
const DELAY: usize = 8;

/// Evaluates goals, one after another. Starting the next takes microseconds.
pub struct Machine<'a> {
    pub(crate) code: &'a Code,
    pub(crate) heap: Heap,
    collector: Collector,
    stack: Stack,
    pc: u32,
    level: Level,
    /// The levels around the current one, outermost first.
    outer_levels: Vec<Level>,
    /// How many choices have been made.
    stamp: u64,
    /// The birth of what is allocated now.
    now: Word,
    /// A change to anything born before this goes on a trail.
    barrier: u64,
    /// The choices on the current path.
    choices_made: u32,
    /// The steps left of the `granted` ones. Below 0, `tick` collects garbage and looks at the limits.
    fuel: i64,
    /// The steps of the current slice, which `statistics` does not count yet.
    granted: i64,
    step_limit: u64,
    /// Words that Rust code holds across a collection.
    pinned: Vec<Word>,
    /// The goal's free variables, with their numbers.
    variables: Vec<(u32, Word)>,
    /// The cell of each entity of `Data.Global`, by its name.
    pub(crate) globals: FxHashMap<String, Word>,
    /// The call that is to blame for the violation that comes next.
    pub(crate) caller: Option<String>,
    /// A list for each [`Scalar`](crate::code::Scalar).
    guesses: [Word; 3],
    is_sandboxed: bool,
    effects: Effects,
    pub(crate) io: Option<Io<'a>>,
    options: Options,
    statistics: Statistics,
    progress: Progress,
}

enum Progress {
    Running,
    Backtracking,
    Ended(Event),
}

/// Why an instruction did not simply go on to the next.
pub(crate) enum Break {
    /// It has set the machine to go on somewhere else.
    Jumped,
    Fail,
    /// With an `IOError`, or with the string given to `error`.
    Raise(Word),
    Exit(Box<Exit>),
}

/// How the evaluation of a goal, or one in a sandbox, comes to a halt.
pub(crate) enum Exit {
    Value(Word),
    Event(Event),
}

pub(crate) type Flow<T = ()> = Result<T, Break>;

impl From<Event> for Break {
    fn from(event: Event) -> Break {
        Break::Exit(Box::new(Exit::Event(event)))
    }
}

impl From<Stop> for Break {
    fn from(stop: Stop) -> Break {
        Event::Stopped(stop).into()
    }
}

impl<'a> Machine<'a> {
    /// A machine that stops at any input or output.
    pub fn new(code: &'a Code) -> Machine<'a> {
        Machine {
            code,
            heap: code.constants.clone(),
            collector: Collector::default(),
            stack: Stack::new(),
            pc: 0,
            level: Level::ROOT,
            outer_levels: Vec::new(),
            stamp: 0,
            now: Word::NONE,
            barrier: 0,
            choices_made: 0,
            fuel: 0,
            granted: 0,
            step_limit: 0,
            pinned: Vec::new(),
            variables: Vec::new(),
            globals: FxHashMap::default(),
            caller: None,
            guesses: [Word::NIL; 3],
            is_sandboxed: false,
            effects: Effects::default(),
            io: None,
            options: Options::default(),
            statistics: Statistics::default(),
            progress: Progress::Ended(Event::Done),
        }
    }

    pub fn with_io(self, io: Io<'a>) -> Machine<'a> {
        Machine { io: Some(io), ..self }
    }

    /// Forgets the last goal and sets up this one. Nothing runs until [`Machine::next_event`].
    pub fn start(&mut self, goal: &Value, options: &Options) -> Result<(), GoalError> {
        let constants = self.code.constants.words.len();
        self.progress = Progress::Ended(Event::Done);
        self.heap.reset(constants);
        self.stack.shrink();
        self.collector.reset(constants, options.nursery, options.max_heap);
        self.options.clone_from(options);
        self.statistics = Statistics::default();
        self.effects = Effects::default();
        self.level = Level::ROOT;
        self.stamp = 0;
        self.choices_made = 0;
        self.fuel = 0;
        self.granted = 0;
        self.is_sandboxed = false;
        self.outer_levels.clear();
        self.pinned.clear();
        self.variables.clear();
        self.globals.clear();
        self.caller = None;
        self.refresh_level();
        self.limit_steps(options.max_steps.unwrap_or(u64::MAX));
        self.load_guesses(&options.guesses)?;
        let goal = self.load(goal)?;
        self.begin(if options.perform { Routine::Perform } else { Routine::NormalForm }, &[goal]);
        self.progress = Progress::Running;
        Ok(())
    }

    /// Runs until there is something to report. Values come depth first.
    pub fn next_event(&mut self) -> Event {
        let first = match &self.progress {
            Progress::Ended(event) => return event.clone(),
            Progress::Running => Ok(()),
            Progress::Backtracking => self.backtrack(),
        };
        self.progress = Progress::Backtracking;
        let mut event = match self.run(first) {
            Exit::Value(word) => return Event::Value(self.reader().read(word, usize::MAX)),
            Exit::Event(event) => event,
        };
        if let Err(failed) = self.flush()
            && event == Event::Done
        {
            event = failed;
        }
        match event {
            Event::Done | Event::Stopped(_) => self.progress = Progress::Ended(event.clone()),
            Event::AuditFailure(_) => self.progress = Progress::Running,
            _ => {}
        }
        event
    }

    /// What the goal's `Value::Free(number)` stands for at the last event.
    #[doc(hidden)]
    pub fn variable(&self, number: u32) -> Value {
        /// A variable that a functional pattern bound may stand for a cyclic term.
        const NODES: usize = 100_000;
        match self.variables.iter().find(|(own, _)| *own == number) {
            Some(&(_, variable)) => self.reader().read(variable, NODES),
            None => Value::Free(number),
        }
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { steps: self.steps(), ..self.statistics }
    }

    /// Writes to the program's standard output. The machine flushes that within milliseconds of
    /// running on, so values appear as they are found and still cost few system calls.
    pub fn print(&mut self, text: &str) -> Result<(), Event> {
        self.io.as_mut().ok_or(Event::Stopped(Stop::ForbiddenIo))?.print(text)
    }

    /// Only needed after a value: every other event comes with the output flushed.
    pub fn flush(&mut self) -> Result<(), Event> {
        self.io.as_mut().map_or(Ok(()), Io::flush)
    }

    /// Runs the current level, from the outcome of its last step, until it halts.
    fn run(&mut self, mut step: Flow) -> Exit {
        loop {
            step = match step {
                Ok(()) | Err(Break::Jumped) if self.fuel < 0 || self.stack.is_full() => self.tick(),
                Ok(()) | Err(Break::Jumped) => match self.run_fast() {
                    fast::Pause::Tick => self.tick(),
                    fast::Pause::Slow => self.slow_step(),
                },
                Err(Break::Fail) => self.fail(),
                Err(Break::Raise(error)) => self.raise(error),
                Err(Break::Exit(exit)) => {
                    if !matches!(*exit, Exit::Event(Event::AuditFailure(_))) {
                        self.abandon_capsules();
                    }
                    return *exit;
                }
            };
        }
    }

    /// Does what is due between two instructions.
    fn tick(&mut self) -> Flow {
        self.limit_steps(self.step_limit);
        if self.statistics.steps > self.step_limit {
            return Err(Stop::Steps.into());
        }
        self.check_interrupt()?;
        if let Some(io) = &mut self.io {
            io.tick()?;
        }
        if self.stack.is_full() {
            self.stack.grow(self.options.max_heap);
        }
        let is_due = self.is_collection_due();
        if is_due || self.stack.is_full() {
            self.level.continuation = self.save_frame(self.pc);
            if is_due && !self.collect() {
                return Err(Stop::Heap.into());
            }
            self.restore_frame(self.level.continuation, Word::NONE);
        }
        Ok(())
    }

    pub(crate) fn check_interrupt(&self) -> Flow {
        if self.options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Interrupt.into());
        }
        Ok(())
    }

    /// A collection moves the whole stack to the heap, so a deep recursion puts it off.
    fn is_collection_due(&self) -> bool {
        let delay = if self.options.nursery.is_none() { DELAY * self.stack.base } else { 0 };
        self.collector.is_due(&self.heap, delay)
    }

    /// The stack must be saved. Returns whether what is alive fits the limit.
    fn collect(&mut self) -> bool {
        self.statistics.collections += 1;
        self.collector.collect(&mut self.heap, |copier| {
            let levels = self.outer_levels.iter_mut().chain([&mut self.level]);
            let variables = self.variables.iter_mut().map(|(_, variable)| variable);
            let roots =
                levels.flat_map(Level::roots).chain(variables).chain(self.globals.values_mut());
            roots.chain(&mut self.pinned).chain(&mut self.guesses).for_each(|r| copier.root(r));
        })
    }

    pub(crate) fn ensure_room(&self, words: usize) -> Flow {
        if self.collector.has_room_for(words) { Ok(()) } else { Err(Stop::Heap.into()) }
    }

    pub(crate) fn constructor_name(&self, value: Word) -> &'static str {
        let name = |id: u32| self.code.constructors[id as usize].name.name.as_str();
        self.heap.constructor_of(value).map_or("", name)
    }

    /// A term of a constructor that the module of an external operation declares.
    pub(crate) fn construct(&mut self, module: &str, name: &str, fields: &[Word]) -> Flow<Word> {
        let name = QName::new(module, name);
        match self.code.constructor_ids.get(&name) {
            Some(&id) if self.code.constructors[id as usize].arity == fields.len() => {
                Ok(self.heap.construct(id, fields))
            }
            _ => Err(self.error(&GoalError::NoConstructor(name, fields.len()).to_string())),
        }
    }

    fn steps(&self) -> u64 {
        self.statistics.steps + (self.granted - self.fuel) as u64
    }

    /// Adds the steps taken to the statistics, and starts the next slice, which ends by `limit`.
    fn limit_steps(&mut self, limit: u64) {
        self.statistics.steps = self.steps();
        self.step_limit = limit;
        let slice = self.options.nursery.map_or(SLICE, |bytes| SLICE.min(bytes as u64 / 512));
        self.granted = slice.min(limit.saturating_sub(self.statistics.steps)) as i64;
        self.fuel = self.granted;
    }
}
