mod instructions;
mod limits;

use crate::model::CategoryId;
use crate::tree::{NodeId, Tree};

const PAPER: &str = include_str!("../../../../../tests/cases/grammars/complements.psg");

/// The most strings on the store, straight from the definition.
fn store_needed(tree: &Tree, node: NodeId, path: &[CategoryId]) -> u32 {
    let Some(category) = tree.category(node) else {
        return 0;
    };
    let mut inner: Vec<_> = (path.iter().copied().take_while(|&it| it != category)).collect();
    let recurs = inner.len() < path.len();
    inner.push(category);
    let below = tree
        .daughters(node)
        .map(|it| store_needed(tree, it, &inner));
    u32::from(recurs) + below.max().unwrap_or(0)
}
