//! A shared packed parse forest (SPPF), binarized as in Scott (2008): many derivations in one
//! graph.
//!
//! A vertex stands for something that was derived, and is shared by all the derivations that have
//! it. Each of its packed nodes is one way to derive it: a label, and at most two child vertices.
//! A derivation chooses one packed node at the root, then one at each of its children, and so on.
//!
//! This is the top of the chart's forest for *a a a* with `S -> S S | 'a'`. A vertex is a phrase or
//! an item, with the words that it spans.
//!
//! ```text
//! vertex            packed nodes
//! S 0..3            [S → S S · 0..3]
//! S → S S · 0..3    [S → S · S 0..2, S 2..3]   [S → S · S 0..1, S 1..3]
//! ```
//!
//! The second vertex has two packed nodes, which makes it an ambiguity node. Counting adds over
//! packed nodes and multiplies over children, so the root has 1 × 1 + 1 × 1 = 2 derivations.
//!
//! The transducer's lattice is a forest too. A vertex is a state at a position, and a packed node
//! is a move into it, with the state that it came from as its only child.

mod ambiguity_nodes;
mod count;
mod inside_outside;
mod ranking;

pub(crate) use count::Count;
pub(crate) use ranking::{SmallestDerivations, cost_of};

use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table, define_id};
use crate::base::limits::Stop;

define_id!(pub(crate) VertexId);
define_id!(pub(crate) PackedId);

const NO_PACKED: PackedId = PackedId(u32::MAX);

impl VertexId {
    /// Stands for a child that a packed node lacks.
    pub const NONE: Self = Self(u32::MAX);
}

/// One way to derive a vertex.
#[derive(Clone, Copy, Debug)]
struct PackedNode<L> {
    label: L,
    children: [VertexId; 2],
    /// The vertex's packed node that was added before this one.
    earlier: PackedId,
}

impl<L> PackedNode<L> {
    fn children(&self) -> impl DoubleEndedIterator<Item = VertexId> + use<L> {
        self.children.into_iter().filter(|&v| v != VertexId::NONE)
    }
}

/// Every vertex must have at least one finite derivation.
#[derive(Clone, Debug)]
pub(crate) struct Forest<L> {
    /// Each vertex's newest packed node. The others are linked from it through `earlier`.
    latest: Table<VertexId, PackedId>,
    packed: Table<PackedId, PackedNode<L>>,
}

/// One step of a left-to-right walk over a derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WalkEvent<L> {
    Enter(L),
    Leave(L),
}

/// The vertices below a root, each after its children unless it lies on a cycle.
pub(crate) struct BottomUpOrder {
    root: VertexId,
    vertices: Vec<VertexId>,
    has_cycle: bool,
}

impl<L> Default for Forest<L> {
    fn default() -> Self {
        Self {
            latest: Table::default(),
            packed: Table::default(),
        }
    }
}

impl<L: Copy> Forest<L> {
    pub fn with_capacity(packed: usize) -> Self {
        Self {
            latest: Table::with_capacity(packed),
            packed: Table::with_capacity(packed),
        }
    }

    /// A copy that can take this many more packed nodes before it grows.
    pub fn with_room(&self, packed: usize) -> Self {
        Self {
            latest: self.latest.with_room(packed),
            packed: self.packed.with_room(packed),
        }
    }

    /// The same vertices, with room for as many packed nodes.
    pub fn without_packed(&self) -> Self {
        Self {
            latest: self.vertex_table(NO_PACKED),
            packed: Table::with_capacity(self.packed.len()),
        }
    }

    pub fn add_vertex(&mut self) -> VertexId {
        self.latest.push(NO_PACKED)
    }

    pub fn add_packed(&mut self, vertex: VertexId, label: L, children: [VertexId; 2]) {
        self.latest[vertex] = self.packed.push(PackedNode {
            label,
            children,
            earlier: self.latest[vertex],
        });
    }

    pub fn packed_count(&self) -> usize {
        self.packed.len()
    }

    /// What it holds, with the room that counting and ranking will need for each vertex.
    pub fn bytes(&self) -> usize {
        self.latest.len() * 32 + self.packed.len() * size_of::<PackedNode<L>>()
    }

    pub fn label(&self, packed: PackedId) -> L {
        self.packed[packed].label
    }

    pub fn every_label(&self) -> impl Iterator<Item = L> {
        self.packed.values().map(|packed| packed.label)
    }

    /// The label of each packed node that some derivation of `root` uses.
    pub fn labels(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<L>, Stop> {
        let vertices = self.order(root, cancel)?.vertices;
        let packed = vertices.iter().flat_map(|&vertex| self.packed_of(vertex));
        Ok(packed.map(|(_, packed)| packed.label).collect())
    }

    /// The vertices below `root`, each after its children unless it lies on a cycle.
    pub fn upward(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<VertexId>, Stop> {
        Ok(self.order(root, cancel)?.vertices)
    }

    /// The label and the children of each packed node of `vertex`.
    pub fn packed_nodes(&self, vertex: VertexId) -> impl Iterator<Item = (L, [VertexId; 2])> {
        (self.packed_of(vertex)).map(|(_, packed)| (packed.label, packed.children))
    }

    fn packed_of(&self, vertex: VertexId) -> impl Iterator<Item = (PackedId, &PackedNode<L>)> {
        let mut next = self.latest[vertex];
        std::iter::from_fn(move || {
            let id = Some(next).filter(|&id| id != NO_PACKED)?;
            next = self.packed[id].earlier;
            Some((id, &self.packed[id]))
        })
    }

    /// A depth-first search, which also finds whether there is a cycle.
    pub fn order(&self, root: VertexId, cancel: &Cancel) -> Result<BottomUpOrder, Stop> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            Open,
            Done,
        }
        let mut marks = Table::filled(self.latest.len(), Mark::New);
        let mut order = BottomUpOrder {
            root,
            vertices: Vec::with_capacity(self.latest.len().min(256)),
            has_cycle: false,
        };
        marks[root] = Mark::Open;
        let mut path = Vec::with_capacity(self.latest.len().min(64));
        path.push((root, self.latest[root]));
        while let Some((vertex, next)) = path.last_mut() {
            if *next == NO_PACKED {
                cancel.check()?;
                marks[*vertex] = Mark::Done;
                order.vertices.push(*vertex);
                path.pop();
                continue;
            }
            let packed = &self.packed[*next];
            if let Some(child) = packed.children().find(|&child| marks[child] == Mark::New) {
                marks[child] = Mark::Open;
                path.push((child, self.latest[child]));
            } else {
                order.has_cycle |= packed.children().any(|child| marks[child] == Mark::Open);
                *next = packed.earlier;
            }
        }
        Ok(order)
    }

    /// Walks a derivation, given as its packed nodes in preorder.
    pub fn walk(&self, derivation: &[PackedId], mut visit: impl FnMut(WalkEvent<L>)) {
        let mut open = Vec::new();
        for &id in derivation {
            let packed = &self.packed[id];
            visit(WalkEvent::Enter(packed.label));
            open.push((packed.label, packed.children().count()));
            while let Some((label, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                visit(WalkEvent::Leave(label));
                if let Some((_, missing)) = open.last_mut() {
                    *missing -= 1;
                }
            }
        }
    }

    pub fn vertex_table<T: Clone>(&self, value: T) -> Table<VertexId, T> {
        debug_assert!(self.latest.len() < VertexId::NONE.index());
        Table::filled(self.latest.len(), value)
    }
}
