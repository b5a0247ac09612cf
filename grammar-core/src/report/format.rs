//! Formatting, of a buffer's text or of a file's bytes.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::base::edit::{self, Edit};
use crate::base::source::Source;
use crate::notation::encoding::{decode, fallback_encoding};
use crate::notation::format::{self, FormatError};

/// The result of [`format_file`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FormattedFile {
    /// `None` if the file needs no change.
    pub bytes: Option<Vec<u8>>,
    /// The first line, from 1, that was left as it is because it cannot be read.
    pub first_broken_line: Option<usize>,
}

impl Source {
    /// The changes of white space that align this file's arrows. Their file is [`FileId::MAIN`].
    ///
    /// [`FileId::MAIN`]: crate::base::source::FileId::MAIN
    pub fn format(&self) -> Result<Vec<Edit>, FormatError> {
        Ok(format::format(self)?.edits)
    }
}

/// Formats a file, keeping its encoding and byte-order mark. `name` decides the notation.
pub fn format_file(name: &str, bytes: &[u8]) -> Result<FormattedFile, FormatError> {
    let source = Source::new(name, decode(bytes));
    let layout = format::format(&source)?;
    let mut file = FormattedFile {
        bytes: None,
        first_broken_line: (layout.first_broken).map(|at| source.position(at as usize).line),
    };
    if layout.edits.is_empty() {
        return Ok(file);
    }
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (fallback_encoding(bytes), 0));
    let write = |text: &str| [&bytes[..mark], &encode(text, encoding)].concat();
    let text = edit::apply(source.text(), &layout.edits);
    let written = write(&text);
    if write(source.text()) != bytes || decode(&written) != text {
        return Err(FormatError::Encoding(encoding.name()));
    }
    file.bytes = Some(written);
    Ok(file)
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    // `encoding_rs` reads UTF-16, but does not write it.
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into_owned()
    }
}
