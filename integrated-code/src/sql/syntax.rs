//! The syntax tree of SQL. Where a field holds a `&'static str`, that is the library's name for it.

use std::ops::Range;

pub(super) enum Statement<'a> {
    Select(Box<Select<'a>>),
    Insert {
        table: Name<'a>,
        columns: Option<Vec<Name<'a>>>,
        rows: Vec<Row<'a>>,
    },
    Delete {
        table: Name<'a>,
        filter: Option<Condition<'a>>,
    },
    Update {
        table: Name<'a>,
        assignments: Vec<Assignment<'a>>,
        filter: Option<Condition<'a>>,
    },
    /// `Update T Set {e}`
    Replace {
        table: Name<'a>,
        entity: Embedded,
    },
    InTransaction {
        keywords: Range<usize>,
        statements: Vec<Statement<'a>>,
    },
    /// `Begin`, `Commit` or `Rollback`
    Control(&'static str),
}

pub(super) type Assignment<'a> = (Name<'a>, Literal<'a>);

pub(super) enum Row<'a> {
    Values(Vec<Literal<'a>>, Range<usize>),
    Entity(Embedded),
}

pub(super) struct Select<'a> {
    pub(super) first: Query<'a>,
    /// Each with the set operator before it.
    pub(super) others: Vec<(&'static str, Query<'a>)>,
    pub(super) order: Vec<(&'static str, Column<'a>)>,
    pub(super) limit: Option<&'a str>,
}

pub(super) struct Query<'a> {
    /// From `Select` to the last item.
    pub(super) head: Range<usize>,
    pub(super) specifier: &'static str,
    /// Empty for `*`.
    pub(super) items: Vec<Item<'a>>,
    pub(super) tables: Vec<Table<'a>>,
    pub(super) filter: Option<Condition<'a>>,
    pub(super) groups: Vec<Column<'a>>,
    pub(super) having: Option<Condition<'a>>,
}

pub(super) struct Table<'a> {
    pub(super) name: Name<'a>,
    pub(super) alias: Option<Name<'a>>,
    /// The condition of the inner join that adds it.
    pub(super) on: Option<Condition<'a>>,
}

pub(super) enum Item<'a> {
    Column(Column<'a>),
    Aggregate(Aggregate<'a>),
    Case(Box<Condition<'a>>, [Operand<'a>; 2]),
}

pub(super) struct Aggregate<'a> {
    pub(super) function: Function,
    pub(super) specifier: &'static str,
    pub(super) column: Column<'a>,
    pub(super) range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Count,
    Sum,
    Avg,
    Min,
    Max,
}

pub(super) enum Condition<'a> {
    /// Operands, each with the `And` or `Or` after it, and the last operand.
    Chain(Vec<(Condition<'a>, Connective)>, Box<Condition<'a>>),
    Not {
        keyword: Range<usize>,
        operand: Box<Condition<'a>>,
        takes_a_chain: bool,
    },
    Exists(Box<Select<'a>>),
    Satisfies {
        left: Name<'a>,
        role: Name<'a>,
        right: Name<'a>,
    },
    /// A comparison, `Between`, `Is Null` or `Not Null`.
    Test(&'static str, Vec<Operand<'a>>),
    /// The first operand is one of the others.
    In(Vec<Operand<'a>>),
    AggregateTest(Aggregate<'a>, &'static str, Operand<'a>),
}

pub(super) struct Connective {
    pub(super) name: &'static str,
    pub(super) range: Range<usize>,
}

pub(super) enum Operand<'a> {
    Column(Column<'a>),
    Literal(Literal<'a>),
}

pub(super) struct Column<'a> {
    pub(super) table: Option<Name<'a>>,
    pub(super) name: Name<'a>,
}

#[derive(Clone)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
}

pub(super) struct Literal<'a> {
    pub(super) value: Value<'a>,
    pub(super) range: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Value<'a> {
    Int(&'a str),
    Float(&'a str),
    String(&'a str),
    Char(char),
    Bool(bool),
    /// From the year to the second.
    Date([u32; 6]),
    Null,
    Embedded(Embedded),
}

/// Curry in braces, which the range includes.
#[derive(Clone, PartialEq)]
pub(super) struct Embedded(pub(super) Range<usize>);

impl Column<'_> {
    pub(super) fn range(&self) -> Range<usize> {
        self.table.as_ref().unwrap_or(&self.name).range.start..self.name.range.end
    }
}

impl Operand<'_> {
    pub(super) fn range(&self) -> Range<usize> {
        match self {
            Operand::Column(column) => column.range(),
            Operand::Literal(literal) => literal.range.clone(),
        }
    }
}
