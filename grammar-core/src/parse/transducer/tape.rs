//! What the transducer writes: a flat row of words and affixes that stands for one tree.

use smallvec::SmallVec;

use crate::base::spelling;
use crate::model::{CategoryId, Grammar, Symbol, WordId};
use crate::tree::{Tree, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Token {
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

pub(crate) fn write(grammar: &Grammar, tokens: &[Token]) -> String {
    let mut text = String::with_capacity(6 * tokens.len());
    for &token in tokens {
        let name = |category: CategoryId| &*grammar.names[category];
        let (before, middle, after) = match token {
            Token::Word(word) => {
                let word = &*grammar.words[word];
                let looks_like_affix =
                    word.starts_with(['[', '<', '>', '\\']) || word.ends_with(']');
                (looks_like_affix.then_some('\\'), word, None)
            }
            Token::Prefix(category) => (Some('['), name(category), None),
            Token::LastPrefix(category) => (Some('>'), name(category), None),
            Token::Postfix(category) => (Some('<'), name(category), None),
            Token::OnlyPostfix(category) => (None, name(category), Some(']')),
            Token::End => (None, "]", None),
            Token::Earlier => (None, "<", None),
            Token::Later => (None, ">", None),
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
pub(crate) fn read(grammar: &Grammar, piece: &str) -> Result<Token, String> {
    let word = |word: &str| {
        let token = grammar.words.find(word).map(Token::Word);
        token.ok_or_else(|| "the grammar has no such word".to_owned())
    };
    match piece {
        "]" => return Ok(Token::End),
        "<" => return Ok(Token::Earlier),
        ">" => return Ok(Token::Later),
        _ if piece.starts_with('\\') => return word(&piece[1..]),
        _ => {}
    }
    // A name may itself start with `<` or `>`, so each form that fits is tried.
    let forms = [
        (piece.strip_suffix(']'), Token::OnlyPostfix as fn(_) -> _),
        (piece.strip_prefix('['), Token::Prefix),
        (piece.strip_prefix('>'), Token::LastPrefix),
        (piece.strip_prefix('<'), Token::Postfix),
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
pub(crate) fn decode(tokens: &[Token]) -> Option<Tree> {
    let mut decoder = Decoder::default();
    decoder.drafts.reserve(tokens.len());
    decoder.open.reserve(8);
    for &token in tokens {
        decoder.take(token).ok()?;
    }
    (!tokens.is_empty() && decoder.open.is_empty()).then(|| decoder.assemble())
}

pub(crate) const NO_START: &str = "a tape starts with a prefix, such as [S";

/// A node of the tree. Tokens are counted from 0.
pub(crate) struct Draft {
    pub symbol: Symbol,
    /// The token that made it.
    at: usize,
    /// The token that ended it.
    pub end: Option<usize>,
    daughters: SmallVec<[usize; 4]>,
    /// Where the last daughter belongs, if not at the end.
    gap: Option<usize>,
    /// Whether a `<` may yet move the first daughter.
    is_first_loose: bool,
}

/// Builds a tree a token at a time.
#[derive(Default)]
pub(crate) struct Decoder {
    drafts: Vec<Draft>,
    open: Vec<usize>,
    taken: usize,
}

impl Decoder {
    /// Says why, if no tape has this token here.
    pub fn take(&mut self, token: Token) -> Result<(), &'static str> {
        let (at, new) = (self.taken, self.drafts.len());
        self.taken += 1;
        let mut draft = Draft {
            symbol: match token {
                Token::Word(word) => Symbol::Word(word),
                Token::Prefix(category)
                | Token::LastPrefix(category)
                | Token::Postfix(category)
                | Token::OnlyPostfix(category) => Symbol::Category(category),
                Token::End | Token::Earlier | Token::Later => return self.punctuate(token, at),
            },
            at,
            end: matches!(token, Token::Word(_) | Token::OnlyPostfix(_)).then_some(at),
            daughters: SmallVec::new(),
            gap: None,
            is_first_loose: matches!(token, Token::Postfix(_)),
        };
        if !matches!((at, token), (0, Token::Prefix(_))) {
            let mother = self.mother()?;
            if let Token::Postfix(_) | Token::OnlyPostfix(_) = token {
                let has_one = mother.daughters.len() > mother.gap.unwrap_or(0);
                let ended = has_one.then(|| mother.daughters.pop()).flatten();
                (draft.daughters).push(ended.ok_or("nothing has just ended for it to follow")?);
            }
            if let Token::LastPrefix(_) = token {
                let place = mother.gap.take().unwrap_or(mother.daughters.len());
                mother.daughters.insert(place, new);
                mother.end = Some(at);
                self.open.pop();
            } else {
                mother.daughters.push(new);
            }
        }
        self.open.extend(draft.end.is_none().then_some(new));
        self.drafts.push(draft);
        Ok(())
    }

    fn punctuate(&mut self, token: Token, at: usize) -> Result<(), &'static str> {
        let mother = self.mother()?;
        match token {
            _ if mother.gap.is_some() => return Err("an earlier > still awaits its prefix"),
            Token::Later => mother.gap = Some(mother.daughters.len()),
            Token::Earlier if !std::mem::take(&mut mother.is_first_loose) => {
                return Err("no daughter from before a postfix is left to belong here");
            }
            Token::Earlier => mother.daughters.rotate_left(1),
            _ => {
                mother.end = Some(at);
                self.open.pop();
            }
        }
        Ok(())
    }

    fn mother(&mut self) -> Result<&mut Draft, &'static str> {
        match self.open.last() {
            Some(&mother) => Ok(&mut self.drafts[mother]),
            None if self.drafts.is_empty() => Err(NO_START),
            None => Err("the tree has already ended"),
        }
    }

    pub fn open_phrase(&self) -> Option<Symbol> {
        self.open.last().map(|&open| self.drafts[open].symbol)
    }

    pub fn drafts(&self) -> &[Draft] {
        &self.drafts
    }

    /// The first daughters, as far as no later token can move them, each with its token.
    pub fn settled(
        &self,
        draft: &Draft,
        can_be_empty: impl Fn(Symbol) -> bool,
    ) -> impl Iterator<Item = (Symbol, usize)> {
        let mut settled = &draft.daughters[..];
        if draft.end.is_none() {
            // A postfix may yet take the last one.
            settled = &settled[..draft.gap.unwrap_or(settled.len().saturating_sub(1))];
            let mut sisters = settled.iter().skip(1);
            if draft.is_first_loose && sisters.all(|&d| can_be_empty(self.drafts[d].symbol)) {
                settled = &[];
            }
        }
        // A daughter that came before its mother's postfix is no fault until that comes.
        (settled.iter().map(|&daughter| &self.drafts[daughter]))
            .map(|daughter| (daughter.symbol, daughter.at.max(draft.at)))
    }

    /// The tape must be whole.
    pub fn assemble(&self) -> Tree {
        let mut tree = TreeBuilder::with_capacity(self.drafts.len());
        let mut pending = Vec::with_capacity(32);
        pending.push(Some(0));
        while let Some(next) = pending.pop() {
            let Some(draft) = next.map(|index| &self.drafts[index]) else {
                tree.close();
                continue;
            };
            match draft.symbol {
                Symbol::Word(word) => tree.word(word),
                Symbol::Category(category) => {
                    tree.open(category);
                    pending.push(None);
                    pending.extend(draft.daughters.iter().rev().copied().map(Some));
                }
            }
        }
        tree.finish()
    }
}
