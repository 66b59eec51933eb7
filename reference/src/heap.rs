//! The graph that is rewritten. Runs are short, so nothing is collected: backtracking undoes the
//! changes on the trail, and drops what is newer than the choice.

use flatcurry_parse::BigInt;
use rustc_hash::FxHashMap;

use crate::code::{Constant, ConstructorId, FunctionId};

/// A position in [`Heap::nodes`].
pub(crate) type Ref = u32;
/// The probe in whose rules a call stands, counted from 1, or [`NOBODY`].
pub(crate) type Owner = u32;
pub(crate) const NOBODY: Owner = 0;

/// Consecutive positions in [`Heap::cells`].
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    pub(crate) first: u32,
    pub(crate) count: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Int(i64),
    /// A position in [`Heap::large_numbers`].
    Big(u32),
    Float(f64),
    Char(u32),
    Cons(ConstructorId, Cells),
    Partial(FunctionId, Cells),
    Free,
    Thunk(FunctionId, Cells, Owner),
    /// A thunk under evaluation.
    Running,
    /// An evaluated thunk, or a bound variable.
    Forward(Ref),
}

#[derive(Default)]
pub(crate) struct Heap {
    nodes: Vec<Node>,
    /// Arguments, fields and the environments of calls.
    pub(crate) cells: Vec<Ref>,
    pub(crate) large_numbers: Vec<BigInt>,
    trail: Vec<(Ref, Node)>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    /// Every older node is below this.
    pub(crate) nodes: Ref,
    cells: usize,
    trail: usize,
}

/// A part of the graph that outlives backtracking. Its root is the first of `parts`.
#[derive(Default)]
pub(crate) struct Snapshot {
    parts: Vec<Part>,
    /// Positions in `parts`.
    cells: Vec<u32>,
}

enum Part {
    /// Its cells are those of the snapshot.
    Copied(Node),
    Shared(Ref),
}

impl Heap {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.cells.clear();
        self.large_numbers.clear();
        self.trail.clear();
    }

    pub(crate) fn add(&mut self, node: Node) -> Ref {
        self.nodes.push(node);
        self.nodes.len() as Ref - 1
    }

    /// Room for `count` references, which are to be set before they are read.
    pub(crate) fn reserve(&mut self, count: u32) -> Cells {
        let first = self.cells.len() as u32;
        self.cells.resize((first + count) as usize, 0);
        Cells { first, count }
    }

    pub(crate) fn store(&mut self, references: &[Ref]) -> Cells {
        let first = self.cells.len() as u32;
        self.cells.extend_from_slice(references);
        Cells { first, count: references.len() as u32 }
    }

    pub(crate) fn get(&self, cells: Cells) -> &[Ref] {
        &self.cells[cells.first as usize..][..cells.count as usize]
    }

    pub(crate) fn copy(&mut self, from: Cells, to: u32) {
        for index in 0..from.count {
            self.cells[(to + index) as usize] = self.cells[(from.first + index) as usize];
        }
    }

    pub(crate) fn constant(&mut self, constant: &Constant) -> Node {
        match constant {
            Constant::Int(number) => Node::Int(*number),
            Constant::Float(number) => Node::Float(*number),
            Constant::Char(code) => Node::Char(*code),
            Constant::Big(number) => {
                self.large_numbers.push(number.clone());
                Node::Big(self.large_numbers.len() as u32 - 1)
            }
        }
    }

    pub(crate) fn are_equal_constants(&self, a: Node, b: Node) -> bool {
        match (a, b) {
            (Node::Int(a), Node::Int(b)) => a == b,
            (Node::Float(a), Node::Float(b)) => a == b,
            (Node::Char(a), Node::Char(b)) => a == b,
            (Node::Big(a), Node::Big(b)) => {
                self.large_numbers[a as usize] == self.large_numbers[b as usize]
            }
            _ => false,
        }
    }

    /// The node at the end of the forwards, and where it is.
    pub(crate) fn follow(&self, mut at: Ref) -> (Ref, Node) {
        loop {
            match self.nodes[at as usize] {
                Node::Forward(next) => at = next,
                node => return (at, node),
            }
        }
    }

    /// Only for a node that is newer than the last choice.
    pub(crate) fn initialize(&mut self, at: Ref, node: Node) {
        self.nodes[at as usize] = node;
    }

    pub(crate) fn set(&mut self, at: Ref, node: Node) {
        self.trail.push((at, std::mem::replace(&mut self.nodes[at as usize], node)));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len() as Ref, cells: self.cells.len(), trail: self.trail.len() }
    }

    pub(crate) fn undo(&mut self, mark: Mark) {
        for (at, node) in self.trail.drain(mark.trail..).rev() {
            self.nodes[at as usize] = node;
        }
        self.nodes.truncate(mark.nodes as usize);
        self.cells.truncate(mark.cells);
    }

    /// Copies all that `root` reaches, but shares the nodes below `boundary`.
    ///
    /// # Errors
    ///
    /// A node that `can_copy` refuses.
    pub(crate) fn snapshot(
        &self,
        root: Ref,
        boundary: Ref,
        can_copy: impl Fn(Node) -> bool,
    ) -> Result<Snapshot, Ref> {
        let mut snapshot = Snapshot::default();
        let mut found = vec![self.follow(root).0];
        let mut positions = FxHashMap::from_iter([(found[0], 0)]);
        while let Some(&at) = found.get(snapshot.parts.len()) {
            let mut node = self.nodes[at as usize];
            if at < boundary {
                snapshot.parts.push(Part::Shared(at));
                continue;
            }
            if !can_copy(node) {
                return Err(at);
            }
            if let Some(cells) = node.cells_mut() {
                let children = self.get(*cells);
                cells.first = snapshot.cells.len() as u32;
                for &child in children {
                    let child = self.follow(child).0;
                    snapshot.cells.push(*positions.entry(child).or_insert_with(|| {
                        found.push(child);
                        found.len() as u32 - 1
                    }));
                }
            }
            snapshot.parts.push(Part::Copied(node));
        }
        Ok(snapshot)
    }

    /// Returns the root of a new copy.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) -> Ref {
        let (root, first_cell) = (self.nodes.len() as Ref, self.cells.len() as u32);
        self.cells.extend(snapshot.cells.iter().map(|position| root + position));
        self.nodes.extend(snapshot.parts.iter().map(|part| match *part {
            Part::Shared(at) => Node::Forward(at),
            Part::Copied(mut node) => {
                if let Some(cells) = node.cells_mut() {
                    cells.first += first_cell;
                }
                node
            }
        }));
        root
    }
}

impl Snapshot {
    /// Takes away the parts that nothing refers to. Those of a cycle are never among them.
    pub(crate) fn is_cyclic(&self) -> bool {
        let mut references = vec![0; self.parts.len()];
        self.cells.iter().for_each(|&part| references[part as usize] += 1);
        let mut unreferenced = if references[0] == 0 { vec![0] } else { Vec::new() };
        while let Some(part) = unreferenced.pop() {
            let Part::Copied(mut node) = self.parts[part] else { continue };
            let Some(&mut Cells { first, count }) = node.cells_mut() else { continue };
            for &child in &self.cells[first as usize..][..count as usize] {
                references[child as usize] -= 1;
                if references[child as usize] == 0 {
                    unreferenced.push(child as usize);
                }
            }
        }
        references.iter().any(|&count| count > 0)
    }
}

impl Node {
    fn cells_mut(&mut self) -> Option<&mut Cells> {
        match self {
            Node::Cons(_, cells) | Node::Partial(_, cells) | Node::Thunk(_, cells, _) => {
                Some(cells)
            }
            _ => None,
        }
    }
}
