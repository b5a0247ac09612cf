//! From a file's bytes to its text.

use super::registry::NOTATIONS;

/// A file's text: UTF-8, or UTF-16 with a byte-order mark, or else in the encoding that its JSGF
/// header names, or else Windows-1252. Stray bytes in UTF-8 are also read as Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let (text, encoding, is_damaged) = fallback_encoding(bytes).decode(bytes);
    if !is_damaged || encoding != encoding_rs::UTF_8 {
        return text.into_owned();
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(chunk.invalid())
            .0;
    }
    text
}

/// Text in another encoding seldom holds UTF-8 sequences, let alone as many as it holds faults.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sequences, mut errors) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        errors += usize::from(!chunk.invalid().is_empty());
    }
    sequences >= errors
}

/// A file's encoding, unless a byte-order mark says otherwise.
pub(crate) fn fallback_encoding(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let declared = NOTATIONS
        .iter()
        .find_map(|notation| notation.declared_encoding(bytes));
    let declared = declared.filter(|&encoding| encoding != encoding_rs::UTF_8);
    match (std::str::from_utf8(bytes), declared) {
        // Headers outlive a file's conversion to UTF-8. JIS, though, looks like ASCII.
        (Ok(_), Some(encoding)) if bytes.is_ascii() => encoding,
        (Ok(_), _) => encoding_rs::UTF_8,
        (Err(_), None) if is_mostly_utf8(bytes) => encoding_rs::UTF_8,
        (Err(_), _) => declared.unwrap_or(encoding_rs::WINDOWS_1252),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let text = "café ’";
        let units = || "\u{feff}café ’".encode_utf16();
        for bytes in [
            text.as_bytes().to_vec(),
            format!("\u{feff}{text}").into_bytes(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
            b"caf\xe9 \x92".to_vec(),
            b"caf\xc3\xa9 \x92".to_vec(),
            b"\xef\xbb\xbfcaf\xe9 \xe2\x80\x99".to_vec(),
        ] {
            assert_eq!(decode(&bytes), text);
        }
    }
}
