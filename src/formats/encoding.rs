//! Bytes to text.
//!
//! A byte of an unnamed legacy code page is a *stray*. It does no harm in a title or a comment, so a file that may
//! have those keeps each stray as a private-use character, and its reader refuses the ones that would count.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::level::{Code, Error, Result};

/// A stray is kept as this code point plus its byte.
const STRAYS: u32 = 0x10_fe00;
/// The same byte in every Windows and ISO code page.
const NO_BREAK_SPACE: u8 = 0xa0;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or XML in the encoding that it declares. Other
/// encodings cannot be told apart, so they are refused.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_with(bytes, false)
}

/// Like [`decode`], but keeps strays.
pub fn decode_keeping_strays(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_with(bytes, true)
}

fn decode_with(bytes: &[u8], keeps_strays: bool) -> Result<Cow<'_, str>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [0, 1..=127, ..] => (UTF_16BE, 0),
        [1..=127, 0, ..] => (UTF_16LE, 0),
        _ => (declared_encoding(bytes).unwrap_or(UTF_8), 0),
    });
    let refuse = |text: &str, bad: char| not_text(text.split(bad).next().unwrap_or_default().split('\n').count());
    let text = match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (text, false) => text,
        (_, true) if keeps_strays && encoding == UTF_8 => Cow::Owned(with_strays(&bytes[mark..])),
        (text, true) => return Err(refuse(&text, char::REPLACEMENT_CHARACTER)),
    };
    // Tools that append or join files leave further marks, a final NUL or DOS's end-of-file.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if trimmed.contains('\0') {
        return Err(refuse(trimmed, '\0'));
    }
    Ok(if trimmed.len() == text.len() { text } else { Cow::Owned(trimmed.to_owned()) })
}

/// Editors save a file again as UTF-8 and leave its declaration, so valid UTF-8 wins.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    (encoding.is_ascii_compatible() && str::from_utf8(bytes).is_err()).then_some(encoding)
}

fn with_strays(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let base = if byte == NO_BREAK_SPACE { 0 } else { STRAYS };
            text.extend(char::from_u32(base + u32::from(byte)));
        }
    }
    text
}

fn stray_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(STRAYS)?).ok()
}

pub fn is_stray(character: char) -> bool {
    stray_byte(character).is_some()
}

/// Refuses a text that has a stray. It begins on line `first_line` of its file.
pub fn refuse_strays(text: &str, first_line: usize) -> Result<()> {
    match text.split('\n').position(|line| line.contains(is_stray)) {
        Some(index) => Err(not_text(first_line + index)),
        None => Ok(()),
    }
}

/// A title or comment with its strays shown as Windows-1252, the commonest code page.
pub fn legible(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match stray_byte(character) {
            Some(byte) => shown.push_str(&WINDOWS_1252.decode_without_bom_handling(&[byte]).0),
            None => shown.push(character),
        }
    }
    shown
}

fn not_text(line: usize) -> Error {
    Error::new(Code::InvalidRequest, format!("line {line} is not UTF-8 or UTF-16 text; save it as UTF-8"))
}
