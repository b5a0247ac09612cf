//! Readjustment as the definition tells it: each piece is found, and then climbs by itself.

use crate::facts::readjustment::Direction::{self, Left, Right};
use crate::model::CategoryId;
use crate::search::Analysis;
use crate::tree::readjusted::readjust;
use crate::tree::testing::{for_random_trees, tree};
use crate::tree::{NodeId, Tree, Visit, penn};

struct Climbing<'a> {
    analysis: &'a Analysis,
    tree: &'a Tree,
    raised: CategoryId,
    /// In postorder.
    pieces: Vec<(NodeId, Direction)>,
}

impl Climbing<'_> {
    fn mother(&self, node: NodeId) -> Option<NodeId> {
        self.tree
            .nodes()
            .find(|&mother| self.tree.daughters(mother).any(|d| d == node))
    }

    fn is_raised(&self, node: NodeId) -> bool {
        self.tree.category(node) == Some(self.raised)
    }

    fn is_carrier(&self, node: NodeId) -> bool {
        self.tree
            .category(node)
            .is_some_and(|c| self.analysis.readjustment().carries(c, self.raised))
    }

    fn is_inside(&self, node: NodeId) -> bool {
        self.mother(node).is_some_and(|mother| {
            let is_clause = (self.tree.category(mother))
                .is_some_and(|it| self.analysis.readjustment().is_clause(it));
            self.is_raised(mother) || (!is_clause && self.is_inside(mother))
        })
    }

    fn direction(&self, node: NodeId) -> Option<Direction> {
        self.pieces
            .iter()
            .find(|piece| piece.0 == node)
            .map(|piece| piece.1)
    }

    fn remains(&self, node: NodeId) -> Vec<NodeId> {
        self.tree
            .daughters(node)
            .filter(|&d| self.direction(d).is_none())
            .collect()
    }

    fn edge(&self, node: NodeId, direction: Direction) -> Option<NodeId> {
        let remains = self.remains(node);
        if direction == Left {
            remains.first()
        } else {
            remains.last()
        }
        .copied()
    }

    fn find_pieces(&mut self) {
        for mother in self.tree.nodes().rev() {
            for direction in [Right, Left] {
                while self.remains(mother).len() > 1 {
                    let piece = self.edge(mother, direction).unwrap();
                    let inner = match self.is_carrier(piece) {
                        true => self.edge(piece, direction),
                        false => Some(piece).filter(|_| !self.is_carrier(mother)),
                    };
                    if !inner.is_some_and(|inner| self.is_raised(inner) && self.is_inside(inner)) {
                        break;
                    }
                    self.pieces.push((piece, direction));
                }
            }
        }
        let tree = self.tree;
        self.pieces
            .sort_by_key(|piece| tree.walk().position(|visit| visit == Visit::Leave(piece.0)));
    }

    /// The node at whose edge a piece stops.
    fn stop(&self, piece: NodeId, direction: Direction) -> NodeId {
        let mut node = self.mother(piece).unwrap();
        while let Some(mother) = self.mother(node).filter(|_| self.is_inside(node))
            && (self.direction(node) == Some(direction)
                || self.edge(mother, direction) == Some(node))
        {
            node = mother;
        }
        node
    }

    fn write(&self, node: NodeId) -> String {
        let name = self.analysis.grammar.name(self.tree.symbol(node));
        let stopped = |side| {
            let here = self
                .pieces
                .iter()
                .filter(|&&(piece, direction)| direction == side && self.stop(piece, side) == node);
            here.map(|piece| piece.0).collect::<Vec<_>>()
        };
        let all = |nodes: &[NodeId]| {
            nodes
                .iter()
                .map(|&node| self.write(node) + " ")
                .collect::<String>()
        };
        let has_lost_one = self.remains(node).len() < self.tree.daughters(node).count();
        let itself = match self.remains(node)[..] {
            _ if self.tree.category(node).is_none() => name.to_owned(),
            [only] if has_lost_one && self.tree.symbol(only) == self.tree.symbol(node) => {
                self.write(only)
            }
            ref remains => format!("({name} {})", all(remains)),
        };
        let (left, mut right) = (stopped(Left), stopped(Right));
        right.sort();
        let sisters = format!("{}{itself} {}", all(&left), all(&right));
        let is_group = self.is_raised(node) && left.len() + right.len() > 0;
        if is_group {
            format!("({name} {sisters})")
        } else {
            sisters
        }
    }
}

#[test]
fn one_pass_agrees_with_climbing_piece_by_piece() {
    for_random_trees(|document, before, _| {
        let (analysis, grammar) = (&document.analysis, &document.analysis.grammar);
        if before.len() > 40 {
            return;
        }
        let mut expected = before.clone();
        for &raised in &analysis.readjustment().raised {
            let mut climbing = Climbing {
                analysis,
                tree: &expected,
                raised,
                pieces: Vec::new(),
            };
            climbing.find_pieces();
            expected = tree(grammar, &climbing.write(Tree::ROOT));
        }
        let found = readjust(analysis, before).tree;
        assert_eq!(
            penn::write(grammar, &found),
            penn::write(grammar, &expected)
        );
    });
}
