//! Reads the trace id from a W3C Trace Context `traceparent` header.

use axum::http::HeaderMap;

/// `None` unless there is exactly one header, and it is valid.
pub fn trace_id(headers: &HeaderMap) -> Option<&str> {
    let mut values = headers.get_all("traceparent").iter();
    let value = values.next().filter(|_| values.next().is_none())?;
    let mut fields = value.to_str().ok()?.trim().split('-');
    let mut next_hex = |digits: usize| fields.next().filter(|field| field.len() == digits && is_lowercase_hex(field));
    let version = next_hex(2)?;
    let trace_id = next_hex(32)?;
    let parent_id = next_hex(16)?;
    let _flags = next_hex(2)?;
    // Later versions may add fields.
    let fits_version = version != "ff" && (version != "00" || fields.next().is_none());
    (fits_version && !is_zero(trace_id) && !is_zero(parent_id)).then_some(trace_id)
}

fn is_lowercase_hex(field: &str) -> bool {
    field.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}

fn is_zero(id: &str) -> bool {
    id.bytes().all(|digit| digit == b'0')
}
