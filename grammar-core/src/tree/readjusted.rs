//! Flattens a tree into the phrases that a speaker pauses between (Langendoen 1975, schema 25).
//!
//! The paper applies its rules one at a time; here every piece of one category moves at once.

use std::collections::{BTreeSet, LinkedList};
use std::mem::take;

use rustc_hash::FxHashMap;

use super::{NodeId, Tree, TreeBuilder, Visit};
use crate::base::ids::Table;
use crate::facts::Facts;
use crate::facts::readjustment::{Direction, Readjustment};
use crate::model::{CategoryId, Symbol, WordId};

#[derive(Clone, Debug)]
pub(crate) struct Readjusted {
    pub tree: Tree,
    /// The sentence, with ` | ` at both edges of each moved piece.
    pub phrasing: String,
}

pub(crate) fn readjust(facts: &Facts, tree: &Tree) -> Readjusted {
    let plan = facts.readjustment();
    let mut tree = tree.clone();
    let mut pauses = BTreeSet::new();
    for turn in turns_needed(plan, &tree) {
        let raised = plan.raised[turn];
        let words = tree.word_ranges();
        let pass = Pass::new(plan, raised, &tree);
        tree = pass.run(&mut |piece| pauses.extend([words[piece].start, words[piece].end]));
    }
    let mut phrasing = String::new();
    for (position, word) in tree.words().enumerate() {
        if position > 0 {
            phrasing.push_str(if pauses.contains(&position) {
                " | "
            } else {
                " "
            });
        }
        phrasing.push_str(&facts.grammar.words[word]);
    }
    Readjusted { tree, phrasing }
}

/// The turns of the raised categories that lie inside themselves. No move adds to these.
fn turns_needed(plan: &Readjustment, tree: &Tree) -> BTreeSet<usize> {
    let mut open: FxHashMap<usize, usize> = FxHashMap::default();
    let mut needed = BTreeSet::new();
    for visit in tree.walk() {
        let (Visit::Enter(node) | Visit::Leave(node)) = visit;
        let Some(turn) = tree.category(node).and_then(|category| plan.turn(category)) else {
            continue;
        };
        let count = open.entry(turn).or_default();
        *count = if visit == Visit::Enter(node) {
            *count + 1
        } else {
            *count - 1
        };
        if *count > 1 {
            needed.insert(turn);
        }
    }
    needed
}

#[derive(Clone, Copy)]
enum TreeEvent {
    Open(CategoryId),
    Word(WordId),
    Close,
}

/// Sisters, written out. Lists join in constant time, however far a piece climbs.
type Sisters = LinkedList<TreeEvent>;

/// A readjusted node, between the pieces that have climbed to its edges.
struct ReadjustedNode {
    node: NodeId,
    left: Sisters,
    rest: Sisters,
    right: Sisters,
    /// Whether it moves when it is a first daughter, and when it is a last one.
    may_move_left: bool,
    may_move_right: bool,
}

/// The raising of one category.
struct Pass<'a> {
    plan: &'a Readjustment,
    raised: CategoryId,
    tree: &'a Tree,
    /// Whether the raised category lies above a node, with no clause between.
    is_inside: Table<NodeId, bool>,
}

impl<'a> Pass<'a> {
    fn new(plan: &'a Readjustment, raised: CategoryId, tree: &'a Tree) -> Self {
        let mut is_inside = Table::filled(tree.len(), false);
        for node in tree.nodes() {
            let category = tree.category(node);
            let encloses = category == Some(raised)
                || (is_inside[node] && !category.is_some_and(|it| plan.is_clause(it)));
            for daughter in tree.daughters(node) {
                is_inside[daughter] = encloses;
            }
        }
        Self {
            plan,
            raised,
            tree,
            is_inside,
        }
    }

    fn run(&self, on_move: &mut impl FnMut(NodeId)) -> Tree {
        let mut parts: Vec<ReadjustedNode> = Vec::new();
        for visit in self.tree.walk() {
            let Visit::Leave(node) = visit else { continue };
            let mut part = ReadjustedNode {
                node,
                left: Sisters::new(),
                rest: Sisters::new(),
                right: Sisters::new(),
                may_move_left: false,
                may_move_right: false,
            };
            match self.tree.symbol(node) {
                Symbol::Word(word) => part.rest.push_back(TreeEvent::Word(word)),
                Symbol::Category(category) => {
                    let first = parts.len() - self.tree.daughters(node).count();
                    self.assemble(&mut part, category, &mut parts[first..], on_move);
                    parts.truncate(first);
                }
            }
            parts.push(part);
        }
        let mut builder = TreeBuilder::default();
        for token in parts.into_iter().flat_map(|root| root.rest) {
            match token {
                TreeEvent::Open(category) => builder.open(category),
                TreeEvent::Word(word) => builder.word(word),
                TreeEvent::Close => builder.close(),
            }
        }
        builder.finish()
    }

    fn assemble(
        &self,
        part: &mut ReadjustedNode,
        category: CategoryId,
        daughters: &mut [ReadjustedNode],
        on_move: &mut impl FnMut(NodeId),
    ) {
        let is_carrier = self.plan.carries(category, self.raised);
        let leaves = |daughter: &ReadjustedNode| !(is_carrier && self.is_raised(daughter.node));
        let (mut start, mut end) = (0, daughters.len());
        while end > 1 && daughters[end - 1].may_move_right && leaves(&daughters[end - 1]) {
            end -= 1;
        }
        while start + 1 < end && daughters[start].may_move_left && leaves(&daughters[start]) {
            start += 1;
        }

        let is_pruned = end - start == 1
            && daughters.len() > 1
            && self.tree.category(daughters[start].node) == Some(category);
        let is_embedded = |node| self.is_raised(node) && self.is_inside[node];
        let carries = |edge: Option<&ReadjustedNode>| {
            is_carrier && edge.is_some_and(|edge| is_embedded(edge.node))
        };
        part.may_move_left = is_embedded(part.node) || carries(daughters[start..end].first());
        part.may_move_right = is_embedded(part.node) || carries(daughters[start..end].last());

        for (index, daughter) in daughters.iter_mut().enumerate() {
            let (destination, direction) = if index < start {
                (&mut part.left, Direction::Left)
            } else if index >= end {
                (&mut part.right, Direction::Right)
            } else {
                if index == start {
                    part.left.append(&mut daughter.left);
                }
                if index + 1 == end {
                    part.right.append(&mut daughter.right);
                }
                self.settle(daughter);
                part.rest.append(&mut daughter.rest);
                continue;
            };
            self.move_whole(daughter, direction, destination);
            on_move(daughter.node);
        }
        if !is_pruned {
            bracket(&mut part.rest, category);
        }
        // Nothing climbs out of the topmost node of the raised category.
        if !self.is_inside[part.node] {
            self.settle(part);
        }
    }

    /// Appends a moving piece, with what had moved the same way out of it as its sisters.
    fn move_whole(
        &self,
        piece: &mut ReadjustedNode,
        direction: Direction,
        destination: &mut Sisters,
    ) {
        let (mut before, mut after) = match direction {
            Direction::Left => (take(&mut piece.left), Sisters::new()),
            Direction::Right => (Sisters::new(), take(&mut piece.right)),
        };
        self.settle(piece);
        destination.append(&mut before);
        destination.append(&mut piece.rest);
        destination.append(&mut after);
    }

    /// Stops the pieces at a node's edges: beside it, and under a new node if it is a raised one.
    fn settle(&self, part: &mut ReadjustedNode) {
        if part.left.is_empty() && part.right.is_empty() {
            return;
        }
        part.left.append(&mut part.rest);
        part.left.append(&mut part.right);
        part.rest = take(&mut part.left);
        if self.is_raised(part.node) {
            bracket(&mut part.rest, self.raised);
        }
    }

    fn is_raised(&self, node: NodeId) -> bool {
        self.tree.category(node) == Some(self.raised)
    }
}

fn bracket(sisters: &mut Sisters, category: CategoryId) {
    sisters.push_front(TreeEvent::Open(category));
    sisters.push_back(TreeEvent::Close);
}
