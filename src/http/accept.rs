//! Reads the Accept and Accept-Encoding headers, as RFC 9110 describes them.

use axum::http::{HeaderMap, HeaderName, header};

/// The media ranges or encodings that a caller listed, each with its quality.
pub struct Accept(Vec<(String, f32)>);

/// How much a caller wants a media type. Of equal qualities, the one listed first is greater.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Preference {
    pub quality: f32,
    earliness: std::cmp::Reverse<usize>,
}

impl Accept {
    pub fn of(headers: &HeaderMap) -> Self {
        Self::read(headers, header::ACCEPT)
    }

    pub fn encodings(headers: &HeaderMap) -> Self {
        Self::read(headers, header::ACCEPT_ENCODING)
    }

    fn read(headers: &HeaderMap, name: HeaderName) -> Self {
        let lists = headers.get_all(name).iter().filter_map(|value| value.to_str().ok());
        let read = |range: &str| {
            let mut parts = range.split(';').map(str::trim);
            let name = parts.next().unwrap_or_default().to_ascii_lowercase();
            let quality =
                parts.filter_map(|part| part.split_once('=')).find(|(key, _)| key.trim().eq_ignore_ascii_case("q"));
            (name, quality.and_then(|(_, value)| value.trim().parse().ok()).unwrap_or(1.0))
        };
        Self(lists.flat_map(|list| list.split(',')).map(read).collect())
    }

    /// By the most specific range that covers the type. `None` if there is none, or if its quality is 0.
    pub fn preference(&self, media_type: &str) -> Option<Preference> {
        let exact = media_type.split(';').next().unwrap_or_default();
        let group = format!("{}/*", exact.split('/').next().unwrap_or_default());
        [exact, &group, "*/*"].into_iter().find_map(|range| self.listed(range)).filter(|found| found.quality > 0.0)
    }

    /// Of this very range, whatever wildcards there are.
    pub fn listed(&self, range: &str) -> Option<Preference> {
        let index = self.0.iter().position(|(name, _)| name == range)?;
        Some(Preference { quality: self.0[index].1, earliness: std::cmp::Reverse(index) })
    }
}
