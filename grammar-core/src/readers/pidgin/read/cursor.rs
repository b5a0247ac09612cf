//! Takes the tokens of one block, and notes the names among them.

use super::lexer::{Kind, Token};
use crate::base::source::Span;
use crate::base::spelling::nfc;
use crate::notation::{ReadError, ReadErrorKind};
use crate::readers::pidgin::program::{Mention, NameId, Named, Program};

pub(super) struct Cursor<'a> {
    pub program: &'a mut Program,
    pub rest: &'a [Token<'a>],
    /// The place of the last token that was taken.
    pub previous: Span,
    /// How many cells of the buffer may be named here.
    pub cells: usize,
}

pub(super) fn fault(span: Span, message: impl Into<String>) -> ReadError {
    let kind = ReadErrorKind::Syntax(message.into());
    ReadError { span, kind }
}

impl Program {
    pub(super) fn intern(&mut self, written: &str) -> NameId {
        self.names.intern(nfc(written).to_uppercase().into())
    }
}

impl<'a> Cursor<'a> {
    pub fn sees(&self, keyword: &str) -> bool {
        self.rest.first().is_some_and(|token| token.is(keyword))
    }

    pub fn take_if(&mut self, fits: impl Fn(Token<'a>) -> bool) -> Option<Token<'a>> {
        let (&token, rest) = self.rest.split_first().filter(|(token, _)| fits(**token))?;
        (self.rest, self.previous) = (rest, token.span);
        Some(token)
    }

    /// Takes all of these keywords, or none.
    pub fn takes(&mut self, phrase: &str) -> bool {
        let before = (self.rest, self.previous);
        let is_there = (phrase.split(' ')).all(|word| self.take_if(|t| t.is(word)).is_some());
        if !is_there {
            (self.rest, self.previous) = before;
        }
        is_there
    }

    pub fn expect(&mut self, phrase: &str) -> Result<(), ReadError> {
        match phrase.split(' ').find(|word| !self.takes(word)) {
            Some(missing) => Err(self.expected(&format!("`{missing}`"))),
            None => Ok(()),
        }
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let Some(token) = self.rest.first() else {
            return fault(self.previous, format!("Expected {what} after this."));
        };
        let found: String = token.text.chars().take(40).collect();
        fault(token.span, format!("Expected {what}, but found `{found}`."))
    }

    pub fn name(&mut self, what: &str) -> Result<&'a str, ReadError> {
        let token = self.take_if(|token| token.kind == Kind::Name);
        Ok(token.ok_or_else(|| self.expected(what))?.text)
    }

    /// A name, or anything in quotes.
    pub fn word(&mut self) -> Option<&'a str> {
        let token = self.take_if(|token| matches!(token.kind, Kind::Name | Kind::Quoted))?;
        Some(token.text.trim_matches('"'))
    }

    /// Notes what the last token names.
    pub fn mention(&mut self, named: Named, is_definition: bool) {
        self.program.mentions.push(Mention {
            named,
            span: self.previous,
            is_definition,
        });
    }

    pub fn feature(&mut self, is_definition: bool) -> Result<NameId, ReadError> {
        let written = match self.takes("*") {
            true => format!("*{}", self.word().ok_or_else(|| self.expected("a root"))?),
            false => self.name("a feature")?.to_owned(),
        };
        let feature = self.program.intern(&written);
        self.mention(Named::Feature(feature), is_definition);
        Ok(feature)
    }

    pub fn features(&mut self, is_definition: bool) -> Result<Vec<NameId>, ReadError> {
        self.list(|cursor| cursor.feature(is_definition))
    }

    pub fn packets(&mut self, is_definition: bool) -> Result<Vec<NameId>, ReadError> {
        self.list(|cursor| {
            let written = cursor.name("a packet")?;
            let packet = cursor.program.intern(written);
            cursor.mention(Named::Packet(packet), is_definition);
            Ok(packet)
        })
    }

    fn list(
        &mut self,
        item: impl Fn(&mut Self) -> Result<NameId, ReadError>,
    ) -> Result<Vec<NameId>, ReadError> {
        let mut items = indexmap::IndexSet::from([item(self)?]);
        while self.takes(",") {
            items.insert(item(self)?);
        }
        Ok(items.into_iter().collect())
    }
}
