//! Many derivations packed into one graph. Both the chart and the transducer's lattice are forests.

mod ambiguity_nodes;
mod count;
mod ranking;
mod uses;

pub(crate) use count::Count;
pub(crate) use ranking::{Smallest, cost_of};

use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table, define_id};
use crate::base::limits::Stop;

define_id!(pub(crate) VertexId);
define_id!(pub(crate) EdgeId);

const NO_EDGE: EdgeId = EdgeId(u32::MAX);

impl VertexId {
    /// Stands for a part that an edge lacks.
    pub const NONE: Self = Self(u32::MAX);
}

/// One way to derive a vertex.
#[derive(Clone, Copy, Debug)]
struct Edge<L> {
    label: L,
    parts: [VertexId; 2],
    /// The vertex's edge that was added before this one.
    earlier: EdgeId,
}

impl<L> Edge<L> {
    fn parts(&self) -> impl DoubleEndedIterator<Item = VertexId> + use<L> {
        self.parts.into_iter().filter(|&v| v != VertexId::NONE)
    }
}

/// Every vertex must have at least one finite derivation.
#[derive(Clone, Debug)]
pub(crate) struct Forest<L> {
    latest: Table<VertexId, EdgeId>,
    edges: Table<EdgeId, Edge<L>>,
}

/// One step of a left-to-right walk over a derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event<L> {
    Enter(L),
    Leave(L),
}

/// The vertices below a root, each after its parts unless it lies on a cycle.
pub(crate) struct Order {
    root: VertexId,
    vertices: Vec<VertexId>,
    has_cycle: bool,
}

impl<L> Default for Forest<L> {
    fn default() -> Self {
        Self {
            latest: Table::default(),
            edges: Table::default(),
        }
    }
}

impl<L: Copy> Forest<L> {
    pub fn with_capacity(edges: usize) -> Self {
        Self {
            latest: Table::with_capacity(edges),
            edges: Table::with_capacity(edges),
        }
    }

    /// A copy that can take this many more edges before it grows.
    pub fn with_room(&self, edges: usize) -> Self {
        Self {
            latest: self.latest.with_room(edges),
            edges: self.edges.with_room(edges),
        }
    }

    /// The same vertices, with room for as many edges.
    pub fn without_edges(&self) -> Self {
        Self {
            latest: self.vertex_table(NO_EDGE),
            edges: Table::with_capacity(self.edges.len()),
        }
    }

    pub fn add_vertex(&mut self) -> VertexId {
        self.latest.push(NO_EDGE)
    }

    pub fn add_edge(&mut self, vertex: VertexId, label: L, parts: [VertexId; 2]) {
        self.latest[vertex] = self.edges.push(Edge {
            label,
            parts,
            earlier: self.latest[vertex],
        });
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// What it holds, with the room that counting and ranking will need for each vertex.
    pub fn bytes(&self) -> usize {
        self.latest.len() * 32 + self.edges.len() * size_of::<Edge<L>>()
    }

    pub fn label(&self, edge: EdgeId) -> L {
        self.edges[edge].label
    }

    pub fn every_label(&self) -> impl Iterator<Item = L> {
        self.edges.values().map(|edge| edge.label)
    }

    /// The label of each edge that some derivation of `root` uses.
    pub fn labels(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<L>, Stop> {
        let vertices = self.order(root, cancel)?.vertices;
        let edges = vertices.iter().flat_map(|&vertex| self.edges_of(vertex));
        Ok(edges.map(|(_, edge)| edge.label).collect())
    }

    /// The vertices below `root`, each after its parts unless it lies on a cycle.
    pub fn upward(&self, root: VertexId, cancel: &Cancel) -> Result<Vec<VertexId>, Stop> {
        Ok(self.order(root, cancel)?.vertices)
    }

    /// The label and the parts of each edge of `vertex`.
    pub fn packed_nodes(&self, vertex: VertexId) -> impl Iterator<Item = (L, [VertexId; 2])> {
        (self.edges_of(vertex)).map(|(_, edge)| (edge.label, edge.parts))
    }

    fn edges_of(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, &Edge<L>)> {
        let mut next = self.latest[vertex];
        std::iter::from_fn(move || {
            let id = Some(next).filter(|&id| id != NO_EDGE)?;
            next = self.edges[id].earlier;
            Some((id, &self.edges[id]))
        })
    }

    pub fn order(&self, root: VertexId, cancel: &Cancel) -> Result<Order, Stop> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            Open,
            Done,
        }
        let mut marks = Table::filled(self.latest.len(), Mark::New);
        let mut order = Order {
            root,
            vertices: Vec::with_capacity(self.latest.len().min(256)),
            has_cycle: false,
        };
        marks[root] = Mark::Open;
        let mut path = Vec::with_capacity(self.latest.len().min(64));
        path.push((root, self.latest[root]));
        while let Some((vertex, next)) = path.last_mut() {
            if *next == NO_EDGE {
                cancel.check()?;
                marks[*vertex] = Mark::Done;
                order.vertices.push(*vertex);
                path.pop();
                continue;
            }
            let edge = &self.edges[*next];
            if let Some(part) = edge.parts().find(|&part| marks[part] == Mark::New) {
                marks[part] = Mark::Open;
                path.push((part, self.latest[part]));
            } else {
                order.has_cycle |= edge.parts().any(|part| marks[part] == Mark::Open);
                *next = edge.earlier;
            }
        }
        Ok(order)
    }

    /// Walks a derivation, given as its edges in preorder.
    pub fn walk(&self, derivation: &[EdgeId], mut visit: impl FnMut(Event<L>)) {
        let mut open = Vec::new();
        for &id in derivation {
            let edge = &self.edges[id];
            visit(Event::Enter(edge.label));
            open.push((edge.label, edge.parts().count()));
            while let Some((label, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                visit(Event::Leave(label));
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
