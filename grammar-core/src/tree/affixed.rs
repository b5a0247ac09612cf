//! A tree as a string of words and labels, with no brackets (Langendoen and Langsam 1990).

use rustc_hash::FxHashMap;

use super::{NodeId, Tree, Visit};
use crate::base::ids::Table;
use crate::facts::Facts;
use crate::facts::affix::{self, Placement};
use crate::model::{ProductionId, Symbol};

/// `productions` has, for each category's node, the first production that allows its shape.
/// A node with none gets a prefix.
pub(crate) fn write(
    facts: &Facts,
    tree: &Tree,
    productions: &Table<NodeId, Option<ProductionId>>,
) -> String {
    let mut placements = FxHashMap::default();
    let mut placement = |node| {
        let Some(production) = productions[node] else {
            return Placement::Prefix;
        };
        let shape: Vec<Symbol> = tree.daughters(node).map(|d| tree.symbol(d)).collect();
        *placements
            .entry((production, shape))
            .or_insert_with_key(|(_, shape)| affix::of_shape(facts, production, shape).placement())
    };
    let mut pieces = Vec::with_capacity(tree.len());
    let mut postfixes = Vec::new();
    let mut is_after_word = false;
    for visit in tree.walk() {
        let Visit::Enter(node) = visit else {
            pieces.extend(postfixes.pop().flatten());
            continue;
        };
        let name = facts.grammar.name(tree.symbol(node));
        is_after_word |= tree.category(node).is_none();
        let is_prefix = match placement(node) {
            Placement::Prefix => true,
            Placement::Postfix => false,
            Placement::Contextual => is_after_word,
        };
        pieces.extend(is_prefix.then_some(name));
        postfixes.push((!is_prefix).then_some(name));
    }
    pieces.join(" ")
}
