//! From a tape's text to its tree, checked against the grammar.

use super::misfit::{Fault, Judge};
use crate::model::Symbol;
use crate::parse::transducer::tape::{self, Decoder, TapeToken};
use crate::tree::Tree;

pub(super) fn read(judge: &Judge<'_>, pieces: &[String]) -> Result<(Tree, Vec<TapeToken>), Fault> {
    let read = |piece: &String| tape::read(judge.grammar, piece);
    let (mut decoder, mut tokens) = (Decoder::default(), Vec::new());
    let mut fault = None;
    for (at, piece) in pieces.iter().enumerate() {
        let taken = read(piece).and_then(|token| {
            tokens.push(token);
            decoder.take(token).map_err(str::to_owned)
        });
        if let Err(why) = taken {
            fault = Some(Fault::new(at, why));
            break;
        }
    }
    if let Some(&TapeToken::Prefix(root)) = tokens.first() {
        judge.root(root)?;
    }
    let fault = fault.or_else(|| {
        let why = match decoder.open_phrase() {
            Some(open) => format!("{} is still open", judge.grammar.name(open)),
            None if pieces.is_empty() => tape::NO_START.to_owned(),
            None => return None,
        };
        Some(Fault::new(pieces.len(), why))
    });
    // An earlier token may be to blame, though the tape was well formed as far as this one.
    let can_be_empty = |symbol| judge.dfas.min_yield(symbol) == 0;
    let misfits = decoder.nodes().iter().filter_map(|draft| {
        let Symbol::Category(mother) = draft.symbol else {
            return None;
        };
        judge.misfit(mother, decoder.settled(draft, can_be_empty), draft.end)
    });
    let misfit = misfits.min_by_key(|misfit| misfit.at);
    let Some(mut fault) = misfit.map(|misfit| judge.fault(misfit)).or(fault) else {
        return Ok((decoder.assemble(), tokens));
    };
    let unknown = pieces.iter().filter(|piece| read(piece).is_err());
    fault.unknown = unknown.cloned().collect();
    Err(fault)
}
