//! Many derivations packed into one graph. Both the chart and the transducer's lattice are forests.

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
    /// Stands for a part that an edge lacks.
    pub const NONE: Self = Self(u32::MAX);
}

/// One way to derive a vertex.
#[derive(Clone, Copy, Debug)]
struct PackedNode<L> {
    label: L,
    children: [VertexId; 2],
    /// The vertex's edge that was added before this one.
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
    latest: Table<VertexId, PackedId>,
    packed: Table<PackedId, PackedNode<L>>,
}

/// One step of a left-to-right walk over a derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WalkEvent<L> {
    Enter(L),
    Leave(L),
}

/// The vertices below a root, each after its parts unless it lies on a cycle.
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

    /// A copy that can take this many more edges before it grows.
    pub fn with_room(&self, packed: usize) -> Self {
        Self {
            latest: self.latest.with_room(packed),
            packed: self.packed.with_room(packed),
        }
    }

    /// The same vertices, with room for as many edges.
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

    /// The label of each edge that some derivation of `root` uses.
    pub fn labels(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<L>, Stop> {
        let vertices = self.order(root, cancel)?.vertices;
        let packed = vertices.iter().flat_map(|&vertex| self.packed_of(vertex));
        Ok(packed.map(|(_, packed)| packed.label).collect())
    }

    /// The vertices below `root`, each after its parts unless it lies on a cycle.
    pub fn upward(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<VertexId>, Stop> {
        Ok(self.order(root, cancel)?.vertices)
    }

    /// The label and the parts of each edge of `vertex`.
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

    /// Walks a derivation, given as its edges in preorder.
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
