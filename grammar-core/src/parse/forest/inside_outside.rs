//! How often the derivations of a forest with no cycle use each vertex: inside and outside counts.

use num_bigint::BigUint;

use super::{BottomUpOrder, Forest, VertexId};
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::Stop;

type Counts = Table<VertexId, BigUint>;

impl<L: Copy> Forest<L> {
    /// For each vertex, its occurrences in all the root's derivations together.
    pub fn uses(&self, order: &BottomUpOrder, cancel: &Cancel) -> Result<Counts, Stop> {
        let inside = self.inside(order, &[], cancel)?;
        let mut outside = self.vertex_table(BigUint::ZERO);
        outside[order.root] = 1u32.into();
        let mut uses = self.vertex_table(BigUint::ZERO);
        for &vertex in order.vertices.iter().rev() {
            cancel.check()?;
            let around = std::mem::take(&mut outside[vertex]);
            for (_, packed) in self.packed_of(vertex) {
                let mut children = packed.children();
                match (children.next(), children.next()) {
                    (Some(one), Some(other)) => {
                        outside[one] += &around * &inside[other];
                        outside[other] += &around * &inside[one];
                    }
                    (Some(only), None) => outside[only] += &around,
                    _ => {}
                }
            }
            uses[vertex] = around * &inside[vertex];
        }
        Ok(uses)
    }

    /// How many of the root's derivations use none of `barred`, which is sorted.
    pub fn count_avoiding(
        &self,
        order: &BottomUpOrder,
        barred: &[VertexId],
        cancel: &Cancel,
    ) -> Result<BigUint, Stop> {
        let mut inside = self.inside(order, barred, cancel)?;
        Ok(std::mem::take(&mut inside[order.root]))
    }

    fn inside(
        &self,
        order: &BottomUpOrder,
        barred: &[VertexId],
        cancel: &Cancel,
    ) -> Result<Counts, Stop> {
        let mut counts = self.vertex_table(BigUint::ZERO);
        for &vertex in &order.vertices {
            cancel.check()?;
            if barred.binary_search(&vertex).is_err() {
                counts[vertex] = self.count_from_children(vertex, &counts);
            }
        }
        Ok(counts)
    }
}
