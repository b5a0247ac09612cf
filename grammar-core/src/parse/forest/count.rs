//! The exact number of derivations, without listing them.

use std::fmt;

use num_bigint::BigUint;

use super::{BottomUpOrder, Forest, VertexId};
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::{MAX_BYTES, MAX_COUNT_BITS, Stop};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub const ZERO: Self = Self::Finite(BigUint::ZERO);
}

impl From<usize> for Count {
    fn from(count: usize) -> Self {
        Self::Finite(count.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}

impl<L: Copy> Forest<L> {
    pub fn count(&self, root: VertexId, cancel: &Cancel) -> Result<Count, Stop> {
        self.count_in(&self.order(root, cancel)?, cancel)
    }

    pub fn count_in(&self, order: &BottomUpOrder, cancel: &Cancel) -> Result<Count, Stop> {
        let root = order.root;
        if order.has_cycle {
            return Ok(Count::Infinite);
        }
        Ok(Count::Finite(
            match self.small_count(root, &order.vertices) {
                Some(count) => count.into(),
                None => self.large_count(root, &order.vertices, cancel)?,
            },
        ))
    }

    fn small_count(&self, root: VertexId, order: &[VertexId]) -> Option<u64> {
        let mut counts = self.vertex_table(0u64);
        for &vertex in order {
            for (_, packed) in self.packed_of(vertex) {
                let product =
                    (packed.children()).try_fold(1u64, |n, child| n.checked_mul(counts[child]))?;
                counts[vertex] = counts[vertex].checked_add(product)?;
            }
        }
        Some(counts[root])
    }

    fn large_count(
        &self,
        root: VertexId,
        order: &[VertexId],
        cancel: &Cancel,
    ) -> Result<BigUint, Stop> {
        // A count is freed after its last use, or a long sentence would need quadratic memory.
        let mut uses = self.vertex_table(0u32);
        for (_, packed) in order.iter().flat_map(|&vertex| self.packed_of(vertex)) {
            packed.children().for_each(|child| uses[child] += 1);
        }
        let mut counts = self.vertex_table(BigUint::ZERO);
        let mut held_bits = 0;
        for &vertex in order {
            cancel.check()?;
            let total = self.count_from_children(vertex, &counts);
            for (_, packed) in self.packed_of(vertex) {
                for child in packed.children() {
                    uses[child] -= 1;
                    if uses[child] == 0 {
                        held_bits -= std::mem::take(&mut counts[child]).bits();
                    }
                }
            }
            held_bits += total.bits();
            if total.bits() > MAX_COUNT_BITS as u64 {
                return Err(Stop::CountTooLarge);
            }
            if held_bits / 8 > MAX_BYTES as u64 {
                return Err(Stop::OutOfMemory);
            }
            counts[vertex] = total;
        }
        Ok(std::mem::take(&mut counts[root]))
    }

    pub(super) fn count_from_children(
        &self,
        vertex: VertexId,
        counts: &Table<VertexId, BigUint>,
    ) -> BigUint {
        let mut total = BigUint::ZERO;
        for (_, packed) in self.packed_of(vertex) {
            let mut children = packed.children();
            match (children.next(), children.next()) {
                (Some(one), Some(other)) => total += &counts[one] * &counts[other],
                (Some(only), None) => total += &counts[only],
                _ => total += 1u32,
            }
        }
        total
    }
}
