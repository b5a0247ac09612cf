//! The inverse of the coordinate view: each member of a group goes back into its trace.
//!
//! Traces decide which labels are slashed and which are groups, since a category's own name may
//! hold `/` or `^`.

use std::ops::Range;

use super::{ChainSide, TRACE};
use crate::base::ids::Table;
use crate::base::spelling;
use crate::model::{CategoryId, Grammar, Symbol};
use crate::tree::{NodeId, Tree, TreeBuilder, penn};

/// The token to blame, from 0, and why.
type BadToken = (usize, String);

/// What is known about the bracket or the word at one token.
#[derive(Clone, Default)]
struct ViewNode {
    daughters: Vec<usize>,
    end: usize,
    /// The trace at or below it that no group has filled.
    gap: Option<usize>,
    /// For a trace or a group, what takes its place.
    filler: Option<usize>,
    /// For a member of a group, the bytes of its label that name the missing phrase.
    slash: usize,
}

/// Each is `(Label`, `)`, a word or a trace.
pub(crate) fn tokens(typed: &str) -> Vec<String> {
    let spaced = penn::normalize(typed).replace(')', " )");
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// The tree, with the first and the last token of each node.
pub(crate) fn restore(
    grammar: &Grammar,
    tokens: &[String],
) -> Result<(Tree, Table<NodeId, Range<usize>>), BadToken> {
    let drafts = draft(tokens)?;
    let (mut tree, mut places) = (TreeBuilder::default(), Table::default());
    // Each node comes with the slash that its label must end in, if it lies above a trace.
    let mut pending = vec![Some((0, ""))];
    while let Some(next) = pending.pop() {
        let Some((at, slash)) = next else {
            tree.close();
            continue;
        };
        let (draft, token) = (&drafts[at], &*tokens[at]);
        if let Some(filler) = draft.filler {
            let label = &tokens[filler];
            pending.push(Some((filler, &label[label.len() - drafts[filler].slash..])));
            continue;
        }
        let slash = if draft.gap.is_some() { slash } else { "" };
        let bare = (token.strip_suffix(slash)).ok_or_else(|| {
            (
                at,
                format!("it holds a trace, so its label must end in {slash}"),
            )
        })?;
        places.push(at..draft.end);
        match symbol(grammar, bare).map_err(|why| (at, why))? {
            Symbol::Word(word) => tree.word(word),
            Symbol::Category(category) => {
                tree.open(category);
                pending.push(None);
                pending.extend(draft.daughters.iter().rev().map(|&d| Some((d, slash))));
            }
        }
    }
    Ok((tree.finish(), places))
}

fn symbol(grammar: &Grammar, token: &str) -> Result<Symbol, String> {
    let plain = |text: &str| text.replace("-LRB-", "(").replace("-RRB-", ")");
    if let Some(label) = token.strip_prefix('(') {
        let find = |name: &str| grammar.names.find(&*spelling::name(name));
        let category: Option<CategoryId> = find(label).or_else(|| find(&plain(label)));
        return (category.map(Symbol::Category))
            .ok_or_else(|| format!("the grammar has no category {label}"));
    }
    let is_escaped = token.trim_start_matches('\\') == TRACE;
    let word = &token[usize::from(is_escaped)..];
    let word = (grammar.words.find(&plain(word))).or(grammar.words.find(word));
    (word.map(Symbol::Word)).ok_or_else(|| "the grammar has no such word".to_owned())
}

fn draft(tokens: &[String]) -> Result<Vec<ViewNode>, BadToken> {
    let mut drafts = vec![ViewNode::default(); tokens.len()];
    let mut open: Vec<usize> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let has_nullable_prefix = token.starts_with('(');
        match open.last().copied() {
            None if at > 0 => return Err((at, "the tree has already ended".to_owned())),
            None if !has_nullable_prefix => {
                return Err((at, "a tree starts with a bracket".to_owned()));
            }
            None => {}
            Some(mother) if token == ")" => {
                open.pop();
                drafts[mother].end = at;
                close(&mut drafts, tokens, mother)?;
            }
            Some(mother) => drafts[mother].daughters.push(at),
        }
        drafts[at].gap = (token == TRACE).then_some(at);
        open.extend(has_nullable_prefix.then_some(at));
    }
    match (drafts.first(), open.last()) {
        (None, _) => Err((0, "a tree starts with a bracket".to_owned())),
        (_, Some(&at)) => Err((tokens.len(), format!("{} is still open", &tokens[at][1..]))),
        (Some(root), None) => match root.gap {
            Some(trace) => Err((trace, "no group fills this trace".to_owned())),
            None => Ok(drafts),
        },
    }
}

fn close(drafts: &mut [ViewNode], tokens: &[String], at: usize) -> Result<(), BadToken> {
    let daughters = drafts[at].daughters.iter();
    let gaps: Vec<_> = daughters.filter_map(|&d| drafts[d].gap).collect();
    let Some((head, side)) = group(&tokens[at]).filter(|&(head, side)| {
        let member = format!("{head}{}{}", side.slash(), &head[1..]);
        let is_member = |&d: &usize| drafts[d].gap.is_some() && tokens[d] == member;
        drafts[at].daughters.iter().any(is_member)
    }) else {
        if let Some(&second) = gaps.get(1) {
            return Err((second, "only a group can hold two traces".to_owned()));
        }
        drafts[at].gap = gaps.first().copied();
        return Ok(());
    };
    let mut members = std::mem::take(&mut drafts[at].daughters);
    if side == ChainSide::Left {
        members.reverse();
    }
    let slash = format!("{}{}", side.slash(), &head[1..]);
    let slashed = format!("{head}{slash}");
    for pair in members.windows(2) {
        let trace = drafts[pair[0]].gap.filter(|_| tokens[pair[0]] == slashed);
        let why = || {
            format!(
                "this member of its group must be {}, with a trace",
                &slashed[1..]
            )
        };
        drafts[trace.ok_or_else(|| (pair[0], why()))?].filler = Some(pair[1]);
        drafts[pair[0]].slash = slash.len();
    }
    let end = members[members.len() - 1];
    let inner = drafts[end].filler.and_then(|_| group(&tokens[end]));
    if drafts[end].gap.is_some() || inner.map_or(&*tokens[end], |group| group.0) != head {
        return Err((end, format!("its group needs a whole {} here", &head[1..])));
    }
    drafts[at].filler = Some(members[0]);
    Ok(())
}

/// `(A` and the side of its chain, if the token is like `(A^21`.
fn group(token: &str) -> Option<(&str, ChainSide)> {
    let (head, digits) = token.rsplit_once('^')?;
    let is_digits = digits.trim_start_matches(['…', '1', '2']).is_empty();
    let mut sides = [ChainSide::Right, ChainSide::Left].into_iter();
    Some((
        head,
        sides.find(|side| is_digits && digits.ends_with(side.digit()))?,
    ))
}
