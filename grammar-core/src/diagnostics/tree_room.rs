//! One huge rule can be in the trees of every flag, so only the first few large ones are given.

/// A flag's trees are large if they have more nodes than this between them.
const LARGE_NODES: usize = 1_000;
const MAX_LARGE_NODES: usize = 20_000;

#[derive(Default)]
pub(super) struct TreeRoom {
    /// The nodes of the large trees given so far.
    used: usize,
}

impl TreeRoom {
    pub fn fits(&self, nodes: usize) -> bool {
        nodes <= LARGE_NODES || self.used < MAX_LARGE_NODES
    }

    /// Says whether they fit.
    pub fn take(&mut self, nodes: usize) -> bool {
        let fits = self.fits(nodes);
        if nodes > LARGE_NODES {
            self.used += nodes;
        }
        fits
    }
}
