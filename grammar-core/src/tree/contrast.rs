//! Where two readings of one sentence differ.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{NodeId, Tree, Visit};
use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar, Symbol};

const MAX_SHOWN_WORDS: usize = 60;

/// The topmost nodes whose daughters differ, in label or in extent. `None` if the trees are equal.
pub(crate) fn divergence(trees: [&Tree; 2]) -> Option<[NodeId; 2]> {
    let ranges = trees.map(Tree::word_ranges);
    let row = |side: usize, node| {
        let (tree, ranges) = (trees[side], &ranges[side]);
        let nodes = std::iter::once(node).chain(tree.daughters(node));
        nodes.map(move |node| (tree.symbol(node), ranges[node].clone()))
    };
    // Up to the divergence, the two trees number their nodes alike.
    let mut pairs = trees[0].nodes().zip(trees[1].nodes());
    let found = pairs.find(|&(one, other)| !row(0, one).eq(row(1, other)));
    found.map(Into::into)
}

/// The words under the divergence, once for each reading, bracketed only where the other differs.
pub(crate) fn contrast(grammar: &Grammar, trees: [&Tree; 2]) -> Option<[String; 2]> {
    let tops = divergence(trees)?;
    let sides = [0, 1].map(|side| Contrasted::new(trees[side], tops[side]));
    let show = |choose: fn(&Contrasted<'_>, &Contrasted<'_>) -> Vec<NodeId>, label: Label| {
        let shown =
            [0, 1].map(|i| sides[i].write(grammar, &choose(&sides[i], &sides[1 - i]), label));
        Some(shown).filter(|[one, other]| one != other)
    };
    show(|side, other| side.other_groupings(other), |_, _| "")
        .or_else(|| show(|side, other| side.other_phrases(other), Grammar::bare_name))
        .or_else(|| show(|side, _| side.top_two_levels(), Grammar::bare_name))
        .or_else(|| {
            show(
                |side, other| side.lowest_other_labels(other),
                |grammar, id| &grammar.names[id],
            )
        })
}

/// What stands after a phrase's bracket.
type Label = fn(&Grammar, CategoryId) -> &str;

struct Contrasted<'a> {
    tree: &'a Tree,
    top: NodeId,
    ranges: Table<NodeId, Range<usize>>,
}

impl<'a> Contrasted<'a> {
    fn new(tree: &'a Tree, top: NodeId) -> Self {
        let ranges = tree.word_ranges();
        Self { tree, top, ranges }
    }

    fn walk(&self) -> impl Iterator<Item = Visit> {
        let from_top = self
            .tree
            .walk()
            .skip_while(|&v| v != Visit::Enter(self.top));
        let inside = from_top.take_while(|&v| v != Visit::Leave(self.top));
        inside.chain([Visit::Leave(self.top)])
    }

    /// The phrases under the divergence, by extent, topmost first.
    fn phrases(&self) -> BTreeMap<(usize, usize), Vec<NodeId>> {
        let mut phrases: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for visit in self.walk() {
            if let Visit::Enter(node) = visit
                && self.tree.category(node).is_some()
            {
                let Range { start, end } = self.ranges[node];
                phrases.entry((start, end)).or_default().push(node);
            }
        }
        phrases
    }

    /// The groups of words that `other` does not make.
    fn other_groupings(&self, other: &Contrasted<'_>) -> Vec<NodeId> {
        let theirs = other.phrases();
        let is_new =
            |&(start, end): &(usize, usize)| end - start > 1 && !theirs.contains_key(&(start, end));
        let phrases = self.phrases().into_iter();
        phrases
            .filter(|(extent, _)| is_new(extent))
            .map(|(_, nodes)| nodes[0])
            .collect()
    }

    /// For each extent, the topmost phrase whose category `other` lacks there.
    fn other_phrases(&self, other: &Contrasted<'_>) -> Vec<NodeId> {
        let theirs = other.phrases();
        let first_new = |(extent, nodes): (_, Vec<NodeId>)| {
            let rivals = theirs.get(&extent).map_or(&[][..], Vec::as_slice);
            let mut labels: Vec<_> = rivals.iter().map(|&node| other.tree.symbol(node)).collect();
            labels.sort_unstable();
            (nodes.into_iter()).find(|&node| labels.binary_search(&self.tree.symbol(node)).is_err())
        };
        let found: Vec<_> = self.phrases().into_iter().filter_map(first_new).collect();
        // Bare words would not show what this reading has instead.
        if found.is_empty() {
            self.top_two_levels()
        } else {
            found
        }
    }

    /// Where only features differ, the lowest phrases that have other ones. Those above follow suit.
    fn lowest_other_labels(&self, other: &Contrasted<'_>) -> Vec<NodeId> {
        let mut found: Vec<_> = self.other_phrases(other);
        found.sort_unstable();
        let holds_next = |index: usize| {
            found
                .get(index + 1)
                .is_some_and(|&next| self.tree.holds(found[index], next))
        };
        (0..found.len())
            .filter(|&index| !holds_next(index))
            .map(|index| found[index])
            .collect()
    }

    fn top_two_levels(&self) -> Vec<NodeId> {
        let nodes = std::iter::once(self.top).chain(self.tree.daughters(self.top));
        nodes
            .filter(|&node| self.tree.category(node).is_some())
            .collect()
    }

    fn write(&self, grammar: &Grammar, bracketed: &[NodeId], label: Label) -> String {
        let mut is_bracketed = Table::filled(self.tree.len(), false);
        bracketed.iter().for_each(|&node| is_bracketed[node] = true);
        let (mut text, mut needs_space, mut words) = (String::new(), false, 0);
        for visit in self.walk() {
            let (piece, text_after) = match visit {
                Visit::Leave(node) if is_bracketed[node] => {
                    text.push(']');
                    needs_space = true;
                    continue;
                }
                Visit::Enter(node) => match self.tree.symbol(node) {
                    Symbol::Word(_) if words == MAX_SHOWN_WORDS => return text + " …",
                    Symbol::Word(word) => {
                        words += 1;
                        ("", &*grammar.words[word])
                    }
                    Symbol::Category(category) if is_bracketed[node] => {
                        ("[", label(grammar, category))
                    }
                    Symbol::Category(_) => continue,
                },
                Visit::Leave(_) => continue,
            };
            text.extend([if needs_space { " " } else { "" }, piece, text_after]);
            needs_space = !text_after.is_empty();
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::read;
    use crate::tree::penn;

    fn contrast(grammar: &str, trees: [&str; 2]) -> [String; 2] {
        let grammar = read(grammar).analysis.grammar.clone();
        let [one, other] = trees.map(|tree| penn::read(&grammar, tree).unwrap());
        super::contrast(&grammar, [&one, &other]).unwrap()
    }

    #[test]
    fn only_the_groups_that_differ_are_bracketed() {
        let trees = [
            "(S we (V saw (N (N the cat) (P on it))))",
            "(S we (V (V saw (N the cat)) (P on it)))",
        ];
        let shown = contrast("S -> V N P 'we saw the cat on it'", trees);
        assert_eq!(shown, ["saw [the cat on it]", "[saw the cat] on it"]);
    }

    #[test]
    fn labels_tell_apart_readings_that_group_alike() {
        let shown = contrast("S -> A B 'x y'", ["(S (A x) y)", "(S (B x) y)"]);
        assert_eq!(shown, ["[A x] y", "[B x] y"]);
        let shown = contrast("S -> A 'x'", ["(S (A x) (A))", "(S (A) (A x))"]);
        assert_eq!(shown, ["x [A]", "[A] x"]);
        let shown = contrast("S -> A B 'x'", ["(S (A) (B) x)", "(S (B) (A) x)"]);
        assert_eq!(shown, ["[S [A] [B] x]", "[S [B] [A] x]"]);
    }
}
