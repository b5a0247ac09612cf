//! The notations, and which of them a file is in.

use super::{Notation, Unsupported, bnf, features, foreign, jsgf, nltk, psg};
use crate::base::source::{MAX_GRAMMAR_BYTES, Source};
use crate::base::spelling::is_space;

/// A file goes to the first that claims it, and if none does, to the very first.
pub(crate) const NOTATIONS: &[&dyn Notation] = &[
    &psg::Psg,
    &features::FeatureNotation,
    &nltk::Nltk,
    &jsgf::Jsgf,
    &bnf::Bnf,
];

pub(crate) const DEFAULT: &dyn Notation = NOTATIONS[0];

/// A kind of file, as editors know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Language {
    /// The language identifier of LSP.
    pub id: &'static str,
    /// In lower case, without dots. A file with the first is always read as this language.
    pub endings: &'static [&'static str],
}

/// The notation that claims a file, or else the one that Paratax does not read.
pub(crate) fn claiming(source: &Source) -> Result<&'static dyn Notation, Unsupported> {
    let ending = source.ending();
    let text = source.text();
    let claims = |notation: &&dyn Notation| notation.claims(&ending, text);
    if let Some(notation) = NOTATIONS.iter().copied().find(claims) {
        return Ok(notation);
    }
    match &*ending {
        "gram" | "abnf" if text.trim_start_matches(is_space).starts_with("#ABNF") => {
            Err(Unsupported::Srgs)
        }
        "grxml" => Err(Unsupported::Srgs),
        "pidgin" => Err(Unsupported::Pidgin),
        _ => Ok(DEFAULT),
    }
}

/// Like [`claiming`], but also refuses a file that is unreadable, or plainly another tool's.
pub(crate) fn for_reading(source: &Source) -> Result<&'static dyn Notation, Unsupported> {
    require_text(source)?;
    let notation = claiming(source)?;
    let foreign = foreign::recognise(source.text(), &source.ending(), notation);
    foreign.map_or(Ok(notation), |other| Err(Unsupported::Foreign(other)))
}

pub(crate) fn require_text(source: &Source) -> Result<(), Unsupported> {
    let text = source.text();
    if text.len() > MAX_GRAMMAR_BYTES {
        return Err(Unsupported::TooLarge);
    }
    if text.bytes().take(1024).filter(|&byte| byte == 0).count() > 1 {
        return Err(Unsupported::NotText);
    }
    Ok(())
}
