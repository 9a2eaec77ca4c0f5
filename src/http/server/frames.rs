//! Finds where a request's headers begin and end in the bytes of an HTTP/2 connection.
//!
//! `h2` tells of a request only once its headers are whole. Nor does any read mean that one has begun, as it does in
//! HTTP/1.1, since pings and window updates arrive on an idle connection.

use super::activity::Activity;

/// What an HTTP/2 caller sends first.
pub const PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";

/// A frame opens with three bytes of length, its type, its flags and four bytes of stream id.
const HEAD_BYTES: usize = 9;
const HEADERS: u8 = 1;
const CONTINUATION: u8 = 9;
const END_HEADERS: u8 = 4;

/// The place that a connection has reached in its current frame.
pub struct FrameScanner {
    head: Vec<u8>,
    /// What is left of the payload, once the head is whole.
    to_skip: usize,
    ends_headers: bool,
}

impl FrameScanner {
    /// Starts before the preface.
    pub fn new() -> Self {
        Self { head: Vec::with_capacity(HEAD_BYTES), to_skip: PREFACE.len(), ends_headers: false }
    }

    /// Takes the next bytes, which may be cut anywhere.
    pub fn scan(&mut self, mut bytes: &[u8], activity: &Activity) {
        while let Some((&first, rest)) = bytes.split_first() {
            if self.to_skip > 0 {
                let skipped = self.to_skip.min(bytes.len());
                self.to_skip -= skipped;
                bytes = &bytes[skipped..];
            } else {
                self.add_to_head(first, activity);
                bytes = rest;
            }
            if self.to_skip == 0 && std::mem::take(&mut self.ends_headers) {
                activity.end_headers();
            }
        }
    }

    fn add_to_head(&mut self, byte: u8, activity: &Activity) {
        self.head.push(byte);
        match self.head[..] {
            [_, _, _, HEADERS] => activity.begin_headers(),
            [high, middle, low, kind, flags, _, _, _, _] => {
                self.to_skip = u32::from_be_bytes([0, high, middle, low]) as usize;
                self.ends_headers = matches!(kind, HEADERS | CONTINUATION) && flags & END_HEADERS != 0;
                self.head.clear();
            }
            _ => {}
        }
    }
}
