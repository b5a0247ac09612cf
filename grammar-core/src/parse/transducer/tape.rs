//! What the transducer writes: a flat row of words and affixes that stands for one tree.
//!
//! `[S the <NP >N owl ] >VP slept ]` is `(S (NP the (N owl)) (VP slept))`. `<NP` opens an NP around
//! the word before it. `>N` opens its last daughter, so one `]` ends both.

use smallvec::SmallVec;

use crate::base::spelling;
use crate::model::{CategoryId, Grammar, Symbol, WordId};
use crate::tree::{Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TapeToken {
    Word(WordId),
    /// `[A`: an A starts here.
    Prefix(CategoryId),
    /// `>A`: an A starts here as a last daughter, so its mother needs no end of its own.
    LastPrefix(CategoryId),
    /// `<A`: what has just ended is the first daughter of an A.
    Postfix(CategoryId),
    /// `A]`: what has just ended is the only daughter of an A.
    OnlyPostfix(CategoryId),
    /// `]`: the open phrase ends.
    End,
    /// `<`: the daughter before the postfix belongs here, after its empty sisters.
    Earlier,
    /// `>`: the daughter with the next `>A` belongs here, before its empty sisters.
    Later,
}

pub(crate) fn write(grammar: &Grammar, tokens: &[TapeToken]) -> String {
    let mut text = String::with_capacity(6 * tokens.len());
    for &token in tokens {
        let name = |category: CategoryId| grammar.bare_name(category);
        let (before, middle, after) = match token {
            TapeToken::Word(word) => {
                let word = &*grammar.words[word];
                let looks_like_affix =
                    word.starts_with(['[', '<', '>', '\\']) || word.ends_with(']');
                (looks_like_affix.then_some('\\'), word, None)
            }
            TapeToken::Prefix(category) => (Some('['), name(category), None),
            TapeToken::LastPrefix(category) => (Some('>'), name(category), None),
            TapeToken::Postfix(category) => (Some('<'), name(category), None),
            TapeToken::OnlyPostfix(category) => (None, name(category), Some(']')),
            TapeToken::End => (None, "]", None),
            TapeToken::Earlier => (None, "<", None),
            TapeToken::Later => (None, ">", None),
        };
        if !text.is_empty() {
            text.push(' ');
        }
        if let Some(sign) = before {
            text.push(sign);
        }
        text.push_str(middle);
        if let Some(sign) = after {
            text.push(sign);
        }
    }
    text
}

/// The token that [`write`] spells so, or why there is none.
pub(crate) fn read(grammar: &Grammar, piece: &str) -> Result<TapeToken, String> {
    let word = |word: &str| {
        let token = grammar.words.find(word).map(TapeToken::Word);
        token.ok_or_else(|| "the grammar has no such word".to_owned())
    };
    match piece {
        "]" => return Ok(TapeToken::End),
        "<" => return Ok(TapeToken::Earlier),
        ">" => return Ok(TapeToken::Later),
        _ if piece.starts_with('\\') => return word(&piece[1..]),
        _ => {}
    }
    // A name may itself start with `<` or `>`, so each form that fits is tried.
    let forms = [
        (
            piece.strip_suffix(']'),
            TapeToken::OnlyPostfix as fn(_) -> _,
        ),
        (piece.strip_prefix('['), TapeToken::Prefix),
        (piece.strip_prefix('>'), TapeToken::LastPrefix),
        (piece.strip_prefix('<'), TapeToken::Postfix),
    ];
    let find = |name| grammar.names.find(&*spelling::name(name));
    let token = (forms.iter()).find_map(|&(name, token)| find(name?).map(token));
    match (token, forms.iter().find_map(|form| form.0)) {
        (Some(token), _) => Ok(token),
        (None, None) => word(piece),
        (None, Some(name)) if grammar.words.find(name).is_some() && piece.ends_with(']') => {
            Err("a word needs a space before its ]".to_owned())
        }
        (None, Some(name)) => Err(format!("the grammar has no category {name}")),
    }
}

/// The tree that a tape stands for, or `None` if it stands for none.
pub(crate) fn decode(tokens: &[TapeToken]) -> Option<Tree> {
    let mut decoder = Decoder::default();
    decoder.nodes.reserve(tokens.len());
    decoder.open.reserve(8);
    for &token in tokens {
        decoder.take(token).ok()?;
    }
    (!tokens.is_empty() && decoder.open.is_empty()).then(|| decoder.assemble())
}

pub(crate) const NO_START: &str = "a tape starts with a prefix, such as [S";

/// A node of the tree. Tokens are counted from 0.
pub(crate) struct DecodedNode {
    pub symbol: Symbol,
    /// The token that made it.
    at: usize,
    /// The token that ended it.
    pub end: Option<usize>,
    daughters: SmallVec<[usize; 4]>,
    /// Where the last daughter belongs, if not at the end.
    gap: Option<usize>,
    /// Whether a `<` may yet move the first daughter behind its empty sisters.
    is_first_loose: bool,
}

/// Builds a tree a token at a time.
#[derive(Default)]
pub(crate) struct Decoder {
    nodes: Vec<DecodedNode>,
    open: Vec<usize>,
    taken: usize,
}

impl Decoder {
    /// Says why, if no tape has this token here.
    pub fn take(&mut self, token: TapeToken) -> Result<(), &'static str> {
        let at = self.taken;
        let new = self.nodes.len();
        self.taken += 1;
        let mut node = DecodedNode {
            symbol: match token {
                TapeToken::Word(word) => Symbol::Word(word),
                TapeToken::Prefix(category)
                | TapeToken::LastPrefix(category)
                | TapeToken::Postfix(category)
                | TapeToken::OnlyPostfix(category) => Symbol::Category(category),
                TapeToken::End | TapeToken::Earlier | TapeToken::Later => {
                    return self.punctuate(token, at);
                }
            },
            at,
            end: matches!(token, TapeToken::Word(_) | TapeToken::OnlyPostfix(_)).then_some(at),
            daughters: SmallVec::new(),
            gap: None,
            is_first_loose: matches!(token, TapeToken::Postfix(_)),
        };
        if !matches!((at, token), (0, TapeToken::Prefix(_))) {
            let mother = self.mother()?;
            if let TapeToken::Postfix(_) | TapeToken::OnlyPostfix(_) = token {
                let has_one = mother.daughters.len() > mother.gap.unwrap_or(0);
                let ended = has_one.then(|| mother.daughters.pop()).flatten();
                (node.daughters).push(ended.ok_or("nothing has just ended for it to follow")?);
            }
            if let TapeToken::LastPrefix(_) = token {
                let place = mother.gap.take().unwrap_or(mother.daughters.len());
                mother.daughters.insert(place, new);
                mother.end = Some(at);
                self.open.pop();
            } else {
                mother.daughters.push(new);
            }
        }
        self.open.extend(node.end.is_none().then_some(new));
        self.nodes.push(node);
        Ok(())
    }

    fn punctuate(&mut self, token: TapeToken, at: usize) -> Result<(), &'static str> {
        let mother = self.mother()?;
        match token {
            _ if mother.gap.is_some() => return Err("an earlier > still awaits its prefix"),
            TapeToken::Later => mother.gap = Some(mother.daughters.len()),
            TapeToken::Earlier if !std::mem::take(&mut mother.is_first_loose) => {
                return Err("no daughter from before a postfix is left to belong here");
            }
            TapeToken::Earlier => mother.daughters.rotate_left(1),
            _ => {
                mother.end = Some(at);
                self.open.pop();
            }
        }
        Ok(())
    }

    fn mother(&mut self) -> Result<&mut DecodedNode, &'static str> {
        match self.open.last() {
            Some(&mother) => Ok(&mut self.nodes[mother]),
            None if self.nodes.is_empty() => Err(NO_START),
            None => Err("the tree has already ended"),
        }
    }

    pub fn open_phrase(&self) -> Option<Symbol> {
        self.open.last().map(|&open| self.nodes[open].symbol)
    }

    pub fn nodes(&self) -> &[DecodedNode] {
        &self.nodes
    }

    /// The first daughters, as far as no later token can move them, each with its token.
    pub fn settled(
        &self,
        node: &DecodedNode,
        can_be_empty: impl Fn(Symbol) -> bool,
    ) -> impl Iterator<Item = (Symbol, usize)> {
        let mut settled = &node.daughters[..];
        if node.end.is_none() {
            // A postfix may yet take the last one.
            settled = &settled[..node.gap.unwrap_or(settled.len().saturating_sub(1))];
            let mut sisters = settled.iter().skip(1);
            if node.is_first_loose && sisters.all(|&d| can_be_empty(self.nodes[d].symbol)) {
                settled = &[];
            }
        }
        // A daughter that came before its mother's postfix is no fault until that comes.
        (settled.iter().map(|&daughter| &self.nodes[daughter]))
            .map(|daughter| (daughter.symbol, daughter.at.max(node.at)))
    }

    /// The tape must be whole.
    pub fn assemble(&self) -> Tree {
        let mut tree = TreeBuilder::with_capacity(self.nodes.len());
        let mut pending = Vec::with_capacity(32);
        pending.push(Some(0));
        while let Some(next) = pending.pop() {
            let Some(node) = next.map(|index| &self.nodes[index]) else {
                tree.close();
                continue;
            };
            match node.symbol {
                Symbol::Word(word) => tree.word(word),
                Symbol::Category(category) => {
                    tree.open(category);
                    pending.push(None);
                    pending.extend(node.daughters.iter().rev().copied().map(Some));
                }
            }
        }
        tree.finish()
    }
}
