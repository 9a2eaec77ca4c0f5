//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::level::{Code, Error, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Other encodings cannot be told
/// apart, so they are refused.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=127, ..] => (UTF_16BE, 0),
        [1..=127, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let refuse = |text: &str, bad: char| {
        let line = text.split(bad).next().unwrap_or_default().split('\n').count();
        Error::new(Code::InvalidRequest, format!("line {line} is not UTF-8 or UTF-16 text; save it as UTF-8"))
    };
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        return Err(refuse(&text, char::REPLACEMENT_CHARACTER));
    }
    // Tools that append or join files leave further marks, a final NUL or DOS's end-of-file.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if trimmed.contains('\0') {
        return Err(refuse(trimmed, '\0'));
    }
    Ok(if trimmed.len() == text.len() { text } else { Cow::Owned(trimmed.to_owned()) })
}
