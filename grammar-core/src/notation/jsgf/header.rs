//! JSGF's first line: `#JSGF V1.0 ISO8859-5 ru;`.

use encoding_rs::Encoding;

use crate::notation::bracketed::Refusal;
use crate::notation::syntax::Token;
use crate::notation::syntax::cursor::{Error, describe};

/// No header is longer.
const MAX_BYTES: usize = 200;

/// The encoding that a file's header names, if it has one that is known.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"#JSGF")?;
    let rest = &rest[..rest.len().min(MAX_BYTES)];
    let header = rest.split(|byte| b";\n\r".contains(byte)).next()?;
    encoding(String::from_utf8_lossy(header).split_whitespace().nth(1)?)
}

/// Knows Java's names as well as the web's.
fn encoding(label: &str) -> Option<&'static Encoding> {
    let label = label.to_ascii_lowercase().replace('_', "-");
    let label = match label.as_str() {
        "jis" | "iso2022jp" => "iso-2022-jp",
        "shift-jis" | "cp932" => "sjis",
        "eucjp" | "eucjis" => "euc-jp",
        "euc-cn" | "ms936" | "cp936" => "gbk",
        "ms949" | "cp949" => "euc-kr",
        "ms950" | "cp950" => "big5",
        "ms874" | "cp874" | "tis620" => "windows-874",
        "macroman" => "macintosh",
        other => other,
    };
    // A header that can be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}

pub(super) fn check(header: Token, text: &str) -> Result<(), Refusal> {
    let fields: Vec<_> = header.text(text)["#JSGF".len()..]
        .split_whitespace()
        .collect();
    let unsupported = |message| Err(Refusal::Unsupported(Error::at(header, message)));
    match fields[..] {
        [] | [_, _, _, _, ..] => {
            let message = "Expected a version, then perhaps an encoding and a locale, \
                           as in `#JSGF V1.0 UTF-8 en;`.";
            Err(Error::at(header, message).into())
        }
        [version, ..] if version.trim_start_matches(['V', 'v']) != "1.0" => unsupported(format!(
            "Paratax knows only JSGF V1.0, and reads this file as that, not as {}. \
             Write `V1.0` here.",
            describe(version)
        )),
        [_, label, ..] if encoding(label).is_none() && !is_ascii(text) => unsupported(format!(
            "The encoding {} is not known, so letters outside ASCII may be misread. \
             Save the file in UTF-8, and write `UTF-8` here.",
            describe(label)
        )),
        [_, label, ..] if text.contains(char::REPLACEMENT_CHARACTER) => unsupported(format!(
            "Some bytes of this file are not {}, and were read as �. \
             Name the encoding that it was saved in.",
            describe(label)
        )),
        _ => Ok(()),
    }
}

fn is_ascii(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').is_ascii()
}
