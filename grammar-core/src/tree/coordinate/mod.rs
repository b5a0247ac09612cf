//! A tree with its left and right chains cut into sisters, and traces that show where each
//! belongs (Langendoen 2008).

mod restore;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{NodeId, Tree};
use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar, Symbol};
pub(crate) use restore::{restore, tokens};

pub(crate) const TRACE: &str = "τ";
/// Earlier digits are elided, or a long zigzag would take quadratic room.
const MAX_DIGITS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChainSide {
    Right,
    Left,
}

impl ChainSide {
    fn other(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
        }
    }

    fn slash(self) -> char {
        ['/', '\\'][self as usize]
    }

    fn digit(self) -> char {
        ['1', '2'][self as usize]
    }
}

/// The chain that goes down one edge from a node.
#[derive(Clone, Copy)]
struct EdgeChain {
    next: NodeId,
    links: usize,
    /// Its own group, and those at its end, one inside the other.
    groups: usize,
}

type WordRanges = Table<NodeId, Range<usize>>;
type Chains = Table<NodeId, [Option<EdgeChain>; 2]>;

fn find_chains(tree: &Tree, words: &WordRanges) -> Chains {
    let mut chains: Chains = Table::filled(tree.len(), [None; 2]);
    // The phrases that share an edge word lie on one path, and the lower ones come first here.
    let mut below = [FxHashMap::default(), FxHashMap::default()];
    for node in tree.nodes().rev().filter(|&node| !words[node].is_empty()) {
        let Some(category) = tree.category(node) else {
            continue;
        };
        for (side, edge) in [
            (ChainSide::Right, words[node].end),
            (ChainSide::Left, words[node].start),
        ] {
            let Some(next) = below[side as usize].insert((edge, category), node) else {
                continue;
            };
            let [onward, across] = [side, side.other()].map(|side| chains[next][side as usize]);
            chains[node][side as usize] = if words[next] == words[node] {
                onward
            } else {
                Some(EdgeChain {
                    next,
                    links: 1 + onward.map_or(0, |chain| chain.links),
                    groups: onward.map_or(1 + across.map_or(0, |c| c.groups), |c| c.groups),
                })
            };
        }
    }
    chains
}

enum ViewTask {
    Whole(NodeId),
    /// A node on the way down to the cut, which lacks a phrase of this category.
    Cut(NodeId, NodeId, CategoryId, ChainSide),
    Close,
}

/// One step through the view, from left to right.
pub(crate) enum ViewEvent<'a> {
    /// A label, and the node that it stands for unless it is a group's.
    Open(&'a str, Option<NodeId>),
    Word(&'a str),
    Trace,
    Close,
}

/// Penn brackets on one line.
pub(crate) fn write(grammar: &Grammar, tree: &Tree) -> String {
    let mut text = String::new();
    walk(grammar, tree, |piece| {
        text.extend((!text.is_empty() && !matches!(piece, ViewEvent::Close)).then_some(' '));
        match piece {
            ViewEvent::Open(label, _) => {
                text.push('(');
                push_escaped(&mut text, label);
            }
            ViewEvent::Word(word) => {
                text.extend((word.trim_start_matches('\\') == TRACE).then_some('\\'));
                push_escaped(&mut text, word);
            }
            ViewEvent::Trace => text += TRACE,
            ViewEvent::Close => text.push(')'),
        }
    });
    text
}

pub(crate) fn walk(grammar: &Grammar, tree: &Tree, mut visit: impl FnMut(ViewEvent<'_>)) {
    let words = tree.word_ranges();
    let chains = find_chains(tree, &words);
    let mut label = String::new();
    let mut tasks = vec![ViewTask::Whole(Tree::ROOT)];
    while let Some(task) = tasks.pop() {
        let (ViewTask::Whole(node) | ViewTask::Cut(node, ..)) = task else {
            visit(ViewEvent::Close);
            continue;
        };
        if matches!(task, ViewTask::Cut(_, cut, ..) if cut == node) {
            visit(ViewEvent::Trace);
            continue;
        }
        let name = grammar.name(tree.symbol(node));
        let Symbol::Category(category) = tree.symbol(node) else {
            visit(ViewEvent::Word(name));
            continue;
        };
        name.clone_into(&mut label);
        let mut stands_for = Some(node);
        tasks.push(ViewTask::Close);
        let first = tasks.len();
        if let ViewTask::Cut(_, cut, missing, side) = task {
            label.push(side.slash());
            label += &grammar.names[missing];
            let holds_cut = |daughter| words[daughter].contains(&words[cut].start);
            tasks.extend(tree.daughters(node).map(|d| {
                if holds_cut(d) {
                    ViewTask::Cut(d, cut, missing, side)
                } else {
                    ViewTask::Whole(d)
                }
            }));
        } else if let Some((side, chain)) = longer(chains[node]) {
            push_digits(&mut label, side, chain.groups);
            stands_for = None;
            let mut member = node;
            while let Some(chain) = chains[member][side as usize] {
                tasks.push(ViewTask::Cut(member, chain.next, category, side));
                member = chain.next;
            }
            tasks.push(ViewTask::Whole(member));
            if side == ChainSide::Left {
                tasks[first..].reverse();
            }
        } else {
            tasks.extend(tree.daughters(node).map(ViewTask::Whole));
        }
        tasks[first..].reverse();
        visit(ViewEvent::Open(&label, stands_for));
    }
}

fn longer(chains: [Option<EdgeChain>; 2]) -> Option<(ChainSide, EdgeChain)> {
    let links = |side: ChainSide| chains[side as usize].map(|chain| chain.links);
    let is_left = links(ChainSide::Left) > links(ChainSide::Right);
    let side = if is_left {
        ChainSide::Left
    } else {
        ChainSide::Right
    };
    Some((side, chains[side as usize]?))
}

/// A chain ends where it can go on only along the other edge, so the digits alternate.
fn push_digits(text: &mut String, side: ChainSide, groups: usize) {
    text.push('^');
    text.extend((groups > MAX_DIGITS).then_some('…'));
    let digit = |depth: usize| [side, side.other()][depth % 2].digit();
    text.extend((0..groups.min(MAX_DIGITS)).rev().map(digit));
}

fn push_escaped(text: &mut String, name: &str) {
    for character in name.chars() {
        match character {
            '(' => text.push_str("-LRB-"),
            ')' => text.push_str("-RRB-"),
            _ => text.push(character),
        }
    }
}
